/* The state that all the files of the polyline driver share.
 *
 * Clipping one segment gives "stretches", each of which lies in one "place": SC_INSIDE, SC_OUTSIDE
 * or a grid's cell. The builder joins consecutive stretches of a line that share a place into a
 * "piece", and writes that to the output. Vertices are numbered through the whole input, and a
 * segment has the number of its first vertex.
 *
 * A piece is held back until it is known to be kept, so nothing is ever taken back, and an output
 * of exactly the reported size is enough. */
#ifndef SC_CLIP_POLYLINES_BUILDER_H
#define SC_CLIP_POLYLINES_BUILDER_H

#include "dispatch/dispatch.h"
#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "output/output.h"
#include "window/polygon/locator.h"

typedef SC_TYPED(simdclip_polylines) sc_polylines;

/* What the threads of a call share. */
typedef struct sc_line_input {
    sc_polylines lines;                   /* whose `dimensions` is not left as 0 */
    const struct sc_selection *selection; /* if they are a prepared layer */
} sc_line_input;

/* An optional cut point (the head), input vertices [first, past), and another (the tail). */
typedef struct sc_piece {
    uint64_t place;
    size_t first, past;
    bool has_head, has_tail;
    real head[SIMDCLIP_MAX_DIMENSIONS], tail[SIMDCLIP_MAX_DIMENSIONS];
} sc_piece;

typedef struct sc_builder {
    const sc_call *call;
    /* The call's window, or else one of its zones or buffered cells, which has the number `cell`.
     */
    const sc_window *window;
    uint64_t cell;
    const sc_kernels *kernels;
    sc_polylines input;
    const struct sc_selection *selection;
    sc_output *output;

    size_t line, line_first, line_past; /* the current line, and the range of its vertices */
    size_t segment;                     /* the segment whose stretches are being added */

    sc_piece piece;
    bool open;    /* whether `piece` may go on */
    bool started; /* whether its start has been written */
    size_t done;  /* its vertices before this one are written, or else lie where it starts */

    sc_piece ring_start; /* with join_rings: the piece that waits for the end of its ring */
    bool ring_waits;

    size_t copy_first, copy_past; /* input vertices that end the output but are not copied yet */
    size_t unbroken_from;         /* since this vertex, the output is a copy of the input */
    bool may_stream;              /* whether long copies may use stores that bypass the cache */

    struct sc_deferred_cuts *deferred; /* a linked list of those whose points are not written yet */
    size_t scalar_cost; /* by how much recent scalar cuts have cost more than blocks, in vertices */
} sc_builder;

static inline real *sc_output_vertex(const sc_builder *b, size_t index) {
    return (real *)b->output->coordinates + index * b->input.dimensions;
}

/* Where the next vertex goes, for prefetching. It may lie past the end of the output. */
static inline uintptr_t sc_next_output_address(const sc_builder *b) {
    return (uintptr_t)b->output->coordinates +
           b->output->count.vertices * b->input.dimensions * sizeof(real);
}

bool SC_TYPED(sc_builder_make_room)(sc_builder *builder, size_t pieces, size_t vertices);

/* As sc_output_reserve. It must come before the output's counts or pointers are read. */
static inline bool sc_builder_reserve(sc_builder *b, size_t pieces, size_t vertices) {
    const sc_output *output = b->output;
    const bool fits =
        (pieces == 0 || output->count.pieces + pieces <= output->capacity.pieces) &&
        (vertices == 0 || output->count.vertices + vertices <= output->capacity.vertices);
    return __builtin_expect(fits, true) ||
           (output->buffer && SC_TYPED(sc_builder_make_room)(b, pieces, vertices));
}

static inline const real *sc_vertex(const sc_builder *builder, size_t index) {
    return builder->input.coordinates + index * builder->input.dimensions;
}

/* Whether the current copy bypasses the cache. A short copy never does, since it shares most of its
 * cache lines with ordinary writes, which that would slow. */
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
    if (b->output->source) {
        b->output->source[at] = b->line;
    }
    if (b->output->flags) {
        b->output->flags[at] = (uint8_t)((cut_start ? SIMDCLIP_FLAG_CUT_START : 0) |
                                         (cut_end ? SIMDCLIP_FLAG_CUT_END : 0) |
                                         (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
    }
    if (b->output->cell) {
        b->output->cell[at] = b->cell + place;
    }
}

static inline void sc_builder_begin_line(sc_builder *b, size_t line) {
    b->line = line;
    b->line_first = (size_t)b->input.offsets[line];
    b->line_past = (size_t)b->input.offsets[line + 1];
}

void SC_TYPED(sc_builder_end_line)(sc_builder *builder);

/* Ends the open piece, if there is one, and writes it unless it is a single point. */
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

/* Adds the uncut segments between two vertices, which may be on different lines. The line of `last`
 * becomes the current one. */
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

/* Copies the input vertices that are counted in the output but not yet written. */
void SC_TYPED(sc_builder_flush)(sc_builder *builder);

/* Clips one block of the segments between vertices `first` and `last`, which may span lines, and
 * returns the vertex that it has reached. Only a polygon needs the locator. */
size_t SC_TYPED(sc_clip_line_block)(sc_builder *builder, sc_locator *locator, size_t first,
                                    size_t last);

/* Each clips all the segments between two vertices. The first takes a rectangle or a grid without a
 * buffer, and the second a polygon. */
void SC_TYPED(sc_clip_by_regions)(sc_builder *builder, size_t first, size_t last);
void SC_TYPED(sc_clip_by_polygon)(sc_builder *builder, sc_locator *locator, size_t first,
                                  size_t last);

/* Whichever of those two the builder's window needs. */
static inline void sc_clip_between(sc_builder *b, sc_locator *locator, size_t first, size_t last) {
    if (b->window->shape == SIMDCLIP_POLYGON) {
        SC_TYPED(sc_clip_by_polygon)(b, locator, first, last);
    } else {
        SC_TYPED(sc_clip_by_regions)(b, first, last);
    }
}

/* Each clips lines [first, past), and returns false if memory ran out. The first takes any window,
 * and hands a grid with a buffer and zones to the next two. The last is for a builder with a
 * selection, and reads only the lines that this leaves undecided. */
bool SC_TYPED(sc_clip_lines)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_clip_lines_to_buffered_grid)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_clip_lines_to_zones)(sc_builder *builder, size_t first, size_t past);
bool SC_TYPED(sc_clip_selected_lines)(sc_builder *builder, size_t first, size_t past);

/* The `clip` of an sc_items, whose input is an sc_line_input. */
bool SC_TYPED(sc_clip_line_range)(const void *input, const sc_call *call, size_t first, size_t past,
                                  sc_output *output);

/* Checks the dimensions, which must not be left as 0, the coordinates and the offsets. */
simdclip_status SC_TYPED(sc_check_polylines)(const sc_polylines *input, simdclip_result *result);

/* Checks that no line would give too many pieces on the call's grid, if it has one. */
simdclip_status SC_TYPED(sc_check_line_limit)(const sc_polylines *input, const sc_call *call,
                                              simdclip_result *result);

#endif
