/* Clips a range of polylines, by the method that suits the window. */
#include "builder.h"
#include "core/uncached.h"
#include "window/grid/grid.h"

/* The locator is large, so it has a stack frame that other windows do without. */
SC_NO_INLINE bool clip_to_polygon(sc_builder *builder, size_t first, size_t last) {
    const sc_call *call = builder->call;
    sc_locator locator;
    sc_locator_init(&locator, builder->window->polygon, call->near_children, call->task);
    SC_TYPED(sc_clip_by_polygon)(builder, &locator, first, last);
    return sc_locator_finish(&locator);
}

/* For windows whose pieces come in the order of the line. Short lines follow one another in memory,
 * so all the lines are taken as one range of vertices. */
static bool clip_in_order(sc_builder *builder, size_t first, size_t past) {
    sc_builder_begin_line(builder, first);
    const size_t start = builder->line_first, end = (size_t)builder->input.offsets[past];
    bool done = true;
    if (builder->window->dimensions > 2) {
        for (size_t vertex = start;
             vertex + 1 < end && sc_task_continues(builder->call->task, 0);) {
            vertex = SC_TYPED(sc_clip_line_block)(builder, NULL, vertex, end - 1);
        }
    } else if (start < end && builder->window->polygon) {
        done = clip_to_polygon(builder, start, end - 1);
    } else if (start < end) {
        SC_TYPED(sc_clip_by_regions)(builder, start, end - 1);
    }
    SC_TYPED(sc_builder_end_line)(builder);
    return done;
}

bool SC_TYPED(sc_clip_lines)(sc_builder *builder, size_t first, size_t past) {
    const sc_window *window = builder->window;
    if (first == past) {
        return true;
    }
    const bool done = window->zones ? SC_TYPED(sc_clip_lines_to_zones)(builder, first, past)
                      : window->grid && window->grid->buffered
                          ? SC_TYPED(sc_clip_lines_to_buffered_grid)(builder, first, past)
                          : clip_in_order(builder, first, past);
    SC_TYPED(sc_builder_flush)(builder);
    return done;
}

/* Stores that bypass the cache pay only if the output is far too large to stay there, and nobody
 * reads it soon. */
static bool should_stream(const sc_line_input *input, size_t first, size_t past,
                          const sc_call *call, const sc_output *output) {
    enum { FAR_PAST_CACHE_BYTES = 64 << 20 };
    const sc_polylines *lines = &input->lines;
    const size_t vertices = (size_t)(lines->offsets[past] - lines->offsets[first]);
    return vertices * lines->dimensions * sizeof(real) >= FAR_PAST_CACHE_BYTES &&
           !input->selection && !call->task->shared_status && !sc_output_has_sink(output) &&
           sc_uncached_copy_gains();
}

bool SC_TYPED(sc_clip_line_range)(const void *input, const sc_call *call, size_t first, size_t past,
                                  sc_output *output) {
    const sc_line_input *shared = input;
    sc_builder builder = {.call = call,
                          .window = &call->window,
                          .kernels = SC_TYPED(sc_kernels_for)(call->isa),
                          .input = shared->lines,
                          .selection = shared->selection,
                          .output = output,
                          .may_stream = should_stream(shared, first, past, call, output)};
    const bool done = builder.selection ? SC_TYPED(sc_clip_selected_lines)(&builder, first, past)
                                        : SC_TYPED(sc_clip_lines)(&builder, first, past);
    if (builder.may_stream) {
        sc_finish_uncached();
    }
    return done;
}
