/* The points, the lines or the areas of a few WKB geometries, decoded into the arrays that the
 * polyline and area drivers take, and the pieces that those give back. Each of them is a "member"
 * of its geometry. A point is clipped as a line of no length. */
#ifndef SC_FEATURES_MEMBERS_H
#define SC_FEATURES_MEMBERS_H

#include "dispatch/dispatch.h"
#include "output/buffer.h"
#include "reader.h"

/* It holds pointers into itself, so it must not be copied. */
typedef struct sc_wkb_members {
    sc_wkb_kind kind;
    size_t open_dimensions; /* what the two outputs were opened for, or 0 */
    sc_output given, pieces;
    sc_buffer given_buffer, piece_buffer;
} sc_wkb_members;

/* Whether the option `kinds` lets this kind through. */
static inline bool sc_wkb_wanted(unsigned kinds, sc_wkb_kind kind) {
    return kinds == 0 || kinds >> kind & 1;
}

void sc_wkb_members_init(sc_wkb_members *members, sc_wkb_kind kind, sc_pool *pool);

/* Forgets the members and their pieces, and keeps the memory. */
void sc_wkb_members_clear(sc_wkb_members *members);

/* Adds a point, a line or a ring. All must have the same dimensions. False if memory ran out. */
bool sc_wkb_members_add(sc_wkb_members *members, const sc_call *call, const sc_wkb_path *path,
                        size_t dimensions);

/* False if memory ran out or the call was stopped. */
bool sc_wkb_members_clip(sc_wkb_members *members, const sc_call *call);

void sc_wkb_members_free(sc_wkb_members *members);

#endif
