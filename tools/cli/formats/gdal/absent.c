/* Takes the place of load.c in a build without GDAL. */
#include "load.h"

#include "../../base/message.h"

#define PROBLEM                                                                                    \
    "this simdclip was built without it; install libgdal-dev and build with -Dgdal=enabled"

const char *gdal_version(char **problem) {
    *problem = new_string(PROBLEM);
    return NULL;
}

const gdal_module *gdal_load(const char *subject) {
    say("%s needs GDAL, but " PROBLEM ". CSV, WKT and SVG work without it, as do GeoJSON, "
        "FlatGeobuf and Shapefile into their own format",
        subject);
    return NULL;
}
