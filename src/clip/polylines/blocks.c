/* Clips a few hundred consecutive segments of polylines with the vector kernel, which pays for
 * lines that cross the window often. The kernel reports back in one of three ways: kept stretches
 * (`take`), a segment that it cannot decide (`split_exactly`), or, for the inside of a convex
 * window along one line, vertices that it has written straight to the output (`take_path`). */
#include "builder.h"

typedef struct line_block {
    sc_builder *builder;
    sc_locator *locator;
    size_t first; /* the vertex where row 0 starts */
} line_block;

static void take(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                 size_t count) {
    const line_block *block = split->context;
    SC_TYPED(sc_builder_join)(block->builder, split, block->first, stretches, cells, count);
}

static void split_exactly(const sc_split *split, size_t row) {
    const line_block *block = split->context;
    sc_builder_seek(block->builder, block->first + row);
    SC_TYPED(sc_builder_split)(block->builder, block->locator, block->first + row);
}

/* The piece that comes into the block, if any, and those that enter it end at the exits in turn. */
static void take_path(const sc_split *split, size_t vertices, const uint16_t *entering,
                      const uint16_t *places, size_t entries, size_t exits) {
    const line_block *block = split->context;
    sc_builder *b = block->builder;
    const size_t base = b->output->count.vertices, came_in = b->open;
    const bool goes_on = came_in + entries > exits;
    int64_t *offsets = b->output->offsets + b->output->count.pieces + came_in;
    for (size_t i = !came_in; i < entries; i++) {
        offsets[i] = (int64_t)(base + places[entering[i]]);
    }
    b->output->count.vertices += vertices;
    if (exits > 0) {
        if (!goes_on) {
            offsets[entries] = (int64_t)b->output->count.vertices;
        }
        SC_TYPED(sc_builder_add_cut_pieces)
        (b, exits, SC_INSIDE, came_in && sc_piece_starts_line(b));
    }
    if (goes_on && !b->open) {
        b->piece.place = SC_INSIDE;
        b->piece.has_head = b->open = b->started = true;
        b->piece.has_tail = false;
        b->piece.first = block->first + split->count;
    }
    if (goes_on) {
        b->done = b->piece.past = block->first + split->count + 1;
    }
}

/* Whether a rectangle or a window in space holds the point. */
static bool holds(const sc_window *window, const real *point) {
    const bool has_base = window->shape != SIMDCLIP_RECT && window->shape != SIMDCLIP_BOX;
    const double low[] = {window->box.low[0], window->box.low[1], window->zmin};
    const double high[] = {window->box.high[0], window->box.high[1], window->zmax};
    const double base = point[window->dimensions - 1];
    bool inside = window->shape != SIMDCLIP_FRUSTUM_ZERO_TO_ONE || point[2] >= 0;
    for (size_t axis = 0; axis < 3 && axis + has_base < window->dimensions; axis++) {
        inside &= has_base ? real_abs(point[axis]) <= base
                           : point[axis] >= low[axis] && point[axis] <= high[axis];
    }
    return inside;
}

/* Where the kernel may write the kept vertices itself, or NULL if it must report stretches. */
static real *room_for_path(sc_builder *b, size_t first, size_t count) {
    const sc_window *window = b->window;
    if ((window->shape != SIMDCLIP_RECT && window->dimensions == 2) ||
        window->keep != SIMDCLIP_KEEP_INSIDE || first + count >= b->line_past) {
        return NULL;
    }
    if (!holds(window, sc_vertex(b, first))) {
        SC_TYPED(sc_builder_close_piece)(b);
    } else if (!sc_builder_continues(b, first, SC_INSIDE) || !b->started) {
        return NULL;
    }
    if (!sc_builder_reserve(b, count + 1, 2 * count + 1)) {
        return NULL;
    }
    SC_TYPED(sc_builder_flush)(b);
    return sc_output_vertex(b, b->output->count.vertices);
}

/* Has the kernel prefetch the next block's vertices, and about as many of the output. A rectangle's
 * first pass is too short to prefetch both, so there the output is prefetched while cuts are made.
 */
static void look_ahead(const sc_builder *b, size_t next, sc_split *split) {
    const size_t share = split->count * sizeof(real), dimensions = split->dimensions;
    const uintptr_t written = sc_next_output_address(b);
    const bool by_cuts = b->window->shape == SIMDCLIP_RECT;
    if (b->output->coordinates && by_cuts) {
        split->output_ahead = written + dimensions * share;
    }
    for (size_t i = 0; i < dimensions; i++) {
        sc_split_look_ahead(split, (uintptr_t)sc_vertex(b, next) + i * share);
        if (b->output->coordinates && !by_cuts) {
            sc_split_look_ahead(split, written + i * share + share);
        }
    }
}

size_t SC_TYPED(sc_clip_line_block)(sc_builder *builder, sc_locator *locator, size_t first,
                                    size_t last) {
    sc_split split;
    sc_split_begin(&split, builder->window, builder->input.dimensions);
    split.ends = 1;
    split.take = take;
    split.split_exactly = split_exactly;
    split.context = &(line_block){builder, locator, first};
    sc_split_set_count(&split, last - first < split.pitch ? last - first : split.pitch - 1);
    const bool goes_on = last - first >= split.count + SC_READ_AHEAD;
    last = first + split.count;

    sc_builder_seek(builder, first);
    for (const int64_t *next = builder->input.offsets + builder->line + 1; (size_t)*next <= last;
         next++) {
        const size_t gap = (size_t)*next - 1 - first;
        split.live.word[gap / 64] &= ~(UINT64_C(1) << gap % 64);
    }
    split.path = room_for_path(builder, first, split.count);
    split.take_path = take_path;
    split.given = sc_vertex(builder, first);
    if (!split.path || !goes_on || builder->window->shape != SIMDCLIP_RECT) {
        sc_split_copy_given(&split);
    }
    look_ahead(builder, last, &split);
    sc_task_count(builder->call->task, split.count);
    builder->kernels->split_block(&split);
    sc_builder_seek(builder, last);
    return last;
}
