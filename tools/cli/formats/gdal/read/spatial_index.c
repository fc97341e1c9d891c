#include "spatial_index.h"

#include "../session.h"

#include <math.h>
#include <stdlib.h>

/* Stands for an open side, which GDAL's own test of each geometry cannot take. */
static const double FAR = 1e30;

bool index_is_of_use(const layer *table, const double box[4]) {
    GDALDatasetH dataset = table->native_dataset;
    bool keeps_order = dataset_is(dataset, "GPKG") || dataset_is(dataset, "FlatGeobuf") ||
                       dataset_is(dataset, "ESRI Shapefile") || dataset_is(dataset, "OpenFileGDB");
    if (!keeps_order || !table->has_extent ||
        !OGR_L_TestCapability(table->native, OLCFastSpatialFilter)) {
        return false;
    }
    double share = 1;
    for (size_t i = 0; i < 2; i++) {
        double low = table->extent[i];
        double high = table->extent[2 + i];
        if (!(low > -FAR && high < FAR)) {
            return false;
        }
        share *=
            high > low ? fmax(fmin(high, box[2 + i]) - fmax(low, box[i]), 0) / (high - low) : 1;
    }
    return share < 0.5;
}

static void add_quoted(bytes *sql, const char *name) {
    bytes_add_char(sql, '"');
    for (; *name; name++) {
        bytes_add(sql, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    }
    bytes_add_char(sql, '"');
}

/* GDAL's own filter gives a GeoPackage's rows in the order of the tree. SQLite sorts the ids that
 * follow IN. */
static bool filter_geopackage(OGRLayerH source, const double box[4], const char *where) {
    char *tree = new_string("rtree_%s_%s", OGR_L_GetName(source), OGR_L_GetGeometryColumn(source));
    char *test = new_string(" WHERE maxx >= %.17g AND maxy >= %.17g AND minx <= %.17g AND "
                            "miny <= %.17g) AND (%s)",
                            box[0], box[1], box[2], box[3], where ? where : "1");
    bytes sql = {0};
    add_quoted(&sql, OGR_L_GetFIDColumn(source));
    bytes_add_string(&sql, " IN (SELECT id FROM ");
    add_quoted(&sql, tree);
    bytes_add_string(&sql, test);
    bool ok = OGR_L_SetAttributeFilter(source, bytes_string(&sql)) == OGRERR_NONE;
    free(tree);
    free(test);
    free(sql.data);
    return ok;
}

bool index_filter(const layer *table, const double box[4], const char *where) {
    /* Wide enough for any rounding of the window or the vertices, even to f32. */
    double wide[4];
    for (size_t i = 0; i < 4; i++) {
        double bound = fmax(fmin(box[i], FAR), -FAR);
        double margin = 1e-6 * fabs(bound) + 1 / FAR;
        wide[i] = i < 2 ? bound - margin : bound + margin;
    }
    if (dataset_is(table->native_dataset, "GPKG")) {
        return filter_geopackage(table->native, wide, where);
    }
    OGR_L_SetSpatialFilterRect(table->native, wide[0], wide[1], wide[2], wide[3]);
    return true;
}
