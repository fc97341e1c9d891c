/* Tests the children of a tree node against a query. */
#include "core/line_misses.h"
#include "dispatch/kernels.h"
#include "window/polygon/polygon.h"

#if SC_BITS == 64
unsigned SC_KERNEL(near_children)(const sc_node *node, const sc_query *query) {
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i++) {
        const sc_box box = {{node->low[0][i], node->low[1][i]},
                            {node->high[0][i], node->high[1][i]}};
        near |= (unsigned)(sc_boxes_meet(&box, &query->box) &&
                           !sc_line_misses(query->origin, query->step, box.low, box.high))
                << i;
    }
    return near;
}
#endif
