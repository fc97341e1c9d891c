/* Polylines against windows whose cells may overlap: zones, and grids with a buffer.
 *
 * A line's pieces must then come cell by cell, so it takes two passes. The first goes along the
 * line and lists "spans": runs of consecutive segments that lie in one cell, or may meet it. The
 * second, which is here, sorts the spans by cell and clips each to its cell alone. */
#ifndef SC_CLIP_POLYLINES_CELL_SPANS_H
#define SC_CLIP_POLYLINES_CELL_SPANS_H

#include "core/list.h"
#include "deferred_cuts.h"

/* Where a segment crosses one side of a grid's cell, into its interior or out of it. */
typedef struct sc_side_crossing {
    bool exists;
    uint8_t axis;
    real level;
} sc_side_crossing;

/* The segments between two vertices, which lie wholly in the cell unless they `need_clipping`. The
 * segment before them may be known to enter the cell, and the one after them to leave it. */
typedef struct sc_cell_span {
    uint64_t cell;
    size_t first, last;
    sc_side_crossing entry, exit;
    bool need_clipping;
} sc_cell_span;

static inline void sc_add_cell_span(sc_list *spans, sc_cell_span span) {
    sc_cell_span *slot = sc_list_add(spans, sizeof *slot);
    if (slot) {
        *slot = span;
    }
}

/* Keeps the list short while a line stays in the same cells. Each span from `fresh` on is compared
 * with the one as many places before it as there are new ones, and extends that if it can. */
void SC_TYPED(sc_merge_cell_spans)(sc_list *spans, size_t fresh);

/* Writes the pieces of the builder's line, and empties the list. Zones need the locator, and a grid
 * the deferred cuts. */
void SC_TYPED(sc_clip_cell_spans)(sc_builder *builder, sc_list *spans, sc_locator *locator,
                                  sc_deferred_cuts *deferred);

#endif
