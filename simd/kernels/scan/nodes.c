/* Tests the child boxes of a node in a bounding-box tree against a query, one child in each SIMD
 * lane, and returns a bit for each that may meet it. The query is a box, and if it has a step, also
 * a line that the child must not surely miss. geometry/line_misses.h derives the error bound. Trees
 * are always in doubles. */
#include "kernels/lanes.h"
#include "window/polygon/polygon.h"

#if SC_BITS == 64
unsigned SC_KERNEL(near_children)(const sc_node *node, const sc_query *query) {
    const bool is_line = query->step[0] != 0 || query->step[1] != 0;
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i += LANES) {
        const vreal left = v_load(node->low[0] + i), right = v_load(node->high[0] + i);
        const vreal bottom = v_load(node->low[1] + i), top = v_load(node->high[1] + i);
        vmask meets = m_and(
            m_and(v_le(left, v_splat(query->box.high[0])), v_ge(right, v_splat(query->box.low[0]))),
            m_and(v_le(bottom, v_splat(query->box.high[1])),
                  v_ge(top, v_splat(query->box.low[1]))));
        if (is_line) {
            const vreal p0 = query->step[0] * (bottom - query->origin[1]),
                        p1 = query->step[0] * (top - query->origin[1]);
            const vreal q0 = query->step[1] * (left - query->origin[0]),
                        q1 = query->step[1] * (right - query->origin[0]);
            const vreal error =
                (v_abs(p0) + v_abs(p1) + v_abs(q0) + v_abs(q1)) * (5 * REAL_ROUNDOFF) + REAL_MIN;
            const vreal gap = v_max(v_min(p0, p1) - v_max(q0, q1), v_min(q0, q1) - v_max(p0, p1));
            meets = m_and_not(meets, v_gt(gap, error));
        }
        near |= m_bits(meets) << i;
    }
    return near;
}
#endif
