/* The members of one kind from a few geometries, as the array calls take them, and their pieces. */
#ifndef SIMDCLIP_FEATURES_MEMBERS_H
#define SIMDCLIP_FEATURES_MEMBERS_H

#include <simdclip/simdclip.h>

#include "reader.h"

typedef struct sc_wkb_buffer {
    void *data;
    size_t size;
} sc_wkb_buffer;

bool sc_wkb_grow(sc_wkb_buffer *buffer, size_t count, size_t item_size);

/* Makes room for `count` items, keeping those that are there. False if memory ran out. */
static inline bool sc_wkb_reserve(sc_wkb_buffer *buffer, size_t count, size_t item_size) {
    size_t size;
    return (!__builtin_mul_overflow(count, item_size, &size) && size <= buffer->size) ||
           sc_wkb_grow(buffer, count, item_size);
}

/* Offsets nest in this order. Points and lines have only paths; a point is a line of no length. */
enum { SC_WKB_PATHS, SC_WKB_PARTS, SC_WKB_WHOLE_AREAS, SC_WKB_LEVELS };

typedef struct sc_wkb_arrays {
    sc_wkb_buffer coordinates, offsets[SC_WKB_LEVELS];
    size_t vertex_count, count[SC_WKB_LEVELS];
} sc_wkb_arrays;

/* Starts zeroed, and keeps its memory when it is cleared. */
typedef struct sc_wkb_members {
    sc_wkb_kind kind;
    size_t dimensions;
    sc_wkb_arrays given, pieces;
    sc_wkb_buffer source, flags, cell; /* of each piece */
} sc_wkb_members;

/* How many members, or pieces, the arrays hold. */
static inline size_t sc_wkb_count(const sc_wkb_arrays *arrays, sc_wkb_kind kind) {
    return arrays->count[kind == SC_WKB_AREAS ? SC_WKB_WHOLE_AREAS : SC_WKB_PATHS];
}

static inline bool sc_wkb_wanted(const simdclip_options *options, sc_wkb_kind kind) {
    return options->kinds == 0 || options->kinds >> kind & 1;
}

void sc_wkb_members_clear(sc_wkb_members *members, sc_wkb_kind kind, size_t dimensions);

/* False if memory ran out. */
bool sc_wkb_members_add(sc_wkb_members *members, const sc_wkb_path *path);

simdclip_status sc_wkb_members_clip(sc_wkb_members *members, const simdclip_window *window,
                                    const simdclip_options *options, simdclip_result *result);

void sc_wkb_members_free(sc_wkb_members *members);

#endif
