/* Clips a few checked geometries into memory of its own, small enough to stay in cache. */
#ifndef SIMDCLIP_FEATURES_BATCH_H
#define SIMDCLIP_FEATURES_BATCH_H

#include "members.h"
#include "plain_lines.h"

/* One geometry of the answer. */
typedef struct sc_wkb_row {
    size_t end, source; /* `end` counts from the batch's first byte */
    uint64_t cell;
    uint8_t flags;
} sc_wkb_row;

typedef struct sc_wkb_geometry {
    sc_wkb_form form;
    size_t index;
    uint32_t type;        /* 0 if it is missing */
    const uint8_t *whole; /* a plain line that needs no cut, which is then not among the members */
    size_t size;          /* of that line */
    size_t member_count;  /* those of a kind that is left out too */
    size_t past[SC_WKB_KINDS]; /* where its members of each kind end */
} sc_wkb_geometry;

/* Starts zeroed, and keeps its memory from one batch to the next. */
typedef struct sc_wkb_batch {
    sc_wkb_buffer bytes, rows;
    size_t byte_count, count, invalid;

    /* Neighbouring geometries with the same dimensions are decoded and clipped together. */
    sc_wkb_buffer geometries;
    size_t geometry_count;
    sc_wkb_members members[SC_WKB_KINDS];
    sc_wkb_buffer picks, pick_cells, pick_order; /* the pieces of one geometry */
} sc_wkb_batch;

/* Replaces the batch's answer with that of geometries [first, end). The window and options have
 * been checked. Fails for want of memory, or as SIMDCLIP_NOT_OFFERED where a count of the answer
 * does not fit in WKB's 32 bits. */
simdclip_status sc_wkb_batch_clip(sc_wkb_batch *batch, const simdclip_window *window,
                                  const simdclip_wkb *input, size_t first, size_t end,
                                  const simdclip_options *options);

/* Its last step, which appends the pieces of the members to the answer. */
simdclip_status sc_wkb_encode(sc_wkb_batch *batch, bool has_cells, bool keep_misses);

void sc_wkb_batch_free(sc_wkb_batch *batch);

#endif
