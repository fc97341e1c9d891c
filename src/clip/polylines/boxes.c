/* Polylines against a rectangle or an unbuffered grid. Vertices are taken by the run while they
 * stay in one open box, whatever line they belong to, and only a segment that leaves it is cut.
 * Where runs are short, whole blocks are split in vectors instead. */
#include "steps.h"
#include "window/grid/grid.h"

/* Short enough that memory is still busy with its prefetches while a run is copied. */
enum { MOST_RUN_VERTICES = 1024 / (2 * sizeof(real)) };

/* A scalar cut costs as much as a block spends on CUT_COST vertices. A coast wanders along an edge
 * only briefly, so a block is taken only once cuts have cost PATIENCE more than blocks would have.
 */
enum { CUT_COST = 12, PATIENCE = 192 };

/* A box with one place throughout. */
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

SC_INLINE void find_cell(const simdclip_grid *grid, size_t index, double value, region *r) {
    const sc_grid_axis *axis = &grid->axis[index];
    const double guess = (value - axis->first) * axis->scale;
    if (!(guess >= 0 && guess < (double)axis->cells &&
          move_to_cell(grid, index, (ptrdiff_t)guess, value, r))) {
        const ptrdiff_t below = sc_grid_count_below(axis, false, value, true);
        move_to_cell(grid, index, below > 0 ? below - 1 : 0, value, r);
    }
}

/* The region holds the point, unless that is on an edge or not finite. */
static void find_region(const sc_window *window, const real *point, region *r) {
    if (sc_box_beyond(&window->box, (const double[]){point[0], point[1]}, &r->box)) {
        r->place = SC_OUTSIDE;
    } else if (window->shape == SIMDCLIP_RECT) {
        r->box = window->box;
        r->place = SC_INSIDE;
    } else {
        find_cell(window->grid, 0, point[0], r);
        find_cell(window->grid, 1, point[1], r);
        r->place = sc_grid_cell(window->grid, r->cell[0], r->cell[1]);
    }
}

/* Adds the segments from `first` that stay in the region, and returns how many vertices did. */
static size_t take_run(sc_builder *builder, const region *here, size_t first, size_t most) {
    const real *from = sc_vertex(builder, first);
    const size_t written = builder->vertex_count * builder->input.dimensions * sizeof(real);
    const bool needs_lines = sc_window_keeps(builder->window, here->place != SC_OUTSIDE) &&
                             builder->output.coordinates && !sc_builder_streams(builder);
    const uintptr_t destination =
        needs_lines ? (uintptr_t)builder->output.coordinates + written : (uintptr_t)from;
    const size_t run = builder->kernels->run_in_box(from, builder->input.dimensions, most,
                                                    &here->box, destination);
    SC_TYPED(sc_builder_run)(builder, first, run ? first + run - 1 : first, here->place);
    return run;
}

/* Adds a segment that starts in a cell and ends in the next one, and moves the region there.
 * Otherwise the region is lost. */
static bool step_to_next_cell(sc_builder *builder, sc_steps *steps, size_t vertex, region *here) {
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
    SC_TYPED(sc_take_step)(builder, steps, vertex, across, level, places);
    here->place = places[1];
    return true;
}

void SC_TYPED(sc_trace_runs)(sc_builder *builder, size_t first, size_t last) {
    const bool has_vectors = builder->call->isa != SIMDCLIP_ISA_SCALAR;
    region here;
    sc_steps steps;
    sc_begin_steps(builder, first, true, &steps);
    bool known = false;
    for (size_t vertex = first; vertex < last;) {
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
        if (builder->scalar_cost > PATIENCE && has_vectors) {
            builder->scalar_cost = PATIENCE;
            vertex = SC_TYPED(sc_trace_block)(builder, NULL, vertex, last);
            continue;
        }
        if (vertex + 1 < builder->line_past) {
            known = run && step_to_next_cell(builder, &steps, vertex, &here);
            if (!known) {
                SC_TYPED(sc_builder_split)(builder, NULL, vertex);
            }
        }
        vertex++;
    }
    SC_TYPED(sc_finish_steps)(builder, &steps);
}

bool SC_TYPED(sc_trace_boxes)(sc_builder *builder, size_t first, size_t past) {
    const size_t end = (size_t)builder->input.offsets[past];
    sc_builder_begin_line(builder, first);
    if (end > builder->line_first) {
        SC_TYPED(sc_trace_runs)(builder, builder->line_first, end - 1);
    }
    SC_TYPED(sc_builder_end_line)(builder);
    return true;
}
