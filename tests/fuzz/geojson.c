/* Fuzzes the reader of GeoJSON, with the options that the input's size picks. Beyond the
 * sanitizers, each batch must be well formed, and what the writer would copy must be JSON on one
 * line. */
#include "formats/geojson/detect.h"
#include "formats/geojson/geojson_reader.h"

#include <stdlib.h>

static span whole_input;

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static byte_stream *open_input(const char *path) {
    (void)path;
    return byte_stream_of_memory(whole_input.begin, span_length(whole_input));
}

/* Returns the place after the string's NUL. */
static const char *check_json(const char *text, bool may_be_empty) {
    const char *end = text + strlen(text);
    require((may_be_empty && !*text) || (json_skip(text) == end && !strpbrk(text, "\r\n")));
    return end + 1;
}

static void check_batch(const geojson_reader *input, const batch *lines) {
    size_t parts = 0;
    bytes field = {0};
    for (size_t i = 0; i < lines->feature_count; i++) {
        const feature *item = &lines->features[i];
        require(item->first_part == parts && feature_dimensions(item) <= lines->dimensions);
        parts += item->part_count;
        if (input->use == DIRECT_COPY) {
            size_t size = 0;
            const char *text = direct_row(&(row){.lines = lines, .feature = item}, &size);
            require(check_json(check_json(text, false), true) == text + size);
            input->base.add_field_text(&input->base, &field, text, size, 0);
        }
    }
    free(field.data);
    require(parts == lines->part_count && (size_t)lines->offsets[parts] == lines->vertex_count);
    size_t values = 0;
    for (size_t i = 0; i < lines->values.size; i++) {
        values += lines->values.data[i] == '\0';
    }
    require(input->use == DIRECT_COPY ||
            values == input->input.fields.count * lines->feature_count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    whole_input = (span){(const char *)data, (const char *)data + size};
    (void)geojson_starts(whole_input, true);
    read_request request = {.path = "input.geojson",
                            .type = size % 5 ? SIMDCLIP_F64 : SIMDCLIP_F32};
    direct_job job = {.use = size % 2 ? DIRECT_COPY : DIRECT_CONVERT, .input = &request};
    /* With nothing to open it again, a second pass goes through a temporary file. */
    geojson_reader *input =
        geojson_reader_open(open_input(NULL), size % 7 ? open_input : NULL, &job);
    if (!input) {
        return 0;
    }
    reader *base = &input->base;
    base->lost_extras = EXTRA_ALL;
    batch lines = {0};
    bool more = geojson_input_survey(&input->input, (survey_extent)(size % 3), request.layers) &&
                base->open_layer(base, 0);
    for (; more; more = more && lines.feature_count > 0) {
        batch_clear(&lines);
        if ((more = base->read(base, &lines, 16))) {
            check_batch(input, &lines);
        }
    }
    batch_free(&lines);
    base->close(base);
    return 0;
}
