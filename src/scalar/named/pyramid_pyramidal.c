/* Clips segments to the viewing pyramid |x| <= z, |y| <= z, after Skala and Bui, "A New Algorithm
 * for Pyramidal Clipping of Line Segments in E3". The regions of A and B, and the planes through A
 * and an edge of the pyramid, tell which faces are crossed before anything is divided.
 *
 * The cases have the paper's numbers. Those that it calls similar are reflected into the ones it
 * prints, which leaves t as it is. It assumes z >= 0, so the segment is first cut to that. Its
 * planes rho 1 to rho 4 are those through A and each edge.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "faces.h"
#include "parametric.h"

SC_INLINE segment mirror_x(segment s) {
    return (segment){{-s.a.x, s.a.y, s.a.z}, {-s.b.x, s.b.y, s.b.z}};
}

SC_INLINE segment mirror_y(segment s) {
    return (segment){{s.a.x, -s.a.y, s.a.z}, {s.b.x, -s.b.y, s.b.z}};
}

/* The top face becomes the right one, and the left face the bottom one. */
SC_INLINE segment top_to_right(segment s) {
    return (segment){{-s.a.y, -s.a.x, s.a.z}, {-s.b.y, -s.b.x, s.b.z}};
}

SC_INLINE bool beyond(point p, int face) { return depth(p, face) < 0; }
SC_INLINE real rate(segment s, int face) { return depth(difference(s.b, s.a), face); }
SC_INLINE real t_at(segment s, int face) { return -depth(s.a, face) / rate(s, face); }

/* Which side B is of the plane through A and the edge between two faces: a test of rho. */
SC_INLINE bool passes(segment s, int face, int other) {
    return depth(s.a, face) * rate(s, other) > depth(s.a, other) * rate(s, face);
}

/* For B in the bottom-left corner region: rho 4. */
SC_INLINE real t_left_or_bottom(segment s) {
    return passes(s, LEFT_FACE, BOTTOM_FACE) ? t_at(s, LEFT_FACE) : t_at(s, BOTTOM_FACE);
}

/* A is in the top-right corner region. */
SC_INLINE bool case_i_1(segment s, interval *t) {
    if (beyond(s.b, TOP_FACE)) {
        return false;
    }
    if (beyond(s.b, LEFT_FACE)) {
        if (passes(s, TOP_FACE, LEFT_FACE)) { /* rho 1 */
            return false;
        }
        if (!beyond(s.b, BOTTOM_FACE)) {
            t->leave = t_at(s, LEFT_FACE);
        } else if (passes(s, RIGHT_FACE, BOTTOM_FACE)) { /* rho 3 */
            return false;
        } else {
            t->leave = t_left_or_bottom(s);
        }
    } else if (beyond(s.b, BOTTOM_FACE)) {
        if (passes(s, RIGHT_FACE, BOTTOM_FACE)) {
            return false;
        }
        t->leave = t_at(s, BOTTOM_FACE);
    }
    t->enter =
        passes(s, RIGHT_FACE, TOP_FACE) ? t_at(s, TOP_FACE) : t_at(s, RIGHT_FACE); /* rho 2 */
    return true;
}

/* A is in the right edge region. */
SC_INLINE bool case_i_2(segment s, interval *t) {
    if (beyond(s.b, TOP_FACE)) {
        s = mirror_y(s);
    }
    if (beyond(s.b, BOTTOM_FACE)) {
        if (passes(s, RIGHT_FACE, BOTTOM_FACE)) {
            return false;
        }
        t->leave = beyond(s.b, LEFT_FACE) ? t_left_or_bottom(s) : t_at(s, BOTTOM_FACE);
    } else if (beyond(s.b, LEFT_FACE)) {
        t->leave = t_at(s, LEFT_FACE);
    }
    t->enter = t_at(s, RIGHT_FACE);
    return true;
}

/* A is beyond the right face. */
SC_INLINE bool case_i(segment s, interval *t) {
    if (beyond(s.b, RIGHT_FACE)) {
        return false;
    }
    if (beyond(s.a, TOP_FACE)) {
        return case_i_1(s, t);
    }
    return beyond(s.a, BOTTOM_FACE) ? case_i_1(mirror_y(s), t) : case_i_2(s, t);
}

/* A is inside. The paper's comparison for a corner region is reversed, and picks the far face. */
SC_INLINE real case_ii_3(segment s) {
    if (beyond(s.b, LEFT_FACE)) {
        s = mirror_x(s);
    }
    if (beyond(s.b, BOTTOM_FACE)) {
        s = mirror_y(s);
    }
    if (!beyond(s.b, RIGHT_FACE)) {
        return beyond(s.b, TOP_FACE) ? t_at(s, TOP_FACE) : 1;
    }
    const bool by_top = beyond(s.b, TOP_FACE) && passes(s, TOP_FACE, RIGHT_FACE);
    return by_top ? t_at(s, TOP_FACE) : t_at(s, RIGHT_FACE);
}

/* In this form a segment in the plane of a face stays exactly in it. */
SC_INLINE point at_zero_z(point a, point b) {
    const real dz = b.z - a.z;
    return (point){(a.x * b.z - b.x * a.z) / dz, (a.y * b.z - b.y * a.z) / dz, 0};
}

static inline bool clip(const region *w, segment *s) {
    (void)w;
    if (s->a.z < 0 || s->b.z < 0) {
        if (s->a.z < 0 && s->b.z < 0) {
            return false;
        }
        const point cut = at_zero_z(s->a, s->b);
        *s = s->a.z < 0 ? (segment){cut, s->b} : (segment){s->a, cut};
    }
    interval t = {0, 1};
    segment turned = *s;
    if (beyond(s->a, LEFT_FACE)) { /* case III */
        turned = mirror_x(*s);
    } else if (!beyond(s->a, RIGHT_FACE)) { /* case II */
        turned = top_to_right(beyond(s->a, BOTTOM_FACE) ? mirror_y(*s) : *s);
    }
    if (!beyond(turned.a, RIGHT_FACE)) {
        t.leave = case_ii_3(*s);
    } else if (!case_i(turned, &t)) {
        return false;
    }
    return cut_unless_empty(s, t);
}

void SC_KERNEL(pyramid_pyramidal)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_PYRAMID, clip);
}
