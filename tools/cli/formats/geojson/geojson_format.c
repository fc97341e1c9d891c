#include "geojson_format.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "../../system/system.h"
#include "config.h"
#include "crs_member.h"
#include "detect.h"
#include "geojson_reader.h"
#include "geojson_writer.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

enum { TAIL_BYTES = 1 << 14 };

/* The reader of the zones, of which a job has at most one. A writer of GeoJSON asks it which of
 * their fields hold arrays or objects, since a layer's columns have no such type. */
static geojson_reader *zones_reader;
static void (*close_zones_reader)(reader *self);

static void close_zones(reader *self) {
    zones_reader = NULL;
    close_zones_reader(self);
}

/* No CSV or WKT starts with a brace, or with the record separator of RFC 8142. */
static bool recognises(const char *path) {
    if (strcmp(path, "-") == 0) {
        int first = ungetc(getc(stdin), stdin);
        return first == '{' || first == '\x1E';
    }
    file_kind kind = system_identify(path).kind;
    return (kind == PLAIN_FILE || kind == DEVICE_FILE) && geojson_has_extension(path) &&
           (HAS_ZLIB || !path_has_extension(path, "gz"));
}

static bool writes_sequence(const write_request *request) {
    return geojson_names_sequence(request->driver ? request->driver
                                                  : path_extension(request->shown));
}

static bool is_default_crs(const char *crs) {
    return !crs || strcasecmp(crs, GEOJSON_DEFAULT_CRS) == 0;
}

/* Those that are known before a byte is read. A sequence is always on WGS 84, so another CRS needs
 * GDAL to reproject it. */
static bool declines_job(const direct_job *job, bool is_file) {
    const read_request *input = job->input;
    bool is_copy = job->use == DIRECT_COPY;
    bool is_gdal_name = strcmp(input->path, "-") != 0 && !is_file &&
                        system_identify(input->path).kind != DEVICE_FILE;
    return input->where || is_gdal_name || (is_file && path_has_extension(input->path, "zip")) ||
           (job->use == DIRECT_CONVERT && job->output_format == FORMAT_GDAL) ||
           (is_copy && job->crs &&
            (writes_sequence(job->output) ? !is_default_crs(job->crs) : !crs_is_code(job->crs)));
}

/* GeoServer writes the CRS after the features. */
static bool may_end_with_crs(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    char *tail = allocate_zeroed(TAIL_BYTES + 1);
    bool may = fseek(file, -TAIL_BYTES, SEEK_END) == 0 && fread(tail, 1, TAIL_BYTES, file) > 0 &&
               strstr(tail, "\"crs\"");
    free(tail);
    fclose(file);
    return may;
}

/* A copy needs all the names only to choose among them, or to keep those that it adds apart from
 * them. A pipe does without the latter, so that it streams. */
static survey_extent choose_survey(const direct_job *job, bool is_file) {
    if (job->use != DIRECT_COPY) {
        return job->use == DIRECT_GEOMETRY ? SURVEY_START : SURVEY_FIELDS;
    }
    const write_request *output = job->output;
    bool adds_names = repeats_features(output) || output->id_column;
    bool needs_all = job->select.count || strchr(output->shown, '{') ||
                     (is_file && (adds_names || may_end_with_crs(job->input->path)));
    return needs_all ? SURVEY_FIELDS : SURVEY_START;
}

/* Returns why the job needs GDAL after all, or NULL. *ok turns false after an error message. */
static const char *start_reading(geojson_reader *self, const direct_job *job, bool is_file,
                                 bool *ok) {
    geojson_input *input = &self->input;
    const char *path = job->input->path;
    span head = source_rest(&input->records.source);
    if (!geojson_starts(head, !path_has_extension(path, "json"))) {
        return "this JSON is not GeoJSON";
    }
    *ok = geojson_input_survey(input, choose_survey(job, is_file), job->input->layers);
    bool reprojects = *ok && job->use == DIRECT_COPY && writes_sequence(job->output) && !job->crs &&
                      input->has_crs_member && !is_default_crs(input->crs);
    return reprojects ? "a sequence must be moved to WGS 84" : NULL;
}

static reader *open_reader(const direct_job *given, bool *declined) {
    const char *path = given->input->path;
    bool is_stdin = strcmp(path, "-") == 0;
    bool is_file = !is_stdin && path_is_file(path);
    if ((*declined = declines_job(given, is_file))) {
        return NULL;
    }
    byte_stream *stream = byte_stream_of_file(path);
    if (!stream) {
        say("%s: %s", path, strerror(errno));
        return NULL;
    }
    read_request request = *given->input;
    request.path = is_stdin ? "stdin" : path;
    direct_job job = *given;
    job.input = &request;
    geojson_reader *self = geojson_reader_open(stream, is_file ? byte_stream_of_file : NULL, &job);
    if (!self) {
        return NULL;
    }
    bool ok = true;
    const char *reason = start_reading(self, &job, is_file, &ok);
    if (reason && !is_file) {
        say("%s: %s; to pass a pipe through GDAL, add --input-format=gdal", request.path, reason);
    }
    if (reason || !ok) {
        *declined = reason && is_file;
        self->base.close(&self->base);
        return NULL;
    }
    self->base.layer_names = self->input.name;
    if (job.use == DIRECT_ZONES) {
        zones_reader = self;
        close_zones_reader = self->base.close;
        self->base.close = close_zones;
    }
    return &self->base;
}

static writer *open_writer(const write_request *request, const reader *input) {
    geojson_origin origin = {.input = &((const geojson_reader *)input)->input,
                             .zone_fields = zones_reader ? &zones_reader->input.fields : NULL};
    return geojson_writer_open(request, writes_sequence(request), origin);
}

const direct_format GEOJSON_FORMAT = {.names = GEOJSON_NAMES,
                                      .recognises = recognises,
                                      .open_reader = open_reader,
                                      .open_writer = open_writer};
