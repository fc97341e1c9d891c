/* Turns the geometry tables of FlatGeobuf (see schema.h) into the parts of a batch, and a row's
 * pieces back into such tables. Curves and surfaces of faces are left to GDAL. */
#ifndef CLI_FORMATS_FLATGEOBUF_GEOMETRY_H
#define CLI_FORMATS_FLATGEOBUF_GEOMETRY_H

#include "header.h"

typedef enum fgb_geometry_status {
    FGB_GEOMETRY_READ,
    FGB_GEOMETRY_DAMAGED,
    FGB_GEOMETRY_TOO_DEEP,
    FGB_GEOMETRY_NEEDS_GDAL
} fgb_geometry_status;

/* Gives the geometry, which may be absent, to the batch's last feature. */
fgb_geometry_status fgb_read_geometry(flat_table geometry, const fgb_header *header, batch *lines);
/* Adds the geometry of a row, as the functions of flatbuffer.h add things. Returns its box. */
stored_box fgb_add_geometry(bytes *out, size_t reference, const row *result);
/* The type of a layer once it is clipped. */
fgb_geometry_type fgb_clipped_type(fgb_geometry_type type, bool outlines);

#endif
