/* A run of consecutive edges, with a tree of boxes that halves it. Building one reads each vertex
 * once, in vectors; all later work on a ring goes down the tree and reads few. */
#ifndef SC_OVERLAY_RUNS_H
#define SC_OVERLAY_RUNS_H

#include "core/arena.h"
#include "core/task.h"
#include "points.h"

enum { SC_LEAF_EDGES = 15 };

typedef struct sc_run {
    sc_box box;
    const double *first; /* edges + 1 vertices, of `stride` numbers each */
    uint32_t edges, stride;
    const struct sc_run *half[2]; /* NULL in a leaf */
} sc_run;

static inline const double *sc_run_vertex(const sc_run *run, size_t index) {
    return run->first + index * run->stride;
}

static inline const double *sc_run_last(const sc_run *run) {
    return sc_run_vertex(run, run->edges);
}

/* The f64 sc_bounds_kernel. */
typedef bool sc_leaf_bounds(const double *vertices, size_t stride, size_t count, sc_box *box);

/* NULL if a position is not finite, or if memory ran out. */
const sc_run *sc_run_build(sc_arena *arena, sc_leaf_bounds *bounds, const double *first,
                           size_t edges, size_t stride);

/* The edges between two of its vertices, sharing most of its tree. NULL if memory ran out. */
const sc_run *sc_run_between(sc_arena *arena, const sc_run *run, const double *first,
                             const double *last);

/* Whether the run crosses a ray an odd number of times. The ray goes from the probe down the axis.
 * Takes the steps that it made from the budget. */
bool sc_run_crosses_ray(const sc_run *run, size_t axis, const sc_probe *probe, int64_t *budget);

/* False only if the edge is sure to pass the box by more than the margin. */
bool sc_edge_may_meet(const double *a, const double *b, const sc_box *box, double margin);

/* A search for pairs of edges that may come within `margin` of each other, and whose boxes meet. It
 * stops once the budget, which pays for each step, is below zero. It sets the budget to -1 if the
 * task is stopped. */
typedef struct sc_pair_search {
    void (*visit)(void *context, const double *first_edge, const double *second_edge);
    void *context;
    double margin;
    int64_t budget;
    sc_task *task;
    int64_t next_poll; /* the task is asked when the budget falls below this, which is at least 0 */
} sc_pair_search;

enum { SC_STEPS_BETWEEN_POLLS = 1024 };

/* The caller fills in what to visit. */
static inline sc_pair_search sc_pair_search_within(int64_t budget, sc_task *task) {
    const int64_t next_poll = budget > SC_STEPS_BETWEEN_POLLS ? budget - SC_STEPS_BETWEEN_POLLS : 0;
    return (sc_pair_search){.budget = budget, .task = task, .next_poll = next_poll};
}

void sc_run_pairs(sc_pair_search *search, const sc_run *first, const sc_run *second);

/* The pairs within one run, each with the earlier edge first. */
void sc_run_own_pairs(sc_pair_search *search, const sc_run *run);

#endif
