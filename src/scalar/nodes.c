/* Tests the children of a tree node against a query. */
#include "kernels.h"
#include "polygon/polygon.h"

#if SC_BITS == 64
/* The line misses a box whose corners are all on one side of it. Each term of a corner's side value
 * is rounded four times; overflow makes the error infinite or NaN, which rules nothing out. */
static bool line_misses(const sc_query *query, const sc_box *box) {
    const real p0 = query->step[0] * (box->low[1] - query->origin[1]),
               p1 = query->step[0] * (box->high[1] - query->origin[1]);
    const real q0 = query->step[1] * (box->low[0] - query->origin[0]),
               q1 = query->step[1] * (box->high[0] - query->origin[0]);
    const real error =
        (real_abs(p0) + real_abs(p1) + real_abs(q0) + real_abs(q1)) * (5 * REAL_ROUNDOFF) +
        REAL_MIN;
    return real_min(p0, p1) - real_max(q0, q1) > error ||
           real_min(q0, q1) - real_max(p0, p1) > error;
}

unsigned SC_KERNEL(near_children)(const sc_node *node, const sc_query *query) {
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i++) {
        const sc_box box = {{node->low[0][i], node->low[1][i]},
                            {node->high[0][i], node->high[1][i]}};
        near |= (unsigned)(sc_boxes_meet(&box, &query->box) && !line_misses(query, &box)) << i;
    }
    return near;
}
#endif
