/* The fast route for small shapes: areas of one short ring, whose inside is kept against a
 * rectangle or a grid without a buffer. A rectangle counts as a grid of one cell. The route gives
 * the bits that the polygon engine would, and declines any shape for which it cannot prove that.
 *
 * It takes a set of shapes through three steps:
 * 1. small_trace.c walks each ring through the cells. That lays out the "refined ring", which has a
 *    further point wherever it crosses a grid line, and lists those crossings.
 * 2. Vector kernels compute the crossings of all the shapes, and prove each refined ring to be
 *    star-shaped with a margin (geometry/small_shapes.h).
 * 3. small_pieces.c cuts a refined ring at its crossings into "arcs", each of which lies in one
 *    cell, and closes the arcs along the cell's sides.
 *
 * Why that is the engine's result. The margin exceeds what rounding moves a crossing, so the given
 * ring is simple too, and winds the same way. Both routes then pair the same crossings along a
 * cell's sides, and need not reverse a ring. Both start each ring at the earliest of its arcs, and
 * order the rings likewise. The engine keeps those rings unless overlay/contacts.c finds a point
 * within its tolerance of an edge, which the margin also exceeds, or its search runs out of steps,
 * which it does not with SC_MOST_ARCS in a cell. */
#ifndef SC_CLIP_AREAS_SMALL_H
#define SC_CLIP_AREAS_SMALL_H

#include "batch.h"
#include "geometry/small_shapes.h"

/* The limits for one shape. Its box may span SC_SMALL_SPAN cells on each axis. */
enum {
    SC_SMALL_VERTICES = 128,
    SC_SMALL_CROSSINGS = 128,
    SC_SMALL_DIMENSIONS = 4,
    SC_SMALL_SPAN = 16,
    SC_MOST_ARCS = 3
};

/* The room in a set. While it is traced, a shape may need SC_SHAPE_POINTS. */
enum {
    SC_SET_SHAPES = 32,
    SC_SET_CROSSINGS = 384,
    SC_SET_POINTS = 1024,
    SC_SHAPE_POINTS = 2 * SC_SMALL_VERTICES + SC_SMALL_CROSSINGS + 1 + SC_STAR_PADDING
};

/* Cells are numbered within a shape's box, as row * SC_SMALL_SPAN + column. Their sides are
 * numbered counter-clockwise from the bottom, and side k starts at corner k. */
typedef struct sc_small_crossing {
    real level;       /* of the line */
    uint16_t segment; /* where the ends of its edge are among the set's `edges` */
    uint16_t point;   /* its place among the set's points */
    uint8_t side;     /* by which the ring leaves a cell */
    uint8_t cell;     /* that the ring enters */
} sc_small_crossing;

/* The cells under a shape's box, on one axis. */
typedef struct sc_small_axis {
    ptrdiff_t first;   /* in the grid's numbering, where -1 is the space before the grid */
    const real *lines; /* from the low bound of that cell; infinite beyond the grid */
    real own_lines[SC_SMALL_SPAN + 1]; /* for where the grid has no table to point to */
} sc_small_axis;

typedef struct sc_small_shape {
    size_t area;
    /* Its crossings in the order of the ring. One more follows them, which is the first again but
     * at the last point of the refined ring. */
    const sc_small_crossing *crossings;
    size_t crossing_count;
    sc_small_axis axis[2];
    size_t rows; /* of cells under its box */
} sc_small_shape;

/* The crossings with the lines of one axis, as geometry/cuts.h describes them. */
typedef struct sc_small_cuts {
    uint32_t segment[SC_SET_CROSSINGS], slot[SC_SET_CROSSINGS];
    real level[SC_SET_CROSSINGS];
} sc_small_cuts;

typedef struct sc_small_set {
    size_t count, crossing_count, point_count;
    sc_small_shape shapes[SC_SET_SHAPES];
    sc_star_ring rings[SC_SET_SHAPES];
    sc_small_crossing crossings[SC_SET_CROSSINGS];
    sc_small_cuts cuts[2];
    real edges[2 * SC_SET_CROSSINGS *
               SC_SMALL_DIMENSIONS]; /* both ends of those that cross a line */
    real points[SC_SET_POINTS * SC_SMALL_DIMENSIONS];
    /* Room for step 3 to work in. */
    uint32_t arcs_of_cell[SC_SMALL_SPAN * SC_SMALL_SPAN];
    real spare[SC_SHAPE_POINTS * SC_SMALL_DIMENSIONS];
} sc_small_set;

/* Whether the route applies to the batch's call at all. */
bool SC_TYPED(sc_small_route_applies)(const sc_area_batch *batch);

static inline void sc_small_set_clear(sc_small_set *set) {
    set->count = set->crossing_count = set->point_count = 0;
}

static inline bool sc_small_set_has_room(const sc_small_set *set) {
    return set->count < SC_SET_SHAPES &&
           set->crossing_count + SC_SMALL_CROSSINGS < SC_SET_CROSSINGS &&
           set->point_count + SC_SHAPE_POINTS <= SC_SET_POINTS;
}

/* Step 1. Adds an area to the batch's set, which must have room, or declines it. The area is one
 * ring of `length` vertices, from 3 to SC_SMALL_VERTICES, and `box` bounds them. */
void SC_TYPED(sc_small_trace)(const sc_area_batch *batch, size_t area, const real *ring,
                              size_t length, const sc_box *box);

/* Step 2, for the whole set. */
void SC_TYPED(sc_small_cut)(const sc_area_batch *batch);

/* Step 3. Appends the pieces of one shape of the set to the output. If it declines the shape, it
 * writes nothing and returns false. */
bool SC_TYPED(sc_small_write)(const sc_area_batch *batch, size_t index);

/* Copies `count` numbers in whole vectors, so it may read and write SC_COPY_NUMBERS more. The
 * ranges must be that far apart. For a few numbers, this is quicker than memcpy. */
enum { SC_COPY_NUMBERS = 8 };
SC_INLINE void sc_copy_generously(real *to, const real *from, size_t count) {
    size_t at = 0;
    do {
        __builtin_memcpy(to + at, from + at, SC_COPY_NUMBERS * sizeof(real));
        at += SC_COPY_NUMBERS;
    } while (at < count);
}

#endif
