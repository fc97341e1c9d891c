/* Polylines against a box, the pyramid or a frustum: every block is split by the kernel. */
#include "builder.h"

bool SC_TYPED(sc_trace_volume)(sc_builder *builder, size_t first, size_t past) {
    const size_t end = (size_t)builder->input.offsets[past];
    sc_builder_begin_line(builder, first);
    for (size_t vertex = builder->line_first; vertex + 1 < end;) {
        vertex = SC_TYPED(sc_trace_block)(builder, NULL, vertex, end - 1);
    }
    SC_TYPED(sc_builder_end_line)(builder);
    return true;
}
