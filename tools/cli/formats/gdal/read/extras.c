#include "extras.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../field_text.h"
#include "../json.h"
#include "../session.h"

#include <cpl_string.h>
#include <inttypes.h>
#include <stdlib.h>

/* Frees the names. */
static void warn_of(const extras *self, const char *what, bytes *names) {
    if (names->size > 0) {
        say("warning: %s: layer '%s': the output has no place for %s %s", self->path,
            self->table->name, what, bytes_string(names));
    }
    free(names->data);
}

static void add_key(bytes *names, const json_member *member) {
    bytes_add_item(names, "");
    bytes_add(names, member->key.begin, span_length(member->key));
}

/* Adds a member of a feature that is lost and not yet named, while there is room to remember it. */
static void add_new_key(extras *self, bytes *names, const json_member *member) {
    if (!(self->to_name & EXTRA_MEMBERS)) {
        return;
    }
    char *quoted = new_string("\"%.*s\"", span_quoted(member->key), member->key.begin);
    size_t used = strlen(self->named);
    if (!strstr(self->named, quoted) && used + strlen(quoted) < sizeof self->named) {
        memcpy(self->named + used, quoted, strlen(quoted) + 1);
        add_key(names, member);
    }
    free(quoted);
}

static void check_collection(const extras *self) {
    static const char *const known[] = {"type",        "features",         "bbox", "crs", "name",
                                        "description", "coordinate_epoch", NULL};
    const char *cursor = GDALGetMetadataItem(self->table->native, "NATIVE_DATA", "NATIVE_DATA");
    bytes names = {0};
    for (json_member member; cursor && json_next_member(&cursor, &member);) {
        if (!json_key_is_among(&member, known)) {
            add_key(&names, &member);
        }
    }
    warn_of(self, "the collection's members", &names);
}

static void check_metadata(const extras *self) {
    char **items = metadata_new(self->table->native_dataset, self->table->native);
    bytes names = {0};
    for (char **item = items; item && *item; item++) {
        bytes_add_item(&names, "");
        bytes_add(&names, *item, strcspn(*item, "="));
    }
    CSLDestroy(items);
    warn_of(self, "the metadata", &names);
}

/* These drivers take text such as 10-11-12 for a date, and have no option against it. */
static void check_guessed_dates(const extras *self) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(self->table->native);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        if (field_type_is_time(OGR_Fld_GetType(field))) {
            say("warning: %s: GDAL takes the text of the field '%s' for dates, and may rewrite it",
                self->path, OGR_Fld_GetNameRef(field));
        }
    }
}

static void check_kmz_files(const extras *self) {
    char *root = new_string("/vsizip/{%s}", self->path);
    char **files = VSIReadDirRecursive(root);
    bytes names = {0};
    for (char **file = files; file && *file; file++) {
        if (*path_base(*file) && !path_has_extension(*file, "kml")) {
            bytes_add_item(&names, *file);
        }
    }
    CSLDestroy(files);
    free(root);
    warn_of(self, "the attached files", &names);
}

void extras_open_layer(extras *self, const char *path, layer *table, unsigned lost) {
    GDALDatasetH dataset = table->native_dataset;
    *self =
        (extras){.path = path,
                 .table = table,
                 .to_name = lost,
                 .is_geojson = dataset_is(dataset, "GeoJSON"),
                 .has_styles = driver_has(GDALGetDatasetDriver(dataset), GDAL_DCAP_FEATURE_STYLES)};
    const char *id_column = OGR_L_GetFIDColumn(table->native);
    table->has_ids = *id_column && OGR_L_FindFieldIndex(table->native, id_column, true) < 0;
    if (lost & EXTRA_COLLECTION) {
        check_collection(self);
    }
    if (lost & EXTRA_METADATA) {
        check_metadata(self);
    }
    if (lost && path_has_extension(path, "kmz")) {
        check_kmz_files(self);
    }
    bool is_sequence = dataset_is(dataset, "GeoJSONSeq");
    if (is_sequence) {
        say("warning: %s: ids and foreign members are read only from a sequence in a file", path);
    }
    if (is_sequence || dataset_is(dataset, "TopoJSON")) {
        check_guessed_dates(self);
    }
}

static size_t first_position_length(span coordinates) {
    const char *at = coordinates.begin + strspn(coordinates.begin, "[ \t\r\n");
    size_t length = 1;
    for (; at < coordinates.end && *at != ']'; at++) {
        length += *at == ',';
    }
    return length;
}

/* Returns its array of coordinates or of geometries. */
static span check_geometry(extras *self, const char *cursor, const feature *item, bytes *names) {
    span array = {0};
    for (json_member member; json_next_member(&cursor, &member);) {
        if (json_key_is(&member, "coordinates") && !self->warned_of_numbers &&
            first_position_length(member.value) > 3 + (size_t)item->has_m) {
            say("warning: %s%" PRId64 ": GDAL drops the numbers after x, y and Z in a position",
                self->table->place, item->place);
            self->warned_of_numbers = true;
        }
        if (json_key_is(&member, "coordinates") || json_key_is(&member, "geometries")) {
            array = member.value;
        } else if (json_is_foreign_to_geometry(&member)) {
            add_new_key(self, names, &member);
        }
    }
    return array;
}

/* Each row of a feature reads its text again, and a large one has many rows in a grid. */
static void empty_long_array(OGRFeatureH source, span array) {
    enum { LONG_BYTES = 1024 };
    if (array.begin && span_length(array) > LONG_BYTES) {
        const char *text = OGR_F_GetNativeData(source);
        char *shorter = new_string("%.*s[]%s", (int)(array.begin - text), text, array.end);
        OGR_F_SetNativeData(source, shorter);
        free(shorter);
    }
}

static bool is_feature_id(span value, int64_t id) {
    char *end = NULL;
    return strtoll(value.begin, &end, 10) == id && end == value.end;
}

/* GDAL makes any other id a field, unless a property has that name. */
static bool is_in_id_field(OGRFeatureH source, span value) {
    int field = OGR_F_GetFieldIndex(source, "id");
    size_t quotes = *value.begin == '"';
    value = (span){value.begin + quotes, value.end - quotes};
    return span_is(value, "null") ||
           (field >= 0 && (memchr(value.begin, '\\', span_length(value)) ||
                           span_is(value, OGR_F_GetFieldAsString(source, field))));
}

static void check_members(extras *self, OGRFeatureH source, feature *item) {
    static const char *const known[] = {"type", "properties", "bbox", NULL};
    const char *cursor = OGR_F_GetNativeData(source);
    bytes names = {0};
    span array = {0};
    bool has_id = false;
    for (json_member member; json_next_member(&cursor, &member);) {
        if (json_key_is(&member, "id")) {
            has_id = is_feature_id(member.value, item->place);
            if (!has_id && !is_in_id_field(source, member.value)) {
                add_new_key(self, &names, &member);
            }
        } else if (json_key_is(&member, "coordinates")) {
            array = member.value;
        } else if (json_key_is(&member, "geometry")) {
            array = check_geometry(self, member.value.begin, item, &names);
        } else if (!json_key_is_among(&member, known)) {
            add_new_key(self, &names, &member);
        }
    }
    bool has_positions = array.begin && array.begin + strspn(array.begin, "[] \t\r\n") < array.end;
    if (has_positions && !OGR_F_GetGeometryRef(source) && !self->warned_of_geometry &&
        *array.begin == '[') {
        say("warning: %s%" PRId64
            ": its coordinates are in no valid GeoJSON geometry, so it is left out",
            self->table->place, item->place);
        self->warned_of_geometry = true;
    }
    empty_long_array(source, array);
    item->lacks_id = !has_id;
    if (has_id && !self->ids_are_final) {
        self->table->has_ids = true;
    }
    warn_of(self, "the features' members", &names);
}

void extras_check_feature(extras *self, OGRFeatureH source, feature *item, int64_t number) {
    if (self->is_geojson && OGR_F_GetNativeData(source)) {
        check_members(self, source, item);
    }
    bool has_id = self->table->has_ids && !item->lacks_id;
    /* Ids that only count the rows say nothing. */
    if (self->to_name & EXTRA_IDS && has_id && item->place != number && item->place != number + 1) {
        say("warning: %s: layer '%s': the output has no place for feature ids; --id-column=NAME "
            "makes them a field",
            self->path, self->table->name);
        self->to_name &= ~(unsigned)EXTRA_IDS;
    }
    if (self->to_name & EXTRA_STYLES && self->has_styles && OGR_F_GetStyleString(source)) {
        say("warning: %s: layer '%s': the output has no place for styles", self->path,
            self->table->name);
        self->to_name &= ~(unsigned)EXTRA_STYLES;
    }
}
