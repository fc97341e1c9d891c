/* Reads one geometry of well-known binary (WKB), and checks it on the way. The library, the command
 * and the Python package all read WKB through this.
 *
 * However the geometry is nested, it is handed out as a flat sequence of paths. A path is a point,
 * a line, or one ring of a polygon. Nothing is copied or allocated, and every count is compared
 * with the bytes that remain, so any bytes at all are safe to read. */
#ifndef SIMDCLIP_FEATURES_READER_H
#define SIMDCLIP_FEATURES_READER_H

#include "format.h"

/* What is wrong with a geometry, for callers that word their own messages. */
typedef enum sc_wkb_error {
    SC_WKB_NO_ERROR,
    SC_WKB_TRUNCATED,      /* the bytes end early, or a count needs more than remain */
    SC_WKB_UNKNOWN_HEADER, /* a byte order, type or GeoPackage envelope that is not defined */
    SC_WKB_CURVE_OR_SURFACE,
    SC_WKB_MIXED_DIMENSIONS,
    SC_WKB_WRONG_MEMBER, /* such as a line in a MultiPoint */
    SC_WKB_TRAILING_BYTES
} sc_wkb_error;

/* Keep this within 80 bytes. gcc clears a larger struct with a string instruction, whose start-up
 * takes longer than reading a small geometry. */
typedef struct sc_wkb_reader {
    const uint8_t *bytes;
    size_t size, position;
    /* The geometries whose headers are still to come, at all depths together. A collection is
     * followed directly by its members, so this one count does the work of a stack. */
    size_t members_left;
    uint32_t parts_left; /* members still to come in the Multi geometry that is being read */
    uint32_t part_type;  /* the type that those must have */
    uint32_t last_srid;  /* the SRID read most recently, also from a GeoPackage header; or 0 */
    uint32_t rings_left; /* rings still to come in the Polygon that is being read */
    bool rings_big_endian;
    /* Whether a ring has been handed out yet from the current area, which is a MultiPolygon or a
     * Polygon on its own, and from the current part, which is one Polygon. */
    bool in_area, in_part;
    uint8_t error;     /* the sc_wkb_error that goes with `fault` */
    sc_wkb_form form;  /* of the outermost geometry */
    uint32_t type;     /* of the outermost geometry, without the Z and M of its code */
    const char *fault; /* NULL, or a phrase that says what is wrong at `position` */
} sc_wkb_reader;

typedef struct sc_wkb_path {
    sc_wkb_kind kind;
    const uint8_t *vertices; /* unaligned doubles, with the outermost geometry's dimensions */
    size_t vertex_count;
    bool big_endian;
    bool starts_member; /* true for a point, a line, and the first ring of an area */
    bool starts_part;   /* true for the first ring of a Polygon, which is its shell */
} sc_wkb_path;

/* Passes a GeoPackage header, if there is one, and fills in `form` and `type`, or else `fault`.
 * Without a fault, `position` is then where the geometry's own header starts. */
void sc_wkb_start(sc_wkb_reader *reader, const uint8_t *bytes, size_t size);

/* Finds the next path that has vertices. Returns false at the end of the geometry and after an
 * error; `fault` tells the two apart. */
bool sc_wkb_next_path(sc_wkb_reader *reader, sc_wkb_path *path);

#endif
