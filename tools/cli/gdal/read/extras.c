#include "extras.h"

#include "base/message.h"
#include "base/path.h"
#include "gdal/field_text.h"
#include "gdal/json.h"
#include "gdal/session.h"

#include <cpl_string.h>
#include <inttypes.h>
#include <stdlib.h>

/* Frees the names. */
static bool warn_of(const extras *self, const char *what, bytes *names) {
    bool any = names->size > 0;
    if (any) {
        say("warning: %s: layer '%s': the output has no place for %s %s", self->path,
            self->table->name, what, bytes_string(names));
    }
    free(names->data);
    return any;
}

static void add_key(bytes *names, const json_member *member) {
    bytes_add_item(names, "");
    bytes_add(names, member->key.begin, span_length(member->key));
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

/* The vertices of a track have fields of their own, of which only the height becomes part of the
 * line. */
static void check_gpx_vertices(const extras *self) {
    const char *name = self->table->name;
    bool is_line = strcmp(name, "tracks") == 0 || strcmp(name, "routes") == 0;
    const char *vertices = *name == 't' ? "track_points" : "route_points";
    OGRLayerH source =
        is_line ? GDALDatasetGetLayerByName(self->table->native_dataset, vertices) : NULL;
    if (!source) {
        return;
    }
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
    int height = OGR_FD_GetFieldIndex(definition, "ele");
    int64_t *counts = allocate_zeroed((size_t)OGR_FD_GetFieldCount(definition) * sizeof(int64_t));
    bytes names = {0};
    for (OGRFeatureH point; (point = OGR_L_GetNextFeature(source)); OGR_F_Destroy(point)) {
        for (int i = 0; i < OGR_F_GetFieldCount(point); i++) {
            /* The fields before the height number the points. */
            if (OGR_F_IsFieldSetAndNotNull(point, i) && counts[i]++ == 0 && i > height) {
                bytes_add_item(&names, OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(point, i)));
            }
        }
    }
    if (names.size) {
        say("warning: %s: the points of %s lose their %s; --layer=%s clips them as points",
            self->path, name, bytes_string(&names), vertices);
    }
    if (height > 0 && counts[height] > 0 && counts[height] < counts[0]) {
        say("warning: %s: some points of %s have no ele, which may become 0", self->path, name);
    }
    free(names.data);
    free(counts);
}

/* These drivers take text such as 10-11-12 for a date, and have no option against it. Where a
 * layer's fields can still be changed, they are made text again before any feature is read. */
static void check_guessed_dates(const extras *self) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(self->table->native);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        if (self->is_sequence && field_type_is_time(OGR_Fld_GetType(field))) {
            OGR_Fld_SetType(field, OFTString);
            session_forget_error();
        }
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
                 .is_sequence = dataset_is(dataset, "GeoJSONSeq"),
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
    if (dataset_is(dataset, "GPX")) {
        check_gpx_vertices(self);
    }
    if (self->is_sequence || dataset_is(dataset, "TopoJSON")) {
        check_guessed_dates(self);
    }
}

static size_t first_position_length(const char *geometry) {
    for (json_member member; json_next_member(&geometry, &member);) {
        if (json_key_is(&member, "coordinates")) {
            const char *at = member.value.begin + strspn(member.value.begin, "[ \t\r\n");
            size_t length = 1;
            for (; at < member.value.end && *at != ']'; at++) {
                length += *at == ',';
            }
            return length;
        }
    }
    return 0;
}

static void check_members(extras *self, const char *cursor, feature *item) {
    static const char *const known[] = {"type", "properties", "geometry", "bbox", "id", NULL};
    bytes names = {0};
    bool has_id = false;
    for (json_member member; json_next_member(&cursor, &member);) {
        if (json_key_is(&member, "id")) {
            has_id = strchr("-0123456789", *member.value.begin) != NULL;
        } else if (json_key_is(&member, "geometry") && !self->warned_of_numbers &&
                   first_position_length(member.value.begin) > 3 + (size_t)item->has_m) {
            say("warning: %s%" PRId64 ": GDAL drops the numbers after x, y and Z in a position",
                self->table->place, item->place);
            self->warned_of_numbers = true;
        } else if (self->to_name & EXTRA_MEMBERS && !json_key_is_among(&member, known)) {
            add_key(&names, &member);
        }
    }
    item->lacks_id = !has_id;
    if (has_id && !self->ids_are_final) {
        self->table->has_ids = true;
    }
    if (warn_of(self, "the features' members", &names)) {
        self->to_name &= ~(unsigned)EXTRA_MEMBERS;
    }
}

void extras_check_feature(extras *self, OGRFeatureH source, feature *item, int64_t number) {
    const char *native = self->is_geojson ? OGR_F_GetNativeData(source) : NULL;
    if (native) {
        check_members(self, native, item);
    }
    /* A sequence shows its ids only by their differing from the rows' numbers. */
    if (self->is_sequence && !self->ids_are_final && item->place != number) {
        self->table->has_ids = true;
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
