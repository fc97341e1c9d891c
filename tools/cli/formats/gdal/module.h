/* All that the command asks of GDAL. It lives in a module that is loaded on first use, because
 * loading GDAL takes longer than clipping most text files. */
#ifndef CLI_FORMATS_GDAL_MODULE_H
#define CLI_FORMATS_GDAL_MODULE_H

#include "../writer.h"
#include "geo/reproject.h"

typedef enum crs_kind { CRS_LONGITUDE_LATITUDE, CRS_WEB_MERCATOR, CRS_OTHER } crs_kind;

typedef struct gdal_module {
    const char *version; /* of the command that it was built with */
    const char *(*gdal_release)(void);
    void (*start)(void);
    reader *(*open_reader)(const read_request *request);
    /* The extras that such an output would lose. Exits on bad usage. */
    unsigned (*lost_extras)(const write_request *request);
    writer *(*open_writer)(const write_request *request);
    bool (*classify_crs)(const char *crs, crs_kind *kind);
    /* Unless the two are the same CRS, fills `moved` and points `rings` at it. `flag` names
     * them in messages. */
    bool (*reproject)(const char *flag, const char *from, const char *to, simdclip_rings *rings,
                      geo_rings *moved);
} gdal_module;

#endif
