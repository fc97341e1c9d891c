/* Turns the loops (candidate rings) that clipping has made into a valid multipolygon, called a
 * piece. The loops are grouped by the polygon of the input that they came from; such a group is a
 * "clipped part". Each takes one of four ways:
 * - If it is unchanged, it is passed on as it is.
 * - If its loops are disjoint, which is usual, each hole only needs to find its shell.
 * - If they touch, a plane sweep rebuilds them.
 * - If they cross by more than rounding explains, the input was invalid, and the loops that meet or
 * nest are only put in one polygon.
 *
 * A loop is a list of "chains", each of which is a run of consecutive vertices. A piece's "place"
 * is inside, outside, or the number of a grid's cell. */
#include "piece.h"

#include "attributes.h"
#include "contacts.h"
#include "link.h"
#include "nesting.h"
#include "sweep.h"

/* Searching trees of boxes is usually far quicker than a sweep, but can take quadratic time where
 * many boxes overlap, as in a spiral. So the searches get a budget of about the steps that a sweep
 * would cost, and the sweep takes over if that runs out. */
enum { STEPS_PER_EDGE = 48, FEWEST_STEPS = 1024 };

void sc_piece_begin(sc_area_work *work) {
    work->chains.count = work->loops.count = work->clipped_parts.count = work->answer.count = 0;
    work->parts_may_touch = false;
}

void sc_piece_add_loops(sc_area_work *work, uint32_t part, size_t first_loop, bool whole) {
    if (work->loops.count > first_loop) {
        SC_APPEND(work, clipped_parts, sc_clipped_part,
                  {part, (uint32_t)first_loop, (uint32_t)work->loops.count, SC_LOOPS_DISJOINT,
                   whole, NULL});
    }
}

void sc_piece_add_whole_part(sc_area_work *work, uint32_t part) {
    const size_t first_loop = work->loops.count;
    const sc_part *own = sc_part_at(work, part);
    for (uint32_t ring = own->first_ring; ring < own->past_ring; ring++) {
        sc_keep_ring(work, ring);
    }
    sc_piece_add_loops(work, part, first_loop, true);
}

static void rebuild_by_sweep(sc_area_work *work, sc_clipped_part *clipped) {
    const uint32_t first = (uint32_t)work->loops.count;
    if (sc_sweep(work, clipped, 1, SC_FILL_ODD)) {
        *clipped = (sc_clipped_part){clipped->part,    first, (uint32_t)work->loops.count,
                                     SC_LOOPS_REBUILT, false, NULL};
    } else {
        clipped->state = SC_LOOPS_CROSS;
    }
}

/* Rebuilds all the clipped parts in one sweep, since rounding may have made them touch. If that
 * shows the input to be invalid, they stay separate. */
static void rebuild_parts_together(sc_area_work *work) {
    for (size_t i = 0; i < work->clipped_parts.count; i++) {
        sc_clipped_part *clipped = sc_clipped_part_at(work, i);
        if (clipped->state == SC_LOOPS_DISJOINT) {
            rebuild_by_sweep(work, clipped);
        }
        if (clipped->state == SC_LOOPS_CROSS) {
            return;
        }
    }
    const uint32_t first = (uint32_t)work->loops.count;
    sc_clipped_part *all = sc_clipped_part_at(work, 0);
    if (sc_sweep(work, all, work->clipped_parts.count, SC_FILL_POSITIVE)) {
        *all = (sc_clipped_part){all->part,        first, (uint32_t)work->loops.count,
                                 SC_LOOPS_REBUILT, false, NULL};
        work->clipped_parts.count = 1;
    }
}

/* Lists the piece's rings in work->answer, each shell before its holes. */
static void list_rings(sc_area_work *work, int64_t *budget) {
    work->answer.count = 0;
    for (size_t i = 0; i < work->clipped_parts.count && sc_area_continues(work, 4); i++) {
        sc_clipped_part *clipped = sc_clipped_part_at(work, i);
        if (clipped->whole) {
            SC_APPEND(work, answer, sc_entry,
                      {sc_part_at(work, clipped->part)->source, true, true});
            continue;
        }
        if (clipped->state == SC_LOOPS_DISJOINT) {
            clipped->state = sc_answer_nested(work, clipped, budget);
        }
        if (clipped->state == SC_LOOPS_TOUCH) {
            rebuild_by_sweep(work, clipped);
        }
        if (clipped->state == SC_LOOPS_CROSS && !work->arena.failed) {
            sc_answer_by_groups(work, clipped, *budget);
        }
        for (uint32_t k = clipped->first_loop;
             clipped->state == SC_LOOPS_REBUILT && k < clipped->past_loop; k++) {
            SC_APPEND(work, answer, sc_entry, {k, false, !sc_loop_at(work, k)->is_hole});
        }
    }
}

void sc_piece_finish(sc_area_work *work, uint64_t place) {
    if (work->arena.failed) {
        return;
    }
    int64_t budget = FEWEST_STEPS;
    for (size_t i = 0; i < work->chains.count; i++) {
        budget += (int64_t)sc_chain_at(work, i)->run->edges * STEPS_PER_EDGE;
    }
    sc_find_contacts(work, budget);
    for (size_t i = 0; i < work->clipped_parts.count && !work->arena.failed; i++) {
        if (sc_clipped_part_at(work, i)->state == SC_LOOPS_TOUCH) {
            rebuild_by_sweep(work, sc_clipped_part_at(work, i));
        }
    }
    if (work->parts_may_touch && work->clipped_parts.count > 1 && !work->arena.failed) {
        rebuild_parts_together(work);
    }
    list_rings(work, &budget);
    if (work->answer.count && !work->arena.failed) {
        work->sink(work->context, work, place);
    }
}

/* A shortcut for a grid's cell that the part covers wholly: the piece is the cell's box, if that
 * has any area. */
void sc_piece_fill_box(sc_area_work *work, uint32_t part, const sc_box *box, uint64_t place) {
    const size_t dimensions = work->dimensions;
    sc_run *run = sc_arena_take(&work->arena, 1, sizeof *run);
    double *points = sc_arena_take(&work->arena, 5, dimensions * sizeof(double));
    if (!run || !points || !sc_boxes_overlap(box, box)) {
        return;
    }
    for (size_t corner = 0; corner < 5; corner++) {
        double *point = points + corner * dimensions;
        point[0] = corner == 1 || corner == 2 ? box->high[0] : box->low[0];
        point[1] = corner == 2 || corner == 3 ? box->high[1] : box->low[1];
    }
    if (dimensions > 2) {
        for (size_t corner = 0; corner < 4; corner++) {
            sc_surface_interpolate(work, sc_part_at(work, part)->surface,
                                   points + corner * dimensions);
        }
        memcpy(points + 4 * dimensions, points, dimensions * sizeof(double));
    }
    *run = (sc_run){*box, points, 4, (uint32_t)dimensions, {NULL, NULL}};
    SC_APPEND(work, chains, sc_chain, {.run = run});
    SC_APPEND(work, loops, sc_loop, {.past_chain = 1, .reversed = sc_part_winding(work, part) < 0});
    SC_APPEND(work, answer, sc_entry, {0, false, true});
    if (!work->arena.failed) {
        work->sink(work->context, work, place);
    }
}
