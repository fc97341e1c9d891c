/* Takes a range of segments through the kernels, block by block. */
#include "batch.h"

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

/* Whether the outside is cut from copies of the rows, for as long as no row needs more care. */
static bool picks_outside(const sc_segment_batch *batch, const sc_segment_sink *sink) {
    const sc_window *window = &batch->call.window;
    return window->shape == SIMDCLIP_RECT && window->keep == SIMDCLIP_KEEP_OUTSIDE &&
           batch->call.algorithm == SIMDCLIP_EXACT && !window->open && !window->infinite &&
           sc_columns_are_arrays(&sink->columns);
}

/* Returns the first row of a block that it could not read or write, or else `past`. */
SC_NO_INLINE size_t clip_blocks(const sc_segment_batch *batch, size_t first, size_t past,
                                sc_segment_sink *sink) {
    const bool inside_only = batch->call.window.keep == SIMDCLIP_KEEP_INSIDE;
    const bool outside_only = picks_outside(batch, sink);
    sc_block block;
    block.dimensions = batch->input.count / 2;
    block.with_t = sink->t0 || sink->t1;
    block.detailed = block.with_t || sink->flags || !inside_only;
    block.may_leave_whole =
        (inside_only || outside_only) && !batch->call.window.open && !batch->call.window.infinite;
    /* The exact kernel for x and y alone needs the most stack, but leaves the stage's columns for z
     * and w free to hold its input. */
    const bool borrows = batch->input.count == 4 && batch->call.algorithm == SIMDCLIP_EXACT;
    _Alignas(64) real own[borrows ? 1 : batch->input.count * SC_COLUMN_ROWS];
    sc_stage stage;
    sc_block_column *buffer = borrows ? stage.column + SC_Z0 : (sc_block_column *)own;
    /* Kernels prefetch past the rows in use. In a page that was never written, each such prefetch
     * would cost a walk of the page table. */
    for (size_t column = 0; column < SC_COLUMNS; column++) {
        stage.column[column][0] = 0;
    }
    stage.count = 0;
    for (size_t results = 0; first < past; first += block.count) {
        block.count = past - first < SC_BLOCK_ROWS ? past - first : SC_BLOCK_ROWS;
        block.expected = stage.count;
        if (!SC_TYPED(sc_read_block)(batch, first, sink, results, &block, buffer)) {
            break;
        }
        SC_TYPED(sc_fill_stage)(batch, &block, &stage);
        const size_t before = sink->count;
        if (sink->visible) {
            SC_TYPED(sc_emit_aligned)(batch, first, &block, &stage, sink);
        } else if (inside_only && stage.has_whole) {
            SC_TYPED(sc_emit_picked)(batch, first, &block, &stage, sink);
        } else if (inside_only) {
            SC_TYPED(sc_emit_compacted)(batch, first, &stage, sink);
        } else if (!outside_only) {
            SC_TYPED(sc_emit_stretches)(batch, first, &block, &stage, sink);
        } else if (!SC_TYPED(sc_emit_outside)(batch, first, &block, &stage, sink)) {
            break;
        }
        sink->invalid += stage.invalid;
        results = sink->count - before;
    }
    return first;
}

/* Rows that clip_blocks gives up on go another way, with a good many after them, so that trying
 * again costs little. */
static size_t end_of_detour(size_t first, size_t past) {
    enum { DETOUR_ROWS = 32 * SC_BLOCK_ROWS };
    return past - first < DETOUR_ROWS ? past : first + DETOUR_ROWS;
}

static bool clip_outside(const sc_segment_batch *batch, size_t first, size_t past,
                         sc_segment_sink *sink) {
    bool done = true;
    while (done && (first = clip_blocks(batch, first, past, sink)) < past) {
        done = SC_TYPED(sc_split_rows)(batch, first, end_of_detour(first, past), sink);
        first = end_of_detour(first, past);
    }
    return done;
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
static void clip_integers(const sc_segment_batch *batch, size_t first, size_t past,
                          sc_segment_sink *sink) {
    while ((first = sc_clip_small_integers(batch, first, past, sink)) < past) {
        first = clip_blocks(batch, first, end_of_detour(first, past), sink);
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
    if (picks_outside(batch, sink) && past - first >= SC_SPLIT_ROWS) {
        return clip_outside(batch, first, past, sink);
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
