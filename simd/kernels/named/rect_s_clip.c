/* Skala's S-Clip E2, for segments against a rectangle. The sides of the line that the corners are
 * on give the two crossed edges, and only their parameters t are computed.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/rect_s_clip.c, which explains
 * the method and gives its source. named.h has the loops over a batch. */
#include "outcodes.h"
#include "parametric.h"
#include "vertex_signs.h"

SC_INLINE vcorner_values corner_values(const vregion *w, vends s) {
    const vpoint d = difference(s.b, s.a);
    const vreal bottom = d.x * (w->ymin - s.a.y), top = d.x * (w->ymax - s.a.y);
    const vreal left = d.y * (w->xmin - s.a.x), right = d.y * (w->xmax - s.a.x);
    return (vcorner_values){{bottom - left, bottom - right, top - right, top - left}};
}

static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    return may_separate(corner_values(w, *s), live);
}

/* The t of the edge that the masks choose. A lane in none of them takes the left edge. */
SC_INLINE vreal t_at_edge(const vregion *w, vends s, vmask bottom, vmask right, vmask top) {
    const vpoint d = difference(s.b, s.a);
    const vpoint border =
        flat(v_select(right, w->xmax, w->xmin), v_select(bottom, w->ymin, w->ymax));
    const vpoint gap = difference(border, s.a);
    const vmask level = m_or(bottom, top);
    return v_select(level, gap.y, gap.x) / v_select(level, d.y, d.x);
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    const vends given = *s;
    const vcorner_bits bits = corner_bits(corner_values(w, given), live);
    const vmask *v = bits.bit;
    const vreal enter =
        t_at_edge(w, given, m_and_not(v[0], v[1]), m_and_not(v[1], v[2]), m_and_not(v[2], v[3]));
    const vreal leave =
        t_at_edge(w, given, m_and_not(v[1], v[0]), m_and_not(v[2], v[1]), m_and_not(v[3], v[2]));
    const vinterval t = {v_max(enter, v_zero()), v_min(leave, v_splat(1))};
    const vmask visible = cut_unless_empty(s, t, bits.mixed);
    if (!m_any(bits.all_on_line)) {
        return visible;
    }
    *s = choose_ends(bits.all_on_line, given, *s);
    return m_or(visible, not_beyond_one_border(w, &given, bits.all_on_line));
}

void SC_KERNEL(rect_s_clip)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_RECT, may_hit, clip);
}
