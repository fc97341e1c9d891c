/* Fuzzes the reader of FUZZED_FORMAT. Beyond the sanitizers, each batch must be well formed, and
 * each number must read back from its printed form. */
#include "formats/text/text_reader.h"
#include "base/number.h"
#include "formats/text/source.h"

#include <math.h>
#include <stdlib.h>

#ifndef FUZZED_FORMAT
#define FUZZED_FORMAT FORMAT_CSV
#endif

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static void check_number(double value, simdclip_type type) {
    char text[NUMBER_MAX_LENGTH];
    const char *cursor = text;
    const char *end = text + number_print(text, value, type);
    double again = 0;
    require(number_parse(&cursor, end, type, &again) == NUMBER_OK && cursor == end);
    require(isnan(value) ? isnan(again) : again == value && !signbit(again) == !signbit(value));
}

static void check_batch(const batch *lines, const layer *table, simdclip_type type) {
    size_t parts = 0;
    for (size_t i = 0; i < lines->feature_count; i++) {
        const feature *item = &lines->features[i];
        require(item->first_part == parts && feature_dimensions(item) <= lines->dimensions);
        parts += item->part_count;
    }
    require(parts == lines->part_count && (size_t)lines->offsets[parts] == lines->vertex_count);
    require(!table->segment_dimensions || lines->vertex_count == 2 * lines->feature_count);
    for (size_t i = 0; i < parts; i++) {
        require(lines->offsets[i] < lines->offsets[i + 1]);
    }
    for (size_t i = 0; i < lines->vertex_count * lines->dimensions; i++) {
        check_number(lines->coordinates[i], type);
    }
    size_t values = 0;
    for (size_t i = 0; i < lines->values.size; i++) {
        values += lines->values.data[i] == '\0';
    }
    size_t carried = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        carried += table->columns[i].role == COLUMN_CARRIED;
    }
    require(values == carried * lines->feature_count);
}

/* The input is its own .prj and .csvt file, from its second line on. */
static span side_file;

static byte_stream *open_side_file(const char *path) {
    (void)path;
    return byte_stream_of_memory(side_file.begin, span_length(side_file));
}

static void read_all(const uint8_t *data, size_t size, read_request request) {
    text_origin origin = {.stream = byte_stream_of_memory(data, size),
                          .open_file = size % 2 ? open_side_file : NULL};
    reader *input = text_reader_open(&origin, &request);
    if (!input) {
        return;
    }
    batch lines = {0};
    for (bool more = input->open_layer(input, 0); more; more = more && lines.feature_count > 0) {
        batch_clear(&lines);
        if ((more = input->read(input, &lines, 16))) {
            check_batch(&lines, &input->layer, request.type);
        }
    }
    batch_free(&lines);
    input->close(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *line_end = size ? memchr(data, '\n', size) : NULL;
    side_file = (span){(const char *)(line_end ? line_end : data), (const char *)data + size};
    /* The size picks the options, so that every seed is an ordinary file. */
    read_request request = {.path = "input.csv",
                            .format = size % 7 ? FUZZED_FORMAT : FORMAT_UNKNOWN,
                            .type = size % 5 > 2 ? (simdclip_type)(size % 5 - 2) : SIMDCLIP_F64,
                            .encoding = size % 11 ? NULL : "CP1252",
                            .geometry_column = size % 13 ? NULL : "shape",
                            .window_dimensions = size % 17 ? 2 : 3,
                            .is_mask = size % 3 == 0};
    read_all(data, size, request);
    if (request.format == FORMAT_CSV) {
        const char *track[] = {"lon", "lat", "trip"};
        const char *columns[] = {"a", "b", "field_1", "field_2", "field_3", "field_4"};
        request.geometry_column = NULL;
        request.track = (string_list){track, size % 4 < 2 ? 2 + size % 4 : 0};
        request.columns =
            (string_list){columns + size % 2 * 2, size % 4 < 2 ? 0 : 2 + size % 2 * 2};
        read_all(data, size, request);
    }
    return 0;
}
