/* Joins the stretches of lines into pieces, and writes them.
 *
 * A piece is held back until it is known to be kept, so nothing is ever taken back: an output of
 * exactly the reported size is enough. */
#ifndef SC_BUILDER_H
#define SC_BUILDER_H

#include "dispatch/dispatch.h"
#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "window/polygon/locator.h"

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
    /* The call's window, or else one of its zones or buffered cells, which has this number. */
    const sc_window *window;
    uint64_t cell;
    const sc_kernels *kernels;
    sc_polylines input;
    const struct sc_selection *selection; /* if the input is a prepared layer */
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
    size_t unbroken_from;         /* since this vertex, the output is a copy of the input */
    bool may_stream;              /* whether to write long copies past the cache */

    size_t scalar_cost; /* what recent scalar cuts have cost beyond blocks, in vertices */
} sc_builder;

static inline const real *sc_vertex(const sc_builder *builder, size_t index) {
    return builder->input.coordinates + index * builder->input.dimensions;
}

/* Short copies share most of their cache lines with other writes, which streaming would slow. */
static inline bool sc_builder_streams(const sc_builder *b) {
    enum { LONG_COPY_VERTICES = 2048 };
    return b->may_stream && b->copy_first - b->unbroken_from >= LONG_COPY_VERTICES;
}

static inline bool sc_same_position(const sc_builder *builder, const real *a, const real *b) {
    bool same = a[0] == b[0] && a[1] == b[1];
    for (size_t axis = 2; same && axis < builder->window->dimensions; axis++) {
        same = a[axis] == b[axis];
    }
    return same;
}

static inline bool sc_piece_starts_line(const sc_builder *b) {
    return !b->piece.has_head && b->piece.first == b->line_first;
}

/* Whether a stretch that starts at the vertex goes on with the open piece. */
static inline bool sc_builder_continues(const sc_builder *b, size_t vertex, uint64_t place) {
    return b->open && b->piece.place == place && b->piece.past == vertex + 1;
}

/* Writes the optional arrays of piece `at`. */
static inline void sc_builder_label(const sc_builder *b, size_t at, uint64_t place, bool cut_start,
                                    bool cut_end) {
    if (b->output.source) {
        b->output.source[at] = b->line;
    }
    if (b->output.flags) {
        b->output.flags[at] = (uint8_t)((cut_start ? SIMDCLIP_FLAG_CUT_START : 0) |
                                        (cut_end ? SIMDCLIP_FLAG_CUT_END : 0) |
                                        (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
    }
    if (b->output.cell) {
        b->output.cell[at] = b->cell + place;
    }
}

static inline void sc_builder_begin_line(sc_builder *b, size_t line) {
    b->line = line;
    b->line_first = (size_t)b->input.offsets[line];
    b->line_past = (size_t)b->input.offsets[line + 1];
}

void SC_TYPED(sc_builder_end_line)(sc_builder *builder);

void SC_TYPED(sc_builder_close_piece)(sc_builder *builder);

/* Ends lines until it is in the one that holds the vertex. */
static inline void sc_builder_seek(sc_builder *b, size_t vertex) {
    if (vertex >= b->line_past) {
        if (b->open || b->ring_waits) {
            SC_TYPED(sc_builder_end_line)(b);
        }
        size_t line = b->line + 1;
        while ((size_t)b->input.offsets[line + 1] <= vertex) {
            line++;
        }
        sc_builder_begin_line(b, line);
    }
}

/* Adds the whole segments between two vertices. They may span lines, and it moves on to the last.
 */
void SC_TYPED(sc_builder_run)(sc_builder *builder, size_t first, size_t last, uint64_t place);

/* An sc_visitor for stretches of the builder's `segment`. */
void SC_TYPED(sc_builder_visit)(void *builder, const double *from, const double *to,
                                uint64_t place);

/* Reads the segment from a vertex, and makes it the builder's. False if it is not finite. */
bool SC_TYPED(sc_builder_read)(sc_builder *builder, size_t vertex, sc_segment *segment);

/* Splits the segment from a vertex in scalar arithmetic. Only a polygon needs the locator. */
void SC_TYPED(sc_builder_split)(sc_builder *builder, sc_locator *locator, size_t vertex);

/* Adds stretches of a block whose row 0 starts at vertex `first`. */
void SC_TYPED(sc_builder_join)(sc_builder *builder, const sc_split *split, size_t first,
                               const sc_stretch *stretches, const uint64_t *cells, size_t count);

/* Counts and labels pieces of the line that end at a cut, and whose offsets are written. The first
 * is the open piece, if there is one, and only it may start the line. */
void SC_TYPED(sc_builder_add_cut_pieces)(sc_builder *builder, size_t count, uint64_t place,
                                         bool starts_line);

/* Writes what is still held back. */
void SC_TYPED(sc_builder_flush)(sc_builder *builder);

/* Clips one block of the segments between vertices `first` and `last`, which may span lines, and
 * returns the vertex that it has reached. Only a polygon needs the locator. */
size_t SC_TYPED(sc_trace_block)(sc_builder *builder, sc_locator *locator, size_t first,
                                size_t last);

/* Clips all the segments between two vertices to a box or a grid without a buffer. */
void SC_TYPED(sc_trace_runs)(sc_builder *builder, size_t first, size_t last);

/* Likewise to a polygon, whose locator it finds anew. */
void SC_TYPED(sc_trace_polygon_between)(sc_builder *builder, sc_locator *locator, size_t first,
                                        size_t last);

/* Each clips lines [first, past), which must not be empty. False if memory ran out. */
bool SC_TYPED(sc_trace_boxes)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_buffered)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_polygon)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_volume)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_zones)(sc_builder *builder, size_t first, size_t past);

/* Any range of lines, with whichever of those the window needs, and then flushes. The second reads
 * only the lines that the builder's selection leaves undecided. */
bool SC_TYPED(sc_trace_lines)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_trace_selected)(sc_builder *builder, size_t first, size_t past);

/* Each clips all the lines. For the second, they are the layer's. */
bool SC_TYPED(sc_trace_on_threads)(sc_builder *builder);
bool SC_TYPED(sc_trace_layer)(sc_builder *builder, const simdclip_layer *layer);

/* Checks the dimensions, which must not be left as 0, the coordinates and the offsets. */
simdclip_status SC_TYPED(sc_check_polylines)(const sc_polylines *input, simdclip_result *result);

#endif
