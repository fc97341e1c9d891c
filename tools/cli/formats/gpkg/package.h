/* An open GeoPackage: which of its layers a job clips, and whether it can do so without GDAL. */
#ifndef CLI_FORMATS_GPKG_PACKAGE_H
#define CLI_FORMATS_GPKG_PACKAGE_H

#include "../direct.h"
#include "database.h"

/* A table of features. */
typedef struct package_layer {
    char *name, *id_column, *geometry_column;
    char *geometry_type; /* as gpkg_geometry_columns has it */
    char *rtree;         /* the name that its spatial index has, if there is one */
    int32_t srs_id;
} package_layer;

typedef struct package {
    database db;
    package_layer *layers;
    size_t layer_count;
    string_list named; /* by --layer, tables without geometry too; empty for all */
} package;

/* Returns NULL after a message, or in silence after setting *declined. */
package *package_open(const direct_job *job, bool *declined);
/* Fills in the layer's name, columns, CRS and extent. Its fields are the first columns. */
void package_describe(package *source, const package_layer *chosen, layer *table);
void package_close(package *source);

#endif
