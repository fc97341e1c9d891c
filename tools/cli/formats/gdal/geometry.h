/* Between GDAL's geometries and the parts of a batch. */
#ifndef CLI_FORMATS_GDAL_GEOMETRY_H
#define CLI_FORMATS_GDAL_GEOMETRY_H

#include "../writer.h"

#include <ogr_api.h>

/* NaN for a Shapefile's mark of a missing measure, which conversions pass on to other formats. */
double geometry_measure(double stored);
/* Adds a geometry without curves to the last feature. False if it nests too deep. */
bool geometry_to_parts(OGRGeometryH geometry, batch *lines);

typedef struct measure_rule {
    double missing; /* what the format writes for no measure */
    bool required;  /* even of a feature that has none */
} measure_rule;

OGRGeometryH geometry_from_row(const row *result, const measure_rule *measures);
/* The point, line or polygon of pieces [begin, end). */
OGRGeometryH geometry_from_member(const row *result, size_t begin, size_t end,
                                  const measure_rule *measures);
OGRwkbGeometryType geometry_type_of_row(const row *result);
/* The flat type that clipping turns this type into. */
OGRwkbGeometryType geometry_clipped_type(OGRwkbGeometryType type, bool outlines);

#endif
