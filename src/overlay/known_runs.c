/* Builds the binary tree of boxes over a long ring from the top down, using the boxes that a
 * prepared layer (input that was indexed in advance) already has. A "run" is a node of that tree: a
 * sequence of consecutive edges. Runs that miss the window become leaves, and their vertices are
 * never read. known_runs.h says why that is safe. */
#include "known_runs.h"

/* Bounding a run from the layer's boxes costs about as much as reading this many edges. */
enum { SHORT_RUN_EDGES = 16 * SC_LEAF_EDGES };

typedef struct ring {
    sc_area_work *work;
    const double *vertices;
    size_t first, last;
    /* The ring's least x. Its winding is found at a vertex with this x, so runs that reach it are
     * read too. */
    double left;
} ring;

/* `first` numbers a vertex of the layer. The recursion is no deeper than the number of edges has
 * bits. */
static const sc_run *build(const ring *r, size_t first, size_t edges) {
    sc_area_work *work = r->work;
    const double *start = r->vertices + (first - r->first) * work->dimensions;
    const sc_box box = sc_bound_runs(work->known_runs, first, first + edges, r->last);
    const bool near = sc_boxes_meet(&box, &work->call->window.box) || box.low[0] == r->left;
    if (near && edges <= SHORT_RUN_EDGES) {
        return sc_run_build(&work->arena, work->bounds, start, edges, work->dimensions);
    }
    sc_run *run = sc_arena_take(&work->arena, 1, sizeof *run);
    if (!run) {
        return NULL;
    }
    *run = (sc_run){box, start, (uint32_t)edges, .stride = (uint32_t)work->dimensions};
    if (near) {
        size_t early = SHORT_RUN_EDGES;
        while (2 * early < edges) {
            early *= 2;
        }
        run->half[0] = build(r, first, early);
        run->half[1] = run->half[0] ? build(r, first + early, edges - early) : NULL;
        if (!run->half[1]) {
            return NULL;
        }
        run->box = sc_box_of_both(&run->half[0]->box, &run->half[1]->box);
    }
    return run;
}

const sc_run *sc_run_build_known(sc_area_work *work, const double *vertices, size_t first,
                                 size_t last) {
    const sc_box box = sc_bound_runs(work->known_runs, first, last, last);
    return box.high[0] > DBL_MAX
               ? NULL
               : build(&(ring){work, vertices, first, last, box.low[0]}, first, last - first);
}
