/* Joins the stretches of lines into pieces, and writes them.
 *
 * A piece is held back until it is known to be kept, so nothing is ever taken back: an output of
 * exactly the reported size is enough. */
#ifndef SC_BUILDER_H
#define SC_BUILDER_H

#include "dispatch/dispatch.h"
#include "dispatch/kernels.h"
#include "exact/cut.h"

typedef SC_TYPED(simdclip_polylines) sc_polylines;
typedef SC_TYPED(simdclip_polyline_output) sc_polyline_output;

/* An optional cut point, input vertices [first, past), and another optional cut point. */
typedef struct sc_piece {
    uint64_t place;
    size_t first, past;
    bool has_head, has_tail;
    real head[SIMDCLIP_MAX_DIMENSIONS], tail[SIMDCLIP_MAX_DIMENSIONS];
} sc_piece;

typedef struct sc_builder {
    const sc_call *call;
    const sc_kernels *kernels;
    sc_polylines input;
    sc_polyline_output output;
    size_t count, vertex_count, invalid; /* the counts run on past the capacities */

    size_t line, line_first, line_past;
    size_t segment; /* the first vertex of the segment that is being visited */

    sc_piece piece;
    bool open;    /* whether `piece` may go on */
    bool started; /* whether its start has been written */
    size_t done;  /* its vertices before this one are written, or else lie where it starts */

    sc_piece ring_start; /* with join_rings: the piece that waits for the end of its ring */
    bool ring_waits;

    size_t copy_first, copy_past; /* input vertices that end the output but are not copied yet */
} sc_builder;

static inline const real *sc_vertex(const sc_builder *builder, size_t index) {
    return builder->input.coordinates + index * builder->input.dimensions;
}

void SC_TYPED(sc_builder_begin_line)(sc_builder *builder, size_t line);
void SC_TYPED(sc_builder_end_line)(sc_builder *builder);

/* Adds the whole segments between two vertices. They may span lines, and it moves on to the last.
 */
void SC_TYPED(sc_builder_run)(sc_builder *builder, size_t first, size_t last, uint64_t place);

/* An sc_visitor for stretches of the builder's `segment`. */
void SC_TYPED(sc_builder_visit)(void *builder, const double *from, const double *to,
                                uint64_t place);

/* Reads the segment from a vertex, and makes it the builder's. False if it is not finite. */
bool SC_TYPED(sc_builder_read)(sc_builder *builder, size_t vertex, sc_segment *segment);

/* Writes what is still held back. */
void SC_TYPED(sc_builder_flush)(sc_builder *builder);

/* Each clips lines [first, past), which must not be empty. False if memory ran out. */
bool SC_TYPED(sc_trace_boxes)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_buffered)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_polygon)(sc_builder *builder, size_t first, size_t past);
/* All the lines, with whichever of those the window needs. */
bool SC_TYPED(sc_trace_on_threads)(sc_builder *builder);

#endif
