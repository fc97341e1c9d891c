/* What the steps of clipping one area share. They work in doubles for either type.
 *
 * 1. rect.c, grid.c or polygon.c finds where a part's rings cross the window's. The window is
 *    nudged by an infinitesimal, so that nothing touches or runs along anything.
 * 2. link.c joins the kept arcs of both into loops, by parity. Filled even-odd, the loops cover the
 *    right ground whatever the input, but they may touch, overlap, or cross after rounding.
 * 3. piece.c makes polygons of them. Nearly always contacts.c shows that they keep apart, and
 *    nesting.c gives each hole its shell. If not, sweep.c and faces.c form the rings again. */
#ifndef SC_OVERLAY_WORK_H
#define SC_OVERLAY_WORK_H

#include "core/list.h"
#include "dispatch/dispatch.h"
#include "index/item_tree.h"
#include "runs.h"

#define SC_NONE UINT32_MAX

/* A closed ring of the input, with at least three edges. */
typedef struct sc_ring {
    const sc_run *run;
    bool is_hole;
} sc_ring;

typedef struct sc_part {
    sc_box box;
    uint32_t first_ring, past_ring;
    size_t source; /* its number within the area */
    int winding;   /* of its shell: 1 counter-clockwise, -1 clockwise, 0 not yet known */
} sc_part;

/* Where an edge of the area crosses one of the window. An edge has its first vertex's number. */
typedef struct sc_crossing {
    uint32_t ring, edge, window_ring, window_edge;
    const double *point;
    /* Along the area's ring, then along the window's: whether the kept arc lies ahead, the crossing
     * at its other end, and whether it passes the ring's first vertex. */
    bool ahead[2], wraps[2], linked;
    uint32_t mate[2];
} sc_crossing;

/* A stretch of a loop: one edge that rounding may have moved, or a run of edges as they were. */
typedef struct sc_chain {
    const sc_run *run;
    const double *line[2]; /* of a moved edge: two points of its true line */
    double slack;          /* how far it may have moved, or 0 */
    uint32_t loop;
    uint32_t ring; /* the input ring that it is an unmoved run of, or SC_NONE */
    bool reversed;
} sc_chain;

typedef struct sc_loop {
    sc_box box;
    uint32_t first_chain, past_chain, share;
    uint32_t
        kin; /* itself, or an earlier loop that it meets or nests with, perhaps through others */
    bool is_hole;  /* known at first only for an uncut ring of the input */
    bool reversed; /* whether it is to be written backwards */
} sc_loop;

typedef enum sc_share_state {
    SC_APART,    /* no contact between its loops is known */
    SC_TOUCHING, /* they must be formed again */
    SC_CROSSED,  /* the input is invalid; they stay as they are, and kin make one part */
    SC_FORMED    /* each shell is followed by its holes */
} sc_share_state;

/* Which winding numbers count as ground. */
typedef enum sc_fill { SC_FILL_ODD, SC_FILL_POSITIVE } sc_fill;

/* What one part gives to a piece. */
typedef struct sc_share {
    uint32_t part, first_loop, past_loop;
    sc_share_state state;
    bool whole;
    const double *touch; /* where a hole touches another loop harmlessly, or NULL */
} sc_share;

/* A ring of the answer, or a whole part of the input. */
typedef struct sc_entry {
    size_t index; /* of the loop, or the part's source */
    bool is_part, starts_part;
} sc_entry;

typedef struct sc_area_work sc_area_work;

/* Takes a finished piece, which is `answer`. The place is SC_INSIDE, SC_OUTSIDE or a cell. */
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
    const double *first_vertex; /* of its first finite part */

    sc_arena arena; /* its `failed` stands for the lists too */
    sc_list rings, parts;
    sc_list crossings;                      /* of one part */
    sc_list chains, loops, shares, answer;  /* of one piece */
    sc_list cells, cell_runs, pending_runs; /* grid.c */
    sc_list sweep_edges, bends, fan;        /* sweep.c */
    bool entangled; /* whether rounding may have brought two parts of the piece together */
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
static inline sc_share *sc_share_at(const sc_area_work *work, size_t index) {
    return (sc_share *)work->shares.items + index;
}

static inline uint32_t sc_eldest_kin(const sc_area_work *work, uint32_t loop) {
    for (sc_loop *own; (own = sc_loop_at(work, loop))->kin != loop;) {
        loop = own->kin = sc_loop_at(work, own->kin)->kin;
    }
    return loop;
}

static inline void sc_make_kin(const sc_area_work *work, uint32_t first, uint32_t second) {
    const uint32_t a = sc_eldest_kin(work, first), b = sc_eldest_kin(work, second);
    sc_loop_at(work, a > b ? a : b)->kin = a > b ? b : a;
}

static inline const double *sc_area_vertex(const sc_area_work *work, size_t number) {
    return work->coordinates + number * work->dimensions;
}
static inline uint32_t sc_area_vertex_number(const sc_area_work *work, const double *vertex) {
    return (uint32_t)((size_t)(vertex - work->coordinates) / work->dimensions);
}

/* Its vertices in the direction of its loop. */
static inline const double *sc_chain_vertex(const sc_chain *chain, size_t index) {
    return sc_run_vertex(chain->run, chain->reversed ? chain->run->edges - index : index);
}

#endif
