/* A run is a sequence of consecutive edges of a ring, with a binary tree of bounding boxes over it.
 * Every node of the tree is a run itself. Building one reads each vertex once, with a vector
 * kernel. All later work on the ring descends the tree, and so reads few vertices.
 *
 * The trees in index/ cannot serve here. They reorder their items or have fixed boundaries, whereas
 * the engine needs any section of a ring as a tree of its own, without copying (sc_run_between). */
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

/* Finds the box of some vertices, or returns false if one is not finite. This is sc_bounds_kernel
 * for f64. */
typedef bool sc_leaf_bounds(const double *vertices, size_t stride, size_t count, sc_box *box);

/* Builds the run of `edges` edges from the vertex `first`. NULL if a position is not finite, or if
 * memory ran out. */
const sc_run *sc_run_build(sc_arena *arena, sc_leaf_bounds *bounds, const double *first,
                           size_t edges, size_t stride);

/* The run between two vertices of another, with which it shares most of its tree. NULL if memory
 * ran out. */
const sc_run *sc_run_between(sc_arena *arena, const sc_run *run, const double *first,
                             const double *last);

/* Whether the run crosses a ray an odd number of times. The ray starts at the probe, a perturbed
 * point that lies on no edge, and goes in the negative direction of the axis. The steps that this
 * takes are subtracted from the budget. */
bool sc_run_crosses_ray(const sc_run *run, size_t axis, const sc_probe *probe, int64_t *budget);

/* False only if the edge from a to b is sure to miss the box by more than the margin. */
bool sc_edge_may_meet(const double *a, const double *b, const sc_box *box, double margin);

/* A search for the pairs of edges whose boxes meet and which may come within `margin` of each
 * other. An edge is given as a pointer to its first vertex. Each step is subtracted from the
 * budget, and the search gives up once that is negative. It sets the budget to -1 if the task is
 * stopped. */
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

/* Whether there is budget left and the task goes on. */
static inline bool sc_pair_search_continues(sc_pair_search *search) {
    if (__builtin_expect(search->budget >= search->next_poll, true)) {
        return true;
    }
    const int64_t steps = SC_STEPS_BETWEEN_POLLS + search->next_poll - search->budget;
    if (search->budget < 0 || !sc_task_continues(search->task, (size_t)steps)) {
        search->budget = -1;
        return false;
    }
    search->next_poll = sc_pair_search_within(search->budget, search->task).next_poll;
    return true;
}

/* Visits the pairs that have one edge in each run. */
void sc_run_pairs(sc_pair_search *search, const sc_run *first, const sc_run *second);

/* Visits the pairs within one run, each with the earlier edge first. */
void sc_run_own_pairs(sc_pair_search *search, const sc_run *run);

#endif
