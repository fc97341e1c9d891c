#include "geojson_writer.h"

#include "../../../base/labels.h"
#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../../text/output.h"
#include "../field_text.h"
#include "../json.h"
#include "../session.h"
#include "geojson_geometry.h"
#include "geojson_head.h"
#include "text_value.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct geojson_writer {
    writer base;
    write_request request;
    text_output out;
    const layer *table;
    char *labels[LABEL_COUNT];
    bool is_sequence, marks_records, skips_columns, has_box;
    bool warned_of_m, warned_of_z, warned_of_nan, warned_of_encoding;
    double box[4];
    uint64_t rows;
} geojson_writer;

static void warn_once(const layer *table, const row *result, bool *warned, const char *what) {
    if (!*warned) {
        say("warning: %s%" PRId64 ": GeoJSON has no place for %s", table->place,
            result->feature->place, what);
        *warned = true;
    }
}

static void separate(bytes *text) {
    bytes_add_string(text, text->data[text->size - 1] == '{' ? "" : ", ");
}

static void add_key(bytes *text, const char *key) {
    separate(text);
    json_add_string(text, key);
    bytes_add_string(text, ": ");
}

static void check_real(geojson_writer *self, const layer *table, const row *result, double value) {
    if (!isfinite(value)) {
        warn_once(table, result, &self->warned_of_nan, "NaN or infinity, which become null");
    }
}

static bool add_text_properties(geojson_writer *self, const layer *table, const row *result) {
    bytes *text = &self->out.text;
    size_t offset = result->feature->values;
    for (const column *at = table->columns; at < table->columns + table->column_count; at++) {
        if (at->role != COLUMN_CARRIED) {
            continue;
        }
        const char *given = result->lines->values.data + offset;
        offset += strlen(given) + 1;
        text_value value;
        if (!text_value_read(&value, given, at, table, result->feature)) {
            return false;
        }
        add_key(text, *at->name ? at->name : "unnamed");
        if (!value.text || value.type == VALUE_BOOLEAN) {
            bytes_add_string(text, !value.text ? "null" : value.whole ? "true" : "false");
        } else if (value.type == VALUE_REAL) {
            check_real(self, table, result, value.real);
            json_add_real(text, value.real, SIMDCLIP_F64);
        } else if (value.type == VALUE_INTEGER || value.type == VALUE_INTEGER64) {
            json_add_whole(text, value.whole);
        } else {
            json_add_string(text, value.text);
        }
    }
    return true;
}

static void add_field_properties(geojson_writer *self, const layer *table, const row *result) {
    OGRFeatureH source = result->feature->native;
    for (int i = 0; i < OGR_F_GetFieldCount(source); i++) {
        const column *heading = &table->columns[i];
        if (heading->role == COLUMN_CARRIED && OGR_F_IsFieldSet(source, i)) {
            add_key(&self->out.text, heading->name);
            field_add_json(&self->out.text, source, i);
            if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, i)) == OFTReal) {
                check_real(self, table, result, OGR_F_GetFieldAsDouble(source, i));
            }
        }
    }
}

static void copy_properties(geojson_writer *self, const char *cursor) {
    const layer *table = self->table;
    for (json_member member; json_next_member(&cursor, &member);) {
        bool carried = !self->skips_columns;
        for (size_t i = 0; !carried && i < table->column_count; i++) {
            carried = table->columns[i].role == COLUMN_CARRIED &&
                      json_key_is(&member, table->columns[i].name);
        }
        if (carried) {
            separate(&self->out.text);
            json_add_member(&self->out.text, &member);
        }
    }
}

/* Copies all but the members that are written anew. Returns the properties. */
static const char *copy_members(geojson_writer *self, const row *result, const char *cursor) {
    static const char *const rewritten[] = {"type", "geometry", NULL};
    bytes *text = &self->out.text;
    const char *properties = "";
    for (json_member member; json_next_member(&cursor, &member);) {
        if (json_key_is(&member, "properties")) {
            properties = member.value.begin;
        } else if (json_key_is(&member, "bbox")) {
            double box[4] = {INFINITY, INFINITY, -INFINITY, -INFINITY};
            geojson_include(box, result);
            separate(text);
            geojson_add_box(text, box, self->request.type);
        } else if (!json_key_is_among(&member, rewritten)) {
            separate(text);
            json_add_member(text, &member);
        }
    }
    return properties;
}

static void add_labels(geojson_writer *self, const row *result) {
    bytes *text = &self->out.text;
    for (label which = 0; which < LABEL_COUNT; which++) {
        if (self->labels[which]) {
            char value[LABEL_MAX_LENGTH + 1];
            value[label_print(value, which, result)] = '\0';
            add_key(text, self->labels[which]);
            (which == LABEL_SIDE ? json_add_string : bytes_add_string)(text,
                                                                       *value ? value : "null");
        }
    }
}

static bool add_zone_properties(geojson_writer *self, const row *result) {
    const layer *zones = self->request.zones;
    row zone = row_of_zone(result);
    if (!zone.feature->native) {
        return add_text_properties(self, zones, &zone);
    }
    native_text_check(zones, zone.feature, &self->warned_of_encoding);
    add_field_properties(self, zones, &zone);
    return true;
}

/* NULL unless the input is GeoJSON. */
static const char *text_of_feature(const geojson_writer *self, const feature *item) {
    return item->native && dataset_is(self->table->native_dataset, "GeoJSON")
               ? OGR_F_GetNativeData(item->native)
               : NULL;
}

/* Into the geometry that the text ends with. */
static void copy_geometry_members(bytes *text, const char *cursor) {
    text->size--;
    for (json_member outer, member; cursor && json_next_member(&cursor, &outer);) {
        const char *inner = json_key_is(&outer, "geometry") ? outer.value.begin : "";
        while (json_next_member(&inner, &member)) {
            if (json_is_foreign_to_geometry(&member)) {
                separate(text);
                json_add_member(text, &member);
            }
        }
    }
    bytes_add_char(text, '}');
}

static bool add_properties(geojson_writer *self, const row *result) {
    bytes *text = &self->out.text;
    const feature *item = result->feature;
    const char *native = text_of_feature(self, item);
    if (item->native) {
        native_text_check(self->table, item, &self->warned_of_encoding);
    }
    const char *properties = native ? copy_members(self, result, native) : NULL;
    if (!native && self->table->has_ids && !repeats_features(&self->request)) {
        add_key(text, "id");
        json_add_whole(text, item->place);
    }
    bytes_add_string(text, ", \"properties\": {");
    if (properties) {
        copy_properties(self, properties);
    } else if (item->native) {
        add_field_properties(self, self->table, result);
    } else if (!add_text_properties(self, self->table, result)) {
        return false;
    }
    add_labels(self, result);
    bool ok = !result->zones || add_zone_properties(self, result);
    bytes_add_char(text, '}');
    return ok;
}

static bool write_row(writer *base, const row *result) {
    geojson_writer *self = (geojson_writer *)base;
    bytes *text = &self->out.text;
    if (result->count == 0) {
        return true;
    }
    if (!self->is_sequence) {
        bytes_add_string(text, self->rows++ ? ",\n" : "\n");
    }
    bytes_add_string(text, self->marks_records ? "\x1E" : "");
    bytes_add_string(text, "{\"type\": \"Feature\"");
    if (!add_properties(self, result)) {
        return false;
    }
    add_key(text, "geometry");
    if (!geojson_add_geometry(text, result, self->request.type)) {
        warn_once(self->table, result, &self->warned_of_z, "a Z that is NaN or infinite");
    }
    copy_geometry_members(text, text_of_feature(self, result->feature));
    if (result->feature->has_m) {
        warn_once(self->table, result, &self->warned_of_m, "M values");
    }
    if (self->has_box) {
        geojson_include(self->box, result);
    }
    bytes_add_string(text, self->is_sequence ? "}\n" : "}");
    return text_output_drain(&self->out);
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    geojson_writer *self = (geojson_writer *)base;
    (void)frame;
    self->table = table;
    for (label which = 0; which < LABEL_COUNT; which++) {
        self->labels[which] = label_new_name(which, table, &self->request);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        self->skips_columns |= table->columns[i].role == COLUMN_SKIPPED;
    }
    bool ok = text_names_are_utf8(table) &&
              (!self->request.zones || text_names_are_utf8(self->request.zones));
    if (ok && !self->is_sequence) {
        bytes_add_string(&self->out.text, "{\n");
        ok = geojson_add_head(&self->out.text, table, &self->has_box);
        bytes_add_string(&self->out.text, "\"features\": [");
    }
    return ok;
}

static bool close_writer(writer *base, bool complete) {
    geojson_writer *self = (geojson_writer *)base;
    bytes *text = &self->out.text;
    if (!self->is_sequence) {
        bytes_add_string(text, "\n]");
        if (self->has_box && self->rows > 0) {
            bytes_add_string(text, ",\n");
            geojson_add_box(text, self->box, self->request.type);
        }
        bytes_add_string(text, "\n}\n");
    }
    bool ok = text_output_close(&self->out, complete);
    for (label which = 0; which < LABEL_COUNT; which++) {
        free(self->labels[which]);
    }
    free(self);
    return ok;
}

writer *geojson_writer_open(const write_request *request, bool is_sequence) {
    geojson_writer *self = allocate_zeroed(sizeof *self);
    *self = (geojson_writer){
        .base = {.open_layer = open_layer, .write = write_row, .close = close_writer},
        .request = *request,
        .is_sequence = is_sequence,
        .marks_records = is_sequence && path_has_extension(request->shown, "geojsons"),
        .box = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
    if (!text_output_open(&self->out, request)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
