/* Bounding boxes over "runs" of consecutive vertices, by which a long line or ring can be skipped
 * or copied without being examined. This is the "natural" index of Baker's tg. It belongs to a
 * prepared layer, which is a batch of features that was indexed in advance.
 *
 * Runs have fixed lengths, and are counted from the first vertex of the whole layer. So a box is
 * found by arithmetic, no feature needs a pointer to its own, and the index takes under a byte for
 * each vertex, a tenth of what the trees in overlay/runs.h take.
 *
 *     level 1   [_______________________________]
 *     level 0   [___|___|___|___|___|___|___|___][___|___|___|
 *     lines   --|  |-------------------------------------|  |--
 *
 * A box bounds only one long line's section of its run. On level 0, the box of a run in which a
 * long line starts belongs to that line, and the section in which a long line ends has a separate
 * box, in `ends`. On higher levels, a box is valid only if its run lies wholly within one line. */
#ifndef SC_INDEX_RUN_BOXES_H
#define SC_INDEX_RUN_BOXES_H

#include "geometry/box.h"

/* A run of level k has SC_RUN_SEGMENTS * 8^k segments. A line with fewer vertices than
 * SC_LONG_LINE has no boxes. */
enum { SC_RUN_SEGMENTS = 63, SC_RUN_LEVELS = 6, SC_LONG_LINE = 2 * SC_RUN_SEGMENTS + 2 };

/* A run with a position that is not finite has an infinite box. */
typedef struct sc_run_boxes {
    size_t first_vertex;
    sc_box *level[SC_RUN_LEVELS];
    sc_box *ends; /* one for every two runs, since long lines cannot end closer together */
} sc_run_boxes;

/* The first vertex from this one on at which a run starts. */
static inline size_t sc_next_run(const sc_run_boxes *runs, size_t vertex) {
    const size_t into = (vertex - runs->first_vertex) % SC_RUN_SEGMENTS;
    return into ? vertex + SC_RUN_SEGMENTS - into : vertex;
}

/* The highest level on which a run starts at the vertex `first` and ends by the vertex `last`, or
 * 0. */
static inline size_t sc_top_run_level(const sc_run_boxes *runs, size_t first, size_t last) {
    const size_t run = (first - runs->first_vertex) / SC_RUN_SEGMENTS;
    const size_t room = sc_next_run(runs, first) == first ? (last - first) / SC_RUN_SEGMENTS : 0;
    size_t level = 0;
    for (size_t size = 8; level + 1 < SC_RUN_LEVELS && room >= size && !(run & (size - 1));
         size *= 8) {
        level++;
    }
    return level;
}

/* The box of a run from the vertex `first` of a long line whose last vertex is `last`. Sets *end to
 * the vertex where that run, or else the line, ends. */
static inline sc_box *sc_run_box(const sc_run_boxes *runs, size_t level, size_t first, size_t last,
                                 size_t *end) {
    const size_t run = (first - runs->first_vertex) / SC_RUN_SEGMENTS;
    *end = runs->first_vertex + (run + ((size_t)1 << 3 * level)) * SC_RUN_SEGMENTS;
    if (*end > last) {
        *end = last;
        return &runs->ends[run / 2];
    }
    return &runs->level[level][run >> 3 * level];
}

/* A box around vertices [first, last] of a long line that ends at the vertex `line_last`. It is the
 * least one if they are the whole line. */
static inline sc_box sc_bound_runs(const sc_run_boxes *runs, size_t first, size_t last,
                                   size_t line_last) {
    sc_box box = SC_EMPTY_BOX;
    while (first < last) {
        sc_box_join(
            &box, sc_run_box(runs, sc_top_run_level(runs, first, last), first, line_last, &first));
    }
    return box;
}

#endif
