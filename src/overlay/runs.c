/* Builds and searches runs. A run is a sequence of consecutive edges of a ring, with a binary tree
 * of bounding boxes whose leaves hold up to 15 edges. The searches are a ray cast, for
 * point-in-polygon tests, and a descent of two trees at once, which finds the edges that may meet.
 * Both count their steps against a budget, so that the caller can change to another method if boxes
 * overlap too much. */
#define SC_BITS 64
#include "runs.h"

#include "geometry/line_misses.h"

static sc_run leaf_of(const double *first, size_t edges, size_t stride) {
    sc_run leaf = {sc_box_around(first, first + stride),
                   first,
                   (uint32_t)edges,
                   (uint32_t)stride,
                   {NULL, NULL}};
    for (size_t i = 2; i <= edges; i++) {
        sc_box_include(&leaf.box, first + i * stride);
    }
    return leaf;
}

static void join(sc_run *run, const sc_run *early, const sc_run *late) {
    *run = (sc_run){sc_box_of_both(&early->box, &late->box),
                    early->first,
                    early->edges + late->edges,
                    early->stride,
                    {early, late}};
}

const sc_run *sc_run_build(sc_arena *arena, sc_leaf_bounds *bounds, const double *first,
                           size_t edges, size_t stride) {
    size_t count = (edges + SC_LEAF_EDGES - 1) / SC_LEAF_EDGES;
    sc_run *level = sc_arena_take(arena, 2 * count - 1, sizeof *level);
    if (!level) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++, first += SC_LEAF_EDGES * stride, edges -= SC_LEAF_EDGES) {
        sc_run *leaf = &level[i];
        leaf->first = first;
        leaf->edges = (uint32_t)(edges < SC_LEAF_EDGES ? edges : SC_LEAF_EDGES);
        leaf->stride = (uint32_t)stride;
        leaf->half[0] = leaf->half[1] = NULL;
        if (!bounds(first, stride, leaf->edges + 1, &leaf->box)) {
            return NULL;
        }
    }
    /* Nodes are joined in pairs, level by level. The odd node at the end of a level waits until a
     * higher level has an odd node too, and is joined with that. */
    const sc_run *waiting = NULL;
    while (count + (waiting != NULL) > 1) {
        sc_run *above = level + count;
        size_t made = 0;
        for (; 2 * made + 1 < count; made++) {
            join(&above[made], &level[2 * made], &level[2 * made + 1]);
        }
        if (count % 2 && waiting) {
            join(&above[made++], &level[count - 1], waiting);
            waiting = NULL;
        } else if (count % 2) {
            waiting = &level[count - 1];
        }
        level = above;
        count = made;
    }
    return level;
}

const sc_run *sc_run_between(sc_arena *arena, const sc_run *run, const double *first,
                             const double *last) {
    while (run->half[0] && (last <= run->half[1]->first || first >= run->half[1]->first)) {
        run = run->half[first >= run->half[1]->first];
    }
    if (first == run->first && last == sc_run_last(run)) {
        return run;
    }
    sc_run *made = sc_arena_take(arena, 1, sizeof *made);
    if (made && !run->half[0]) {
        *made = leaf_of(first, (uint32_t)(last - first) / run->stride, run->stride);
    } else if (made) {
        const sc_run *early = sc_run_between(arena, run->half[0], first, run->half[1]->first);
        const sc_run *late = sc_run_between(arena, run->half[1], run->half[1]->first, last);
        if (!early || !late) {
            return NULL;
        }
        join(made, early, late);
    }
    return made;
}

bool sc_run_crosses_ray(const sc_run *run, size_t axis, const sc_probe *probe, int64_t *budget) {
    const size_t across = 1 - axis;
    const sc_box *box = &run->box;
    --*budget;
    if (box->low[across] > probe->at[across] || box->high[across] < probe->at[across] ||
        box->low[axis] > probe->at[axis]) {
        return false;
    }
    bool above = sc_exceeds(run->first[across], across, probe);
    /* If the whole run lies behind the start of the ray, its two ends alone give the parity. */
    if (box->high[axis] < probe->at[axis]) {
        return above != sc_exceeds(sc_run_last(run)[across], across, probe);
    }
    if (run->half[0]) {
        return sc_run_crosses_ray(run->half[0], axis, probe, budget) !=
               sc_run_crosses_ray(run->half[1], axis, probe, budget);
    }
    bool odd = false;
    for (size_t i = 0; i < run->edges; i++) {
        const double *a = sc_run_vertex(run, i), *b = a + run->stride;
        if (above != sc_exceeds(b[across], across, probe)) {
            above = !above;
            odd ^= (sc_probe_side(a, b, probe) > 0) == (above == (axis == 1));
        }
    }
    *budget -= run->edges;
    return odd;
}

bool sc_edge_may_meet(const double *a, const double *b, const sc_box *box, double margin) {
    const double step[] = {b[0] - a[0], b[1] - a[1]};
    const double low[] = {box->low[0] - margin, box->low[1] - margin};
    const double high[] = {box->high[0] + margin, box->high[1] + margin};
    return !sc_line_misses(a, step, low, high);
}

/* A bit for each edge of the leaf whose box meets the given one. */
static unsigned edges_meeting(const sc_run *leaf, const sc_box *box) {
    unsigned meeting = 0, previous = sc_box_outcode(box, leaf->first);
    for (unsigned i = 0; i < leaf->edges; i++) {
        const unsigned next = sc_box_outcode(box, sc_run_vertex(leaf, i + 1));
        meeting |= (unsigned)((previous & next) == 0) << i;
        previous = next;
    }
    return meeting;
}

/* Visits the edge with each of the leaf's edges that has a bit in `candidates` and meets its
 * box. */
static void pair_edge(sc_pair_search *search, const double *edge, const sc_box *box,
                      const sc_run *leaf, unsigned candidates) {
    for (; candidates; candidates &= candidates - 1) {
        const double *other = sc_run_vertex(leaf, (size_t)__builtin_ctz(candidates));
        const sc_box around = sc_box_around(other, other + leaf->stride);
        if (sc_boxes_meet(box, &around)) {
            search->budget -= 2;
            search->visit(search->context, edge, other);
        }
    }
}

static void pair_leaves(sc_pair_search *search, const sc_run *first, const sc_run *second) {
    unsigned firsts = first->edges == 1 ? 1 : edges_meeting(first, &second->box);
    const unsigned seconds = !firsts              ? 0
                             : second->edges == 1 ? 1
                                                  : edges_meeting(second, &first->box);
    search->budget -= 4;
    for (; firsts && seconds; firsts &= firsts - 1) {
        const double *edge = sc_run_vertex(first, (size_t)__builtin_ctz(firsts));
        const sc_box box = sc_box_around(edge, edge + first->stride);
        search->budget--;
        pair_edge(search, edge, &box, second, seconds);
    }
}

static double half_perimeter(const sc_box *box) {
    return (box->high[0] - box->low[0]) + (box->high[1] - box->low[1]);
}

/* Whether the first run is a single edge that is sure to miss the box of the second. */
static bool edge_misses_run(const sc_run *edge, const sc_run *other, double margin) {
    return edge->edges == 1 && other->half[0] &&
           !sc_edge_may_meet(edge->first, sc_run_last(edge), &other->box, margin);
}

/* Pays for one step, and says whether the search goes on. */
static bool take_step(sc_pair_search *search) {
    search->budget--;
    return sc_pair_search_continues(search);
}

void sc_run_pairs(sc_pair_search *search, const sc_run *first, const sc_run *second) {
    if (!take_step(search) || !sc_boxes_meet(&first->box, &second->box) ||
        edge_misses_run(first, second, search->margin) ||
        edge_misses_run(second, first, search->margin)) {
        return;
    }
    if (!first->half[0] && !second->half[0]) {
        pair_leaves(search, first, second);
        return;
    }
    const bool split_first =
        second->edges == 1 ||
        (first->edges > 1 && half_perimeter(&first->box) > half_perimeter(&second->box));
    const sc_run *whole = split_first ? first : second;
    for (size_t i = 0; i < 2; i++) {
        /* Even a leaf is split, since the box of several long edges is mostly empty. */
        sc_run of_leaf;
        const sc_run *half = whole->half[i];
        if (!half) {
            const size_t middle = whole->edges / 2;
            of_leaf = leaf_of(sc_run_vertex(whole, i * middle), i ? whole->edges - middle : middle,
                              whole->stride);
            half = &of_leaf;
        }
        sc_run_pairs(search, split_first ? half : first, split_first ? second : half);
    }
}

void sc_run_own_pairs(sc_pair_search *search, const sc_run *run) {
    if (!take_step(search)) {
        return;
    }
    if (run->half[0]) {
        sc_run_own_pairs(search, run->half[0]);
        sc_run_own_pairs(search, run->half[1]);
        sc_run_pairs(search, run->half[0], run->half[1]);
        return;
    }
    for (unsigned i = 0; i + 1 < run->edges; i++) {
        const double *edge = sc_run_vertex(run, i);
        const sc_box box = sc_box_around(edge, edge + run->stride);
        pair_edge(search, edge, &box, run, (1U << run->edges) - (2U << i));
    }
}
