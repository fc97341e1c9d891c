/* One shape of a .shp file, to and from the parts of a batch.
 *
 * A shape starts with its type. A point then has x, y and perhaps z and m. The other types have a
 * box, the number of their parts (except a multipoint) and vertices, the first vertex of each part,
 * and the pairs of x and y. A range and an array of Z may follow, and then the same for M. */
#ifndef CLI_FORMATS_SHAPEFILE_SHAPE_H
#define CLI_FORMATS_SHAPEFILE_SHAPE_H

#include "../binary/one_layer.h"
#include "rings.h"

/* One of these families, plus SHAPE_WITH_Z or SHAPE_WITH_M. A type with Z may also have M. */
typedef uint32_t shape_type;
enum {
    SHAPE_NULL = 0,
    SHAPE_POINT = 1,
    SHAPE_LINE = 3,
    SHAPE_POLYGON = 5,
    SHAPE_MULTIPOINT = 8,
    SHAPE_WITH_Z = 10,
    SHAPE_WITH_M = 20,
    SHAPE_MULTIPATCH = 31 /* a surface of faces, which is left to GDAL */
};

static inline shape_type shape_family(shape_type type) { return type % SHAPE_WITH_Z; }
/* Whether it is one of the twelve types that have a family. */
bool shape_type_is_plain(shape_type type);

/* Whether a shape of a plain type certainly lies outside the box. */
bool shape_is_outside(const uint8_t *shape, size_t size, shape_type type, stored_box box);
/* Gives the shape to the batch's last feature. False if it is damaged, or of another type. */
bool shape_read(const uint8_t *shape, size_t size, shape_type type, ring_nesting *scratch,
                batch *lines);

/* The least and greatest of each coordinate. `depths` has Z and M in the places of x and y. */
typedef struct shape_extent {
    stored_box plane, depths;
} shape_extent;

/* Replaces the content of `out` by the shape of a row that has pieces. */
shape_extent shape_make(bytes *out, shape_type type, const row *result);
/* Stores the range of Z (axis 0) or M (axis 1), which is 0 to 0 if there is no such value. */
uint8_t *shape_store_range(uint8_t *at, stored_box depths, size_t axis);

#endif
