/* Clips WKB geometries a few at a time, so that their decoded and clipped forms stay in the cache.
 * Each batch is decoded into points, lines and areas, those are clipped as arrays, and their pieces
 * are encoded again as geometries of the output. */
#ifndef SC_FEATURES_BATCH_H
#define SC_FEATURES_BATCH_H

#include "core/list.h"
#include "members.h"
#include "plain_lines.h"

/* What the threads of a call share. The geometries have been checked. */
typedef struct sc_wkb_input {
    simdclip_wkb wkb;
    unsigned kinds; /* the options of these names */
    bool keep_misses;
} sc_wkb_input;

/* A geometry of the input that is in the batch. */
typedef struct sc_wkb_geometry {
    sc_wkb_form form;
    size_t index;
    uint32_t type;        /* 0 if it is missing */
    bool has_pieces;      /* whether any of them have been written */
    const uint8_t *whole; /* a plain line that needs no cut, which is then not among the members */
    size_t size;          /* of that line */
    size_t member_count;  /* including those of a kind that is left out */
    size_t past[SC_WKB_KINDS]; /* where its members of each kind end */
} sc_wkb_geometry;

typedef struct sc_wkb_batch {
    const sc_wkb_input *input;
    const sc_call *call;
    sc_output *output;
    size_t dimensions; /* of all the members, or 0 while there are none */
    sc_list geometries;
    sc_wkb_members members[SC_WKB_KINDS];
    /* How far encoding has come among the geometries, and among the pieces of each kind. */
    size_t next_geometry, next_piece[SC_WKB_KINDS];
    sc_list picks, pick_cells, pick_order; /* the pieces of one geometry */
} sc_wkb_batch;

/* The `position` and the `clip` of an sc_items, whose input is an sc_wkb_input. */
size_t sc_wkb_position(const void *input, size_t geometry);
bool sc_clip_wkb_range(const void *input, const sc_call *call, size_t first, size_t past,
                       sc_output *output);

/* A batch is the geometries that start within this many bytes. */
enum { SC_WKB_BATCH_BYTES = 64 * 1024 };

/* Appends the pieces so far of the batch's geometries, up to `past`, to the output. It fails the
 * call's task as SIMDCLIP_NOT_OFFERED if a count does not fit the 32 bits that WKB has for it. */
bool sc_wkb_encode(sc_wkb_batch *batch, size_t past);

#endif
