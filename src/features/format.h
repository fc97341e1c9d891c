/* The constants and byte order of well-known binary (WKB), which its reader and writer share.
 *
 * A geometry starts with one byte for its byte order (0 for big-endian, 1 for little-endian) and a
 * 32-bit type code. The code also says whether vertices have Z and M, in one of two ways. The ISO
 * form (OGC Simple Feature Access 1.2.1, part 1) adds 1000 for Z and 2000 for M. The extended form
 * of PostGIS sets high bits instead, and a third bit says that the code is followed by an SRID,
 * which is the number of a coordinate reference system. */
#ifndef SIMDCLIP_FEATURES_FORMAT_H
#define SIMDCLIP_FEATURES_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    SC_WKB_POINT = 1,
    SC_WKB_LINESTRING = 2,
    SC_WKB_POLYGON = 3,
    SC_WKB_MULTI = 3, /* added to one of the three above, it gives their Multi type */
    SC_WKB_COLLECTION = 7,
    SC_WKB_LAST_TYPE = 17, /* the types after SC_WKB_COLLECTION are curves and surfaces */

    SC_WKB_ISO_Z = 1000,
    SC_WKB_ISO_M = 2000,

    SC_WKB_HEADER_SIZE = 9 /* the bytes of the byte order, the type code and one count */
};

/* What a geometry is made of. Each value is one less than the type code of a Point, LineString or
 * Polygon, and 1 shifted left by it is the matching SIMDCLIP_KIND_ bit. */
typedef enum sc_wkb_kind { SC_WKB_POINTS, SC_WKB_LINES, SC_WKB_AREAS, SC_WKB_KINDS } sc_wkb_kind;

#define SC_WKB_EXTENDED_Z 0x80000000U
#define SC_WKB_EXTENDED_M 0x40000000U
#define SC_WKB_EXTENDED_SRID 0x20000000U

/* All that the header of a geometry says, apart from its type. */
typedef struct sc_wkb_form {
    bool big_endian, extended, has_z, has_m, has_srid;
    uint32_t srid;
} sc_wkb_form;

static inline size_t sc_wkb_dimensions(const sc_wkb_form *form) {
    return 2 + (size_t)form->has_z + (size_t)form->has_m;
}

/* Converts a word between the host's byte order and the given one, in either direction. */
static inline uint32_t sc_wkb_reorder(uint32_t word, bool big_endian) {
    return big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) ? word : __builtin_bswap32(word);
}

/* Copies doubles between the host's byte order and the given one, at any alignment. */
static inline void sc_wkb_copy_doubles(void *to, const void *from, size_t count, bool big_endian) {
    if (big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
        memcpy(to, from, count * sizeof(double));
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, (const uint8_t *)from + i * sizeof bits, sizeof bits);
        bits = __builtin_bswap64(bits);
        memcpy((uint8_t *)to + i * sizeof bits, &bits, sizeof bits);
    }
}

#endif
