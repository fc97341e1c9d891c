#include "one_layer.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../../base/path.h"
#include "../../base/utf8.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

/* A Shapefile marks a missing measure by any number below this, and conversions pass that on. */
static const double LEAST_MEASURE = -1e38;

bool one_layer_serves(const direct_job *job, const char *extension) {
    if (job->use == DIRECT_CONVERT || job->input->where || !path_is_file(job->input->path)) {
        return false;
    }
    /* Only GDAL can describe any CRS that --crs names, and reads numbers and dates in all the
     * forms that a .csvt file allows. */
    const write_request *output = job->output;
    return job->use != DIRECT_COPY ||
           (output->path && output->is_staged && path_has_extension(output->shown, extension) &&
            !job->crs && !(output->zones && output->zones->has_csvt));
}

bool one_layer_is_chosen(const read_request *request, const char *name) {
    string_list names = request->layers;
    return names.count == 0 || (names.count == 1 && strcmp(names.items[0], name) == 0);
}

void one_layer_open(reader *input, const char *path, const char *crs, const stored_box *extent) {
    layer *table = &input->layer;
    layer_clear(table);
    table->name = new_string("%s", input->layer_names);
    table->place = new_string("%s: layer '%s', feature ", path, table->name);
    table->crs = crs ? new_string("%s", crs) : NULL;
    table->crs_is_final = true;
    table->has_extent = extent != NULL;
    for (size_t i = 0; extent && i < 2; i++) {
        table->extent[i] = extent->low[i];
        table->extent[2 + i] = extent->high[i];
    }
}

void add_stored_part(batch *lines, stored_vertices from, size_t begin, size_t end, part_kind kind) {
    /* GDAL and others store an empty point so. */
    if (kind == PART_POINT && (isnan(load_double(from.xy + 16 * begin)) ||
                               isnan(load_double(from.xy + 16 * begin + 8)))) {
        return;
    }
    size_t dimensions = lines->dimensions;
    double *vertex = batch_add_vertices(lines, end - begin);
    for (size_t i = begin; i < end; i++, vertex += dimensions) {
        vertex[0] = load_double(from.xy + 16 * i);
        vertex[1] = load_double(from.xy + 16 * i + 8);
        if (from.z) {
            vertex[2] = load_double(from.z + 8 * i);
        }
        if (from.m) {
            double measure = load_double(from.m + 8 * i);
            vertex[from.z ? 3 : 2] = measure < LEAST_MEASURE ? NAN : measure;
        }
    }
    batch_end_part(lines, kind);
}

const row *row_to_write(uncut_row *room, const row *result, const write_request *request) {
    if (!direct_is_uncut(result, request)) {
        return result;
    }
    const batch *lines = result->lines;
    const feature *item = result->feature;
    size_t numbered = room->capacity;
    room->order = reserve(room->order, &room->capacity, item->part_count, sizeof(size_t));
    for (; numbered < room->capacity; numbered++) {
        room->order[numbered] = numbered;
    }
    room->parts = (pieces){.count = item->part_count,
                           .coordinates = lines->coordinates,
                           .offsets = lines->offsets + item->first_part,
                           .kinds = lines->kinds + item->first_part};
    room->result = *result;
    room->result.pieces = &room->parts;
    room->result.chosen = room->order;
    room->result.count = item->part_count;
    return &room->result;
}

stored_box measure_pieces(const row *result, size_t begin, size_t end, size_t *vertex_count) {
    stored_box box = EMPTY_BOX;
    for (size_t piece = begin; piece < end; piece++) {
        vertex_run run = row_piece(result, piece);
        for (size_t i = 0; i < run.count; i++) {
            const double *vertex = run.coordinates + i * result->lines->dimensions;
            box_include(&box, box_of_point(vertex[0], vertex[1]));
        }
        *vertex_count += run.count;
    }
    return box;
}

bool bytes_are_ascii(const uint8_t *text, size_t length) {
    uint64_t all = 0;
    size_t i = 0;
    for (; i + 8 <= length; i += 8) {
        all |= load_u64(text + i);
    }
    for (; i < length; i++) {
        all |= text[i];
    }
    return !(all & 0x8080808080808080U);
}

bool bytes_are_utf8(const uint8_t *text, size_t length) {
    size_t step = 1;
    for (size_t i = bytes_are_ascii(text, length) ? length : 0; step && i < length; i += step) {
        char character[5] = {0};
        memcpy(character, text + i, length - i < 4 ? length - i : 4);
        step = text[i] < 0x80 ? 1 : utf8_length(character);
    }
    return step > 0;
}

void warn_of_unknown_encoding(const layer *table, int64_t place) {
    say("warning: %s%" PRId64 ": the text is not UTF-8 and is copied as it is; name its code page "
        "with --encoding",
        table->place, place);
}

static bool parse_value(added_value *value, value_type type) {
    const char *text = value->text;
    if (type == VALUE_REAL) {
        return number_parse(&text, text + strlen(text), SIMDCLIP_F64, &value->real) == NUMBER_OK &&
               !*text;
    }
    if (type != VALUE_INTEGER && type != VALUE_INTEGER64 && type != VALUE_BOOLEAN) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    value->whole = strtoll(text, &end, 10);
    return end > text && !*end && !errno &&
           (type == VALUE_INTEGER64 || (value->whole >= INT32_MIN && value->whole <= INT32_MAX));
}

bool added_value_read(added_value *value, const added_field *field, const row *result,
                      const write_request *request) {
    value->text = added_field_text(field, result, value->scratch);
    value->whole = 0;
    value->real = 0;
    bool is_of_zone = field->which == LABEL_COUNT;
    /* A database's export to CSV spells a null so. */
    if (value->text && is_of_zone && !request->zones->direct && strcmp(value->text, "\\N") == 0) {
        value->text = NULL;
    }
    if (!value->text || (parse_value(value, field->type) && utf8_is_valid(value->text))) {
        return true;
    }
    if (!is_of_zone) {
        return FAIL("%s: the field '%s' cannot hold %s", request->shown, field->name, value->text);
    }
    const char *place = request->zones->place;
    int64_t number = row_of_zone(result).feature->place;
    return utf8_is_valid(value->text)
               ? FAIL("%s%" PRId64 ": column %s: '%.40s' is not of the type %s", place, number,
                      field->name, value->text, value_type_name(field->type))
               : FAIL("%s%" PRId64 ": the text is not UTF-8; name its code page with --encoding",
                      place, number);
}
