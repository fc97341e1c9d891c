/* Walks the lines of one WKB geometry, checking it on the way. */
#ifndef SIMDCLIP_WKB_READER_H
#define SIMDCLIP_WKB_READER_H

#include "format.h"

typedef struct sc_wkb_reader {
    const uint8_t *bytes;
    size_t size, position;
    /* Members follow their collection in order, so one count serves any depth with no stack. */
    size_t members_left;
    size_t lines_left; /* of the MultiLineString that is being read */
    sc_wkb_form form;  /* of the outermost geometry */
    const char *fault; /* NULL, or what is wrong at `position` */
} sc_wkb_reader;

typedef struct sc_wkb_line {
    const uint8_t *vertices;
    size_t vertex_count;
    bool big_endian;
} sc_wkb_line;

/* Starts on a geometry of at least one byte, and reads its form. */
sc_wkb_reader sc_wkb_open(const uint8_t *bytes, size_t size);

/* Finds the next line that has vertices. False at the end, and at a fault. */
bool sc_wkb_next_line(sc_wkb_reader *reader, sc_wkb_line *line);

#endif
