/* Chooses how a range of segments is clipped, and takes it through the kernels. There are three
 * ways:
 * - The stream kernel reads and writes the caller's arrays itself. It serves the commonest call.
 * - A block kernel gives each row at most one result, in a "stage" that is then written out.
 * - sc_split_rows serves calls that can give a row several pieces. */
#include "batch.h"

/* Whether the stream kernel can take these columns, and if so where their rows from `first` lie. */
static bool find_plain(const sc_columns *columns, size_t first, sc_plain_columns *plain) {
    for (size_t i = 0; i < 4; i++) {
        if (!columns->at[i]) {
            return false;
        }
        plain->at[i] = (real *)columns->at[i] + first * columns->stride;
    }
    return sc_plain_detect(plain, columns->stride);
}

static bool wants_only_ends(const sc_segment_batch *batch, const sc_output *output) {
    const sc_window *window = &batch->call->window;
    return window->shape == SIMDCLIP_RECT && batch->input.count == 4 && !batch->input.integers &&
           batch->call->algorithm == SIMDCLIP_EXACT && window->keep == SIMDCLIP_KEEP_INSIDE &&
           !window->open && !window->infinite && !sc_output_wants_t(output) && !output->flags &&
           !output->visible;
}

/* Gives rows to the stream kernel, which writes without looking at the capacity, for as long as the
 * output is sure to hold them all. Returns the first row that is left. */
static size_t stream_rows(const sc_segment_batch *batch, size_t first, size_t past,
                          sc_output *output) {
    enum { LEAST_ROOM = 4096, MOST_ROWS = 1 << 20 };
    _Static_assert((size_t)MOST_ROWS <= SC_STREAM_ROWS, "the kernel cannot number more rows");
    while (first < past && sc_task_continues(batch->call->task, 0)) {
        const size_t left = past - first;
        sc_output_reserve(output, (sc_counts){.pieces = left < LEAST_ROOM ? left : LEAST_ROOM});
        const size_t at = output->count.pieces;
        const size_t room = at < output->capacity.pieces ? output->capacity.pieces - at : 0;
        sc_stream stream;
        if ((room < left && room < SC_BLOCK_ROWS) ||
            !find_plain(&batch->input, first - batch->first_row, &stream.from) ||
            !find_plain(&output->columns, at, &stream.to)) {
            break;
        }
        sc_plain_columns final;
        const bool buffered = output->final_columns &&
                              find_plain(output->final_columns, output->final_first + at, &final);
        stream.destination = buffered ? &final : &stream.to;
        stream.count = left < room ? left : room;
        stream.count = stream.count < MOST_ROWS ? stream.count : MOST_ROWS;
        stream.source = output->source ? output->source + at : NULL;
        stream.first_source = first;
        stream.rows = NULL;
        batch->kernels->exact_stream(&batch->call->window.box, &stream);
        sc_task_count(batch->call->task, stream.count);
        output->count.pieces += stream.kept;
        output->invalid += stream.invalid;
        first += stream.count;
    }
    return first;
}

/* Whether the outside can be made by copying rows and writing the cuts over their ends. */
static bool picks_outside(const sc_segment_batch *batch, const sc_output *output) {
    const sc_window *window = &batch->call->window;
    return window->shape == SIMDCLIP_RECT && window->keep == SIMDCLIP_KEEP_OUTSIDE &&
           batch->call->algorithm == SIMDCLIP_EXACT && !window->open && !window->infinite &&
           sc_columns_are_arrays(&output->columns);
}

/* Returns the first row of a block that it could not read or write, or else `past`. */
SC_NO_INLINE size_t clip_blocks(const sc_segment_batch *batch, size_t first, size_t past,
                                sc_output *output) {
    const bool inside_only = batch->call->window.keep == SIMDCLIP_KEEP_INSIDE;
    const bool outside_only = picks_outside(batch, output);
    sc_block block;
    block.dimensions = batch->input.count / 2;
    block.with_t = sc_output_wants_t(output);
    block.detailed = block.with_t || output->flags || !inside_only;
    block.may_leave_whole =
        (inside_only || outside_only) && !batch->call->window.open && !batch->call->window.infinite;
    /* The exact kernel for x and y alone needs the most stack, but leaves the stage's columns for z
     * and w free to hold its input. */
    const bool borrows = batch->input.count == 4 && batch->call->algorithm == SIMDCLIP_EXACT;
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
        if (!SC_TYPED(sc_read_block)(batch, first, output, results, &block, buffer)) {
            break;
        }
        SC_TYPED(sc_fill_stage)(batch, &block, &stage);
        const size_t before = output->count.pieces;
        if (output->visible) {
            SC_TYPED(sc_emit_aligned)(batch, first, &block, &stage, output);
        } else if (inside_only && stage.has_whole) {
            SC_TYPED(sc_emit_picked)(batch, first, &block, &stage, output);
        } else if (inside_only) {
            SC_TYPED(sc_emit_compacted)(batch, first, &stage, output);
        } else if (!outside_only) {
            SC_TYPED(sc_emit_stretches)(batch, first, &block, &stage, output);
        } else if (!SC_TYPED(sc_emit_outside)(batch, first, &block, &stage, output)) {
            break;
        }
        output->invalid += stage.invalid;
        /* The count falls if the pieces so far have gone to a sink. */
        results = output->count.pieces - (before <= output->count.pieces ? before : 0);
        if (!sc_task_continues(batch->call->task, block.count)) {
            return past;
        }
    }
    return first;
}

/* When clip_blocks gives up on a block, that block and a good many after it go a slower way, so
 * that little time is lost if clip_blocks gives up again. This is the row where the slower way
 * ends. */
static size_t end_of_detour(size_t first, size_t past) {
    enum { DETOUR_ROWS = 32 * SC_BLOCK_ROWS };
    return past - first < DETOUR_ROWS ? past : first + DETOUR_ROWS;
}

static bool clip_outside(const sc_segment_batch *batch, size_t first, size_t past,
                         sc_output *output) {
    bool done = true;
    while (done && first < past && (first = clip_blocks(batch, first, past, output)) < past) {
        done = SC_TYPED(sc_split_rows)(batch, first, end_of_detour(first, past), output);
        first = end_of_detour(first, past);
    }
    return done;
}

#if SC_BITS == 32
/* f32 holds every integer below 2^24, and every value halfway between two integers in a window for
 * which sc_halves_are_true_in. Rounding keeps order, so a rounded cut is on its true side of each
 * such value unless it equals one. round_to_integers decides those cases exactly. */
size_t sc_clip_small_integers(const sc_segment_batch *batch, size_t first, size_t past,
                              sc_output *output) {
    sc_segment_batch narrow = *batch;
    narrow.kernels = sc_kernels_for_f32(batch->call->isa);
    return clip_blocks(&narrow, first, past, output);
}
#else
static void clip_integers(const sc_segment_batch *batch, size_t first, size_t past,
                          sc_output *output) {
    while ((first = sc_clip_small_integers(batch, first, past, output)) < past) {
        first = clip_blocks(batch, first, end_of_detour(first, past), output);
    }
}
#endif

/* The outside can be two pieces of a row, and open edges must tell a touch from a crossing. A stage
 * does neither by itself, so sc_split_rows is faster wherever it has a vector kernel. */
static bool is_better_split(const sc_segment_batch *batch, const sc_output *output) {
    const sc_window *window = &batch->call->window;
    const bool in_vectors = window->shape == SIMDCLIP_POLYGON
                                ? window->polygon->few.count > 0
                                : !batch->input.integers || sc_halves_are_true_in(&window->box);
    return in_vectors && batch->call->algorithm == SIMDCLIP_EXACT && !window->infinite &&
           !output->visible && (window->keep != SIMDCLIP_KEEP_INSIDE || window->open);
}

bool SC_TYPED(sc_clip_rows)(const sc_segment_batch *batch, size_t first, size_t past,
                            sc_output *output) {
    if (batch->indexed) {
        return SC_TYPED(sc_clip_indexed_rows)(batch, first, past, output);
    }
    if (batch->call->algorithm != SIMDCLIP_EXACT && !sc_window_is_convex(&batch->call->window)) {
        return SC_TYPED(sc_clip_rows_by_convex_parts)(batch, first, past, output);
    }
    if (picks_outside(batch, output) && past - first >= SC_SPLIT_ROWS) {
        return clip_outside(batch, first, past, output);
    }
    if (!sc_window_is_convex(&batch->call->window) || is_better_split(batch, output)) {
        return SC_TYPED(sc_split_rows)(batch, first, past, output);
    }
#if SC_BITS == 64
    if (batch->input.integers && !sc_output_wants_t(output) &&
        sc_halves_are_true_in(&batch->call->window.box)) {
        clip_integers(batch, first, past, output);
        return true;
    }
#endif
    if (wants_only_ends(batch, output)) {
        first = stream_rows(batch, first, past, output);
    }
    if (first < past) {
        clip_blocks(batch, first, past, output);
    }
    return true;
}
