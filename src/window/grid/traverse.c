/* Splits one segment among a grid's cells, in exact scalar arithmetic. A stretch is the part in one
 * cell.
 *
 * Without a buffer, the segment is followed from cell to cell, always across the grid line that it
 * reaches first. With a buffer, cells overlap, so it is clipped to each nearby cell separately. */
#include "exact/convex.h"
#include "grid.h"

/* A stretch with its rounded ends. `from` and `to` are NULL where the segment's own end stays. */
typedef struct stretch {
    sc_overlap overlap;
    const double *from, *to;
    double points[2][SIMDCLIP_MAX_DIMENSIONS];
} stretch;

static bool find_stretch(const sc_box *box, const sc_segment *segment, stretch *s) {
    const sc_box own = sc_box_around(segment->start, segment->end);
    s->from = s->to = NULL;
    if (sc_box_contains(box, &own)) {
        return true;
    }
    if (!sc_overlap_box(box, false, segment, &s->overlap) || s->overlap.touch) {
        return false;
    }
    s->from = s->overlap.cut_start ? sc_cut_point(segment, &s->overlap.entry, s->points[0]) : NULL;
    s->to = s->overlap.cut_end ? sc_cut_point(segment, &s->overlap.exit, s->points[1]) : NULL;
    return true;
}

/* The walk's progress along one axis. */
typedef struct stepper {
    const sc_grid_axis *axis;
    size_t index;
    ptrdiff_t cell;
    int direction;
    bool crosses; /* whether an inner line lies ahead, before the segment's end */
    sc_cut crossing;
} stepper;

static void look_ahead(stepper *s, const sc_segment *segment) {
    const ptrdiff_t line = s->cell + (s->direction > 0);
    s->crosses = line > 0 && line < s->axis->cells &&
                 s->direction * sc_grid_low(s->axis, line) < s->direction * segment->end[s->index];
    if (s->crosses) {
        s->crossing.boundary = sc_level(s->index, 1, sc_grid_low(s->axis, line));
        sc_cut_estimate(segment, &s->crossing);
    }
}

static void step(stepper *s, const sc_segment *segment) {
    s->cell += s->direction;
    look_ahead(s, segment);
}

/* A rounded entry point that lies on a grid line may truly be just before it. So the walk starts in
 * the cell before that line, and an exact comparison decides whether to step over. */
static void start_stepper(stepper *s, const simdclip_grid *grid, size_t index,
                          const sc_segment *segment, const stretch *whole) {
    s->axis = &grid->axis[index];
    s->index = index;
    s->direction = sc_sign(segment->end[index] - segment->start[index]);
    const double place = (whole->from ? whole->from : segment->start)[index];
    const bool line_belongs_above = s->direction == 0 || (s->direction > 0) == !whole->from;
    double low, high;
    s->cell = sc_grid_cell_at(s->axis, place, line_belongs_above, &low, &high);
    look_ahead(s, segment);
    if (whole->from && s->crosses &&
        sc_cut_compare(segment, &s->crossing, &whole->overlap.entry) <= 0) {
        step(s, segment);
    }
}

static void walk_cells(const simdclip_grid *grid, const sc_segment *segment, const stretch *whole,
                       const sc_visitor *visitor, sc_task *task) {
    stepper x, y;
    start_stepper(&x, grid, 0, segment, whole);
    start_stepper(&y, grid, 1, segment, whole);
    double points[2][SIMDCLIP_MAX_DIMENSIONS];
    const double *from = whole->from;
    for (size_t turn = 0; (x.crosses || y.crosses) && sc_task_continues(task, 1); turn ^= 1) {
        const int order = !y.crosses   ? -1
                          : !x.crosses ? 1
                                       : sc_cut_compare(segment, &x.crossing, &y.crossing);
        const sc_cut *next = order <= 0 ? &x.crossing : &y.crossing;
        if (whole->to && sc_cut_compare(segment, next, &whole->overlap.exit) >= 0) {
            break;
        }
        visitor->visit(visitor->context, from, sc_cut_point(segment, next, points[turn]),
                       sc_grid_cell(grid, x.cell, y.cell));
        from = points[turn];
        if (order <= 0) {
            step(&x, segment);
        }
        if (order >= 0) {
            step(&y, segment);
        }
    }
    visitor->visit(visitor->context, from, whole->to, sc_grid_cell(grid, x.cell, y.cell));
}

static void split_by_cell(const simdclip_grid *grid, ptrdiff_t column, ptrdiff_t row,
                          const sc_segment *segment, const sc_visitor *visitor) {
    const sc_box box = sc_grid_cell_box(grid, column, row);
    stretch part;
    if (find_stretch(&box, segment, &part)) {
        visitor->visit(visitor->context, part.from, part.to, sc_grid_cell(grid, column, row));
    }
}

/* Rounding is monotonic, so the box of the rounded ends meets every cell that the true stretch
 * does. */
static sc_cell_range cells_near(const simdclip_grid *grid, const sc_segment *segment,
                                const stretch *s) {
    const sc_box box =
        sc_box_around(s->from ? s->from : segment->start, s->to ? s->to : segment->end);
    return sc_grid_cells_meeting(grid, &box);
}

/* Goes row by row, so that only the cells beside the segment are tried, in rising order. */
static void try_cells(const simdclip_grid *grid, const sc_segment *segment, const stretch *whole,
                      const sc_visitor *visitor, sc_task *task) {
    const sc_cell_range all = cells_near(grid, segment, whole);
    for (ptrdiff_t row = all.first[1]; row <= all.last[1] && sc_task_continues(task, 1); row++) {
        sc_box strip = grid->box;
        strip.low[1] = sc_grid_low(&grid->axis[1], row);
        strip.high[1] = sc_grid_high(&grid->axis[1], row);
        stretch part;
        if (find_stretch(&strip, segment, &part)) {
            const sc_cell_range near = cells_near(grid, segment, &part);
            for (ptrdiff_t column = near.first[0];
                 column <= near.last[0] && sc_task_continues(task, 1); column++) {
                split_by_cell(grid, column, row, segment, visitor);
            }
        }
    }
}

void sc_grid_split(const simdclip_grid *grid, const sc_segment *segment, const sc_visitor *visitor,
                   sc_task *task) {
    stretch whole;
    if (find_stretch(&grid->box, segment, &whole)) {
        (grid->buffered ? try_cells : walk_cells)(grid, segment, &whole, visitor, task);
    }
}
