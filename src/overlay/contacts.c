/* Checks whether the loops (candidate rings) of a clipped area touch or cross. If they do not, they
 * are valid rings already, and the costly sweep is not needed.
 *
 * A loop is a cycle of chains. A chain is either a sequence of unchanged edges with a tree of
 * boxes, or one edge that rounding may have moved by up to its tolerance. A tree over the chains'
 * boxes finds the pairs of chains to compare, and their own trees find the pairs of edges. A
 * "clipped part" is the set of loops that came from one polygon of the input; the findings are
 * recorded in its state. */
#include "contacts.h"

typedef struct chain_pair {
    sc_area_work *work;
    const sc_chain *chain[2];
    sc_clipped_part *clipped; /* the one that both belong to, or NULL */
    double tolerance;
    /* If chain i is followed by the other in their loop, joint[i][k] is chain k's copy of the
     * vertex that they share there. Otherwise it is NULL. */
    const double *joint[2][2];
} chain_pair;

/* Whether this vertex of chain `own` is merely where its loop passes on to the other edge. */
static bool is_joint(const chain_pair *pair, size_t own, const double *vertex,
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

/* Two edges touch if an end of one is within the tolerance of the other, or if they cross so
 * narrowly that rounding may be the cause. They count as crossing only if every end is well clear
 * of the other edge's line. */
static sc_loops_state classify_edge_pair(const chain_pair *pair, const double *const *edges) {
    const size_t stride = pair->work->dimensions;
    bool joined = false, separated = false, doubtful = false;
    for (size_t own = 0; own < 2; own++) {
        const double *a = edges[1 - own], *b = a + stride;
        const sc_box box = sc_box_around(a, b);
        int product = 1;
        for (const double *end = edges[own]; end <= edges[own] + stride; end += stride) {
            if (is_joint(pair, own, end, a)) {
                joined = true;
                continue;
            }
            const int side = sc_clear_side(a, b, end, pair->tolerance);
            if (side == 0 && sc_box_outcode(&box, end) == 0) {
                return SC_LOOPS_TOUCH;
            }
            product *= side;
        }
        separated |= product > 0;
        doubtful |= product == 0;
    }
    if (joined || separated) {
        return SC_LOOPS_DISJOINT;
    }
    if (!doubtful) {
        return SC_LOOPS_CROSS;
    }
    for (size_t own = 0; own < 2; own++) {
        const double *a = edges[1 - own], *b = a + stride;
        if (sc_orientation(a, b, edges[own]) * sc_orientation(a, b, edges[own] + stride) >= 0) {
            return SC_LOOPS_DISJOINT;
        }
    }
    return SC_LOOPS_TOUCH;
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

/* Whether this contact leaves the polygon valid. A hole may touch another ring at one point, and it
 * takes a second point to disconnect the interior. So each clipped part is allowed one point at
 * which an uncut hole shares a vertex. That must not be the first vertex of either loop, since
 * nesting.c uses those for its point-in-polygon tests. */
static bool is_harmless_touch(const chain_pair *pair, const double *first, const double *second) {
    const sc_area_work *work = pair->work;
    const sc_loop *hole = sc_loop_at(work, pair->chain[0]->loop);
    const sc_loop *other = sc_loop_at(work, pair->chain[1]->loop);
    const double *point = sole_shared_vertex(first, second, work->dimensions);
    if (!hole->is_hole || pair->tolerance > 0 || !point ||
        sc_same_place(point, sc_chain_at(work, hole->first_chain)->run->first) ||
        sc_same_place(point, sc_chain_at(work, other->first_chain)->run->first)) {
        return false;
    }
    pair->clipped->touch = pair->clipped->touch ? pair->clipped->touch : point;
    return sc_same_place(pair->clipped->touch, point);
}

static void visit_edges(void *context, const double *first, const double *second) {
    const chain_pair *pair = context;
    const sc_loops_state state = classify_edge_pair(pair, (const double *[]){first, second});
    if (pair->clipped && state != SC_LOOPS_DISJOINT) {
        sc_unite_loop_groups(pair->work, pair->chain[0]->loop, pair->chain[1]->loop);
    }
    if (!pair->clipped) {
        pair->work->parts_may_touch |= state == SC_LOOPS_TOUCH;
    } else if (state > pair->clipped->state && !is_harmless_touch(pair, first, second)) {
        pair->clipped->state = state;
    }
}

/* Records the joint, if chain `early` of the pair is followed by the other. */
static void note_joint(chain_pair *pair, const sc_loop *loop, size_t early) {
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
    chain_pair pair = {work,
                       {first, second},
                       sc_clipped_part_at(work, loop->clipped),
                       2 * (first->tolerance + second->tolerance),
                       {{NULL}}};
    search->budget--;
    if (first->loop == second->loop) {
        if (first->ring == second->ring && first->ring != SC_NONE) {
            return;
        }
        note_joint(&pair, loop, 0);
        note_joint(&pair, loop, 1);
    } else if (loop->clipped != sc_loop_at(work, second->loop)->clipped) {
        pair.clipped = NULL;
    }
    /* Two different parts can have come to touch only if rounding moved one of the edges. */
    if (pair.clipped || pair.tolerance > 0) {
        search->context = &pair;
        search->margin = pair.tolerance;
        sc_run_pairs(search, first->run, second->run);
        search->context = NULL;
    }
}

/* Whether the chain belongs to a loop that clipping may have changed. Uncut holes and whole parts
 * are unchanged, and two unchanged loops need not be compared. So only changed chains go in the
 * tree, and every chain is looked up there. */
static bool may_have_changed(const sc_area_work *work, const sc_chain *chain) {
    const sc_loop *loop = sc_loop_at(work, chain->loop);
    return !loop->is_hole && !sc_clipped_part_at(work, loop->clipped)->whole;
}

void sc_find_contacts(sc_area_work *work, int64_t budget) {
    const uint32_t count = (uint32_t)work->chains.count;
    const sc_arena_place before = work->arena.place;
    sc_boxed_item *changed = sc_arena_take(&work->arena, count, sizeof *changed);
    size_t changed_count = 0;
    for (uint32_t i = 0; changed && i < count; i++) {
        if (may_have_changed(work, sc_chain_at(work, i))) {
            changed[changed_count++] = (sc_boxed_item){sc_chain_at(work, i)->run->box, i, 0};
        }
    }
    sc_item_tree tree;
    if (changed_count == 0 ||
        !sc_item_tree_build(&tree, work->call->task, &work->arena, changed, changed_count)) {
        return;
    }
    sc_pair_search search = sc_pair_search_within(budget, work->call->task);
    search.visit = visit_edges;
    for (uint32_t i = 0; i < count && sc_pair_search_continues(&search); i++) {
        const sc_chain *chain = sc_chain_at(work, i);
        const uint32_t first_other = may_have_changed(work, chain) ? i + 1 : 0;
        sc_item_search near = sc_item_search_for(&tree, &chain->run->box);
        for (const sc_boxed_item *other; (other = sc_item_search_next(&near));) {
            if (other->item >= first_other) {
                compare_chains(work, &search, chain, sc_chain_at(work, other->item));
            }
        }
        search.budget -= near.steps / 4;
    }
    sc_area_continues(work, 4 * (size_t)count);
    /* If the search gave up, assume that everything touches. */
    for (size_t i = 0; search.budget < 0 && i < work->clipped_parts.count; i++) {
        sc_clipped_part *clipped = sc_clipped_part_at(work, i);
        clipped->state = clipped->state == SC_LOOPS_DISJOINT && !clipped->whole ? SC_LOOPS_TOUCH
                                                                                : clipped->state;
        for (uint32_t loop = clipped->first_loop; loop < clipped->past_loop; loop++) {
            sc_unite_loop_groups(work, clipped->first_loop, loop);
        }
        work->parts_may_touch = true;
    }
    work->arena.place = before;
}
