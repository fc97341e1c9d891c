#include "geojson_writer.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "../../base/utf8.h"
#include "../direct.h"
#include "../text/output.h"
#include "crs_member.h"
#include "losses.h"
#include "names.h"
#include "print.h"
#include "properties.h"

#include <stdlib.h>

typedef struct geojson_writer {
    writer base;
    write_request request;
    geojson_origin origin;
    text_output out;
    geojson_printer printer;
    property_writer properties;
    const layer *table;
    const char
        *members; /* of the input's collection, as a JSON object; NULL unless it is GeoJSON */
    bool is_sequence, marks_records;
    bool has_name, has_crs, has_box, box_has_heights; /* of the collection */
    bool warned_of_m, warned_of_z;
    geojson_box box;
    uint64_t rows;
} geojson_writer;

static bool box_has_heights(const char *value) {
    size_t count = 0;
    for (span item; *value != 'n' && json_next_item(&value, &item);) {
        count++;
    }
    return count >= 6;
}

static void add_box_of_row(const geojson_writer *self, const row *result, const char *given) {
    geojson_box box = geojson_empty_box();
    geojson_include(&box, result);
    geojson_print_box(&self->printer, &box, box_has_heights(given));
}

/* `at` is at the input's geometry, whose further members are kept. Returns the place after it. */
static const char *edit_geometry(geojson_writer *self, const row *result, const char *at,
                                 const char *coordinates) {
    bytes *text = &self->out.text;
    bytes_add_char(text, '{');
    geojson_print_geometry(&self->printer, result, coordinates);
    for (json_member member; json_next_member(&at, &member);) {
        geojson_key key = geojson_key_of(member.key);
        if (key == KEY_BBOX) {
            json_add_key(text, "bbox");
            add_box_of_row(self, result, member.value.begin);
        } else if (key != KEY_TYPE && key != KEY_COORDINATES && key != KEY_GEOMETRIES &&
                   !(key == KEY_CRS && self->table->crs_is_declared)) {
            json_add_separator(text);
            json_add_member(text, &member);
        }
    }
    bytes_add_char(text, '}');
    return at;
}

/* Copies the feature's text, but for the values that change. The reader has checked that text. */
static bool edit_feature(geojson_writer *self, const row *result, const char *at,
                         const char *coordinates) {
    bytes *text = &self->out.text;
    json_scanner scanner = {0};
    const char *copied = at;
    unsigned keys = 0;
    span name;
    for (bool is_first = true; json_scan_key(&scanner, &at, is_first, &name); is_first = false) {
        geojson_key key = geojson_key_of(name);
        keys |= 1U << key;
        const char *value = at;
        bool edits_properties =
            key == KEY_PROPERTIES && !(properties_are_unchanged(&self->properties) && *at != '[');
        if (key != KEY_GEOMETRY && key != KEY_BBOX && !edits_properties) {
            at = json_scan_value(&scanner, at);
            continue;
        }
        bytes_add(text, copied, (size_t)(value - copied));
        copied = at = key == KEY_GEOMETRY ? edit_geometry(self, result, at, coordinates)
                                          : json_scan_value(&scanner, at);
        if (key == KEY_BBOX) {
            add_box_of_row(self, result, value);
        } else if (edits_properties && !properties_add(&self->properties, result, value)) {
            return false;
        }
    }
    if (!at) {
        return FAIL("%s: a feature's text was damaged in a temporary file", self->request.shown);
    }
    bytes_add(text, copied, (size_t)(at - 1 - copied));
    if (!(keys & 1U << KEY_TYPE)) {
        bytes_add_string(text, ", \"type\": \"Feature\"");
    }
    if (keys & 1U << KEY_PROPERTIES) {
        return true;
    }
    json_add_key(text, "properties");
    return properties_add(&self->properties, result, "");
}

/* Like edit_feature, it leaves out the closing brace. */
static bool print_feature(geojson_writer *self, const row *result) {
    bytes *text = &self->out.text;
    bytes_add_string(text, "{\"type\": \"Feature\"");
    if (self->table->has_ids && !repeats_features(&self->request)) {
        json_add_key(text, "id");
        json_add_whole(text, result->feature->place);
    }
    json_add_key(text, "properties");
    if (!properties_add(&self->properties, result, NULL)) {
        return false;
    }
    bytes_add_string(text, ", \"geometry\": {");
    geojson_print_geometry(&self->printer, result, "");
    bytes_add_char(text, '}');
    if (result->feature->has_m) {
        geojson_warn_once(self->table, result, &self->warned_of_m, "M values");
    }
    return true;
}

/* Where several inputs go into one output, only some of its features may come from GeoJSON. */
static bool add_feature(geojson_writer *self, const row *result) {
    size_t size = 0;
    const char *given =
        self->origin.gdal ? self->origin.gdal->text_of(result->feature) : direct_row(result, &size);
    self->printer.is_from_geojson = given != NULL;
    if (!given) {
        return print_feature(self, result);
    }
    bool copies = size > 0 && direct_is_uncut(result, &self->request);
    return edit_feature(self, result, given, copies ? given + strlen(given) + 1 : "");
}

static bool write_row(writer *base, const row *result) {
    geojson_writer *self = (geojson_writer *)base;
    bytes *text = &self->out.text;
    if (result->count == 0) {
        return true;
    }
    if (!self->is_sequence) {
        bytes_add_string(text, self->rows++ ? ",\n" : "\n");
        geojson_include(&self->box, result);
    } else if (self->marks_records) {
        bytes_add_char(text, '\x1E');
    }
    if (!add_feature(self, result)) {
        return false;
    }
    if (self->printer.lost_z) {
        geojson_warn_once(self->table, result, &self->warned_of_z, "a Z that is NaN or infinite");
    }
    bytes_add_string(text, self->is_sequence ? "}\n" : "}");
    return text_output_drain(&self->out);
}

/* Copies members of the input's collection, each with a comma after it. The "bbox" waits for the
 * end, when it is known. */
static void copy_members(geojson_writer *self, const char *cursor) {
    for (json_member member; json_next_member(&cursor, &member);) {
        geojson_key key = geojson_key_of(member.key);
        bool is_of_crs = key == KEY_CRS || json_key_is(member.key, "coordinate_epoch");
        if (key == KEY_BBOX) {
            self->has_box = true;
            self->box_has_heights = box_has_heights(member.value.begin);
        } else if (key != KEY_TYPE && !(is_of_crs && self->table->crs_is_declared) &&
                   !(key == KEY_CRS && self->has_crs)) {
            self->has_name |= json_key_is(member.key, "name");
            self->has_crs |= key == KEY_CRS;
            json_add_member(&self->out.text, &member);
            bytes_add_string(&self->out.text, ",\n");
        }
    }
}

static void add_name(geojson_writer *self) {
    const char *name = self->table->name;
    if (!self->has_name) {
        bytes_add_string(&self->out.text, "\"name\": ");
        json_add_string(&self->out.text, utf8_is_valid(name) ? name : "layer");
        bytes_add_string(&self->out.text, ",\n");
        self->has_name = true;
    }
}

/* The members that follow the features of an input whose survey did not reach them, or NULL. They
 * are known only when the writer closes. */
static const bytes *late_members(const geojson_writer *self) {
    const geojson_input *input = self->origin.input;
    return input && !input->is_surveyed_whole ? &input->records.tail : NULL;
}

static bool add_head(geojson_writer *self) {
    bytes *text = &self->out.text;
    const layer *table = self->table;
    bytes_add_string(text, "{\n\"type\": \"FeatureCollection\",\n");
    copy_members(self, self->members);
    if (!late_members(self)) {
        add_name(self);
    }
    if (!self->members) {
        self->origin.gdal->add_metadata(text, table);
    }
    if (table->crs && !self->has_crs &&
        (!self->members || table->crs_is_declared ||
         strcmp(table->crs, GEOJSON_DEFAULT_CRS) != 0)) {
        self->has_crs = true;
        if (!self->origin.gdal) {
            crs_member_add(text, table->crs);
        } else if (!self->origin.gdal->add_crs(text, table)) {
            return false;
        }
    }
    bytes_add_string(text, "\"features\": [");
    return true;
}

static void add_tail(geojson_writer *self) {
    bytes *text = &self->out.text;
    bytes_add_string(text, "\n],\n");
    copy_members(self, late_members(self) ? late_members(self)->data : NULL);
    add_name(self);
    if (self->has_box && self->rows > 0) {
        bytes_add_string(text, "\"bbox\": ");
        geojson_print_box(&self->printer, &self->box, self->box_has_heights);
    } else {
        text->size -= strlen(",\n");
    }
    bytes_add_string(text, "\n}\n");
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    geojson_writer *self = (geojson_writer *)base;
    (void)frame;
    self->table = table;
    self->members = self->origin.input ? self->origin.input->members.data
                                       : self->origin.gdal->members_of(table);
    return properties_open(&self->properties, table, &self->request) &&
           (self->is_sequence || add_head(self));
}

static bool close_writer(writer *base, bool complete) {
    geojson_writer *self = (geojson_writer *)base;
    const geojson_input *input = self->origin.input;
    if (complete && self->table && !self->is_sequence) {
        add_tail(self);
    } else if (complete && self->table && input) {
        losses_name_collection(self->members, input->path, self->table, true);
        losses_name_collection(late_members(self) ? late_members(self)->data : NULL, input->path,
                               self->table, true);
    }
    bool ok = text_output_close(&self->out, complete);
    properties_free(&self->properties);
    free(self);
    return ok;
}

writer *geojson_writer_open(const write_request *request, bool is_sequence, geojson_origin origin) {
    geojson_writer *self = allocate_zeroed(sizeof *self);
    *self = (geojson_writer){
        .base = {.open_layer = open_layer, .write = write_row, .close = close_writer},
        .request = *request,
        .origin = origin,
        .printer = {.text = &self->out.text, .type = request->type},
        .properties = {.text = &self->out.text, .origin = origin},
        .is_sequence = is_sequence,
        .marks_records = is_sequence && path_has_extension(request->shown, "geojsons"),
        .box = geojson_empty_box()};
    if (!text_output_open(&self->out, request)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
