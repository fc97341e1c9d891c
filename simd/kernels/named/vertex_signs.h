/* Which side of a line each vertex of the window is on: the first step of Skala's clipping
 * algorithms, with a line in each SIMD lane. `live` masks the lanes that matter.
 *
 * A vertex's value is that of the line's equation there. As in the scalar versions, its bit is set
 * if the value is positive, or, in a lane that has no positive value, if it is zero. */
#ifndef SC_KERNELS_VERTEX_SIGNS_H
#define SC_KERNELS_VERTEX_SIGNS_H

#include "named.h"

typedef struct vcorner_values {
    vreal f[4];
} vcorner_values;

typedef struct vcorner_bits {
    vmask bit[4];
    vmask mixed;       /* the bits are not all equal */
    vmask all_on_line; /* every value is zero */
} vcorner_bits;

SC_INLINE vmask all_four(vmask a, vmask b, vmask c, vmask d) {
    return m_and(m_and(a, b), m_and(c, d));
}

/* Drops the lanes whose corners are all strictly on one side. A NaN counts as a clear bit, both in
 * the maximum, which ignores it, and in the test for all bits set. */
SC_INLINE vmask may_separate(vcorner_values c, vmask live) {
    const vreal highest = v_max(c.f[3], v_max(c.f[2], v_max(c.f[1], v_max(c.f[0], v_splat(-1)))));
    const vmask all_set = all_four(is_positive(c.f[0]), is_positive(c.f[1]), is_positive(c.f[2]),
                                   is_positive(c.f[3]));
    return m_and_not(m_and(live, v_ge(highest, v_zero())), all_set);
}

/* For lanes that may_separate has kept. Nearly every lane has a positive corner, so the other case
 * is behind a branch. */
SC_INLINE vcorner_bits corner_bits(vcorner_values c, vmask live) {
    vcorner_bits found = {
        {is_positive(c.f[0]), is_positive(c.f[1]), is_positive(c.f[2]), is_positive(c.f[3])},
        live,
        m_no_lanes()};
    vmask *bit = found.bit;
    const vmask none = m_and_not(live, m_or(m_or(bit[0], bit[1]), m_or(bit[2], bit[3])));
    if (m_any(none)) {
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; corner++) {
            bit[corner] = m_or(bit[corner], m_and(none, is_zero(c.f[corner])));
        }
        found.all_on_line = m_and(none, all_four(bit[0], bit[1], bit[2], bit[3]));
        found.mixed = m_and_not(live, found.all_on_line);
    }
    return found;
}

/* a x + b y + c = 0, with x and y measured from `origin`. */
typedef struct line_equation {
    vpoint origin;
    vreal a, b, c;
} line_equation;

SC_INLINE vreal value_at(line_equation p, vpoint v) {
    return p.a * (v.x - p.origin.x) + p.b * (v.y - p.origin.y) + p.c;
}

SC_INLINE line_equation line_through(vpoint origin, vpoint from, vpoint d) {
    const vpoint p = difference(from, origin);
    return (line_equation){origin, -d.y, d.x, p.x * d.y - p.y * d.x};
}

/* may_separate for the vertices of a convex polygon. */
SC_INLINE vmask may_cross_polygon(const vregion *w, line_equation p, vmask live) {
    vreal highest = v_splat(-1);
    vmask all_set = live;
    for (size_t i = 0; i < w->count; i++) {
        const vreal f = value_at(p, vertex(w, i));
        highest = v_max(f, highest);
        all_set = m_and(all_set, is_positive(f));
    }
    return m_and_not(m_and(live, v_ge(highest, v_zero())), all_set);
}

/* The edges of a convex polygon by which the lines enter and leave. */
typedef struct vcrossings {
    vreal enter, leave;
    vmask found;
} vcrossings;

SC_INLINE vmask bit_of(vreal f, vmask zero_is_set) {
    return m_or(is_positive(f), m_and(zero_is_set, is_zero(f)));
}

SC_INLINE vcrossings scan_vertices(const vregion *w, line_equation p, vmask zero_is_set) {
    vcrossings edges = {v_zero(), v_zero(), m_no_lanes()};
    vmask bit = bit_of(value_at(p, vertex(w, 0)), zero_is_set);
    vreal number = v_zero();
    for (size_t edge = 0; edge < w->count; edge++, number += 1) {
        const vmask next = bit_of(value_at(p, vertex(w, edge + 1)), zero_is_set);
        const vmask enters = m_and_not(bit, next);
        edges.enter = v_select(enters, number, edges.enter);
        edges.leave = v_select(m_and_not(next, bit), number, edges.leave);
        edges.found = m_or(edges.found, enters);
        bit = next;
    }
    return edges;
}

/* For lanes that may_cross_polygon has kept. Where none are found, the ends are one point. */
SC_INLINE vcrossings find_crossings(const vregion *w, line_equation p, vmask live) {
    const vcrossings edges = scan_vertices(w, p, m_no_lanes());
    const vmask none = m_and_not(live, edges.found);
    return m_any(none) ? scan_vertices(w, p, none) : edges;
}

SC_INLINE vends edge_numbered(const vregion *w, vreal number) {
    return (vends){flat(v_gather(w->x, number), v_gather(w->y, number)),
                   flat(v_gather(w->x + 1, number), v_gather(w->y + 1, number))};
}

#endif
