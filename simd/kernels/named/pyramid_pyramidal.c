/* Skala and Bui's pyramidal clipping of segments to the viewing pyramid |x| <= z, |y| <= z. The
 * planes through A and each edge of the pyramid (the paper's rho 1 to rho 4) tell which faces are
 * crossed. Instead of branching, they select the operands of one division for each end.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/pyramid_pyramidal.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "faces.h"

/* The algorithm classifies the ends only after cutting at z = 0, so a lane that crosses that plane
 * cannot be rejected yet. */
static inline vmask may_hit(const vregion *w, const vends *s, vmask live) {
    (void)w;
    const vmask a_behind = is_negative(s->a.z), b_behind = is_negative(s->b.z);
    const vmask in_front = m_and_not(live, m_or(a_behind, b_behind));
    return m_or(m_and(live, m_xor(a_behind, b_behind)), not_beyond_one_face(*s, 0, in_front));
}

SC_INLINE void cut_at_zero_z(vends *s) {
    const vpoint a = s->a, b = s->b;
    const vreal dz = b.z - a.z;
    const vpoint cut = flat((a.x * b.z - b.x * a.z) / dz, (a.y * b.z - b.y * a.z) / dz);
    *s = (vends){choose(is_negative(a.z), cut, a), choose(is_negative(b.z), cut, b)};
}

/* Mirrors until A can be beyond only the right and top faces, and B the left and bottom ones. */
SC_INLINE vends mirrored(vends s) {
    const vmask in_x = m_or(beyond(s.a, LEFT_FACE), beyond(s.b, RIGHT_FACE));
    const vmask in_y = m_or(beyond(s.a, BOTTOM_FACE), beyond(s.b, TOP_FACE));
    const vreal one = v_splat(1), x = v_select(in_x, -one, one), y = v_select(in_y, -one, one);
    return (vends){{x * s.a.x, y * s.a.y, s.a.z}, {x * s.b.x, y * s.b.y, s.b.z}};
}

SC_INLINE vreal rate(vends s, int face) { return depth(difference(s.b, s.a), face); }

SC_INLINE vmask passes(vends s, int face, int other) {
    return v_gt(depth(s.a, face) * rate(s, other), depth(s.a, other) * rate(s, face));
}

SC_INLINE vreal t_at(vends s, vmask choice, int face, int other) {
    return -v_select(choice, depth(s.a, face), depth(s.a, other)) /
           v_select(choice, rate(s, face), rate(s, other));
}

static inline vmask clip(const vregion *w, vends *s, vmask live) {
    (void)w;
    cut_at_zero_z(s);
    live = not_beyond_one_face(*s, 0, live);
    const vends m = mirrored(*s);
    const vmask a_right = beyond(m.a, RIGHT_FACE), a_top = beyond(m.a, TOP_FACE);
    const vmask b_left = beyond(m.b, LEFT_FACE), b_bottom = beyond(m.b, BOTTOM_FACE);
    const vmask by_rho_1 = m_and(m_and(a_top, b_left), passes(m, TOP_FACE, LEFT_FACE));
    const vmask by_rho_3 = m_and(m_and(a_right, b_bottom), passes(m, RIGHT_FACE, BOTTOM_FACE));

    /* On rho 4 itself, case I leaves by the bottom face and case II by the left one. */
    const vmask left_first = m_select(a_right, passes(m, LEFT_FACE, BOTTOM_FACE),
                                      m_not(passes(m, BOTTOM_FACE, LEFT_FACE)));
    const vmask by_left = m_select(b_bottom, m_and(b_left, left_first), b_left);
    const vmask by_top = m_select(a_right, m_and(a_top, passes(m, RIGHT_FACE, TOP_FACE)), a_top);
    const vinterval t = {
        v_select(m_or(a_right, a_top), t_at(m, by_top, TOP_FACE, RIGHT_FACE), v_zero()),
        v_select(m_or(b_left, b_bottom), t_at(m, by_left, LEFT_FACE, BOTTOM_FACE), v_splat(1))};
    return cut_unless_empty(s, t, m_and_not(live, m_or(by_rho_1, by_rho_3)));
}

void SC_KERNEL(pyramid_pyramidal)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    screen_then_clip(window, block, stage, SC_PYRAMID, may_hit, clip);
}
