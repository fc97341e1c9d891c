/* A locator tracks which parts of a polygon window contain a point, as that point moves along
 * segments. Each part is filled by the even-odd rule. One ray cast finds the parities at the start,
 * and they are then updated at each "event", where the segment meets an edge.
 *
 * The point is perturbed symbolically: it is taken to be an infinitesimal step further along the
 * segment, and a far smaller step to its left. So it never lies on an edge, and each parity is
 * always defined. */
#ifndef SC_WINDOW_POLYGON_LOCATOR_H
#define SC_WINDOW_POLYGON_LOCATOR_H

#include "core/list.h"
#include "core/task.h"
#include "exact/cut.h"
#include "polygon.h"

typedef struct sc_part_state {
    int32_t part;
    int32_t along; /* how many of the part's edges the segment runs along here */
    bool odd;      /* whether the part contains the perturbed point */
} sc_part_state;

/* The segment crosses an edge, touches one without crossing, or begins or ceases to run along
 * one. */
typedef enum sc_event_kind { SC_CROSS, SC_TOUCH, SC_JOIN_EDGE, SC_LEAVE_EDGE } sc_event_kind;

typedef struct sc_event {
    sc_cut cut;
    const sc_segment *segment; /* for the comparison that the sort calls */
    int32_t part;
    sc_event_kind kind;
} sc_event;

/* A quicker test than a ray for whether any part contains a point. The polygon engine builds one
 * for a dense polygon, and the value of the polygon's `outline` memo begins with this struct. */
typedef struct sc_point_index {
    /* NULL if there is no index. The points are as for sc_locator_find_parts. */
    bool (*contains)(const void *context, const double *start, const double *end);
    const void *context;
} sc_point_index;

/* Holds pointers into itself, so it must not be copied. */
typedef struct sc_locator {
    const simdclip_polygon *polygon;
    sc_node_kernel *near_children;
    sc_task *task; /* NULL while a polygon is being prepared */
    bool known;    /* whether `parts` holds for the start of the next segment */
    sc_list parts; /* of sc_part_state; a part that is even and not run along is left out */
    sc_list slots; /* a hash table over `parts`, or empty while those are few */
    sc_list events;
    size_t edge_tests; /* counts the work of its ray casts */
    sc_part_state first_parts[16];
    sc_event first_events[32];
} sc_locator;

void sc_locator_init(sc_locator *locator, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, sc_task *task);

/* Frees what it allocated. False if memory ran out at any time. */
bool sc_locator_finish(sc_locator *locator);

/* Declares that just this part contains the point, or none if it is SC_NO_PART. */
void sc_locator_set(sc_locator *locator, int32_t part);
/* The one part that contains the point, or SC_NO_PART, or SC_UNKNOWN_PART if several do. */
int32_t sc_locator_sole_part(const sc_locator *locator);

/* Finds the parities just after `start` on the way to `end`. If those are the same point, the
 * direction is towards +x. */
void sc_locator_find_parts(sc_locator *locator, const double *start, const double *end);

/* The same for a caller that asks only whether any part contains the point, which is so if `parts`
 * is not empty. If an index answers that, which parts they are is left unknown. */
void sc_locator_move_to(sc_locator *locator, const double *start, const double *end);

/* Updates a part's state for one event. */
void sc_locator_apply(sc_locator *locator, int32_t part, sc_event_kind kind);

/* Whether the segment is inside the polygon at the locator's position. `edges` is the rule for a
 * segment that runs along the boundary. */
bool sc_locator_inside(const sc_locator *locator, simdclip_edges edges, const sc_segment *segment);

/* Visits each maximal section of the segment that is inside or outside, in order, and leaves the
 * locator at its end. */
void sc_locator_split(sc_locator *locator, simdclip_edges edges, const sc_segment *segment,
                      const sc_visitor *visitor);

#endif
