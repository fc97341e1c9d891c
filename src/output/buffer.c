/* Grows the arrays of an output that the library owns. If it has a sink, which takes pieces in
 * batches, the arrays grow only to the size of a batch, and are then "drained": handed over and
 * emptied. */
#include "buffer.h"

#include <string.h>

/* The room that a new buffer starts with, on each level. */
enum { FIRST_ITEMS = 64 };

/* A batch for a sink stays within a level 2 cache. Drivers ask for at most half as many pieces at
 * once, so a batch is always within SIMDCLIP_MAX_BATCH. */
enum { BATCH_PIECES = 8192 };

static size_t batch_limit(const sc_format *format, size_t level) {
    return level == SC_PIECES ? BATCH_PIECES
                              : SIMDCLIP_MAX_BATCH * (format->kind == SIMDCLIP_WKB ? 16 : 1);
}

static bool resize(sc_buffer *buffer, size_t array, size_t bytes) {
    if (bytes == buffer->bytes[array]) {
        return true;
    }
    void *memory = buffer->allocator.reallocate(buffer->allocator.context, buffer->array[array],
                                                buffer->bytes[array], bytes);
    if (bytes > 0 && !memory) {
        return false;
    }
    buffer->array[array] = bytes > 0 ? memory : NULL;
    buffer->bytes[array] = bytes;
    return true;
}

static void point_at_columns(const sc_buffer *buffer, sc_columns *columns) {
    const sc_format *format = &buffer->format;
    char *const rows = buffer->array[SC_FIRST_COLUMN];
    columns->count = 2 * format->dimensions;
    columns->stride = format->packed ? columns->count : 1;
    columns->integers = format->kind == SIMDCLIP_SEGMENTS_I32;
    columns->rows = format->packed && !columns->integers ? rows : NULL;
    memcpy(columns->column_at, format->column_at, sizeof columns->column_at);
    for (size_t i = 0; i < columns->count; i++) {
        if (format->packed) {
            columns->at[format->column_at[i]] = rows + i * sc_number_size(format->kind);
        } else {
            columns->at[i] = buffer->array[SC_FIRST_COLUMN + i];
        }
    }
}

static void point_at_arrays(sc_output *output) {
    const sc_buffer *buffer = output->buffer;
    for (size_t array = 0; array < SC_FIRST_COLUMN; array++) {
        output->array[array] = buffer->element_size[array] ? buffer->array[array] : NULL;
    }
    if (sc_holds_segments(output->kind)) {
        point_at_columns(buffer, &output->columns);
    }
}

/* Makes each array hold what is needed, and sets the capacities to what they then hold. An array
 * at least doubles, so that the copying costs a constant amount for each element. */
static bool grow(sc_output *output, const sc_counts *needed) {
    sc_buffer *buffer = output->buffer;
    sc_counts capacity = {{SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX}};
    bool grown = true;
    for (size_t array = 0; grown && array < SC_ARRAYS; array++) {
        const size_t size = buffer->element_size[array], extra = sc_is_offsets(array);
        const size_t level = sc_level_of_array(array), wanted = needed->of[level] + extra;
        if (size == 0) {
            continue;
        }
        size_t held = buffer->bytes[array] / size;
        if (held < wanted) {
            held = wanted > 2 * held ? wanted : 2 * held;
            grown = held < SIZE_MAX / 2 / size && resize(buffer, array, held * size);
        }
        capacity.of[level] = held - extra < capacity.of[level] ? held - extra : capacity.of[level];
    }
    for (size_t level = 0; level < SC_LEVELS; level++) {
        /* A long piece may raise a batch's limit, by enough that it need not ask again soon. */
        const size_t usual = batch_limit(&buffer->format, level);
        const size_t limit = needed->of[level] <= usual ? usual : 2 * needed->of[level];
        const bool is_limited = buffer->sink && capacity.of[level] > limit;
        output->capacity.of[level] = !grown ? 0 : is_limited ? limit : capacity.of[level];
    }
    if (!grown) {
        return sc_task_fail(output->task, SIMDCLIP_OUT_OF_MEMORY);
    }
    point_at_arrays(output);
    return true;
}

bool sc_buffer_attach(sc_output *output) {
    output->count = output->buffer->drained = (sc_counts){0};
    output->invalid = 0;
    sc_find_element_sizes(&output->buffer->format, output->buffer->element_size);
    return grow(output, &(sc_counts){{FIRST_ITEMS, FIRST_ITEMS, FIRST_ITEMS, FIRST_ITEMS}});
}

bool sc_buffer_hand_over(sc_buffer *buffer, const sc_output *batch) {
    sc_counts_add(&buffer->drained, batch->count);
    return buffer->sink(buffer->sink_context, batch);
}

bool sc_buffer_drain(sc_output *output) {
    /* Some loops go on after a list has failed to grow, and what they write is then wrong. */
    if (output->task->pool && output->task->pool->was_refused) {
        return sc_task_fail(output->task, SIMDCLIP_OUT_OF_MEMORY);
    }
    /* A long piece may have raised the capacities, and the next batch must not inherit those. */
    for (size_t level = 0; level < SC_LEVELS; level++) {
        const size_t limit = batch_limit(&output->buffer->format, level);
        output->capacity.of[level] =
            output->capacity.of[level] < limit ? output->capacity.of[level] : limit;
    }
    if (output->count.pieces == 0) {
        return true;
    }
    /* The vertices of a polyline's open piece are not part of the batch, and move to the front. */
    size_t open = 0;
    if (sc_holds_polylines(output->kind)) {
        open = output->count.vertices - (size_t)output->offsets[output->count.pieces];
        output->count.vertices -= open;
    }
    const bool goes_on = sc_buffer_hand_over(output->buffer, output);
    if (open > 0) {
        const size_t size = output->buffer->element_size[SC_COORDINATES];
        memmove(output->coordinates, (char *)output->coordinates + output->count.vertices * size,
                open * size);
    }
    output->count = (sc_counts){.vertices = open};
    return goes_on || sc_task_fail(output->task, SIMDCLIP_STOPPED);
}

static sc_counts total_with(const sc_output *output, const sc_counts *more) {
    sc_counts total = output->count;
    sc_counts_add(&total, *more);
    return total;
}

bool sc_output_make_room(sc_output *output, const sc_counts *more, bool may_drain) {
    sc_counts needed = total_with(output, more);
    bool is_full = false;
    for (size_t level = 0; may_drain && output->buffer->sink && level < SC_LEVELS; level++) {
        is_full |= needed.of[level] > batch_limit(&output->buffer->format, level);
    }
    /* After a failure the counts run on past what was written, so they must never reach a sink. */
    if (!sc_task_continues(output->task, 0) || (is_full && !sc_buffer_drain(output))) {
        output->capacity = (sc_counts){0};
        return false;
    }
    needed = total_with(output, more);
    return grow(output, &needed);
}

void sc_buffer_shrink(sc_output *output) {
    sc_buffer *buffer = output->buffer;
    for (size_t array = 0; array < SC_ARRAYS; array++) {
        /* An array that is wanted keeps one element, so that it does not become NULL. */
        const size_t used = output->count.of[sc_level_of_array(array)] + sc_is_offsets(array);
        resize(buffer, array, (used ? used : 1) * buffer->element_size[array]);
    }
    point_at_arrays(output);
}

void sc_buffer_free(sc_buffer *buffer) {
    for (size_t array = 0; array < SC_ARRAYS; array++) {
        resize(buffer, array, 0);
    }
}
