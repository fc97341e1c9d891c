#include "job.h"

#include "base/message.h"
#include "base/path.h"
#include "gdal/load.h"
#include "input.h"
#include "staging.h"
#include "stream.h"
#include "svg/svg_writer.h"
#include "text/text_writer.h"

#include <string.h>

static void settle_formats(settings *given) {
    write_request *output = &given->output;
    if (given->output_format == FORMAT_UNKNOWN && input_format(&given->input) == FORMAT_GDAL) {
        given->output_format = FORMAT_GDAL;
        output->driver = "GeoJSON";
    }
    bool through_gdal = given->output_format == FORMAT_GDAL;
    given->input.keep_native = through_gdal;
    if (!through_gdal && (output->layer_options.count || output->dataset_options.count)) {
        exit_for_usage("--layer-option and --dataset-option need an output that GDAL writes");
    }
    if (!output->driver && output->path && path_has_extension(output->path, "tsv")) {
        exit_for_usage("tables are written with commas; name the output .csv");
    }
}

static writer *open_writer(const settings *given, const write_request *request) {
    if (given->output_format == FORMAT_GDAL) {
        const gdal_module *gdal = gdal_load(request->shown);
        return gdal ? gdal->open_writer(request) : NULL;
    }
    if (given->output_format == FORMAT_SVG) {
        return svg_writer_open(request);
    }
    if (request->layer_count > 1) {
        exit_for_usage("%s has %zu layers, but a text file holds one; choose it with --layer",
                       given->input.path, request->layer_count);
    }
    return text_writer_open(request, given->output_format);
}

static bool clip_layers(const settings *given, const mask *polygons, write_request *request,
                        tally *counts) {
    reader *input = input_open(&given->input);
    if (!input) {
        return false;
    }
    request->layer_count = input->layer_count;
    writer *output = open_writer(given, request);
    bool ok = output != NULL;
    for (size_t i = 0; ok && i < input->layer_count; i++) {
        ok = input->open_layer(input, i) && stream_layer(given, polygons, input, output, counts);
    }
    ok = output && output->close(output, ok);
    input->close(input);
    return ok;
}

bool job_run(settings *given) {
    settle_formats(given);
    write_request request = given->output;
    const char *input = strcmp(given->input.path, "-") == 0 ? "/dev/stdin" : given->input.path;
    const char *const inputs[] = {input, given->mask.path, NULL};
    for (size_t i = 0; inputs[i]; i++) {
        if (path_is_same_file(request.path ? request.path : "/dev/stdout", inputs[i])) {
            exit_for_usage("%s is the same file as the input %s", request.shown, inputs[i]);
        }
    }
    /* First, so that every thread, GDAL's too, inherits the blocked signals. */
    if (request.path && !(request.path = staging_begin(request.path))) {
        return false;
    }
    mask polygons = {0};
    tally counts = {0};
    bool ok = (!given->mask.path || mask_read(&polygons, &given->mask)) &&
              clip_layers(given, &polygons, &request, &counts) && staging_commit(inputs);
    mask_free(&polygons);
    if (ok) {
        tally_report(&counts, given);
    }
    return ok;
}
