/* The first two steps of the fast route for small shapes, which small.h describes. It walks each
 * shape's ring through the cells of a grid, lists where it crosses the grid's lines, and has the
 * kernels compute and check the "refined rings", which have a point at each such crossing. */
#include "dispatch/kernels.h"
#include "small.h"
#include "window/grid/grid.h"

#include <math.h>
#include <stdlib.h>

bool SC_TYPED(sc_small_route_applies)(const sc_area_batch *batch) {
    const sc_window *window = &batch->call->window;
    return window->keep == SIMDCLIP_KEEP_INSIDE && batch->input.dimensions <= SC_SMALL_DIMENSIONS &&
           (window->shape == SIMDCLIP_RECT ||
            (window->shape == SIMDCLIP_GRID && !window->grid->buffered));
}

/* The cell at a coordinate: -1 before the grid, and the number of cells after it. */
SC_INLINE ptrdiff_t cell_at(const sc_grid_axis *axis, double value) {
    double low, high;
    const ptrdiff_t cell = sc_grid_cell_at(axis, value, true, &low, &high);
    return cell - (value < low) + (value > high);
}

/* Guesses which of a shape's cells has a coordinate, as if they were of equal size. */
typedef struct cell_guess {
    real origin, scale, last;
} cell_guess;

/* For a box at the rim of a grid, or on one that is uneven or has no table of its lines. */
SC_NO_INLINE bool search_lines(const sc_grid_axis *axis, double low, double high,
                               sc_small_axis *found, cell_guess *guess) {
    const ptrdiff_t first = cell_at(axis, low), last = cell_at(axis, high);
    if (last - first >= SC_SMALL_SPAN) {
        return false;
    }
    real *lines = found->own_lines;
    for (ptrdiff_t line = first; line <= last + 1; line++) {
        lines[line - first] = line < 0              ? -INFINITY
                              : line > axis->cells  ? INFINITY
                              : line == axis->cells ? (real)sc_grid_high(axis, line - 1)
                                                    : (real)sc_grid_low(axis, line);
    }
    found->first = first;
    found->lines = lines;
    const real scale = (real)axis->scale;
    *guess = (cell_guess){lines[1] - 1 / scale, scale, (real)(last - first)};
    return true;
}

/* Finds the lines around the box on one axis. False if there are too many. */
SC_INLINE bool find_lines(const sc_window *window, size_t i, const sc_box *box,
                          sc_small_axis *found, cell_guess *guess) {
    if (window->shape == SIMDCLIP_RECT) {
        const real low = (real)window->box.low[i], high = (real)window->box.high[i];
        memcpy(found->own_lines, (real[]){-INFINITY, low, high, INFINITY}, 4 * sizeof(real));
        found->first = -1;
        found->lines = found->own_lines;
        *guess = (cell_guess){low - (high - low), 1 / (high - low), 2};
        return true;
    }
    const sc_grid_axis *axis = &window->grid->axis[i];
    const double from = (box->low[i] - axis->first) * axis->scale;
    const double to = (box->high[i] - axis->first) * axis->scale;
    if (axis->lines && from >= 0 && to < (double)axis->cells) {
        const ptrdiff_t first = (ptrdiff_t)from, last = (ptrdiff_t)to - first;
        const real *lines = (const real *)axis->lines + first;
        if (last < SC_SMALL_SPAN && lines[0] <= box->low[i] && box->high[i] <= lines[last + 1]) {
            found->first = first;
            found->lines = lines;
            *guess = (cell_guess){lines[0], (real)axis->scale, (real)last};
            return true;
        }
    }
    return search_lines(axis, box->low[i], box->high[i], found, guess);
}

/* Finds the cell of a coordinate within the shape's box. False if it lies on a line. */
SC_INLINE bool locate(const real *lines, const cell_guess *guess, real value, ptrdiff_t *cell) {
    ptrdiff_t at = (ptrdiff_t)real_clamp((value - guess->origin) * guess->scale, 0, guess->last);
    if (__builtin_expect(!(lines[at] < value && value < lines[at + 1]), false)) {
        for (at = 0; value > lines[at + 1];) {
            at++;
        }
        if (value == lines[at] || value == lines[at + 1]) {
            return false;
        }
    }
    *cell = at;
    return true;
}

/* How far the points of a refined ring must keep from its other edges, and its crossings from the
 * cells' corners. It is 0 if the box is so small or large that products might underflow or
 * overflow.
 *
 * Let u be the unit roundoff, S the largest coordinate in the box, and E the box's longer side. The
 * engine's tolerance for two edges is at most 8uS, and its estimate of a side adds at most 12uE.
 * The test for a star adds 5uE. At a corner the tolerance is at most 4uS, and an edge is clear of
 * it if both ends are twice as far from the corner as tolerance and estimate together. */
SC_INLINE real margin_for(const sc_box *box) {
    const real left = (real)box->low[0], right = (real)box->high[0];
    const real bottom = (real)box->low[1], top = (real)box->high[1];
    const real size = real_max(real_max(-left, right), real_max(-bottom, top));
    const real extent = real_max(right - left, top - bottom);
    return size > 0x1p-30F && size < 0x1p60F ? (9 * size + 32 * extent) * REAL_ROUNDOFF : 0;
}

/* Where a walk along a ring has come to: its cell, and the next point and crossing of the set. */
typedef struct walk {
    ptrdiff_t column, row;
    size_t point, crossing;
} walk;

/* Lists the crossings of the edge from a to b, which ends in another cell. Where it crosses lines
 * of both axes the order is only a guess, which small_pieces.c confirms from the computed points.
 * False if there is a tie. Without one, an axis whose lines are all crossed never comes first,
 * because rounding is monotonic. */
SC_INLINE bool cross_lines(sc_small_set *set, const sc_small_shape *shape, size_t dimensions,
                           const real *a, const real *b, const walk *end, walk *at) {
    const size_t segment = 2 * at->crossing;
    memcpy(set->edges + segment * dimensions, a, dimensions * sizeof(real));
    memcpy(set->edges + (segment + 1) * dimensions, b, dimensions * sizeof(real));
    const real start[] = {a[0], a[1]}, width = real_abs(b[0] - a[0]),
               height = real_abs(b[1] - a[1]);
    const ptrdiff_t right = b[0] > a[0], up = b[1] > a[1];
    const ptrdiff_t x_step = 2 * right - 1, y_step = 2 * up - 1;
    const ptrdiff_t cell_step[] = {x_step, y_step * SC_SMALL_SPAN};
    const uint8_t side[] = {(uint8_t)(3 - 2 * right), (uint8_t)(2 * up)};
    const real *x = shape->axis[0].lines + at->column + right;
    const real *y = shape->axis[1].lines + at->row + up;
    ptrdiff_t cell = at->row * SC_SMALL_SPAN + at->column;
    size_t point = at->point;
    for (sc_small_crossing *next = set->crossings + at->crossing; point < end->point; point++) {
        const real level[] = {*x, *y};
        const real to_x = real_abs(level[0] - start[0]) * height;
        const real to_y = real_abs(level[1] - start[1]) * width;
        if (!islessgreater(to_x, to_y)) {
            return false;
        }
        const ptrdiff_t axis = to_y < to_x;
        x += x_step & (axis - 1);
        y += y_step & -axis;
        cell += cell_step[axis];
        *next++ = (sc_small_crossing){level[axis], (uint16_t)segment, (uint16_t)point, side[axis],
                                      (uint8_t)cell};
    }
    *at = *end;
    return true;
}

/* The mean of up to 15 vertices that are spread evenly along the ring. */
SC_INLINE void find_centre(const real *ring, size_t count, size_t dimensions, real *centre) {
    const size_t stride = count < 16 ? 1 : count / 8;
    real sum[] = {0, 0}, terms = 1;
    for (size_t i = stride; i < count; i += stride) {
        sum[0] += ring[i * dimensions] - ring[0];
        sum[1] += ring[i * dimensions + 1] - ring[1];
        terms += 1;
    }
    centre[0] = ring[0] + sum[0] / terms;
    centre[1] = ring[1] + sum[1] / terms;
}

/* Walks the ring through the cells. False if a vertex lies on a line, or if the crossings are none
 * or too many. If `skip` is not NULL, that kernel finds the vertices that stay in one cell. */
SC_INLINE bool walk_ring(sc_small_set *set, const real *ring, size_t length, size_t dimensions,
                         const cell_guess *guess, sc_run_kernel *skip) {
    sc_small_shape *shape = &set->shapes[set->count];
    const real *const x_lines = shape->axis[0].lines, *const y_lines = shape->axis[1].lines;
    const real *const last = ring + (length - 1) * dimensions;
    const size_t edges = length - (last[0] == ring[0] && last[1] == ring[1]);
    const size_t first_point = set->point_count, first_crossing = set->crossing_count;
    const size_t bytes = dimensions * sizeof(real);
    walk at = {.point = first_point, .crossing = first_crossing}, end;
    if (!locate(x_lines, &guess[0], ring[0], &at.column) ||
        !locate(y_lines, &guess[1], ring[1], &at.row)) {
        return false;
    }
    for (size_t edge = 0; edge < edges; edge++) {
        if (skip) {
            const sc_box cell = {{x_lines[at.column], y_lines[at.row]},
                                 {x_lines[at.column + 1], y_lines[at.row + 1]}};
            real *to = set->points + at.point * dimensions;
            const size_t run =
                skip(ring + edge * dimensions, dimensions, edges - edge, &cell, (uintptr_t)to) - 1;
            memcpy(to, ring + edge * dimensions, run * bytes);
            at.point += run;
            edge += run;
        }
        const real *a = ring + edge * dimensions, *b = a == last ? ring : a + dimensions;
        memcpy(set->points + at.point++ * dimensions, a, bytes);
        if (!locate(x_lines, &guess[0], b[0], &end.column) ||
            !locate(y_lines, &guess[1], b[1], &end.row)) {
            return false;
        }
        const size_t steps = (size_t)(llabs(end.column - at.column) + llabs(end.row - at.row));
        end.point = at.point + steps;
        end.crossing = at.crossing + steps;
        if (end.crossing > first_crossing + SC_SMALL_CROSSINGS ||
            (steps > 0 && !cross_lines(set, shape, dimensions, a, b, &end, &at))) {
            return false;
        }
    }
    const size_t crossing = at.crossing;
    size_t point = at.point;
    if (crossing == first_crossing || edges < 3) {
        return false;
    }
    /* The refined ring starts at the first crossing, so that no arc wraps round. The vertices
     * before that move to the end. */
    const size_t start = set->crossings[first_crossing].point, moved = start - first_point;
    real *const tail = set->points + point * dimensions;
    if (moved <= 3) {
        memcpy(tail, ring, 3 * bytes); /* a fixed size needs no call */
    } else {
        memcpy(tail, ring, moved * bytes);
    }
    point += moved;
    set->crossings[crossing] = set->crossings[first_crossing];
    set->crossings[crossing].point = (uint16_t)point;
    shape->crossings = set->crossings + first_crossing;
    shape->crossing_count = crossing - first_crossing;
    sc_star_ring *star = &set->rings[set->count];
    star->first = (uint32_t)start;
    star->edges = (uint32_t)(point - start);
    find_centre(ring, edges, dimensions, star->centre);
    set->crossing_count = crossing + 1;
    set->point_count = point + 1;
    return true;
}

void SC_TYPED(sc_small_trace)(const sc_area_batch *batch, size_t area, const real *ring,
                              size_t length, const sc_box *box) {
    sc_small_set *set = batch->small;
    SC_ASSERT(sc_small_set_has_room(set) && length >= 3 && length <= SC_SMALL_VERTICES);
    sc_small_shape *shape = &set->shapes[set->count];
    const sc_window *window = &batch->call->window;
    const size_t dimensions = batch->input.dimensions;
    const real margin = margin_for(box);
    cell_guess guess[2];
    if (margin == 0 || !find_lines(window, 0, box, &shape->axis[0], &guess[0]) ||
        !find_lines(window, 1, box, &shape->axis[1], &guess[1])) {
        return;
    }
    /* A long ring crosses a rectangle's sides seldom, so most of its vertices can be skipped. */
    enum { LONG_RING = 16 };
    sc_run_kernel *skip = window->shape == SIMDCLIP_RECT && length > LONG_RING
                              ? SC_TYPED(sc_kernels_for)(batch->call->isa)->run_in_box
                              : NULL;
    if (dimensions == 2 && !skip ? walk_ring(set, ring, length, 2, guess, NULL)
                                 : walk_ring(set, ring, length, dimensions, guess, skip)) {
        shape->area = area;
        shape->rows = (size_t)(int)guess[1].last + 1;
        set->rings[set->count++].margin = margin;
    }
}

void SC_TYPED(sc_small_cut)(const sc_area_batch *batch) {
    sc_small_set *set = batch->small;
    const sc_kernels *kernels = SC_TYPED(sc_kernels_for)(batch->call->isa);
    const size_t dimensions = batch->input.dimensions;
    /* Each crossing is written to the lists of both axes and counted in one, which needs no branch.
     */
    size_t counts[] = {0, 0};
    for (size_t k = 0, count = set->crossing_count; k < count; k++) {
        const sc_small_crossing crossing = set->crossings[k];
        for (size_t axis = 0; axis < 2; axis++) {
            set->cuts[axis].segment[counts[axis]] = crossing.segment;
            set->cuts[axis].slot[counts[axis]] = crossing.point;
            set->cuts[axis].level[counts[axis]] = crossing.level;
            counts[axis] += (crossing.side ^ axis) & 1;
        }
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const sc_small_cuts *cuts = &set->cuts[axis];
        kernels->exact_cuts(&(sc_cuts){.count = counts[axis],
                                       .dimensions = dimensions,
                                       .starts = set->edges,
                                       .ends = set->edges + dimensions,
                                       .segment = cuts->segment,
                                       .axis = axis,
                                       .level = cuts->level,
                                       .points = set->points,
                                       .slot = cuts->slot});
    }
    memset(set->points + set->point_count * dimensions, 0,
           SC_STAR_PADDING * dimensions * sizeof(real));
    kernels->wind_stars(set->points, dimensions, set->rings, set->count);
}
