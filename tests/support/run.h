/* Calls the library on buffers that are exactly as large as needed and touch a guard page. */
#ifndef TEST_RUN_H
#define TEST_RUN_H

#include "scene.h"

/* GAPPED is rows with a spare number after each, which must stay as it is. */
typedef enum layout { COLUMNS, ROWS, GAPPED, LAYOUTS } layout;

typedef struct call_style {
    layout layout;
    bool detailed; /* asks for t and the flags */
    bool in_place, masked;
    bool without_t; /* if detailed, asks for the flags alone, and reports t as 0 */
    bool roomy;     /* has a row for each input, and checks that the spare ones stay as they are */
    bool anonymous; /* asks for no source, and reports 0 */
    bool guard_before; /* buffers begin at a guard page, where they otherwise end at one */
    /* If set, the input is an index buffer; GAPPED vertices are then unaligned. */
    size_t index_bytes;
} call_style;

answer run_segments(const scene *s, const answer *input, const simdclip_options *options,
                    call_style style);
answer run_polylines(const scene *s, const answer *input, const simdclip_options *options);
answer run_prepared_polylines(const scene *s, const answer *input, const simdclip_options *options);
answer run_one_by_one(const scene *s, const answer *input, const simdclip_options *options);

/* The next instruction set that runs here, or SIMDCLIP_ISA_AUTO after the last. */
simdclip_isa next_isa(simdclip_isa isa);

/* Each checks every instruction set against the oracle. */
void check_segments(const scene *s, const answer *input, simdclip_options options);
void check_polylines(const scene *s, const answer *input, simdclip_options options);

#endif
