#include "input.h"

#include "../formats/gdal/load.h"
#include "../formats/text/text_reader.h"
#include "../formats/wkt/parse.h"
#include "base/message.h"
#include "base/path.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* GDAL also opens names that are no file: /vsizip/a.zip, or a connection such as PG:dbname=gis.
 * One letter before a colon is a drive. */
static bool is_gdal_name(const char *path) {
    size_t scheme = strcspn(path, ":/.");
    return access(path, F_OK) != 0 &&
           (strncmp(path, "/vsi", 4) == 0 || (path[scheme] == ':' && scheme > 1));
}

bool is_inline_mask(const read_request *request) {
    span text = {request->path, request->path + strlen(request->path)};
    return request->is_mask && access(request->path, F_OK) != 0 && wkt_is_likely(text);
}

static file_format input_format(const read_request *request) {
    if (request->format != FORMAT_UNKNOWN) {
        return request->format;
    }
    if (is_inline_mask(request)) {
        return FORMAT_WKT;
    }
    const char *path = request->path;
    return path_is_folder(path) || is_gdal_name(path) ? FORMAT_GDAL : format_of_input(path);
}

static reader *open_through_gdal(const read_request *request) {
    read_request resolved = *request;
    const char *path = request->path;
    resolved.path = strcmp(path, "-") == 0 ? "/vsistdin/" : path;
    if (!is_gdal_name(resolved.path) && access(path, R_OK) != 0) {
        say("%s: %s", path, strerror(errno));
        return NULL;
    }
    const gdal_module *gdal = gdal_load(path);
    return gdal ? gdal->open_reader(&resolved) : NULL;
}

static bool is_empty_pipe(const char *path) {
    return strcmp(path, "-") == 0 && ungetc(getc(stdin), stdin) == EOF && !ferror(stdin);
}

/* The program before this one in a pipeline may have had nothing to write, as when a sequence of
 * GeoJSON keeps no feature. GDAL would not know the format of that. */
static reader *open_empty_layer(const read_request *request) {
    read_request as_text = {.path = "stdin",
                            .format = FORMAT_WKT,
                            .type = request->type,
                            .window_dimensions = request->window_dimensions};
    reader *empty =
        text_reader_open(&(text_origin){.stream = byte_stream_of_memory("", 0)}, &as_text);
    if (empty) {
        /* The default output is then GeoJSON, as for any other input of GDAL's. */
        empty->is_text = false;
    }
    return empty;
}

static reader *open_text_or_gdal(const read_request *request) {
    read_request resolved = *request;
    resolved.format = input_format(request);
    if (resolved.format == FORMAT_GDAL) {
        return is_empty_pipe(request->path) ? open_empty_layer(request)
                                            : open_through_gdal(request);
    }
    const char *path = request->path;
    if (request->layers.count || request->where) {
        exit_for_usage("%s is read as text, which has no layers or SQL filters; a CSV file has "
                       "them with --input-format=gdal",
                       path);
    }
    text_origin origin = {0};
    if (is_inline_mask(request)) {
        origin.stream = byte_stream_of_memory(path, strlen(path));
        resolved.path = mask_flag(request);
    } else if (!(origin.stream = byte_stream_of_file(path))) {
        say("%s: %s", path, strerror(errno));
        return NULL;
    } else if (strcmp(path, "-") == 0) {
        resolved.path = "stdin";
    } else {
        origin.open_file = byte_stream_of_file;
    }
    return text_reader_open(&origin, &resolved);
}

static reader *open_any(const direct_format *format, const direct_job *job, bool *is_direct) {
    bool declined = format == NULL;
    reader *opened = declined ? NULL : format->open_reader(job, &declined);
    *is_direct = !declined;
    return declined ? open_text_or_gdal(job->input) : opened;
}

reader *input_open(const read_request *request) {
    direct_job job = {.use = request->is_zones ? DIRECT_ZONES : DIRECT_GEOMETRY, .input = request};
    bool is_direct = false;
    return open_any(direct_format_of_input(request), &job, &is_direct);
}

/* Zones that GDAL has read do not say which types their fields have. */
static bool has_untyped_fields(const layer *zones) {
    for (size_t i = 0; zones && zones->native && i < zones->column_count; i++) {
        if (zones->columns[i].role == COLUMN_CARRIED) {
            return true;
        }
    }
    return false;
}

direct_job input_job(const settings *given, const read_request *input,
                     const write_request *output) {
    return (direct_job){.input = input,
                        .output = output,
                        .output_format = given->output_format,
                        .select = given->select,
                        .crs = given->crs};
}

reader *input_open_for(direct_job job, const direct_format **copier) {
    const read_request *request = job.input;
    /* These flags read a layer as a table of coordinates. */
    bool is_table = request->columns.count || request->track.count || request->geometry_column;
    const direct_format *format = is_table ? NULL : direct_format_of_input(request);
    write_request output = *job.output;
    job.output = &output;
    if (job.output_format == FORMAT_UNKNOWN) {
        job.output_format = FORMAT_GDAL;
        output.driver = "GeoJSON";
    }
    bool copies = copier && format && job.output_format == FORMAT_GDAL &&
                  direct_format_writes(format, &output) && !has_untyped_fields(output.zones);
    job.use = copies ? DIRECT_COPY : DIRECT_CONVERT;
    bool is_direct = false;
    reader *opened = open_any(format, &job, &is_direct);
    if (copier) {
        *copier = copies && is_direct ? format : NULL;
    }
    return opened;
}

static void select_fields(const settings *given, reader *input) {
    const char *unknown = given->select.count ? layer_select(&input->layer, given->select) : NULL;
    if (unknown && input->layer_count > 1) {
        say("warning: --select: layer '%s' has no field '%s'", input->layer.name, unknown);
    } else if (unknown) {
        exit_for_usage("--select: there is no field '%s'; the others are: %s", unknown,
                       layer_list_columns(&input->layer, COLUMN_SKIPPED));
    }
}

bool input_open_layer(reader *input, size_t index, const settings *given) {
    if (!input->open_layer(input, index)) {
        return false;
    }
    select_fields(given, input);
    /* A table may repeat a name, but a feature's fields go by theirs. */
    if (input->is_text && given->output_format == FORMAT_GDAL) {
        layer_make_names_unique(&input->layer);
    }
    return true;
}
