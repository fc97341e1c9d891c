/* Which parts of a polygon contain a point that moves along segments.
 *
 * The point keeps an infinitesimal way ahead of where it stands, and a far smaller way to the left,
 * so it never lies on an edge and each part's parity is always defined. */
#ifndef SC_WINDOW_POLYGON_LOCATOR_H
#define SC_WINDOW_POLYGON_LOCATOR_H

#include "core/list.h"
#include "exact/cut.h"
#include "polygon.h"

typedef struct sc_part_state {
    int32_t part;
    int32_t along; /* the part's edges that the segment runs along here */
    bool odd;
} sc_part_state;

typedef enum sc_event_kind { SC_CROSS, SC_TOUCH, SC_JOIN_EDGE, SC_LEAVE_EDGE } sc_event_kind;

typedef struct sc_event {
    sc_cut cut;
    const sc_segment *segment; /* for the comparison that the sort calls */
    int32_t part;
    sc_event_kind kind;
} sc_event;

/* Holds pointers into itself, so it must not be copied. */
typedef struct sc_locator {
    const simdclip_polygon *polygon;
    sc_node_kernel *near_children;
    bool known;    /* whether `parts` holds for the start of the next segment */
    sc_list parts; /* of sc_part_state; a part that is even and not run along is left out */
    sc_list events;
    size_t edge_tests;
    sc_part_state first_parts[16];
    sc_event first_events[32];
} sc_locator;

void sc_locator_init(sc_locator *locator, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, sc_pool *pool);

/* Frees what it allocated. False if memory ran out at any time. */
bool sc_locator_finish(sc_locator *locator);

/* Sets the locator to one part, or to SC_NO_PART. */
void sc_locator_set(sc_locator *locator, int32_t part);
int32_t sc_locator_sole_part(const sc_locator *locator);

/* Finds the parities just after `start` on the way to `end`, which may be the same point: the
 * way is then east. */
void sc_locator_move_to(sc_locator *locator, const double *start, const double *end);

void sc_locator_apply(sc_locator *locator, int32_t part, sc_event_kind kind);

/* Under a rule for edges, on the way along the segment. */
bool sc_locator_inside(const sc_locator *locator, simdclip_edges edges, const sc_segment *segment);

/* Visits the segment's maximal stretches, and leaves the locator at its end. */
void sc_locator_split(sc_locator *locator, simdclip_edges edges, const sc_segment *segment,
                      const sc_visitor *visitor);

#endif
