/* What the reader and the writer of well-known binary share. The ISO form is that of OGC Simple
 * Feature Access 1.2.1, part 1; the extended form is PostGIS's. */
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
    SC_WKB_MULTI = 3, /* added to one of those */
    SC_WKB_COLLECTION = 7,

    SC_WKB_ISO_Z = 1000,
    SC_WKB_ISO_M = 2000,

    SC_WKB_HEADER_SIZE = 9 /* byte order, type and count */
};

/* A kind of member is its simple type less one, and the number of its SIMDCLIP_KIND_ bit. */
typedef enum sc_wkb_kind { SC_WKB_POINTS, SC_WKB_LINES, SC_WKB_AREAS, SC_WKB_KINDS } sc_wkb_kind;

#define SC_WKB_EXTENDED_Z 0x80000000U
#define SC_WKB_EXTENDED_M 0x40000000U
#define SC_WKB_EXTENDED_SRID 0x20000000U

/* How a geometry is written, apart from its type. */
typedef struct sc_wkb_form {
    bool big_endian, extended, has_z, has_m, has_srid;
    uint32_t srid;
} sc_wkb_form;

static inline size_t sc_wkb_dimensions(const sc_wkb_form *form) {
    return 2 + (size_t)form->has_z + (size_t)form->has_m;
}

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
