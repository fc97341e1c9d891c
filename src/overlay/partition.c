/* Pairs up two sets of edges by binary space partition. It picks a line, and sorts each set into
 * the edges left of it, those right of it, and those that meet it. An edge on the left cannot meet
 * one on the right, and the other combinations are searched in the same way, as in quicksort.
 *
 * The line is the best of a few candidates, as judged on a sample. Most are the lines of edges, so
 * they follow whatever direction the edges have. With a line that halves both sets and meets few
 * edges, the time is O(n log n). The result is right with any line, and for edges that cross. */
#include "partition.h"

enum { FEW_EDGES = 6, SAMPLES = 16, CANDIDATES = 6 };
enum { LEFT, MEETING, RIGHT, SIDES };

static size_t side_of_edge(const sc_line *line, const double *edge, size_t stride, double margin) {
    const int sum = sc_clear_side(line->u, line->v, edge, margin) +
                    sc_clear_side(line->u, line->v, edge + stride, margin);
    return sum == 2 ? LEFT : sum == -2 ? RIGHT : MEETING;
}

/* A linear congruential generator with a fixed seed, so that results are repeatable. */
static const double *draw_edge(const sc_edge_set *set, uint32_t *state) {
    *state = *state * 1664525 + 1013904223;
    return set->edges[(size_t)((uint64_t)*state * set->count >> 32)];
}

/* The last two candidates are a vertical and a horizontal line through an edge's start. */
static sc_line candidate_line(const double *edge, size_t stride, size_t number) {
    sc_line line = {{edge[0], edge[1]}, {edge[stride], edge[stride + 1]}};
    if (number >= CANDIDATES - 2) {
        const size_t axis = number % 2;
        line.v[axis] = line.u[axis];
        line.u[1 - axis] = 0;
        line.v[1 - axis] = 1;
    }
    return line;
}

/* The candidate that separates the most pairs of a sample. */
static sc_line choose_line(const sc_edge_set *sets, double margin, uint32_t *state) {
    const double *sample[2][SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        sample[0][i] = draw_edge(&sets[0], state);
        sample[1][i] = draw_edge(&sets[1], state);
    }
    sc_line best = {{0, 0}, {0, 0}};
    size_t most = 0;
    for (size_t number = 0; number < CANDIDATES; number++) {
        const sc_line line =
            candidate_line(sample[number % 2][number], sets[number % 2].stride, number);
        size_t counts[2][SIDES] = {{0}};
        for (size_t set = 0; set < 2; set++) {
            for (size_t i = 0; i < SAMPLES; i++) {
                counts[set][side_of_edge(&line, sample[set][i], sets[set].stride, margin)]++;
            }
        }
        const size_t separated =
            counts[0][LEFT] * counts[1][RIGHT] + counts[0][RIGHT] * counts[1][LEFT];
        if (separated >= most) {
            most = separated;
            best = line;
        }
    }
    return best;
}

/* Sorts the set by side. The edges of side i are then those from starts[i] up to starts[i + 1]. */
static void sort_by_side(const sc_edge_set *set, const sc_line *line, double margin,
                         size_t *starts) {
    size_t left = 0, right = set->count;
    for (size_t i = 0; i < right;) {
        const double *edge = set->edges[i];
        const size_t side = side_of_edge(line, edge, set->stride, margin);
        const size_t place = side == LEFT ? left++ : side == RIGHT ? --right : i;
        set->edges[i] = set->edges[place];
        set->edges[place] = edge;
        i += side != RIGHT;
    }
    starts[LEFT] = 0;
    starts[MEETING] = left;
    starts[RIGHT] = right;
    starts[SIDES] = set->count;
}

static sc_edge_set subset(const sc_edge_set *set, size_t first, size_t past) {
    return (sc_edge_set){set->edges + first, past - first, set->stride};
}

static void pair_all(sc_pair_search *search, const sc_edge_set *sets) {
    for (size_t i = 0; i < sets[0].count && sc_pair_search_continues(search); i++) {
        const double *edge = sets[0].edges[i];
        const sc_box box = sc_box_around(edge, edge + sets[0].stride);
        for (size_t k = 0; k < sets[1].count; k++) {
            const double *other = sets[1].edges[k];
            const sc_box around = sc_box_around(other, other + sets[1].stride);
            if (sc_boxes_meet(&box, &around)) {
                search->visit(search->context, edge, other);
            }
        }
        search->budget -= (int64_t)sets[1].count;
    }
}

/* Sorts both sets by a line. False if that separates under a sixteenth of the pairs. */
SC_NO_INLINE bool separate(const sc_edge_set *sets, double margin, uint32_t *state,
                           size_t starts[2][SIDES + 1]) {
    const sc_line line = choose_line(sets, margin, state);
    uint64_t left[2], right[2];
    for (size_t set = 0; set < 2; set++) {
        sort_by_side(&sets[set], &line, margin, starts[set]);
        left[set] = starts[set][MEETING];
        right[set] = sets[set].count - starts[set][RIGHT];
    }
    return left[0] * right[1] + right[0] * left[1] > (uint64_t)sets[0].count * sets[1].count / 16;
}

/* If no good line is found, the larger set is halved as it is. To keep the stack
 * shallow, the depth is limited, and what is left there is paired directly. A balanced partition of
 * 2^32 edges stays well within that depth. */
static void pair_sets(sc_pair_search *search, const sc_edge_set *sets, uint32_t *state,
                      size_t depth) {
    enum { MOST_DEPTH = 64 };
    if (sets[0].count <= FEW_EDGES || sets[1].count <= FEW_EDGES || depth == MOST_DEPTH) {
        pair_all(search, sets);
        return;
    }
    search->budget -= (int64_t)(sets[0].count + sets[1].count);
    if (!sc_pair_search_continues(search)) {
        return;
    }
    size_t starts[2][SIDES + 1];
    sc_edge_set next[] = {sets[0], sets[1]};
    if (!separate(sets, search->margin, state, starts)) {
        const size_t larger = sets[1].count > sets[0].count, count = sets[larger].count;
        for (size_t half = 0; half < 2; half++) {
            next[larger] = subset(&sets[larger], half * (count / 2), half ? count : count / 2);
            pair_sets(search, next, state, depth + 1);
        }
        return;
    }
    /* The sides of each set that are paired, as first and past. A range that spans two sides mixes
     * them, so it comes after every use of either side alone. */
    static const uint8_t RANGES[][2][2] = {{{MEETING, RIGHT}, {RIGHT, SIDES}},
                                           {{RIGHT, SIDES}, {MEETING, RIGHT}},
                                           {{RIGHT, SIDES}, {RIGHT, SIDES}},
                                           {{LEFT, RIGHT}, {LEFT, RIGHT}}};
    for (size_t i = 0; i < sizeof RANGES / sizeof *RANGES; i++) {
        for (size_t set = 0; set < 2; set++) {
            const uint8_t *range = RANGES[i][set];
            next[set] = subset(&sets[set], starts[set][range[0]], starts[set][range[1]]);
        }
        pair_sets(search, next, state, depth + 1);
    }
}

void sc_partition_pairs(sc_pair_search *search, sc_edge_set first, sc_edge_set second) {
    pair_sets(search, (const sc_edge_set[]){first, second}, &(uint32_t){1}, 0);
}
