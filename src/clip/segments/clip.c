/* Takes a range of segments through the kernels, block by block. */
#include "batch.h"

#include <string.h>

/* Whether the columns are plain, and if so where their rows from `first` lie. */
static bool find_plain(const sc_columns *columns, size_t first, sc_plain_columns *plain) {
    for (size_t i = 0; i < 4; i++) {
        if (!columns->at[i]) {
            return false;
        }
        plain->at[i] = (real *)columns->at[i] + first * columns->stride;
    }
    return sc_plain_detect(plain, columns->stride);
}

static bool wants_only_ends(const sc_segment_batch *batch, const sc_segment_sink *sink) {
    const sc_window *window = &batch->call.window;
    return window->shape == SIMDCLIP_RECT && batch->input.count == 4 && !batch->input.integers &&
           batch->call.algorithm == SIMDCLIP_EXACT && window->keep == SIMDCLIP_KEEP_INSIDE &&
           !window->open && !window->infinite && !sink->t0 && !sink->t1 && !sink->flags &&
           !sink->visible;
}

/* Streams rows for as long as the sink is sure to hold them, and returns the first one left. */
static size_t stream_rows(const sc_segment_batch *batch, size_t first, size_t past,
                          sc_segment_sink *sink) {
    while (first < past && sink->count < sink->capacity) {
        const size_t room = sink->capacity - sink->count, left = past - first;
        sc_stream stream;
        if ((room < left && room < SC_BLOCK_ROWS) ||
            !find_plain(&batch->input, first, &stream.from) ||
            !find_plain(&sink->columns, sink->count, &stream.to)) {
            break;
        }
        sc_plain_columns final;
        const bool buffered =
            sink->final_columns &&
            find_plain(sink->final_columns, sink->final_first + sink->count, &final);
        stream.destination = buffered ? &final : &stream.to;
        stream.count = left < room ? left : room;
        stream.count = stream.count < SC_STREAM_ROWS ? stream.count : SC_STREAM_ROWS;
        stream.source = sink->source ? sink->source + sink->count : NULL;
        stream.first_source = first;
        stream.rows = NULL;
        batch->kernels->exact_stream(&batch->call.window.box, &stream);
        sink->count += stream.kept;
        sink->invalid += stream.invalid;
        first += stream.count;
    }
    return first;
}

/* Returns the first row that it could not read, or `past`. */
SC_NO_INLINE size_t clip_blocks(const sc_segment_batch *batch, size_t first, size_t past,
                                sc_segment_sink *sink) {
    const bool inside_only = batch->call.window.keep == SIMDCLIP_KEEP_INSIDE;
    sc_block block;
    block.dimensions = batch->input.count / 2;
    block.with_t = sink->t0 || sink->t1;
    block.detailed = block.with_t || sink->flags || !inside_only;
    /* The exact kernel for x and y alone needs the most stack, but leaves the stage's columns for z
     * and w free to hold its input. */
    const bool borrows = batch->input.count == 4 && batch->call.algorithm == SIMDCLIP_EXACT;
    _Alignas(64) real own[borrows ? 1 : batch->input.count * SC_COLUMN_ROWS];
    sc_stage stage;
    sc_block_column *buffer = borrows ? stage.column + SC_Z0 : (sc_block_column *)own;
    stage.count = 0;
    for (; first < past; first += block.count) {
        block.count = past - first < SC_BLOCK_ROWS ? past - first : SC_BLOCK_ROWS;
        if (!SC_TYPED(sc_read_block)(batch, first, sink, stage.count, &block, buffer)) {
            break;
        }
        uint8_t *mask = sink->visible ? memset(sink->visible + first, 0, block.count) : NULL;
        block.inside = batch->call.window.open ? NULL : mask;
        SC_TYPED(sc_fill_stage)(batch, &block, &stage);
        sink->invalid += stage.invalid;
        if (sink->visible) {
            SC_TYPED(sc_emit_aligned)(batch, first, &block, &stage, sink);
        } else if (inside_only) {
            SC_TYPED(sc_emit_compacted)(batch, first, &stage, sink);
        } else {
            SC_TYPED(sc_emit_stretches)(batch, first, &block, &stage, sink);
        }
    }
    return first;
}

#if SC_BITS == 32
/* f32 holds every integer below 2^24, and every half in a window that sc_halves_are_true_in.
 * Rounding keeps order, so a cut is on its true side of each half unless it comes out as one, and
 * round_to_integers then decides. */
size_t sc_clip_small_integers(const sc_segment_batch *batch, size_t first, size_t past,
                              sc_segment_sink *sink) {
    sc_segment_batch narrow = *batch;
    narrow.kernels = sc_kernels_for_f32(batch->call.isa);
    return clip_blocks(&narrow, first, past, sink);
}
#else
/* Larger integers are taken a good many at a time, so that trying f32 again costs little. */
static void clip_integers(const sc_segment_batch *batch, size_t first, size_t past,
                          sc_segment_sink *sink) {
    enum { LARGE_ROWS = 32 * SC_BLOCK_ROWS };
    while ((first = sc_clip_small_integers(batch, first, past, sink)) < past) {
        first =
            clip_blocks(batch, first, past - first < LARGE_ROWS ? past : first + LARGE_ROWS, sink);
    }
}
#endif

/* A stage holds one result for each row, and knows nothing of touches. So splitting is the way for
 * the outside and for open edges, wherever a kernel splits by this window in vectors. */
static bool is_better_split(const sc_segment_batch *batch, const sc_segment_sink *sink) {
    const sc_window *window = &batch->call.window;
    const bool in_vectors = window->shape == SIMDCLIP_POLYGON
                                ? window->polygon->few.count > 0
                                : !batch->input.integers || sc_halves_are_true_in(&window->box);
    return in_vectors && batch->call.algorithm == SIMDCLIP_EXACT && !window->infinite &&
           !sink->visible && (window->keep != SIMDCLIP_KEEP_INSIDE || window->open);
}

bool SC_TYPED(sc_clip_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                            sc_segment_sink *sink) {
    if (batch->input.indexed) {
        return SC_TYPED(sc_clip_indexed_rows)(batch, first, past, sink);
    }
    if (batch->call.algorithm != SIMDCLIP_EXACT && !sc_window_is_convex(&batch->call.window)) {
        return SC_TYPED(sc_clip_rows_by_convex_parts)(batch, first, past, sink);
    }
    if (!sc_window_is_convex(&batch->call.window) || is_better_split(batch, sink)) {
        return SC_TYPED(sc_split_rows)(batch, first, past, sink);
    }
#if SC_BITS == 64
    if (batch->input.integers && !sink->t0 && !sink->t1 &&
        sc_halves_are_true_in(&batch->call.window.box)) {
        clip_integers(batch, first, past, sink);
        return true;
    }
#endif
    if (wants_only_ends(batch, sink)) {
        first = stream_rows(batch, first, past, sink);
    }
    if (first < past) {
        clip_blocks(batch, first, past, sink);
    }
    return true;
}
