/* Creates an output layer: its options, geometry type, CRS, metadata and fields. */
#ifndef CLI_FORMATS_GDAL_WRITE_SCHEMA_H
#define CLI_FORMATS_GDAL_WRITE_SCHEMA_H

#include "../../../base/labels.h"

#include <gdal.h>

/* Where one carried column or one label goes. */
typedef struct slot {
    const column *heading; /* NULL for a label */
    bool of_zone;          /* the heading is one of the zones' */
    label which;
    char *name;   /* in the output */
    int field;    /* in the output; negative if it has no place there */
    bool as_text; /* the output has no such type */
    bool warned_of_seconds;
} slot;

typedef struct schema {
    OGRLayerH layer;
    slot *slots; /* the carried columns in order, the labels, and the zones' columns */
    size_t slot_count;
    int *copied; /* for each of GDAL's input fields, the output field that takes it as it is */
    const layer *zones; /* may be NULL */
    int *copied_of_zone;
    bool keeps_ids;
    bool splits_members; /* a feature holds only one point, line or polygon */
    bool gathers_points; /* the layer takes only multipoints, so each point becomes one */
} schema;

/* `crs` may be NULL. Free the schema even after a failure. */
bool schema_create(schema *made, GDALDatasetH dataset, const layer *table, OGRSpatialReferenceH crs,
                   const write_request *request);
void schema_free(schema *made);
/* Gives the dataset `to` the domain of a field of `from`, if that has one. Returns whether it is
 * there now. */
bool schema_copy_domain(OGRFieldDefnH field, GDALDatasetH from, GDALDatasetH to);

#endif
