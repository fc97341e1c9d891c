/* The LIBKML driver keeps more of a placemark than the KML driver, but its time to close a file
 * grows with the square of the size. So it writes small files in memory, which are joined here. */
#ifndef CLI_FORMATS_GDAL_WRITE_KML_CHUNKS_H
#define CLI_FORMATS_GDAL_WRITE_KML_CHUNKS_H

#include "../../../base/buffer.h"

#include <cpl_vsi.h>
#include <stdbool.h>

enum { ROWS_IN_A_KML_CHUNK = 256 };

/* Where the driver writes each chunk, which holds one layer. */
#define KML_CHUNK_NAME "/vsimem/simdclip-chunk.kml"

typedef struct kml_chunks {
    VSILFILE *file;
    bytes layer_end;               /* the markup that closes the last layer */
    unsigned long long placemarks; /* of that layer, so far */
    bool has_begun;
} kml_chunks;

/* Moves the finished chunk into the file. Both return false if a write failed. */
bool kml_chunks_add(kml_chunks *self, bool starts_layer);
bool kml_chunks_close(kml_chunks *self);

#endif
