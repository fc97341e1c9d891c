#include "job.h"

#include "../formats/gdal/load.h"
#include "../formats/many/many_writer.h"
#include "../formats/many/pattern.h"
#include "../formats/svg/svg_writer.h"
#include "../formats/text/text_writer.h"
#include "appended.h"
#include "base/labels.h"
#include "base/message.h"
#include "base/path.h"
#include "input.h"
#include "replace.h"
#include "spool.h"
#include "staging.h"
#include "stream.h"
#include "system/system.h"

#include <stdlib.h>
#include <string.h>

/* By default text comes out as text, and all else as GeoJSON. */
static void settle_format(settings *given, write_request *output, const reader *input) {
    if (given->output_format == FORMAT_UNKNOWN && !input->is_text) {
        given->output_format = FORMAT_GDAL;
        output->driver = "GeoJSON";
    }
    if (given->output_format != FORMAT_GDAL &&
        (output->layer_options.count || output->dataset_options.count)) {
        exit_for_usage("--layer-option and --dataset-option need an output that GDAL writes");
    }
}

static void check_output_is_apart(const write_request *output, string_list inputs,
                                  const char *relation) {
    for (size_t i = 0; i < inputs.count; i++) {
        if (path_is_same_file(output->path ? output->path : "/dev/stdout", inputs.items[i])) {
            exit_for_usage("%s is %s %s", output->shown, relation, inputs.items[i]);
        }
    }
}

/* For the files that readers have listed, from the index `first` on. */
static void protect_files(const settings *given, size_t first) {
    string_list *files = given->input.files;
    add_side_files(files, first);
    check_output_is_apart(&given->output, (string_list){files->items + first, files->count - first},
                          "the same as a file of the input,");
}

static writer *open_writer(const writer_choice *choice, const write_request *request) {
    file_format format = choice->format;
    if (choice->direct) {
        return choice->direct->open_writer(request, choice->input);
    }
    if (format == FORMAT_GDAL) {
        const gdal_module *gdal = gdal_load(request->shown);
        return gdal ? gdal->open_writer(request) : NULL;
    }
    if (format == FORMAT_SVG) {
        return svg_writer_open(request);
    }
    if (request->layer_count > 1) {
        exit_for_usage(
            "the input has the layers %s, but a text file holds one; choose it with --layer",
            request->layer_names);
    }
    return text_writer_open(request, format);
}

/* Tells the reader what the output takes. */
static bool prepare_reader(reader *input, const write_request *request, file_format format) {
    const gdal_module *gdal = format == FORMAT_GDAL ? gdal_load(request->shown) : NULL;
    input->keep_native = gdal != NULL;
    /* Nobody expects them in a picture. */
    input->lost_extras = gdal ? gdal->lost_extras(request) : format == FORMAT_SVG ? 0 : EXTRA_ALL;
    /* Where features repeat, their ids become a column. */
    if (request->id_column || repeats_features(request)) {
        input->lost_extras &= ~(unsigned)EXTRA_IDS;
    }
    return gdal || format != FORMAT_GDAL;
}

static bool copy_tables(const settings *given, const reader *input, writer *output) {
    bool ok = true;
    for (size_t i = 0; ok && i < input->table_count; i++) {
        if (output->add_table) {
            ok = output->add_table(output, &input->tables[i]);
        } else {
            say("warning: %s: layer '%s' has no geometry, and the output has no place for it",
                given->input.path, input->tables[i].name);
        }
    }
    return ok;
}

static bool clip_layers(const settings *given, const mask *polygons, const write_request *request,
                        reader *input, writer *output, tally *counts) {
    for (size_t i = 0; i < input->layer_count; i++) {
        if (!input_open_layer(input, i, given) ||
            (given->appends && !appended_can_follow(given, input)) ||
            !stream_layer(given, polygons, request, input, output, counts)) {
            return false;
        }
    }
    return copy_tables(given, input, output);
}

/* A direct reader gives the zones' fields as text. GDAL's writers keep more of them, such as their
 * widths, from GDAL's own reader, so the file is read again. A pipe cannot be. */
static bool prepare_zones(settings *given, mask *polygons, write_request *request) {
    const reader *source = polygons->source;
    if (!source || source->is_text || source->layer.native) {
        return true;
    }
    if (given->output_format != FORMAT_GDAL || !path_is_file(given->mask.path)) {
        remove_empty_string_marks(&polygons->rings);
        return true;
    }
    /* The mask keeps a pointer to its request, which belongs to the whole run. */
    read_request *zones = (read_request *)polygons->request;
    mask_free(polygons);
    *polygons = (mask){0};
    zones->format = FORMAT_GDAL;
    zones->format_name = NULL;
    bool ok = mask_read(polygons, zones, given->zone_fields);
    request->zones = ok ? &polygons->source->layer : NULL;
    return ok;
}

static bool clip_input(settings *given, mask *polygons, write_request *request, tally *counts) {
    writer_choice choice = {.open = open_writer};
    request->zones = polygons->source ? &polygons->source->layer : NULL;
    size_t known_files = given->input.files->count;
    /* Only its own reader's writer understands an opaque row. */
    reader *input = input_open_for(input_job(given, &given->input, request),
                                   given->appends ? NULL : &choice.direct);
    if (!input) {
        return false;
    }
    protect_files(given, known_files);
    settle_format(given, request, input);
    request->layer_count = input->layer_count;
    request->layer_names = input->layer_names;
    choice.format = given->output_format;
    choice.input = input;
    bool is_ready = choice.direct || (prepare_zones(given, polygons, request) &&
                                      prepare_reader(input, request, choice.format));
    writer *output = !is_ready           ? NULL
                     : given->file_names ? many_writer_open(request, given->file_names, choice)
                                         : open_writer(&choice, request);
    bool ok = output &&
              output->close(output, clip_layers(given, polygons, request, input, output, counts));
    input->close(input);
    return ok;
}

/* For an output whose path has the input's name. The request's path is the staged folder. */
static bool clip_to_own_files(const settings *given, const char *path, mask *polygons,
                              write_request request, tally *counts) {
    settings own = *given;
    own.input.path = path;
    request.title = path_base(path);
    char *unpacked = path_new_unpacked(strcmp(path, "-") == 0 ? "stdin" : path);
    char *stem = path_new_stem(unpacked);
    char *names = pattern_new_filled(given->file_names, INPUT_PLACEHOLDER, stem);
    char *shown = pattern_new_filled(given->output.path, INPUT_PLACEHOLDER, stem);
    char *file = new_string("%s%s", request.path, names);
    request.shown = shown;
    own.file_names = pattern_has_placeholder(names) ? names : NULL;
    bool ok = true;
    if (!own.file_names) {
        pattern_check(names);
        request.path = file;
        ok = staging_make_folders(file) &&
             (system_identify(file).kind == NO_FILE ||
              FAIL("%s: an earlier input has the same name, and both would go to %s", path, shown));
    }
    ok = ok && clip_input(&own, polygons, &request, counts);
    char *const strings[] = {unpacked, stem, names, shown, file};
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        free(strings[i]);
    }
    return ok;
}

static bool names_each_input(const settings *given) {
    return given->file_names && strstr(given->file_names, INPUT_PLACEHOLDER);
}

static bool clip_inputs(settings *given, mask *polygons, write_request *request, tally *counts) {
    if (!names_each_input(given)) {
        return clip_input(given, polygons, request, counts);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < given->inputs.count; i++) {
        ok = clip_to_own_files(given, given->inputs.items[i], polygons, *request, counts);
    }
    return ok;
}

static bool spool_pipe(settings *given) {
    for (size_t i = 0; i < given->inputs.count; i++) {
        const char **path = &given->inputs.items[i];
        if (strcmp(*path, "-") == 0 && !(*path = spool_standard_input(&given->input))) {
            return false;
        }
    }
    given->input.path = given->inputs.items[0];
    return true;
}

bool job_run(settings *given) {
    string_list inputs = {0};
    given->input.files = given->mask.files = &inputs;
    for (size_t i = 0; i < given->inputs.count; i++) {
        const char *input = given->inputs.items[i];
        request_add_file(&given->input, strcmp(input, "-") == 0 ? "/dev/stdin" : input);
    }
    if (given->mask.path) {
        request_add_file(&given->mask, given->mask.path);
    }
    check_output_is_apart(&given->output, inputs, "the same file as the input");
    write_request request = given->output;
    char *folder = request.path ? pattern_new_folder(request.path) : NULL;
    given->file_names = folder ? request.path + strlen(folder) : NULL;
    given->appends = given->inputs.count > 1 && !names_each_input(given);
    /* First, so that every thread, GDAL's too, inherits the blocked signals. */
    bool ok =
        !request.path || (request.path = folder ? staging_begin_tree(folder)
                                                : staging_begin(request.path, given->no_clobber));
    free(folder);
    request.is_staged = request.path != given->output.path;
    ok = ok && spool_pipe(given);
    mask polygons = {0};
    tally counts = {0};
    ok = ok && (!given->mask.path || mask_read(&polygons, &given->mask, given->zone_fields));
    if (ok) {
        protect_files(given, 0);
    }
    ok = ok && clip_inputs(given, &polygons, &request, &counts) &&
         staging_commit(inputs, given->no_clobber);
    mask_free(&polygons);
    free_strings(&inputs);
    given->input.files = given->mask.files = NULL;
    if (ok) {
        tally_report(&counts, given);
    }
    return ok;
}
