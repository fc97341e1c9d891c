/* Boxes over runs of consecutive vertices, by which a long line or ring is passed over unread. This
 * is the "natural" index of Baker's tg. Runs are counted from the first vertex of a whole layer, so
 * no feature needs a pointer to its own:
 *
 *     level 1   [_______________________________]
 *     level 0   [___|___|___|___|___|___|___|___][___|___|___|
 *     lines   --|  |-------------------------------------|  |--
 *
 * Only a run that lies within one line has a box that means anything. */
#ifndef SC_RUN_BOXES_H
#define SC_RUN_BOXES_H

#include "box.h"

/* A run of level k has SC_RUN_SEGMENTS * 8^k segments. A line with fewer vertices than
 * SC_LONG_LINE has no boxes. */
enum { SC_RUN_SEGMENTS = 63, SC_RUN_LEVELS = 6, SC_LONG_LINE = 2 * SC_RUN_SEGMENTS };

/* A run with a position that is not finite has an infinite box. */
typedef struct sc_run_boxes {
    size_t first_vertex;
    sc_box *level[SC_RUN_LEVELS];
} sc_run_boxes;

/* The first vertex from this one on at which a run starts. */
static inline size_t sc_next_run(const sc_run_boxes *runs, size_t vertex) {
    const size_t into = (vertex - runs->first_vertex) % SC_RUN_SEGMENTS;
    return into ? vertex + SC_RUN_SEGMENTS - into : vertex;
}

/* On how many levels a run starts at the vertex `first` and ends by the vertex `last`. */
static inline size_t sc_run_levels(const sc_run_boxes *runs, size_t first, size_t last) {
    const size_t run = (first - runs->first_vertex) / SC_RUN_SEGMENTS;
    const size_t room = sc_next_run(runs, first) == first ? (last - first) / SC_RUN_SEGMENTS : 0;
    size_t levels = 0;
    while (levels < SC_RUN_LEVELS && room >> 3 * levels && run % ((size_t)1 << 3 * levels) == 0) {
        levels++;
    }
    return levels;
}

static inline size_t sc_run_length(size_t level) { return (size_t)SC_RUN_SEGMENTS << 3 * level; }

static inline const sc_box *sc_run_box(const sc_run_boxes *runs, size_t level, size_t first) {
    return &runs->level[level][(first - runs->first_vertex) / SC_RUN_SEGMENTS >> 3 * level];
}

#endif
