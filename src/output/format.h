/* Which arrays an output has, and what each of them holds. */
#ifndef SC_OUTPUT_FORMAT_H
#define SC_OUTPUT_FORMAT_H

#include "output.h"

typedef struct sc_format {
    simdclip_input_kind kind;
    size_t dimensions;
    unsigned optional; /* a bit for each wanted array from SC_SOURCE to SC_END_T */
    /* Whether segments are interleaved in one array, and then which column has each place. */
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

/* The bytes of one coordinate. */
static inline size_t sc_number_size(simdclip_input_kind kind) {
    const bool is_f64 = kind == SIMDCLIP_SEGMENTS_F64 || kind == SIMDCLIP_POLYLINES_F64 ||
                        kind == SIMDCLIP_AREAS_F64;
    return kind == SIMDCLIP_WKB ? 1 : is_f64 ? 8 : 4;
}

/* The level whose items the array has an element for. */
static inline size_t sc_level_of_array(size_t array) {
    return array <= SC_COORDINATES ? array : SC_PIECES;
}

/* An array of offsets has one element more than its level has items. */
static inline bool sc_is_offsets(size_t array) { return array < SC_COORDINATES; }

/* The bytes of one element, or 0 if the format has no such array. */
size_t sc_element_size(const sc_format *format, size_t array);

/* The format for a buffer whose pieces will be copied to this output. */
sc_format sc_format_of(const sc_output *output);

#endif
