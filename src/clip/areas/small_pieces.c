/* The last step of the fast route for small shapes, which small.h describes. A shape's ring has by
 * now a point at each crossing with a grid line, and is known to be simple. Arc k is the part of it
 * from crossing k to the next, and lies in one cell. This file sorts the arcs by cell, and closes
 * them into rings: from where an arc leaves the cell, a ring follows the cell's sides in the
 * direction that the shape winds, up to the next place where an arc enters. */
#include "small.h"
#include "window/grid/grid.h"
#include "write.h"

enum { CELLS = SC_SMALL_SPAN * SC_SMALL_SPAN, CELL_WORDS = CELLS / 64 };

/* The arcs of one shape, by cell. */
typedef struct arc_lists {
    /* A bit for each cell: whether it has an arc, and whether the shape contains its corner 0. */
    uint64_t has_arc[CELL_WORDS], has_corner[CELL_WORDS];
    /* For each cell that has any, a byte for each arc, which holds its number plus 1. The lowest
     * byte has the earliest arc. */
    uint32_t *of_cell;
    /* Each crossing's coordinate along the side by which the ring leaves a cell there, negated
     * where needed so that it rises in the direction of the winding. The cell that the ring enters
     * has that side in the opposite direction. */
    real along[SC_SMALL_CROSSINGS + 1];
} arc_lists;

_Static_assert(SC_SMALL_SPAN == 1 << 4, "a cell's number has four bits for each axis");

typedef struct traced_shape {
    const sc_small_shape *shape;
    const real *points;
    int winding;
    arc_lists arcs;
} traced_shape;

/* False if a cell has too many arcs, or a crossing is not between its two lines by the margin.
 * Rounding is monotonic, so one that is between them confirms the cells that the walk guessed. The
 * shape's cells have their bits in the first `words` words. */
SC_INLINE bool list_arcs(traced_shape *traced, size_t dimensions, size_t words, real margin) {
    const sc_small_shape *shape = traced->shape;
    arc_lists *arcs = &traced->arcs;
    const real direction[] = {(real)traced->winding, (real)-traced->winding};
    const real *const lines[] = {shape->axis[0].lines, shape->axis[1].lines};
    const sc_small_crossing *const crossings = shape->crossings;
    const size_t count = shape->crossing_count;
    real clearance = REAL_MAX;
    uint32_t all_lists = 0;
    uint64_t has_arc[CELL_WORDS] = {0}, has_corner[CELL_WORDS] = {0};
    arcs->along[0] = 0;
    for (size_t k = count; k-- > 0;) {
        const size_t side = crossings[k].side, cell = crossings[k].cell;
        const real along = traced->points[crossings[k].point * dimensions + side % 2];
        const real *range = lines[side % 2] + (cell >> side % 2 * 4) % SC_SMALL_SPAN;
        clearance = real_min(clearance, real_min(along - range[0], range[1] - along));
        arcs->along[k] = along * direction[side / 2];

        const uint32_t has_later = has_arc[cell / 64 % words] >> cell % 64 & 1;
        const uint32_t list = (arcs->of_cell[cell] & (0 - has_later)) << 8 | (uint32_t)(k + 1);
        arcs->of_cell[cell] = list;
        all_lists |= list;
        has_arc[cell / 64 % words] |= UINT64_C(1) << cell % 64;

        /* A crossing of a horizontal line changes the parity of the corners to the right of it. */
        const size_t above = cell + (size_t)(side == 0) * SC_SMALL_SPAN;
        const uint64_t columns = (1U << SC_SMALL_SPAN) - (2U << cell % SC_SMALL_SPAN);
        has_corner[above / 64 % words] ^= (columns & ((uint64_t)(side % 2) - 1))
                                          << (above % 64 - above % SC_SMALL_SPAN);
    }
    for (size_t word = 0; word < words; word++) {
        arcs->has_arc[word] = has_arc[word];
        arcs->has_corner[word] = has_corner[word];
    }
    arcs->along[count] = arcs->along[0];
    return clearance > margin && all_lists >> 8 * SC_MOST_ARCS == 0;
}

/* The number of corners, from 0 to 4, between a crossing that leaves a cell and one that enters. */
SC_INLINE size_t corners_between(const traced_shape *traced, size_t leaves, size_t enters) {
    const sc_small_crossing *crossings = traced->shape->crossings;
    const int sides = (crossings[enters].side ^ 2) - crossings[leaves].side;
    const unsigned is_behind = -traced->arcs.along[enters] < traced->arcs.along[leaves];
    return (((unsigned)(sides * traced->winding) - is_behind) & 3) + is_behind;
}

/* Writes corners of a cell in the order in which a ring meets them from the side. It writes one
 * even if the count is 0, which saves a branch. */
SC_INLINE void write_corners(const traced_shape *traced, size_t cell, size_t side, size_t count,
                             real *to) {
    /* Whether each corner in turn has the high x and the high y, clockwise and counter-clockwise.
     */
    static const uint8_t is_high[2][4][4][2] = {{{{0, 0}, {0, 1}, {1, 1}, {1, 0}},
                                                 {{1, 0}, {0, 0}, {0, 1}, {1, 1}},
                                                 {{1, 1}, {1, 0}, {0, 0}, {0, 1}},
                                                 {{0, 1}, {1, 1}, {1, 0}, {0, 0}}},
                                                {{{1, 0}, {1, 1}, {0, 1}, {0, 0}},
                                                 {{1, 1}, {0, 1}, {0, 0}, {1, 0}},
                                                 {{0, 1}, {0, 0}, {1, 0}, {1, 1}},
                                                 {{0, 0}, {1, 0}, {1, 1}, {0, 1}}}};
    const uint8_t(*corner)[2] = is_high[traced->winding > 0][side];
    const real *x = traced->shape->axis[0].lines + cell % SC_SMALL_SPAN;
    const real *y = traced->shape->axis[1].lines + cell / SC_SMALL_SPAN;
    to[0] = x[corner[0][0]];
    to[1] = y[corner[0][1]];
    if (count > 1) {
        for (size_t k = 1; k < 4; k++) {
            to[2 * k] = x[corner[k][0]];
            to[2 * k + 1] = y[corner[k][1]];
        }
    }
}

/* Writes an arc and the corners that follow it, and returns the number of points. */
SC_INLINE size_t write_arc(const traced_shape *traced, size_t dimensions, size_t arc,
                           size_t corners, real *to) {
    const sc_small_crossing *enters = &traced->shape->crossings[arc], *leaves = enters + 1;
    const size_t length = (size_t)(leaves->point - enters->point) + 1;
    const real *from = traced->points + enters->point * dimensions;
    sc_copy_generously(to, from, length * dimensions);
    if (dimensions == 2) {
        write_corners(traced, enters->cell, leaves->side, corners, to + 2 * length);
    }
    return length + corners;
}

SC_INLINE void close_ring(const traced_shape *traced, size_t dimensions, size_t arc, real *to) {
    memcpy(to, traced->points + traced->shape->crossings[arc].point * dimensions,
           dimensions * sizeof(real));
}

/* Whether the ring comes to where arc `one` enters the cell before it comes to arc `other`, given
 * the corners on the way to each. */
SC_INLINE bool comes_first(const traced_shape *traced, size_t one, size_t its_corners, size_t other,
                           size_t other_corners) {
    return its_corners < other_corners + (traced->arcs.along[one] > traced->arcs.along[other]);
}

/* For a cell with several arcs. Returns the number of rings, and sets where each ends. */
SC_INLINE size_t write_linked_arcs(const traced_shape *traced, size_t dimensions, uint32_t list,
                                   real *to, size_t *ends) {
    size_t rings = 0, count = 0;
    while (list) {
        /* A ring may close at its first arc, so that stays in the list until then. */
        const size_t first = (list & 0xff) - 1;
        size_t arc = first;
        do {
            size_t next = first, fewest = corners_between(traced, arc + 1, first), at = 0;
            for (size_t shift = 8; list >> shift; shift += 8) {
                const size_t other = (list >> shift & 0xff) - 1;
                const size_t corners = corners_between(traced, arc + 1, other);
                const bool is_nearer = comes_first(traced, other, corners, next, fewest);
                next = is_nearer ? other : next;
                fewest = is_nearer ? corners : fewest;
                at = is_nearer ? shift : at;
            }
            count += write_arc(traced, dimensions, arc, fewest, to + count * dimensions);
            list = (list & ((1U << at) - 1)) | list >> (at + 8) << at;
            arc = next;
        } while (arc != first);
        close_ring(traced, dimensions, first, to + count++ * dimensions);
        ends[rings++] = count;
    }
    return rings;
}

/* Writes the rings of one cell. Returns their number, and sets where each ends. */
SC_INLINE size_t write_rings(const traced_shape *traced, size_t dimensions, size_t cell, real *to,
                             size_t *ends) {
    if (!(traced->arcs.has_arc[cell / 64] >> cell % 64 & 1)) {
        /* The shape covers the cell, and the ring starts at corner 0. */
        write_corners(traced, cell, traced->winding > 0 ? 3 : 0, 4, to);
        to[8] = traced->shape->axis[0].lines[cell % SC_SMALL_SPAN];
        to[9] = traced->shape->axis[1].lines[cell / SC_SMALL_SPAN];
        ends[0] = 5;
        return 1;
    }
    const uint32_t list = traced->arcs.of_cell[cell];
    if (list >> 8) {
        /* Two arcs of one ring are usual, as where a stroke passes through a cell. */
        const size_t early = (list & 0xff) - 1, late = (list >> 8 & 0xff) - 1;
        const size_t corners = corners_between(traced, early + 1, late);
        if (!(list >> 16) &&
            comes_first(traced, late, corners, early, corners_between(traced, early + 1, early))) {
            size_t count = write_arc(traced, dimensions, early, corners, to);
            count += write_arc(traced, dimensions, late, corners_between(traced, late + 1, early),
                               to + count * dimensions);
            close_ring(traced, dimensions, early, to + count * dimensions);
            ends[0] = count + 1;
            return 1;
        }
        return write_linked_arcs(traced, dimensions, list, to, ends);
    }
    const size_t arc = list - 1;
    const size_t count =
        write_arc(traced, dimensions, arc, corners_between(traced, arc + 1, arc), to);
    close_ring(traced, dimensions, arc, to + count * dimensions);
    ends[0] = count + 1;
    return 1;
}

/* Appends the piece in one cell. Its size is known only once it is written, so it goes by way of
 * the set's spare room unless the output `has_room` for certain. */
SC_INLINE void write_piece(const sc_area_batch *batch, const traced_shape *traced,
                           size_t dimensions, size_t cell, bool has_room, uint64_t place) {
    sc_output *output = batch->output;
    sc_counts *count = &output->count;
    real *to =
        has_room ? (real *)output->coordinates + count->vertices * dimensions : batch->small->spare;
    size_t ends[SC_MOST_ARCS] = {0};
    const size_t rings = write_rings(traced, dimensions, cell, to, ends), length = ends[rings - 1];
    if (!has_room) {
        if (!sc_reserve_area_piece(output, (sc_counts){{1, rings, rings, length}})) {
            return;
        }
        memcpy((real *)output->coordinates + count->vertices * dimensions, to,
               length * dimensions * sizeof(real));
    }
    const size_t first_part = count->parts, first_ring = count->rings, start = count->vertices;
    size_t i = 0;
    do {
        output->ring_offsets[first_ring + i + 1] = (int64_t)(start + ends[i]);
        output->part_offsets[first_part + i + 1] = (int64_t)(first_ring + i + 1);
    } while (__builtin_expect(++i < rings, false));
    count->parts = first_part + rings;
    count->rings = first_ring + rings;
    count->vertices = start + length;
    sc_end_area_piece(output, traced->shape->area, place, SC_BOTH_CUTS);
}

SC_INLINE bool write_shape(const sc_area_batch *batch, size_t index, size_t dimensions,
                           size_t words) {
    sc_small_set *set = batch->small;
    const sc_star_ring *ring = &set->rings[index];
    traced_shape traced;
    traced.shape = &set->shapes[index];
    traced.points = set->points;
    traced.winding = ring->winding;
    traced.arcs.of_cell = set->arcs_of_cell;
    if (!ring->winding || !list_arcs(&traced, dimensions, words, ring->margin)) {
        return false;
    }
    /* Only the engine knows how to give attributes to a corner. */
    for (size_t word = 0; dimensions > 2 && word < words; word++) {
        if (traced.arcs.has_corner[word]) {
            return false;
        }
    }
    const simdclip_grid *grid = batch->call->window.grid;
    const bool is_grid = batch->call->window.shape == SIMDCLIP_GRID;
    const uint64_t columns = is_grid ? (uint64_t)grid->axis[0].cells : 1;
    const uint64_t rows = is_grid ? (uint64_t)grid->axis[1].cells : 1;
    /* Each arc adds its last point, and at most a closing point. Each cell adds at most five
     * points, and the last copy may run on. */
    const size_t arcs = traced.shape->crossing_count, most = arcs + 64 * words;
    const size_t points = ring->edges + 2 * arcs + 5 * (64 * words) + SC_COPY_NUMBERS;
    const bool has_room = sc_output_fits(batch->output, (sc_counts){{most, most, most, points}});
    size_t work = ring->edges;
    for (size_t word = 0; word < words; word++) {
        uint64_t cells = traced.arcs.has_arc[word] | traced.arcs.has_corner[word];
        for (; cells; cells &= cells - 1, work += 4) {
            const size_t cell = 64 * word + (size_t)__builtin_ctzll(cells);
            const uint64_t column = (uint64_t)traced.shape->axis[0].first + cell % SC_SMALL_SPAN;
            const uint64_t row = (uint64_t)traced.shape->axis[1].first + cell / SC_SMALL_SPAN;
            if (column < columns && row < rows) {
                write_piece(batch, &traced, dimensions, cell, has_room, row * columns + column);
            }
        }
    }
    sc_task_count(batch->call->task, work);
    return true;
}

bool SC_TYPED(sc_small_write)(const sc_area_batch *batch, size_t index) {
    const size_t dimensions = batch->input.dimensions;
    if (dimensions > 2) {
        return write_shape(batch, index, dimensions, CELL_WORDS);
    }
    return batch->small->shapes[index].rows <= 64 / SC_SMALL_SPAN
               ? write_shape(batch, index, 2, 1)
               : write_shape(batch, index, 2, CELL_WORDS);
}
