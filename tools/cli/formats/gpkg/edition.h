/* A GeoPackage that is being written as an edited copy of another. The writer fills this in as it
 * writes the clipped layers, and the files beside it then bring over everything else. */
#ifndef CLI_FORMATS_GPKG_EDITION_H
#define CLI_FORMATS_GPKG_EDITION_H

#include "geometry_blob.h"
#include "package.h"

typedef struct clipped_layer {
    const package_layer *original;
    const char *geometry_type;
    string_list dropped_columns; /* by --select */
    int64_t row_count;
    envelope extent;
    /* Features may have several rows, so ids are given anew. If other rows link to the features,
     * the first row of each keeps its id all the same, and this is false. */
    bool is_renumbered;
} clipped_layer;

typedef struct edition {
    package *source;
    database db;
    write_request request;
    clipped_layer *layers;
    size_t layer_count;
    string_list left_out; /* the names of the input's tables and views that the output lacks */
} edition;

/* NULL unless the table is one of the clipped layers. */
static inline const clipped_layer *edition_layer(const edition *self, const char *table) {
    for (size_t i = 0; i < self->layer_count; i++) {
        if (sqlite3_stricmp(self->layers[i].original->name, table) == 0) {
            return &self->layers[i];
        }
    }
    return NULL;
}

#endif
