/* The exact SIMD clip of plain segments to a rectangle, from the caller's input arrays straight to
 * the output. A plain segment has only x and y, and only its clipped ends are wanted. A row is one
 * segment.
 *
 * Each step "screens" a few hundred rows, which drops the sure misses and queues the rest, and then
 * cuts as many full vectors as the queue has. Earlier steps choose between two shortcuts: while
 * nothing misses, the screen is skipped, and while most rows are inside, only the others are
 * cut. */
#include "stream_cuts.h"

/* Queues the rows that may meet the box. Unless `careful`, it uses a faster test, and returns false
 * with nothing queued if a value is not finite. */
SC_INLINE bool screen_as(const vbox *given_box, const sc_stream *stream, size_t first, size_t past,
                         bool packed, bool numbered, bool careful, queue *q) {
    const vbox box = *given_box;
    const sc_plain_columns from = hold_columns(&stream->from, packed);
    vreal numbers = v_lane_numbers() + (real)(int)first, zero_if_finite = v_zero();
    size_t count = q->count;
    for (size_t row = first; row < past; row += SC_MAX_LANES) {
        prefetch_rows(&from, row, INPUT_LEAD);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < SC_MAX_LANES; lane += LANES, numbers += (real)LANES) {
            const vsegment segment = load_rows(&from, row + lane);
            const vmask keep = careful ? may_meet(&box, &segment, false)
                                       : may_meet_if_finite(&box, &segment, &zero_if_finite);
            count = enqueue(q, count, &segment, numbered ? &numbers : NULL, keep);
        }
    }
    if (m_any(v_differ(zero_if_finite, v_zero()))) {
        return false;
    }
    q->count = count;
    return true;
}

/* Takes a multiple of SC_MAX_LANES rows. */
SC_NO_INLINE void screen_rows(const vbox *box, const sc_stream *stream, size_t first, size_t past,
                              queue *q) {
    SC_ASSERT((past - first) % SC_MAX_LANES == 0 && past <= stream->count);
    const bool packed = stream->from.packed;
    const bool done = stream->source ? screen_as(box, stream, first, past, packed, true, false, q)
                      : packed       ? screen_as(box, stream, first, past, true, false, false, q)
                                     : screen_as(box, stream, first, past, false, false, false, q);
    if (!done) {
        screen_as(box, stream, first, past, packed, true, true, q);
    }
}

static void screen_last_rows(const vbox *box, const sc_stream *stream, size_t first, queue *q) {
    real padded[4][SC_MAX_LANES] = {0};
    const sc_plain_columns columns = {{padded[0], padded[1], padded[2], padded[3]}, false};
    const size_t count = stream->count - first;
    for (size_t row = 0; row < count; row++) {
        sc_plain_copy(&stream->from, first + row, &columns, row);
    }
    for (size_t row = 0; row < count; row += LANES) {
        const vsegment segment = load_rows(&columns, row);
        const vreal numbers = v_lane_numbers() + (real)(int)(first + row);
        q->count = enqueue(q, q->count, &segment, &numbers,
                           m_and(lanes_within(row, count), may_meet(box, &segment, false)));
    }
}

/* Copies of the queue's rows that are not wholly inside, with the index of each in the queue. */
enum { MOST_CROSSERS = STEP_ROWS / 2 };
typedef struct crossers {
    _Alignas(64) real column[4][MOST_CROSSERS + SC_MAX_LANES];
    real place[MOST_CROSSERS + SC_MAX_LANES];
    size_t count;
} crossers;

SC_INLINE sc_plain_columns columns_of(crossers *c) {
    return (sc_plain_columns){{c->column[0], c->column[1], c->column[2], c->column[3]}, false};
}

/* Looks at the queue's first `count` rows. False if more than half of them cross. */
static bool list_crossers(const vbox *given_box, const queue *q, size_t count, crossers *c) {
    SC_ASSERT(count / 2 <= MOST_CROSSERS);
    const vbox box = *given_box;
    const sc_plain_columns from = hold_columns(&q->columns, false), to = columns_of(c);
    vreal places = v_lane_numbers();
    size_t found = 0;
    for (size_t row = 0; row < count && found <= count / 2; row += LANES, places += (real)LANES) {
        const vsegment segment = load_rows(&from, row);
        const vmask crosses = m_not(box_contains(&box, &segment));
        const vpacking packing = m_packing(crosses);
        store_kept_rows(&to, found, &segment, packing);
        v_store(c->place + found, v_pack(packing, places));
        found += m_count(crosses);
    }
    c->count = found;
    return found <= count / 2;
}

/* Cuts the listed rows where they stand in the queue. False, with it unchanged, if one misses. */
static bool cut_crossers(const vbox *box, crossers *c, queue *q) {
    const size_t count = c->count;
    if (count == 0) {
        return true;
    }
    const sc_plain_columns columns = columns_of(c);
    SC_ASSERT(count <= MOST_CROSSERS);
    pad_rows(&columns, count);
    sc_stream sink = {.to = columns, .destination = &columns};
    SC_KERNEL(exact_cut_rows)(box, &(row_range){&columns, NULL, 0, count}, &sink);
    for (size_t row = 0; sink.kept == count && row < count; row++) {
        const size_t place = (unsigned)(int)c->place[row];
#pragma GCC unroll 4
        for (size_t column = 0; column < 4; column++) {
            q->column[column][place] = c->column[column][row];
        }
    }
    return sink.kept == count;
}

static void copy_vectors(row_range *from, sc_stream *stream) {
    const sc_plain_columns in = hold_columns(from->columns, false);
    const sc_plain_columns out = hold_columns(&stream->to, stream->to.packed);
    const sc_plain_columns destination =
        hold_columns(stream->destination, stream->destination->packed);
    const size_t count = from->past, kept = stream->kept;
    for (size_t row = 0; row < count; row += LANES) {
        const vsegment segment = load_rows(&in, row);
        prefetch_rows(&destination, kept + row, OUTPUT_LEAD);
        store_rows(&out, kept + row, &segment);
    }
    count_results(from, count, stream);
}

/* Clips the queue's full vectors to the output. With `list`, it first tries to cut only the rows
 * that are not inside, and returns whether those were few enough for that. */
static bool drain_vectors(const vbox *box, queue *q, bool list, sc_stream *stream) {
    const size_t ready = q->count - q->count % LANES;
    row_range from = {&q->columns, q->number, 0, ready};
    bool few_cross = false;
    if (list) {
        crossers listed;
        few_cross = list_crossers(box, q, ready, &listed);
        if (few_cross && cut_crossers(box, &listed, q)) {
            copy_vectors(&from, stream);
        }
    }
    if (from.next < ready) {
        SC_KERNEL(exact_cut_rows)(box, &from, stream);
    }
#pragma GCC unroll 4
    for (size_t column = 0; column < 4; column++) {
        v_store(q->column[column], v_load(q->column[column] + ready));
    }
    v_store(q->number, v_load(q->number + ready));
    q->count -= ready;
    return few_cross;
}

/* Clips all of a short queue, and writes no further than the last result. */
static void drain_rows(const vbox *box, queue *q, sc_stream *stream) {
    if (q->count == 0) {
        return;
    }
    SC_ASSERT(q->count + LANES <= QUEUE_ROWS);
    pad_rows(&q->columns, q->count);
    sc_stream sink = {.to = hold_columns(&q->columns, false),
                      .destination = &q->columns,
                      .source = stream->source ? stream->source + stream->kept : NULL,
                      .first_source = stream->first_source};
    SC_KERNEL(exact_cut_rows)(box, &(row_range){&q->columns, q->number, 0, q->count}, &sink);
    for (size_t row = 0; row < sink.kept; row++) {
        sc_plain_copy(&sink.to, row, &stream->to, stream->kept + row);
    }
    stream->kept += sink.kept;
    stream->invalid += sink.invalid;
    q->count = 0;
}

SC_NO_INLINE void clip_steps(const vbox *box, size_t count, queue *q, sc_stream *stream) {
    enum { STEPS_BETWEEN_TRIALS = 32 };
    size_t steps_to_trial = 0;
    bool all_visible = false;
    for (size_t first = 0, past; first < count; first = past) {
        past = first + STEP_ROWS < count ? first + STEP_ROWS : count;
        const size_t all_kept = stream->kept + q->count + (past - first);
        if (all_visible && steps_to_trial) {
            drain_rows(box, q, stream);
            SC_KERNEL(exact_cut_rows)(box, &(row_range){&stream->from, NULL, first, past}, stream);
            steps_to_trial--;
        } else {
            screen_rows(box, stream, first, past, q);
            const bool few_cross = drain_vectors(box, q, steps_to_trial == 0, stream);
            steps_to_trial =
                few_cross ? 0 : (steps_to_trial ? steps_to_trial : STEPS_BETWEEN_TRIALS) - 1;
        }
        all_visible = stream->kept + q->count == all_kept;
    }
}

/* Up to this many rows are cut in one go, as the last rows of a longer call are. */
enum { SHORT_CALL_ROWS = 16 };

void SC_KERNEL(exact_stream)(const sc_box *bounds, sc_stream *stream) {
    SC_ASSERT(stream->count <= SC_STREAM_ROWS);
    const vbox box = splat_box(bounds);
    const size_t whole = stream->count - stream->count % SC_MAX_LANES;
    queue q;
    open_queue(&q);
    stream->kept = stream->invalid = 0;
    if (whole > SHORT_CALL_ROWS) {
        clip_steps(&box, whole, &q, stream);
    } else if (whole) {
        screen_rows(&box, stream, 0, whole, &q);
    }
    if (whole < stream->count) {
        screen_last_rows(&box, stream, whole, &q);
    }
    drain_rows(&box, &q, stream);
}
