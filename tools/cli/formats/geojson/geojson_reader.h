/* Reads GeoJSON for the jobs that need no GDAL (see ../direct.h).
 *
 * A feature's opaque row is two strings, each ending in NUL. The first is its text without its
 * positions. The second is what to write as its "coordinates" if it is not cut, or is empty if
 * they must be printed anew. */
#ifndef CLI_FORMATS_GEOJSON_GEOJSON_READER_H
#define CLI_FORMATS_GEOJSON_GEOJSON_READER_H

#include "../direct.h"
#include "losses.h"

typedef struct geojson_reader {
    reader base;
    geojson_input input;
    direct_use use;
    bool repeats_features; /* in the output */
    bool has_declared_crs;
    bool ended;
    geojson_losses losses;
} geojson_reader;

/* Takes ownership of the stream; `reopen` is NULL for a pipe. It reads the start of the text, and
 * the caller must then call geojson_input_survey. NULL after a message. */
geojson_reader *geojson_reader_open(byte_stream *stream, file_opener *reopen,
                                    const direct_job *job);

#endif
