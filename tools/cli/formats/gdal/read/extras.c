#include "extras.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../../geojson/losses.h"
#include "../field_text.h"
#include "../session.h"

#include <cpl_string.h>
#include <stdlib.h>

static void check_metadata(const extras *self) {
    char **items = metadata_new(self->table->native_dataset, self->table->native);
    bytes names = {0};
    for (char **item = items; item && *item; item++) {
        bytes_add_item(&names, "");
        bytes_add(&names, *item, strcspn(*item, "="));
    }
    CSLDestroy(items);
    losses_name(self->path, self->table, "the metadata", &names);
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
    losses_name(self->path, self->table, "the attached files", &names);
}

void extras_open_layer(extras *self, const char *path, layer *table, unsigned lost) {
    GDALDatasetH dataset = table->native_dataset;
    *self =
        (extras){.path = path,
                 .table = table,
                 .to_name = lost,
                 .has_styles = driver_has(GDALGetDatasetDriver(dataset), GDAL_DCAP_FEATURE_STYLES)};
    const char *id_column = OGR_L_GetFIDColumn(table->native);
    table->has_ids = *id_column && OGR_L_FindFieldIndex(table->native, id_column, true) < 0;
    if (lost & EXTRA_METADATA) {
        check_metadata(self);
    }
    if (lost && path_has_extension(path, "kmz")) {
        check_kmz_files(self);
    }
    bool is_sequence = dataset_is(dataset, "GeoJSONSeq");
    if (is_sequence || dataset_is(dataset, "GeoJSON")) {
        say("warning: %s: GDAL's own driver reads this GeoJSON, and drops foreign members and some "
            "ids; a file with the extension .geojson keeps them",
            path);
    }
    if (is_sequence || dataset_is(dataset, "TopoJSON")) {
        check_guessed_dates(self);
    }
}

void extras_check_feature(extras *self, OGRFeatureH source, const feature *item, int64_t number) {
    losses_check_id(&self->to_name, self->path, self->table, item, number);
    if (self->to_name & EXTRA_STYLES && self->has_styles && OGR_F_GetStyleString(source)) {
        say("warning: %s: layer '%s': the output has no place for styles", self->path,
            self->table->name);
        self->to_name &= ~(unsigned)EXTRA_STYLES;
    }
}
