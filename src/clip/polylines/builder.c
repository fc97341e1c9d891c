/* Builds pieces of polylines one stretch or run of vertices at a time; builder.h has the terms.
 *
 * Runs of input vertices are only counted at first, and copied together a little later. A piece is
 * not written until it has left its starting point, since one that never does is dropped. */
#include "builder.h"

#include "core/uncached.h"
#include "exact/fallback.h"
#include "window/split_segment.h"

#include <string.h>

/* Neighbouring pieces are copied in one go, but before they leave the cache. */
enum { COPY_BYTES = 1024 };

static inline void copy_vertices(sc_builder *b) {
    const size_t count = b->copy_past - b->copy_first, dimensions = b->input.dimensions;
    if (count && b->output->count.vertices <= b->output->capacity.vertices) {
        memcpy(sc_output_vertex(b, b->output->count.vertices - count), sc_vertex(b, b->copy_first),
               count * dimensions * sizeof(real));
    }
    b->copy_first = b->copy_past;
}

void SC_TYPED(sc_builder_flush)(sc_builder *b) {
    copy_vertices(b);
    b->unbroken_from = b->copy_past;
}

/* Stores that bypass the cache must fill whole cache lines. So this starts a little early, with
 * vertices that are copied already, and leaves those of the last, partial cache line for later. */
static void stream_vertices(sc_builder *b) {
    const size_t size = b->input.dimensions * sizeof(real);
    char *end = (char *)sc_output_vertex(b, b->output->count.vertices);
    char *begin = end - (b->copy_past - b->copy_first) * size;
    const size_t head = (uintptr_t)begin % SC_LINE_BYTES, tail = (uintptr_t)end % SC_LINE_BYTES;
    sc_copy_uncached(begin - head, (const char *)sc_vertex(b, b->copy_first) - head,
                     (size_t)(end - begin) + head - tail);
    b->copy_first = b->copy_past - (unsigned)(tail + size - 1) / (unsigned)size;
}

static inline void write_vertices(sc_builder *b, size_t first, size_t past) {
    sc_builder_reserve(b, 0, past - first);
    if (first != b->copy_past) {
        SC_TYPED(sc_builder_flush)(b);
        b->unbroken_from = b->copy_first = first;
    }
    b->copy_past = past;
    b->output->count.vertices += past - first;
    if ((past - b->copy_first) * b->input.dimensions < COPY_BYTES / sizeof(real)) {
        return;
    }
    if (sc_builder_streams(b) && b->output->count.vertices <= b->output->capacity.vertices) {
        stream_vertices(b);
    } else {
        copy_vertices(b);
    }
}

static void write_point(sc_builder *b, const real *point) {
    const size_t dimensions = b->input.dimensions;
    SC_TYPED(sc_builder_flush)(b);
    if (sc_builder_reserve(b, 0, 1)) {
        sc_copy_strided(point, 1, sc_output_vertex(b, b->output->count.vertices), 1, dimensions);
    }
    b->output->count.vertices++;
}

/* Ends a piece at the vertices written so far. */
static inline void write_record(sc_builder *b, uint64_t place, bool cut_start, bool cut_end) {
    const bool fits = sc_builder_reserve(b, 1, 0);
    const size_t at = b->output->count.pieces++;
    if (!fits) {
        return;
    }
    b->output->offsets[at + 1] = (int64_t)b->output->count.vertices;
    sc_builder_label(b, at, place, cut_start, cut_end);
}

static bool ends_line(const sc_builder *b, const sc_piece *p) {
    return !p->has_tail && p->past == b->line_past;
}

static const real *start_of(const sc_builder *b, const sc_piece *piece) {
    return piece->has_head ? piece->head : sc_vertex(b, piece->first);
}

/* Whether the piece starts a ring whose last piece may have to be joined to its front. */
static bool must_wait(const sc_builder *b) {
    return b->window->join_rings && sc_piece_starts_line(b) && !b->ring_waits &&
           sc_same_position(b, sc_vertex(b, b->line_first), sc_vertex(b, b->line_past - 1));
}

/* Whether the piece may yet turn out to be its whole line, which `whole_by_index` does not copy. */
static bool may_go_by_index(const sc_builder *b) {
    return b->window->whole_by_index && b->open && sc_piece_starts_line(b);
}

static void start_writing(sc_builder *b) {
    if (b->piece.has_head) {
        write_point(b, b->piece.head);
    }
    b->started = true;
    b->done = b->piece.first;
}

/* Writes the piece's new vertices, once one of them has left its starting point. */
static void advance(sc_builder *b) {
    const sc_piece *piece = &b->piece;
    if (!b->started) {
        if (must_wait(b) || may_go_by_index(b)) {
            return;
        }
        const real *start = start_of(b, piece);
        while (b->done < piece->past && sc_same_position(b, sc_vertex(b, b->done), start)) {
            b->done++;
        }
        if (b->done == piece->past) {
            return;
        }
        start_writing(b);
    }
    write_vertices(b, b->done, piece->past);
    b->done = piece->past;
}

/* Writes the rest of the piece's vertices, and says whether it is kept. */
static bool complete(sc_builder *b, bool keep_anyway) {
    const sc_piece *piece = &b->piece;
    advance(b);
    if (!b->started && (keep_anyway || (piece->has_tail &&
                                        !sc_same_position(b, piece->tail, start_of(b, piece))))) {
        start_writing(b);
        advance(b);
    }
    if (b->started && piece->has_tail) {
        write_point(b, piece->tail);
    }
    return b->started;
}

void SC_TYPED(sc_builder_close_piece)(sc_builder *b) {
    if (!b->open) {
        return;
    }
    b->open = false;
    const bool cut_start = !sc_piece_starts_line(b), cut_end = !ends_line(b, &b->piece);
    if (cut_end && must_wait(b)) {
        b->ring_start = b->piece;
        b->ring_waits = true;
    } else if ((b->window->whole_by_index && !cut_start && !cut_end) ||
               complete(b, !cut_start && !cut_end)) {
        write_record(b, b->piece.place, cut_start, cut_end);
    }
}

static void open_piece(sc_builder *b, size_t first, uint64_t place) {
    SC_TYPED(sc_builder_close_piece)(b);
    b->open = true;
    b->started = b->piece.has_head = b->piece.has_tail = false;
    b->piece.place = place;
    b->piece.first = b->done = first;
}

/* The open piece ends at the ring's start vertex, and goes on through the piece that waited. */
static void join_ring(sc_builder *b) {
    const sc_piece *rest = &b->ring_start;
    const real *start = sc_vertex(b, rest->first);
    bool moves = rest->has_tail && !sc_same_position(b, rest->tail, start);
    for (size_t i = rest->first; !moves && i < rest->past; i++) {
        moves = !sc_same_position(b, sc_vertex(b, i), start);
    }
    b->open = false;
    if (complete(b, moves)) {
        write_vertices(b, rest->first + 1, rest->past);
        if (rest->has_tail) {
            write_point(b, rest->tail);
        }
        write_record(b, rest->place, true, true);
    }
}

void SC_TYPED(sc_builder_end_line)(sc_builder *b) {
    if (b->window->join_rings && b->open && !ends_line(b, &b->piece)) {
        SC_TYPED(sc_builder_close_piece)(b);
    }
    if (b->ring_waits && b->open && b->piece.place == b->ring_start.place) {
        join_ring(b);
    } else if (b->ring_waits) {
        open_piece(b, b->line_first, b->ring_start.place);
        b->piece = b->ring_start;
    }
    SC_TYPED(sc_builder_close_piece)(b);
    b->ring_waits = false;
}

void SC_TYPED(sc_builder_run)(sc_builder *b, size_t first, size_t last, uint64_t place) {
    const bool kept = sc_window_keeps(b->window, place != SC_OUTSIDE);
    while (kept && first < last) {
        sc_builder_seek(b, first);
        const size_t past = last < b->line_past ? last + 1 : b->line_past;
        if (past - first >= 2 && first == b->line_first && past == b->line_past) {
            if (!b->window->whole_by_index) {
                write_vertices(b, first, past);
            }
            write_record(b, place, false, false);
        } else if (past - first >= 2) {
            if (!sc_builder_continues(b, first, place)) {
                open_piece(b, first, place);
            }
            b->piece.past = past;
            advance(b);
        }
        first = past;
    }
    sc_builder_seek(b, last);
}

static void narrow_point(const sc_builder *b, const double *point, real *to) {
    for (size_t axis = 0; axis < b->input.dimensions; axis++) {
        to[axis] = (real)point[axis];
    }
}

void SC_TYPED(sc_builder_visit)(void *builder, const double *from, const double *to,
                                uint64_t place) {
    sc_builder *b = builder;

    if (!sc_window_keeps(b->window, place != SC_OUTSIDE)) {
        return;
    }
    if (from || !sc_builder_continues(b, b->segment, place)) {
        open_piece(b, b->segment + (from != NULL), place);
    }
    if (from) {
        b->piece.has_head = true;
        narrow_point(b, from, b->piece.head);
    }
    b->piece.past = b->segment + (to ? 1 : 2);
    if (to) {
        b->piece.has_tail = true;
        narrow_point(b, to, b->piece.tail);
        SC_TYPED(sc_builder_close_piece)(b);
    } else {
        advance(b);
    }
}

bool SC_TYPED(sc_builder_read)(sc_builder *b, size_t vertex, sc_segment *segment) {
    const real *start = sc_vertex(b, vertex), *end = sc_vertex(b, vertex + 1);
    b->segment = vertex;
    sc_segment_between(start, end, b->input.dimensions, segment);
    const bool finite = sc_positions_are_finite(b->window, start, end);
    b->output->invalid += !finite;
    return finite;
}

void SC_TYPED(sc_builder_split)(sc_builder *b, sc_locator *locator, size_t vertex) {
    sc_segment segment;
    if (sc_task_continues(b->call->task, SC_SCALAR_SPLIT_WORK) &&
        SC_TYPED(sc_builder_read)(b, vertex, &segment)) {
        sc_split_segment(b->window, locator, &segment,
                         &(sc_visitor){SC_TYPED(sc_builder_visit), b, false}, b->call->task);
    }
}
