#include "piece.h"

#include "contacts.h"
#include "link.h"
#include "nesting.h"
#include "sweep.h"

/* Searching boxes is far quicker than a sweep, but has no bound where many overlap, as in a spiral.
 * So it may take only about the steps that a sweep would cost. */
enum { STEPS_PER_EDGE = 48, FEWEST_STEPS = 1024 };

void sc_piece_begin(sc_area_work *work) {
    work->chains.count = work->loops.count = work->shares.count = work->answer.count = 0;
    work->entangled = false;
}

void sc_share_add(sc_area_work *work, uint32_t part, size_t first_loop, bool whole) {
    if (work->loops.count > first_loop) {
        SC_APPEND(work, shares, sc_share,
                  {part, (uint32_t)first_loop, (uint32_t)work->loops.count, SC_APART, whole, NULL});
    }
}

void sc_share_whole(sc_area_work *work, uint32_t part) {
    const size_t first_loop = work->loops.count;
    const sc_part *own = sc_part_at(work, part);
    for (uint32_t ring = own->first_ring; ring < own->past_ring; ring++) {
        sc_keep_ring(work, ring);
    }
    sc_share_add(work, part, first_loop, true);
}

static void form_again(sc_area_work *work, sc_share *share) {
    const uint32_t first = (uint32_t)work->loops.count;
    if (sc_sweep(work, share, 1, SC_FILL_ODD)) {
        *share =
            (sc_share){share->part, first, (uint32_t)work->loops.count, SC_FORMED, false, NULL};
    } else {
        share->state = SC_CROSSED;
    }
}

/* Forms all the parts again as one. Where that shows the input to be invalid, they stay apart. */
static void disentangle(sc_area_work *work) {
    for (size_t i = 0; i < work->shares.count; i++) {
        sc_share *share = sc_share_at(work, i);
        if (share->state == SC_APART) {
            form_again(work, share);
        }
        if (share->state == SC_CROSSED) {
            return;
        }
    }
    const uint32_t first = (uint32_t)work->loops.count;
    sc_share *all = sc_share_at(work, 0);
    if (sc_sweep(work, all, work->shares.count, SC_FILL_POSITIVE)) {
        *all = (sc_share){all->part, first, (uint32_t)work->loops.count, SC_FORMED, false, NULL};
        work->shares.count = 1;
    }
}

static void answer_shares(sc_area_work *work, int64_t *budget) {
    work->answer.count = 0;
    for (size_t i = 0; i < work->shares.count && sc_area_continues(work, 4); i++) {
        sc_share *share = sc_share_at(work, i);
        if (share->whole) {
            SC_APPEND(work, answer, sc_entry, {sc_part_at(work, share->part)->source, true, true});
            continue;
        }
        if (share->state == SC_APART) {
            share->state = sc_answer_nested(work, share, budget);
        }
        if (share->state == SC_TOUCHING) {
            form_again(work, share);
        }
        if (share->state == SC_CROSSED && !work->arena.failed) {
            sc_answer_by_kin(work, share, *budget);
        }
        for (uint32_t k = share->first_loop; share->state == SC_FORMED && k < share->past_loop;
             k++) {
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
    for (size_t i = 0; i < work->shares.count && !work->arena.failed; i++) {
        if (sc_share_at(work, i)->state == SC_TOUCHING) {
            form_again(work, sc_share_at(work, i));
        }
    }
    if (work->entangled && work->shares.count > 1 && !work->arena.failed) {
        disentangle(work);
    }
    answer_shares(work, &budget);
    if (work->answer.count && !work->arena.failed) {
        work->sink(work->context, work, place);
    }
}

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
        for (size_t axis = 2; axis < dimensions; axis++) {
            point[axis] = isnan(work->first_vertex[axis]) ? NAN : work->first_vertex[axis] + 0.0;
        }
    }
    *run = (sc_run){*box, points, 4, (uint32_t)dimensions, {NULL, NULL}};
    SC_APPEND(work, chains, sc_chain, {.run = run});
    SC_APPEND(work, loops, sc_loop, {.past_chain = 1, .reversed = sc_part_winding(work, part) < 0});
    SC_APPEND(work, answer, sc_entry, {0, false, true});
    if (!work->arena.failed) {
        work->sink(work->context, work, place);
    }
}
