/* Clips a block of a line's segments with the vector kernel, for lines that cross often. */
#include "builder.h"

typedef struct traced_block {
    sc_builder *builder;
    sc_cover *cover;
    size_t first; /* the vertex where row 0 starts */
} traced_block;

static void take(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                 size_t count) {
    const traced_block *block = split->context;
    SC_TYPED(sc_builder_join)(block->builder, split, block->first, stretches, cells, count);
}

static void split_exactly(const sc_split *split, size_t row) {
    const traced_block *block = split->context;
    sc_builder_seek(block->builder, block->first + row);
    SC_TYPED(sc_builder_split)(block->builder, block->cover, block->first + row);
}

size_t SC_TYPED(sc_trace_block)(sc_builder *builder, sc_cover *cover, size_t first, size_t last) {
    sc_split split;
    sc_split_begin(&split, builder->window, builder->input.dimensions);
    split.ends = 1;
    split.take = take;
    split.split_exactly = split_exactly;
    split.context = &(traced_block){builder, cover, first};
    sc_split_set_count(&split, last - first < split.pitch ? last - first : split.pitch - 1);
    last = first + split.count;
    memcpy(split.points, sc_vertex(builder, first),
           (split.count + 1) * split.dimensions * sizeof(real));
    /* A kernel reads one point more, and would slow down on a NaN that happened to lie there. */
    memset(split.points + (split.count + 1) * split.dimensions, 0, 2 * sizeof(real));

    sc_builder_seek(builder, first);
    for (const int64_t *next = builder->input.offsets + builder->line + 1; (size_t)*next <= last;
         next++) {
        const size_t gap = (size_t)*next - 1 - first;
        split.live.word[gap / 64] &= ~(UINT64_C(1) << gap % 64);
    }
    builder->kernels->split_block(&split);
    sc_builder_seek(builder, last);
    return last;
}
