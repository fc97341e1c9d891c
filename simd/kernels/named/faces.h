/* The four faces of the viewing pyramid |x| <= z, |y| <= z, named as Skala and Bui name them, for
 * the SIMD versions of the published clipping algorithms. Each lane has one segment, and `live`
 * masks those that may still be visible. */
#ifndef SC_KERNELS_FACES_H
#define SC_KERNELS_FACES_H

#include "parametric.h"

enum { RIGHT_FACE, LEFT_FACE, BOTTOM_FACE, TOP_FACE, FACES };

/* How far p is inside the face, up to a constant factor; negative outside. For a segment's
 * direction B - A, it is the rate at which the depth grows with t. */
SC_INLINE vreal depth(vpoint p, int face) {
    const vreal across = face < BOTTOM_FACE ? p.x : p.y;
    return face == RIGHT_FACE || face == BOTTOM_FACE ? p.z + across : p.z - across;
}

SC_INLINE vmask beyond(vpoint p, int face) { return is_negative(depth(p, face)); }

/* Drops the lanes with both ends beyond a face, from face `first` on. */
SC_INLINE vmask not_beyond_one_face(vends s, int first, vmask live) {
#pragma GCC unroll 4
    for (int face = first; face < FACES; face++) {
        live = m_and_not(live, m_and(beyond(s.a, face), beyond(s.b, face)));
    }
    return live;
}

#endif
