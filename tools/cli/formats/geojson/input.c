#include "input.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "crs_member.h"
#include "detect.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

bool geojson_input_open(geojson_input *self, byte_stream *stream, file_opener *reopen,
                        const read_request *request) {
    self->path = new_string("%s", request->path);
    self->records =
        (geojson_records){.path = self->path,
                          .encoding = request->encoding,
                          .reopen = reopen,
                          .type = request->type == SIMDCLIP_F32 ? SIMDCLIP_F32 : SIMDCLIP_F64};
    return records_open(&self->records, stream);
}

static void join_members(geojson_input *self) {
    bytes *all = &self->members;
    bytes_add_char(all, '{');
    for (int i = 0; i < 2; i++) {
        const char *cursor = i ? self->records.tail.data : self->records.head.data;
        for (json_member member; json_next_member(&cursor, &member);) {
            bytes_add_string(all, all->size > 1 ? ", " : "");
            json_add_member(all, &member);
        }
    }
    bytes_add_char(all, '}');
    bytes_string(all);
}

static void find_name(geojson_input *self) {
    span given = json_find(self->members.data, "name");
    if (given.begin && *given.begin == '"' && span_length(given) > 2) {
        bytes name = {0};
        fields_add_text(&name, given, VALUE_TEXT);
        bytes_string(&name);
        self->name = name.data;
        return;
    }
    char *unpacked = path_new_unpacked(self->path);
    self->name = *path_base(unpacked) ? path_new_stem(unpacked) : new_string("stdin");
    free(unpacked);
}

/* self->crs is that of the first record, which counts if the collection has none. */
static void find_crs(geojson_input *self) {
    span member = json_find(self->members.data, "crs");
    self->has_crs_member = member.begin != NULL;
    if (member.begin || self->records.count == 0) {
        free(self->crs);
        self->crs = crs_member_read(member);
    }
    span epoch = json_find(self->members.data, "coordinate_epoch");
    if (self->crs && epoch.begin && *epoch.begin > '0' && *epoch.begin <= '9') {
        char *plain = self->crs;
        self->crs = new_string("%s@%.*s", plain, span_quoted(epoch), epoch.begin);
        free(plain);
    }
}

static bool check_layers(const geojson_input *input, string_list layers) {
    for (size_t i = 0; i < layers.count; i++) {
        if (strcasecmp(layers.items[i], input->name) != 0) {
            return FAIL("%s: no layer '%s'; it has: %s", input->path, layers.items[i], input->name);
        }
    }
    return true;
}

/* An empty pipe or sequence has no features, but an empty file that should hold a collection is
 * what a failed export leaves. */
static bool check_not_empty(const geojson_input *self) {
    const geojson_records *records = &self->records;
    char *unpacked = path_new_unpacked(self->path);
    bool may_be_empty = !records->reopen || geojson_names_sequence(path_extension(unpacked));
    free(unpacked);
    return may_be_empty || records->count > 0 || records->has_dropped ||
           *json_skip_space(source_rest(&records->source).begin) ||
           FAIL("%s: the file is empty", self->path);
}

bool geojson_input_survey(geojson_input *self, survey_extent extent, string_list layers) {
    geojson_records *records = &self->records;
    records->pass = extent == SURVEY_START ? PASS_LOOK_AHEAD : PASS_FIRST;
    batch scratch = {0};
    bool ok = true;
    while (ok && (extent != SURVEY_START || records->offset <= LOOK_AHEAD_BYTES)) {
        batch_clear(&scratch);
        geojson_record record;
        ok = records_next(records, extent == SURVEY_GEOMETRIES ? &scratch : NULL, &record);
        if (!ok || !record.text.begin) {
            break;
        }
        if (records->count == 1) {
            self->crs = crs_member_read(record.crs.begin ? record.crs : record.found.crs);
        }
        fields_note(&self->fields, &record);
        self->geometry_types |= 1U << record.found.type;
        self->has_z |= record.found.most_numbers > 2;
        self->has_m |= record.found.most_numbers > 3;
    }
    batch_free(&scratch);
    self->is_surveyed_whole = records->place == RECORDS_AT_END;
    fields_finish(&self->fields);
    join_members(self);
    find_name(self);
    find_crs(self);
    return ok && check_not_empty(self) && check_layers(self, layers) && records_rewind(records);
}

void geojson_input_describe(const geojson_input *self, layer *table) {
    layer_clear(table);
    table->name = new_string("%s", self->name);
    table->place = new_string("%s: layer '%s', feature ", self->path, self->name);
    table->crs = self->crs ? new_string("%s", self->crs) : NULL;
    if (!self->crs) {
        say("warning: %s: its \"crs\" member is not understood, so the layer has no CRS; see --crs",
            self->path);
    }
    table->has_ids = self->fields.has_whole_ids;
    for (size_t i = 0; i < self->fields.count; i++) {
        const geojson_field *field = &self->fields.items[i];
        layer_add_column(table, new_string("%s", field->name), COLUMN_CARRIED)->type =
            field->is_list ? VALUE_TEXT : field->type;
    }
    layer_add_column(table, layer_unused_name(table, "wkt"), COLUMN_GEOMETRY);
}

static void warn_once(const layer *table, const feature *item, bool *warned, const char *what) {
    if (!*warned) {
        say("warning: %s%" PRId64 ": %s", table->place, item->place, what);
        *warned = true;
    }
}

static void fill_missing_heights(geojson_input *self, const layer *table, batch *lines) {
    const feature *item = &lines->features[lines->feature_count - 1];
    for (size_t v = (size_t)lines->offsets[item->first_part]; v < lines->vertex_count; v++) {
        double *z = &lines->coordinates[v * lines->dimensions + 2];
        if (isnan(*z)) {
            *z = 0;
            warn_once(table, item, &self->warned_of_heights,
                      "some of its positions have no Z, so the output gives them 0");
        }
    }
}

bool geojson_input_next(geojson_input *self, const layer *table, batch *lines,
                        geojson_record *record) {
    if (!records_next(&self->records, lines, record)) {
        return false;
    }
    if (!record->text.begin) {
        return true;
    }
    feature *item = &lines->features[lines->feature_count - 1];
    int64_t id = 0;
    item->lacks_id = !geojson_read_id(record->id, &id);
    item->place = item->lacks_id ? item->place : id;
    if (record->has_other_encoding) {
        warn_once(
            table, item, &self->warned_of_encoding,
            "the text is not UTF-8 and is copied as it is; name its code page with --encoding");
    }
    if (record->found.has_unknown_type) {
        warn_once(table, item, &self->warned_of_type,
                  "its coordinates are in no valid GeoJSON geometry, so they are left out");
    }
    if (record->found.most_numbers > 4) {
        warn_once(table, item, &self->warned_of_numbers,
                  "the numbers after the fourth in a position are dropped");
    }
    if (record->found.has_inner_foreign) {
        warn_once(table, item, &self->warned_of_inner,
                  "the geometries within a GeometryCollection lose their foreign members");
    }
    if (item->has_z && !self->keeps_missing_heights) {
        fill_missing_heights(self, table, lines);
    }
    return true;
}

void geojson_input_end_batch(geojson_input *self, batch *lines) {

    lines->progress = source_progress(&self->records.source);
}

void geojson_input_close(geojson_input *self) {
    records_close(&self->records);
    fields_free(&self->fields);
    free(self->members.data);
    free(self->path);
    free(self->name);
    free(self->crs);
}

void geojson_add_on_one_line(bytes *text, span part) {
    if (memchr(part.begin, '\n', span_length(part)) ||
        memchr(part.begin, '\r', span_length(part))) {
        json_add_compact(text, part);
    } else {
        bytes_add(text, part.begin, span_length(part));
    }
}

void geojson_add_without_positions(bytes *text, const geojson_record *record) {
    bool is_bare = record->geometry.begin == record->text.begin;
    span array = record->found.array;
    if (is_bare) {
        bytes_add_string(text, "{\"type\": \"Feature\", \"properties\": {}, \"geometry\": ");
    }
    if (array.begin) {
        geojson_add_on_one_line(text, (span){record->text.begin, array.begin});
        bytes_add(text, "[]", 2);
    }
    geojson_add_on_one_line(text,
                            (span){array.begin ? array.end : record->text.begin, record->text.end});
    bytes_add(text, is_bare ? "}" : "", is_bare ? 2 : 1);
}
