/* Clips a few checked geometries into memory of its own, small enough to stay in cache. */
#ifndef SIMDCLIP_WKB_BATCH_H
#define SIMDCLIP_WKB_BATCH_H

#include <simdclip/simdclip.h>

typedef struct sc_wkb_buffer {
    void *data;
    size_t size;
} sc_wkb_buffer;

/* One geometry of the answer. */
typedef struct sc_wkb_row {
    size_t end, source; /* `end` counts from the batch's first byte */
    uint64_t cell;
    uint8_t flags;
} sc_wkb_row;

/* Starts zeroed, and keeps its memory from one batch to the next. */
typedef struct sc_wkb_batch {
    sc_wkb_buffer bytes, rows;
    size_t byte_count, count, invalid;

    sc_wkb_buffer geometries, line_coordinates, line_offsets;
    sc_wkb_buffer piece_coordinates, piece_offsets, piece_source, piece_flags, piece_cell;
    sc_wkb_buffer piece_order;
} sc_wkb_batch;

/* Replaces the batch's answer with that of geometries [first, end). The window and options have
 * been checked. Fails for want of memory, or as SIMDCLIP_NOT_OFFERED where a count of the answer
 * does not fit in WKB's 32 bits. */
simdclip_status sc_wkb_batch_clip(sc_wkb_batch *batch, const simdclip_window *window,
                                  const simdclip_wkb *input, size_t first, size_t end,
                                  const simdclip_options *options);

void sc_wkb_batch_free(sc_wkb_batch *batch);

#endif
