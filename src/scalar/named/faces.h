/* The four faces of the viewing pyramid |x| <= z, |y| <= z, named as Skala and Bui name them, for
 * the scalar versions of the published clipping algorithms. */
#ifndef SC_SCALAR_FACES_H
#define SC_SCALAR_FACES_H

#include "named.h"

enum { RIGHT_FACE, LEFT_FACE, BOTTOM_FACE, TOP_FACE, FACES };

/* How far p is inside the face, up to a constant factor; negative outside. For a segment's
 * direction B - A, it is the rate at which the depth grows with t. */
SC_INLINE real depth(point p, int face) {
    switch (face) {
    case RIGHT_FACE:
        return p.z + p.x;
    case LEFT_FACE:
        return p.z - p.x;
    case BOTTOM_FACE:
        return p.z + p.y;
    default:
        return p.z - p.y;
    }
}

#endif
