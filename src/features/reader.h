/* Walks the points, lines and rings of one WKB geometry, checking it on the way. */
#ifndef SIMDCLIP_FEATURES_READER_H
#define SIMDCLIP_FEATURES_READER_H

#include "format.h"

typedef struct sc_wkb_reader {
    const uint8_t *bytes;
    size_t size, position;
    /* Members follow their collection in order, so one count serves any depth with no stack. */
    size_t members_left;
    size_t parts_left; /* of the Multi geometry that is being read */
    uint32_t part_type;
    size_t rings_left; /* of the Polygon that is being read */
    bool rings_big_endian;
    bool in_area, in_part; /* whether a ring of the current one has been given out */
    sc_wkb_form form;      /* of the outermost geometry */
    uint32_t type;         /* likewise */
    const char *fault;     /* NULL, or what is wrong at `position` */
} sc_wkb_reader;

typedef struct sc_wkb_path {
    sc_wkb_kind kind;
    const uint8_t *vertices;
    size_t vertex_count;
    bool big_endian;
    bool starts_member; /* false for the later rings of a Polygon or MultiPolygon */
    bool starts_part;   /* of a ring: whether it is a shell */
} sc_wkb_path;

/* Starts on a geometry of at least one byte, and reads its form. */
sc_wkb_reader sc_wkb_open(const uint8_t *bytes, size_t size);

/* Finds the next path that has vertices. False at the end, and at a fault. */
bool sc_wkb_next_path(sc_wkb_reader *reader, sc_wkb_path *path);

#endif
