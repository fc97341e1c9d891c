/* Polylines against a rectangle or an unbuffered grid. Vertices are taken by the run while they
 * stay in one open box, whatever line they belong to, and only a segment that leaves it is cut.
 * Where runs are short, whole blocks are split in vectors instead. */
#include "deferred_cuts.h"
#include "window/grid/grid.h"

/* A run is kept short, so that the prefetches from its scan are still under way while it is copied.
 */
enum { MOST_RUN_VERTICES = 1024 / (2 * sizeof(real)) };

/* A scalar cut costs as much as a block spends on CUT_COST vertices. A coastline follows an edge
 * only briefly, so a block is taken only once cuts have cost COST_LIMIT more than blocks would
 * have.
 */
enum { CUT_COST = 12, COST_LIMIT = 192 };

/* An open box that lies wholly inside the window, outside it, or in one cell. */
typedef struct region {
    sc_box box;
    uint64_t place;
    ptrdiff_t cell[2]; /* inside a grid */
} region;

/* Moves the region along one axis. False unless the value is then strictly within it. */
SC_INLINE bool move_to_cell(const simdclip_grid *grid, size_t axis, ptrdiff_t cell, double value,
                            region *r) {
    r->cell[axis] = cell;
    r->box.low[axis] = sc_grid_low(&grid->axis[axis], cell);
    r->box.high[axis] = sc_grid_high(&grid->axis[axis], cell);
    return r->box.low[axis] < value && value < r->box.high[axis];
}

/* The region holds the point, unless that is on an edge or not finite. */
static void find_region(const sc_window *window, const real *point, region *r) {
    if (sc_box_beyond(&window->box, (const double[]){point[0], point[1]}, &r->box)) {
        r->place = SC_OUTSIDE;
    } else if (window->shape == SIMDCLIP_RECT) {
        r->box = window->box;
        r->place = SC_INSIDE;
    } else {
        const sc_grid_axis *axes = window->grid->axis;
        r->cell[0] = sc_grid_cell_at(&axes[0], point[0], true, &r->box.low[0], &r->box.high[0]);
        r->cell[1] = sc_grid_cell_at(&axes[1], point[1], true, &r->box.low[1], &r->box.high[1]);
        r->place = sc_grid_cell(window->grid, r->cell[0], r->cell[1]);
    }
}

/* Adds the segments from `first` that stay in the region, and returns how many vertices did. */
static size_t take_run(sc_builder *builder, const region *here, size_t first, size_t most) {
    const real *from = sc_vertex(builder, first);

    const bool prefetches_output = sc_window_keeps(builder->window, here->place != SC_OUTSIDE) &&
                                   builder->output->coordinates && !sc_builder_streams(builder);
    const uintptr_t destination =
        prefetches_output ? sc_next_output_address(builder) : (uintptr_t)from;
    const size_t run = builder->kernels->run_in_box(from, builder->input.dimensions, most,
                                                    &here->box, destination);
    SC_TYPED(sc_builder_run)(builder, first, run ? first + run - 1 : first, here->place);
    return run;
}

/* Adds a segment that starts in a cell and ends in the next one, and moves the region there.
 * Otherwise the region is lost. */
static bool step_to_next_cell(sc_builder *builder, sc_deferred_cuts *deferred, size_t vertex,
                              region *here) {
    const simdclip_grid *grid = builder->window->grid;
    if (!grid || here->place == SC_OUTSIDE) {
        return false;
    }
    const real *end = sc_vertex(builder, vertex + 1);
    const double *low = here->box.low, *high = here->box.high;
    const size_t across = (low[0] < end[0]) & (end[0] < high[0]), along = 1 - across;
    const bool rises = end[across] > low[across];
    const double level = (rises ? high : low)[across];
    const ptrdiff_t next = here->cell[across] + 2 * (ptrdiff_t)rises - 1;
    if (!(low[along] < end[along] && end[along] < high[along]) || next < 0 ||
        next >= grid->axis[across].cells || !move_to_cell(grid, across, next, end[across], here)) {
        return false;
    }
    const uint64_t places[] = {here->place, sc_grid_cell(grid, here->cell[0], here->cell[1])};
    SC_TYPED(sc_take_step)(builder, deferred, vertex, across, level, places);
    here->place = places[1];
    return true;
}

void SC_TYPED(sc_clip_by_regions)(sc_builder *builder, size_t first, size_t last) {
    const bool has_vectors = builder->call->isa != SIMDCLIP_ISA_SCALAR;
    sc_task *const task = builder->call->task;
    region here;
    sc_deferred_cuts deferred;
    sc_begin_deferring(builder, first, true, &deferred);
    bool known = false;
    for (size_t vertex = first; vertex < last && sc_task_continues(task, MOST_RUN_VERTICES);) {
        if (!known) {
            find_region(builder->window, sc_vertex(builder, vertex), &here);
        }
        const size_t most =
            last - vertex < MOST_RUN_VERTICES ? last - vertex + 1 : MOST_RUN_VERTICES;
        const size_t run = take_run(builder, &here, vertex, most);
        vertex += run ? run - 1 : 0;
        known = run == most;
        builder->scalar_cost -= run < builder->scalar_cost ? run : builder->scalar_cost;
        if (known) {
            continue;
        }
        builder->scalar_cost += vertex + 1 < builder->line_past ? CUT_COST : 0;
        if (builder->scalar_cost > COST_LIMIT && has_vectors) {
            builder->scalar_cost = COST_LIMIT;
            vertex = SC_TYPED(sc_clip_line_block)(builder, NULL, vertex, last);
            continue;
        }
        if (vertex + 1 < builder->line_past) {
            known = run && step_to_next_cell(builder, &deferred, vertex, &here);
            if (!known) {
                SC_TYPED(sc_builder_split)(builder, NULL, vertex);
            }
        }
        vertex++;
    }
    sc_end_deferring(builder, &deferred);
}
