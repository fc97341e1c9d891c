/* A GeoPackage's geometry: a header with the CRS's number and usually a bounding box, which the
 * standard calls the envelope, followed by well-known binary (WKB). */
#ifndef CLI_FORMATS_GPKG_GEOMETRY_BLOB_H
#define CLI_FORMATS_GPKG_GEOMETRY_BLOB_H

#include "../writer.h"

/* In the order of both the header and the R-tree. */
typedef struct envelope {
    double min_x, max_x, min_y, max_y;
} envelope;

/* Whether the header has an envelope, and that lies apart from the box. */
bool blob_misses(const char *blob, size_t size, const envelope *box);
/* Gives the geometry to the batch's last feature. Returns NULL, or a phrase that says what is wrong
 * at the byte *position. */
const char *blob_read(const char *blob, size_t size, batch *lines, size_t *position);
/* Replaces the content of `blob` with the geometry of a row that has pieces. */
envelope blob_write(bytes *blob, const row *result, int32_t srs_id);

#endif
