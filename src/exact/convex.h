/* Finds exactly which part of a segment or infinite line lies in a convex window. That part, the
 * overlap, is given by the boundaries where it enters and leaves; sc_cut_point turns those into
 * coordinates. */
#ifndef SC_CONVEX_H
#define SC_CONVEX_H

#include "cut.h"

typedef struct sc_overlap {
    sc_cut entry, exit; /* set where the start, or the end, is cut */
    bool cut_start, cut_end;
    bool touch;     /* it is a single point of a longer segment */
    bool along;     /* it lies in the boundary */
    bool along_far; /* and that part of the boundary is outside under the half-open rule */
} sc_overlap;

/* False for a miss. An infinite line's two points must differ. */
bool sc_overlap_box(const sc_box *box, bool infinite, const sc_segment *segment,
                    sc_overlap *overlap);
bool sc_overlap_window(const sc_window *window, const sc_segment *segment, sc_overlap *overlap);

/* Whether an overlap counts as inside under the rule for edges, and is more than a touch. */
static inline bool sc_overlap_has_length(const sc_overlap *overlap, simdclip_edges edges) {
    return !overlap->touch && !(edges == SIMDCLIP_EDGES_OPEN && overlap->along) &&
           !(edges == SIMDCLIP_EDGES_HALF_OPEN && overlap->along_far);
}

#endif
