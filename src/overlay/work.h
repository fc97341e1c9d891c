/* The state that is shared by the steps of clipping one area (a polygon or multipolygon) to a
 * window. All steps work in doubles, also for f32 input.
 *
 * The words that the engine uses:
 * - A part is one polygon of the area: a shell and its holes.
 * - A piece is the multipolygon that the area gives for one side of the window, or for one grid
 *   cell.
 * - A run is a sequence of consecutive edges, with a tree of boxes over them (runs.h).
 * - A loop is a candidate ring of the piece. It is a cycle of chains, each of which refers to a
 *   run.
 *
 * The steps:
 * 1. windows/rect.c, grid.c or polygon.c finds where a part's rings cross the window's. The window
 *    is perturbed symbolically, that is, moved by an infinitesimal, so that every contact is a
 *    proper crossing.
 * 2. link.c joins the kept arcs of both into loops, by parity. Filled by the even-odd rule, the
 *    loops give the right region whatever the input, but they may touch, overlap, or cross after
 *    rounding.
 * 3. piece.c makes valid polygons of them. Nearly always, contacts.c shows that they are disjoint,
 *    and nesting.c gives each hole its shell. Otherwise sweep.c and faces.c rebuild the rings. */
#ifndef SC_OVERLAY_WORK_H
#define SC_OVERLAY_WORK_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "index/item_tree.h"
#include "runs.h"

/* An index that refers to nothing. */
#define SC_NONE UINT32_MAX

/* A closed ring of the input, with at least three edges. */
typedef struct sc_ring {
    const sc_run *run;
    bool is_hole;
} sc_ring;

/* The attributes of a part, such as Z and M, as a function of x and y; see attributes.h. */
typedef struct sc_surface sc_surface;

/* One polygon of the input. Here and below, a range runs from `first_` up to but not including
 * `past_`. */
typedef struct sc_part {
    sc_box box;
    uint32_t first_ring, past_ring;
    size_t source;       /* its number within the area */
    int winding;         /* of its shell: 1 counter-clockwise, -1 clockwise, 0 not yet known */
    sc_surface *surface; /* NULL if vertices have only x and y */
} sc_part;

/* A place where an edge of the area crosses an edge of the window. An edge is identified by the
 * number of its first vertex. */
typedef struct sc_crossing {
    uint32_t ring, edge, window_ring, window_edge;
    const double *point;
    /* One kept arc of the area's ring ends here (index 0), and one of the window's (index 1).
     * `ahead` says whether the arc leaves in its ring's direction, `wraps` whether it passes the
     * ring's first vertex, and `mate` is the crossing at its other end. `linked` is set once the
     * crossing is in a loop. */
    bool ahead[2], wraps[2], linked;
    uint32_t mate[2];
} sc_crossing;

/* A section of a loop: either one edge with a rounded end, or a run of edges that are unchanged. */
typedef struct sc_chain {
    const sc_run *run;
    /* for an edge with a rounded end: two points of the line that it should lie on */
    const double *line[2];
    double tolerance; /* how far rounding may have moved it, or 0 */
    uint32_t loop;
    uint32_t ring; /* the input ring that its unchanged edges are from, or SC_NONE */
    bool reversed;
} sc_chain;

typedef struct sc_loop {
    sc_box box;
    uint32_t first_chain, past_chain, clipped;
    /* Loops that meet or nest form groups, which are kept in a union-find forest. The root of a
     * group is its earliest loop, and is its own parent. */
    uint32_t parent;
    bool is_hole;  /* known at first only for an uncut ring of the input */
    bool reversed; /* whether it is to be written backwards */
} sc_loop;

/* What is known about the loops of one clipped part. The first three are in order of severity. */
typedef enum sc_loops_state {
    SC_LOOPS_DISJOINT, /* no contact between them is known */
    SC_LOOPS_TOUCH,    /* the sweep must rebuild them */
    SC_LOOPS_CROSS,    /* the input is invalid; they stay, and each group makes one polygon */
    SC_LOOPS_REBUILT   /* by the sweep; each shell is followed by its holes */
} sc_loops_state;

/* Which winding numbers count as inside. */
typedef enum sc_fill { SC_FILL_ODD, SC_FILL_POSITIVE } sc_fill;

/* The loops that one part of the input contributes to the piece. */
typedef struct sc_clipped_part {
    uint32_t part, first_loop, past_loop;
    sc_loops_state state;
    bool whole;          /* whether the part is kept unchanged */
    const double *touch; /* the one point where an uncut hole touches another loop, or NULL */
} sc_clipped_part;

/* An entry in the description of a finished piece: one loop, or a whole part of the input.
 * `starts_part` is set if a new polygon begins with it. */
typedef struct sc_entry {
    size_t index; /* of the loop, or the part's source */
    bool is_part, starts_part;
} sc_entry;

typedef struct sc_area_work sc_area_work;

/* Receives a finished piece, whose entries are in work->answer. The place is SC_INSIDE, SC_OUTSIDE
 * or the number of a cell. */
typedef void sc_piece_sink(void *context, const sc_area_work *work, uint64_t place);

struct sc_area_work {
    const sc_call *call;
    sc_leaf_bounds *bounds;
    sc_piece_sink *sink;
    void *context;

    const double *coordinates; /* from the area's first vertex */
    size_t dimensions;
    /* If not NULL, `coordinates` lie in a prepared layer with these boxes; see known_runs.h. */
    const struct sc_run_boxes *known_runs;
    sc_surface *surface; /* of the part whose loops are being made */

    sc_arena arena;         /* its `failed` also reports a list that could not grow, or a stop */
    sc_arena surface_arena; /* for what surfaces build on demand, which must outlast a piece */
    sc_list rings, parts;   /* of the area */
    sc_list crossings;      /* of one part */
    sc_list chains, loops, clipped_parts, answer; /* of one piece */
    sc_list cells, cell_runs, pending_runs;       /* scratch for windows/grid.c */
    sc_list sweep_edges, bends, fan;              /* scratch for sweep.c */
    bool parts_may_touch; /* whether rounding may have brought two parts of the piece together */
};

/* Appends a value to one of the work's lists, unless memory runs out. */
#define SC_APPEND(work, list, type, ...)                                                           \
    do {                                                                                           \
        const type value_ = __VA_ARGS__;                                                           \
        void *slot_ = sc_list_add(&(work)->list, sizeof(type));                                    \
        if (slot_ && (work)->list.count < SC_NONE) {                                               \
            *(type *)slot_ = value_;                                                               \
        } else {                                                                                   \
            (work)->list.count -= slot_ != NULL;                                                   \
            (work)->arena.failed = true;                                                           \
        }                                                                                          \
    } while (0)

/* Counts work for the call's task, and says whether to go on. A call that is stopped unwinds in the
 * same way as one that has run out of memory. */
static inline bool sc_area_continues(sc_area_work *work, size_t amount) {
    if (!sc_task_continues(work->call->task, amount)) {
        work->arena.failed = true;
    }
    return !work->arena.failed;
}

static inline sc_ring *sc_ring_at(const sc_area_work *work, size_t index) {
    return (sc_ring *)work->rings.items + index;
}
static inline sc_part *sc_part_at(const sc_area_work *work, size_t index) {
    return (sc_part *)work->parts.items + index;
}
static inline sc_chain *sc_chain_at(const sc_area_work *work, size_t index) {
    return (sc_chain *)work->chains.items + index;
}
static inline sc_loop *sc_loop_at(const sc_area_work *work, size_t index) {
    return (sc_loop *)work->loops.items + index;
}
static inline sc_clipped_part *sc_clipped_part_at(const sc_area_work *work, size_t index) {
    return (sc_clipped_part *)work->clipped_parts.items + index;
}

/* The root of the loop's group. This is the "find" of union-find, with path halving. */
static inline uint32_t sc_find_loop_group(const sc_area_work *work, uint32_t loop) {
    for (sc_loop *own; (own = sc_loop_at(work, loop))->parent != loop;) {
        loop = own->parent = sc_loop_at(work, own->parent)->parent;
    }
    return loop;
}

static inline void sc_unite_loop_groups(const sc_area_work *work, uint32_t first, uint32_t second) {
    const uint32_t a = sc_find_loop_group(work, first), b = sc_find_loop_group(work, second);
    sc_loop_at(work, a > b ? a : b)->parent = a > b ? b : a;
}

static inline const double *sc_area_vertex(const sc_area_work *work, size_t number) {
    return work->coordinates + number * work->dimensions;
}
static inline uint32_t sc_area_vertex_number(const sc_area_work *work, const double *vertex) {
    return (uint32_t)((size_t)(vertex - work->coordinates) / work->dimensions);
}

/* A vertex of the chain, counted in the direction of its loop. */
static inline const double *sc_chain_vertex(const sc_chain *chain, size_t index) {
    return sc_run_vertex(chain->run, chain->reversed ? chain->run->edges - index : index);
}

#endif
