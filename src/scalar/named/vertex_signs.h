/* Which side of a line each vertex of the window is on: the first step of Skala's clipping
 * algorithms, in their scalar versions. A vertex's value is that of the line's equation there.
 *
 * The papers leave out vertices on the line. Here a vertex's bit is set if its value is positive,
 * or, when no value is, if it is zero. That keeps lines along an edge and through a corner. */
#ifndef SC_SCALAR_VERTEX_SIGNS_H
#define SC_SCALAR_VERTEX_SIGNS_H

#include "named.h"

/* What corner_bits gives when every value is zero: the segment or the window has no extent. */
enum { ALL_ON_LINE = 16 };

/* Bit i is that of f[i]. */
SC_INLINE unsigned corner_bits(const real f[4]) {
    const unsigned positive = (f[0] > 0) | (f[1] > 0) << 1 | (f[2] > 0) << 2 | (f[3] > 0) << 3;
    if (positive) {
        return positive;
    }
    const unsigned zero = (f[0] >= 0) | (f[1] >= 0) << 1 | (f[2] >= 0) << 2 | (f[3] >= 0) << 3;
    return zero == 15 ? ALL_ON_LINE : zero;
}

/* a x + b y + c = 0, with x and y measured from `origin`. Values are positive to its left. */
typedef struct line {
    point origin;
    real a, b, c;
} line;

SC_INLINE real value_at(line p, point v) {
    return p.a * (v.x - p.origin.x) + p.b * (v.y - p.origin.y) + p.c;
}

/* The homogeneous cross product of the point `from` with the direction d. It is that of two
 * points, but does not cancel when they are close together. */
SC_INLINE line line_through(point origin, point from, point d) {
    const point p = difference(from, origin);
    return (line){origin, -d.y, d.x, p.x * d.y - p.y * d.x};
}

/* The edges of a convex polygon by which a line enters and leaves. */
typedef struct crossings {
    size_t enter, leave;
    bool found;
    real highest; /* the largest value at a vertex */
} crossings;

/* The polygon is counter-clockwise, so the line enters where the bits go from 1 to 0. */
SC_INLINE crossings scan_vertices(const region *w, line p, bool zero_is_set) {
    crossings edges = {0, 0, false, -1};
    const real first = value_at(p, vertex(w, 0));
    bool bit = zero_is_set ? first >= 0 : first > 0;
    for (size_t edge = 0; edge < w->count; edge++) {
        const real f = value_at(p, vertex(w, edge + 1));
        const bool next = zero_is_set ? f >= 0 : f > 0;
        if (bit != next) {
            edges.enter = bit ? edge : edges.enter;
            edges.leave = bit ? edges.leave : edge;
            edges.found = true;
        }
        edges.highest = real_max(f, edges.highest);
        bit = next;
    }
    return edges;
}

/* If none are found though the highest value is 0, every value is: the ends are one point. */
SC_INLINE crossings find_crossings(const region *w, line p) {
    const crossings edges = scan_vertices(w, p, false);
    return edges.highest == 0 ? scan_vertices(w, p, true) : edges;
}

#endif
