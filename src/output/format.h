/* Which arrays an output has, and what each of them holds, so that one piece of code can grow or
 * copy the output of any call. An output is items on nested levels: the pieces that a call gives,
 * and for areas their parts and rings, and then vertices. output.h numbers the levels and the
 * arrays. */
#ifndef SC_OUTPUT_FORMAT_H
#define SC_OUTPUT_FORMAT_H

#include "output.h"

typedef struct sc_format {
    simdclip_input_kind kind; /* pieces are laid out as inputs are */
    size_t dimensions;
    unsigned optional; /* bit i is set if array i is wanted, for the labels of pieces and for t */
    simdclip_segment_layout segment_layout; /* what the user has asked for */
    /* Whether segments are interleaved in one array. Number i of a row is then of column
     * column_at[i]. */
    bool packed;
    uint8_t column_at[SC_MOST_COLUMNS];
} sc_format;

static inline bool sc_holds_segments(simdclip_input_kind kind) {
    return kind == SIMDCLIP_SEGMENTS_F32 || kind == SIMDCLIP_SEGMENTS_F64 ||
           kind == SIMDCLIP_SEGMENTS_I32;
}

static inline bool sc_holds_polylines(simdclip_input_kind kind) {
    return kind == SIMDCLIP_POLYLINES_F32 || kind == SIMDCLIP_POLYLINES_F64;
}

static inline bool sc_holds_areas(simdclip_input_kind kind) {
    return kind == SIMDCLIP_AREAS_F32 || kind == SIMDCLIP_AREAS_F64;
}

/* The bytes of one coordinate. WKB is not decoded, so there it is 1. */
static inline size_t sc_number_size(simdclip_input_kind kind) {
    const bool is_f64 = kind == SIMDCLIP_SEGMENTS_F64 || kind == SIMDCLIP_POLYLINES_F64 ||
                        kind == SIMDCLIP_AREAS_F64;
    return kind == SIMDCLIP_WKB ? 1 : is_f64 ? 8 : 4;
}

/* The level whose items the array has an element for. The first arrays are numbered as their levels
 * are. */
static inline size_t sc_level_of_array(size_t array) {
    return array <= SC_COORDINATES ? array : SC_PIECES;
}

/* An array of offsets has one element more than its level has items. */
static inline bool sc_is_offsets(size_t array) { return array < SC_COORDINATES; }

/* Gives the bytes of one element of each array, or 0 where the format has no such array. */
void sc_find_element_sizes(const sc_format *format, size_t size[SC_ARRAYS]);

/* The format for a buffer whose pieces will be copied to this output. */
sc_format sc_format_of(const sc_output *output);

#endif
