#include "contacts.h"

typedef struct strand_pair {
    sc_area_work *work;
    const sc_chain *chain[2];
    sc_share *share; /* NULL if they are of two parts */
    double slack;
    /* Where one follows the other, the vertex that each has there; else NULL. */
    const double *joint[2][2];
} strand_pair;

/* The side of the edge that the point is on, or 0 if it may be within the slack of its line. */
static int clear_side(const double *a, const double *b, const double *point, double slack) {
    double error;
    const double cross = sc_cross_estimate(a, b, a, point, &error);
    return fabs(cross) > error + slack * (fabs(b[0] - a[0]) + fabs(b[1] - a[1])) ? sc_sign(cross)
                                                                                 : 0;
}

static bool is_joint(const strand_pair *pair, size_t own, const double *vertex,
                     const double *other_edge) {
    const double *other_end = other_edge + pair->work->dimensions;
    for (size_t i = 0; i < 2; i++) {
        const double *theirs = pair->joint[i][1 - own];
        if (pair->joint[i][own] == vertex && (theirs == other_edge || theirs == other_end)) {
            return true;
        }
    }
    return false;
}

static sc_share_state judge(const strand_pair *pair, const double *const *edges) {
    const size_t stride = pair->work->dimensions;
    bool joined = false, parted = false, doubtful = false;
    for (size_t own = 0; own < 2; own++) {
        const double *a = edges[1 - own], *b = a + stride;
        const sc_box box = sc_box_around(a, b);
        int product = 1;
        for (const double *end = edges[own]; end <= edges[own] + stride; end += stride) {
            if (is_joint(pair, own, end, a)) {
                joined = true;
                continue;
            }
            const int side = clear_side(a, b, end, pair->slack);
            if (side == 0 && sc_box_sides_passed(&box, end) == 0) {
                return SC_TOUCHING;
            }
            product *= side;
        }
        parted |= product > 0;
        doubtful |= product == 0;
    }
    if (joined || parted) {
        return SC_APART;
    }
    if (!doubtful) {
        return SC_CROSSED;
    }
    for (size_t own = 0; own < 2; own++) {
        const double *a = edges[1 - own], *b = a + stride;
        if (sc_orientation(a, b, edges[own]) * sc_orientation(a, b, edges[own] + stride) >= 0) {
            return SC_APART;
        }
    }
    return SC_TOUCHING;
}

/* The vertex that two edges share, if they meet nowhere else. */
static const double *sole_shared_vertex(const double *first, const double *second, size_t stride) {
    for (size_t i = 0; i < 4; i++) {
        const double *own = first + i / 2 * stride, *own_end = first + (1 - i / 2) * stride;
        if (sc_same_place(own, second + i % 2 * stride)) {
            return sc_orientation(own, own_end, second + (1 - i % 2) * stride) ? own : NULL;
        }
    }
    return NULL;
}

/* It takes two touches to cut ground apart, so a share may have one with an uncut hole. Nesting
 * tests a loop by its first point, which must not be that one. */
static bool is_first_touch(const strand_pair *pair, const double *first, const double *second) {
    const sc_area_work *work = pair->work;
    const sc_loop *hole = sc_loop_at(work, pair->chain[0]->loop);
    const sc_loop *other = sc_loop_at(work, pair->chain[1]->loop);
    const double *point = sole_shared_vertex(first, second, work->dimensions);
    if (!hole->is_hole || pair->slack > 0 || !point ||
        sc_same_place(point, sc_chain_at(work, hole->first_chain)->run->first) ||
        sc_same_place(point, sc_chain_at(work, other->first_chain)->run->first)) {
        return false;
    }
    pair->share->touch = pair->share->touch ? pair->share->touch : point;
    return sc_same_place(pair->share->touch, point);
}

static void visit_edges(void *context, const double *first, const double *second) {
    const strand_pair *pair = context;
    const sc_share_state state = judge(pair, (const double *[]){first, second});
    if (pair->share && state != SC_APART) {
        sc_make_kin(pair->work, pair->chain[0]->loop, pair->chain[1]->loop);
    }
    if (!pair->share) {
        pair->work->entangled |= state == SC_TOUCHING;
    } else if (state > pair->share->state && !is_first_touch(pair, first, second)) {
        pair->share->state = state;
    }
}

static void note_joint(strand_pair *pair, const sc_loop *loop, size_t early) {
    const sc_chain *from = pair->chain[early], *to = pair->chain[1 - early];
    const bool is_last = from + 1 == sc_chain_at(pair->work, loop->past_chain);
    if (to == (is_last ? sc_chain_at(pair->work, loop->first_chain) : from + 1)) {
        pair->joint[early][early] = sc_chain_vertex(from, from->run->edges);
        pair->joint[early][1 - early] = sc_chain_vertex(to, 0);
    }
}

static void compare_chains(sc_area_work *work, sc_pair_search *search, const sc_chain *first,
                           const sc_chain *second) {
    const sc_loop *loop = sc_loop_at(work, first->loop);
    strand_pair pair = {work,
                        {first, second},
                        sc_share_at(work, loop->share),
                        2 * (first->slack + second->slack),
                        {{NULL}}};
    search->budget--;
    if (first->loop == second->loop) {
        if (first->ring == second->ring && first->ring != SC_NONE) {
            return;
        }
        note_joint(&pair, loop, 0);
        note_joint(&pair, loop, 1);
    } else if (loop->share != sc_loop_at(work, second->loop)->share) {
        pair.share = NULL;
    }
    if (pair.share || pair.slack > 0) {
        search->context = &pair;
        search->margin = pair.slack;
        sc_run_pairs(search, first->run, second->run);
        search->context = NULL;
    }
}

/* Whether the chain is compared with all others, and not only with those that are. */
static bool is_suspect(const sc_area_work *work, const sc_chain *chain) {
    const sc_loop *loop = sc_loop_at(work, chain->loop);
    return !loop->is_hole && !sc_share_at(work, loop->share)->whole;
}

void sc_find_contacts(sc_area_work *work, int64_t budget) {
    const uint32_t count = (uint32_t)work->chains.count;
    const sc_arena_place before = work->arena.place;
    sc_boxed_item *suspects = sc_arena_take(&work->arena, count, sizeof *suspects);
    size_t suspect_count = 0;
    for (uint32_t i = 0; suspects && i < count; i++) {
        if (is_suspect(work, sc_chain_at(work, i))) {
            suspects[suspect_count++] = (sc_boxed_item){sc_chain_at(work, i)->run->box, i, 0};
        }
    }
    sc_item_tree tree;
    if (suspect_count == 0 || !sc_item_tree_build(&tree, &work->arena, suspects, suspect_count)) {
        return;
    }
    sc_pair_search search = sc_pair_search_within(budget, work->call->task);
    search.visit = visit_edges;
    for (uint32_t i = 0; i < count && search.budget >= 0; i++) {
        const sc_chain *chain = sc_chain_at(work, i);
        const uint32_t first_other = is_suspect(work, chain) ? i + 1 : 0;
        sc_item_search near = sc_item_search_for(&tree, &chain->run->box);
        for (const sc_boxed_item *other; (other = sc_item_search_next(&near));) {
            if (other->item >= first_other) {
                compare_chains(work, &search, chain, sc_chain_at(work, other->item));
            }
        }
        search.budget -= near.steps / 4;
        if (!sc_area_continues(work, 4 + (size_t)near.steps)) {
            return;
        }
    }
    for (size_t i = 0; search.budget < 0 && i < work->shares.count; i++) {
        sc_share *share = sc_share_at(work, i);
        share->state = share->state == SC_APART && !share->whole ? SC_TOUCHING : share->state;
        for (uint32_t loop = share->first_loop; loop < share->past_loop; loop++) {
            sc_make_kin(work, share->first_loop, loop);
        }
        work->entangled = true;
    }
    work->arena.place = before;
}
