/* Cohen-Sutherland outcodes, which say what borders of a rectangle a point is beyond, and trivial
 * rejection, for the SIMD versions of the published clipping algorithms. Each lane has one segment,
 * and `live` masks those that may still be visible. */
#ifndef SC_KERNELS_OUTCODES_H
#define SC_KERNELS_OUTCODES_H

#include "named.h"

/* A mask for each bit of the outcode. */
typedef struct voutcode {
    vmask left, right, bottom, top;
} voutcode;

SC_INLINE voutcode outcode(const vregion *w, vpoint p) {
    return (voutcode){v_lt(p.x, w->xmin), v_gt(p.x, w->xmax), v_lt(p.y, w->ymin),
                      v_gt(p.y, w->ymax)};
}

SC_INLINE vmask any_bit(voutcode code) {
    return m_or(m_or(code.left, code.right), m_or(code.bottom, code.top));
}

SC_INLINE vmask share_a_bit(voutcode p, voutcode q) {
    return any_bit((voutcode){m_and(p.left, q.left), m_and(p.right, q.right),
                              m_and(p.bottom, q.bottom), m_and(p.top, q.top)});
}

SC_INLINE vmask is_beyond(vreal value, vreal low, vreal high) {
    return m_or(v_lt(value, low), v_gt(value, high));
}

SC_INLINE vmask both_beyond(vreal a, vreal b, vreal low, vreal high) {
    return m_or(m_and(v_lt(a, low), v_lt(b, low)), m_and(v_gt(a, high), v_gt(b, high)));
}

/* Trivial rejection: drops the lanes with both ends beyond one border. The ends are finite, so it
 * is enough to test their minimum or maximum. */
static inline vmask not_beyond_one_border(const vregion *w, const vends *s, vmask live) {
    live = m_and(live, v_ge(v_max(s->a.x, s->b.x), w->xmin));
    live = m_and(live, v_le(v_min(s->a.x, s->b.x), w->xmax));
    live = m_and(live, v_ge(v_max(s->a.y, s->b.y), w->ymin));
    return m_and(live, v_le(v_min(s->a.y, s->b.y), w->ymax));
}

#endif
