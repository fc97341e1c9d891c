/* Polylines against a rectangle or an unbuffered grid. Vertices are taken by the run while they
 * stay in one open box, whatever line they belong to; only a segment that leaves it is cut. */
#include "builder.h"
#include "exact/convex.h"
#include "window/grid/grid.h"

/* Short enough that memory is still busy with its prefetches while a run is copied. */
enum { MOST_RUN_VERTICES = 1024 / (2 * sizeof(real)) };

/* A box with one place throughout. */
typedef struct region {
    sc_box box;
    uint64_t place;
    ptrdiff_t cell[2]; /* inside a grid */
} region;

static void fit_to_cell(const simdclip_grid *grid, region *r) {
    for (size_t i = 0; i < 2; i++) {
        r->box.low[i] = sc_grid_low(&grid->axis[i], r->cell[i]);
        r->box.high[i] = sc_grid_high(&grid->axis[i], r->cell[i]);
    }
    r->place = sc_grid_cell(grid, r->cell[0], r->cell[1]);
}

/* The region holds the point, unless that is on an edge or not finite. */
static void find_region(const sc_window *window, const real *point, region *r) {
    if (sc_box_beyond(&window->box, (const double[]){point[0], point[1]}, &r->box)) {
        r->place = SC_OUTSIDE;
    } else if (window->shape == SIMDCLIP_RECT) {
        r->box = window->box;
        r->place = SC_INSIDE;
    } else {
        for (size_t i = 0; i < 2; i++) {
            const sc_grid_axis *axis = &window->grid->axis[i];
            const ptrdiff_t below = sc_grid_count_below(axis, false, point[i], true);
            r->cell[i] = below > 0 ? below - 1 : 0;
        }
        fit_to_cell(window->grid, r);
    }
}

static void split_by_rect(sc_builder *builder, const sc_segment *segment) {
    const sc_window *window = &builder->call->window;
    sc_overlap overlap;
    if (!sc_overlap_box(&window->box, false, segment, &overlap) ||
        !sc_overlap_has_length(&overlap, window->open)) {
        SC_TYPED(sc_builder_visit)(builder, NULL, NULL, SC_OUTSIDE);
        return;
    }
    double entry[SIMDCLIP_MAX_DIMENSIONS], exit[SIMDCLIP_MAX_DIMENSIONS];
    sc_visit_around(&(sc_visitor){SC_TYPED(sc_builder_visit), builder, false},
                    overlap.cut_start ? sc_cut_point(segment, &overlap.entry, entry) : NULL,
                    overlap.cut_end ? sc_cut_point(segment, &overlap.exit, exit) : NULL);
}

bool SC_TYPED(sc_trace_boxes)(sc_builder *builder, size_t first, size_t past) {
    const sc_window *window = &builder->call->window;
    const sc_visitor visitor = {SC_TYPED(sc_builder_visit), builder, false};
    const size_t end = (size_t)builder->input.offsets[past];
    SC_TYPED(sc_builder_begin_line)(builder, first);
    region here;
    bool known = false;
    for (size_t vertex = builder->line_first; vertex + 1 < end;) {
        const real *from = sc_vertex(builder, vertex);
        if (!known) {
            find_region(window, from, &here);
        }
        const uint64_t place = here.place;
        const size_t most = end - vertex < MOST_RUN_VERTICES ? end - vertex : MOST_RUN_VERTICES;
        const size_t written = builder->vertex_count * builder->input.dimensions * sizeof(real);
        const bool copied =
            sc_window_keeps(window, place != SC_OUTSIDE) && builder->output.coordinates;
        const uintptr_t destination =
            copied ? (uintptr_t)builder->output.coordinates + written : (uintptr_t)from;
        const size_t run = builder->kernels->run_in_box(from, builder->input.dimensions, most,
                                                        &here.box, destination);
        const size_t last = run ? vertex + run - 1 : vertex;
        SC_TYPED(sc_builder_run)(builder, vertex, last, place);
        vertex = last + (run < most);
        known = run == most;
        sc_segment segment;
        if (run < most && vertex < builder->line_past &&
            SC_TYPED(sc_builder_read)(builder, last, &segment)) {
            if (window->shape == SIMDCLIP_RECT) {
                split_by_rect(builder, &segment);
            } else if (run && place != SC_OUTSIDE &&
                       sc_grid_step(window->grid, here.cell, &segment, &visitor)) {
                fit_to_cell(window->grid, &here);
                known = true;
            } else {
                sc_grid_split(window->grid, &segment, &visitor);
            }
        }
    }
    SC_TYPED(sc_builder_end_line)(builder);
    return true;
}
