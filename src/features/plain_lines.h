/* A shortcut for the commonest WKB geometry, the "plain line": a LineString of x and y in the
 * host's byte order. Most of those lie clear of a rectangle's boundary, and are copied or passed
 * over without being decoded.
 */
#ifndef SIMDCLIP_FEATURES_PLAIN_LINES_H
#define SIMDCLIP_FEATURES_PLAIN_LINES_H

#include <simdclip/simdclip.h>

#include "format.h"
#include "geometry/box.h"

#define SC_WKB_PLAIN_FORM ((sc_wkb_form){.big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__})

/* Whether the bytes are such a line, well formed and of at least two vertices. */
static inline bool sc_wkb_is_plain_line(const uint8_t *bytes, size_t size) {
    enum { VERTEX_SIZE = 2 * sizeof(double) };
    uint32_t type_and_count[2];
    if (size < SC_WKB_HEADER_SIZE + 2 * VERTEX_SIZE) {
        return false;
    }
    memcpy(type_and_count, bytes + 1, sizeof type_and_count);
    return bytes[0] == !SC_WKB_PLAIN_FORM.big_endian && type_and_count[0] == SC_WKB_LINESTRING &&
           (uint64_t)type_and_count[1] * VERTEX_SIZE == size - SC_WKB_HEADER_SIZE;
}

typedef enum sc_wkb_shortcut { SC_WKB_UNDECIDED, SC_WKB_WHOLE, SC_WKB_DROPPED } sc_wkb_shortcut;

/* What keeping the inside of the rectangle does to a plain line. `isa` must not be
 * SIMDCLIP_ISA_AUTO. */
sc_wkb_shortcut sc_wkb_shortcut_for_line(const uint8_t *bytes, size_t size, const sc_box *rectangle,
                                         simdclip_isa isa);

#endif
