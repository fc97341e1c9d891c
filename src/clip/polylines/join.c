/* A kernel has split a block of a line's segments into stretches, each given as two numbered
 * points. This joins them into pieces of the output without a branch for each.
 *
 * Two kinds of piece must be held back, and go through the builder one stretch at a time: one that
 * may turn out to be a single point, and the start of a line, if it is a ring to be joined or may
 * be given by `whole_by_index`. */
#include "builder.h"

/* Where the output has no room for the worst case, pieces are put together in this many numbers. */
enum { SCRATCH_NUMBERS = 512 };

typedef struct stretch_list {
    const sc_split *split;
    size_t first_vertex; /* where row 0 starts */
    const sc_stretch *stretch;
    const uint64_t *cell;
    size_t count;
} stretch_list;

static uint64_t place_of(const stretch_list *list, size_t i) {
    return list->cell                                       ? list->cell[i]
           : list->stretch[i].flags & SIMDCLIP_FLAG_OUTSIDE ? SC_OUTSIDE
                                                            : SC_INSIDE;
}
static size_t vertex_of(const stretch_list *list, size_t i) {
    return list->first_vertex + list->stretch[i].row;
}
static bool starts_cut(const stretch_list *list, size_t i) {
    return list->stretch[i].flags & SIMDCLIP_FLAG_CUT_START;
}
static bool ends_cut(const stretch_list *list, size_t i) {
    return list->stretch[i].flags & SIMDCLIP_FLAG_CUT_END;
}

static const double *widen(const sc_split *split, size_t number, double *point) {
    for (size_t axis = 0; axis < split->dimensions; axis++) {
        point[axis] = sc_split_point(split, number)[axis];
    }
    return point;
}

/* Adds the first stretch, or as many whole segments as follow on, and returns their number. */
static size_t add_through_builder(sc_builder *b, const stretch_list *list) {
    const sc_stretch *s = list->stretch;
    b->segment = vertex_of(list, 0);
    if (starts_cut(list, 0) || ends_cut(list, 0)) {
        double from[SIMDCLIP_MAX_DIMENSIONS], to[SIMDCLIP_MAX_DIMENSIONS];
        SC_TYPED(sc_builder_visit)
        (b, starts_cut(list, 0) ? widen(list->split, s->from, from) : NULL,
         ends_cut(list, 0) ? widen(list->split, s->to, to) : NULL, place_of(list, 0));
        return 1;
    }
    size_t count = 1;
    while (count < list->count && s[count].from == s[count - 1].to && s[count].flags == s->flags) {
        count++;
    }
    SC_TYPED(sc_builder_run)(b, b->segment, b->segment + count, place_of(list, 0));
    return count;
}

/* Writes the end of every stretch, and leaves a place for the start of every piece. Within a line,
 * only a cut starts another piece: a vertex where it could change sides lies on the boundary, and
 * is left to the scalar arithmetic. Returns the number of pieces, and lists the first stretch of
 * each, and then the count. */
SC_INLINE size_t write_ends(const stretch_list *list, size_t dimensions, real *to,
                            uint16_t *starts) {
    const real *points = list->split->points;
    const sc_stretch *stretch = list->stretch;
    const size_t count = list->count, bytes = dimensions * sizeof(real);
    size_t pieces = 1;
    starts[0] = 0;
    memcpy(to + dimensions, points + stretch[0].to * dimensions, bytes);
#pragma GCC unroll 4
    for (size_t i = 1; i < count; i++) {
        SC_ASSERT(starts_cut(list, i) || stretch[i].from == stretch[i - 1].to);
        starts[pieces] = (uint16_t)i;
        pieces += stretch[i].flags & SIMDCLIP_FLAG_CUT_START;
        memcpy(to + (i + pieces) * dimensions, points + stretch[i].to * dimensions, bytes);
    }
    starts[pieces] = (uint16_t)count;
    return pieces;
}

static bool moves(const sc_builder *b, const real *point, size_t count) {
    for (size_t i = 1; i < count; i++) {
        if (!sc_same_position(b, point, point + i * b->input.dimensions)) {
            return true;
        }
    }
    return false;
}

/* Leaves the piece of stretches [first, past) open in the builder, with all its vertices written.
 */
static void keep_open(sc_builder *b, const stretch_list *list, size_t first, size_t past) {
    if (!b->open) {
        b->piece.place = place_of(list, first);
        b->piece.has_head = starts_cut(list, first);
        b->piece.has_tail = false;
        b->piece.first = vertex_of(list, first) + b->piece.has_head;
        b->open = b->started = true;
    }
    b->done = b->piece.past = vertex_of(list, past - 1) + 2;
}

/* Writes the start of each piece, up to one that may be a single point, and returns their number.
 */
SC_INLINE size_t write_starts(const sc_builder *b, const stretch_list *list, size_t dimensions,
                              const uint16_t *starts, size_t pieces, real *to) {
    const real *points = list->split->points;
    const sc_stretch *stretch = list->stretch;
    size_t piece = b->open;
    memcpy(to, points + stretch[0].from * dimensions, dimensions * sizeof(real));
    for (; piece < pieces; piece++) {
        const size_t first = starts[piece];
        const real *start = points + stretch[first].from * dimensions;
        real *at = to + (first + piece) * dimensions;
        memcpy(at, start, dimensions * sizeof(real));
        if (__builtin_expect(start[0] == at[dimensions], false) &&
            !moves(b, at, starts[piece + 1] - first + 1U)) {
            break;
        }
    }
    return piece;
}

static size_t pieces_that_fit(const sc_builder *b, size_t count) {
    const size_t room = b->output->count.pieces < b->output->capacity.pieces
                            ? b->output->capacity.pieces - b->output->count.pieces
                            : 0;
    return count < room ? count : room;
}

void SC_TYPED(sc_builder_add_cut_pieces)(sc_builder *b, size_t count, uint64_t place,
                                         bool starts_line) {
    const size_t at = b->output->count.pieces, past = at + pieces_that_fit(b, count),
                 line = b->line;
    b->output->count.pieces += count;
    b->open = false;
    if (at >= past) {
        return;
    }
    sc_builder_label(b, at, place, !starts_line, true);
    size_t *source = b->output->source;
    for (size_t piece = at + 1; source && piece < past; piece++) {
        source[piece] = line;
    }
    if (b->output->flags) {
        memset(b->output->flags + at + 1, b->output->flags[at] | SIMDCLIP_FLAG_CUT_START,
               past - at - 1);
    }
    uint64_t *cell = b->output->cell;
    for (size_t piece = at + 1; cell && piece < past; piece++) {
        cell[piece] = cell[at];
    }
}

/* Records pieces that each end at a cut. Their vertices are written from `base` on. */
static void write_records(sc_builder *b, const stretch_list *list, const uint16_t *starts,
                          size_t pieces, size_t base) {
    const size_t at = b->output->count.pieces, count = pieces_that_fit(b, pieces);
    const bool starts_line = b->open ? sc_piece_starts_line(b)
                                     : !starts_cut(list, 0) && vertex_of(list, 0) == b->line_first;
    int64_t *offsets = b->output->offsets;
    for (size_t piece = 1; piece <= count; piece++) {
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): set by write_ends
        offsets[at + piece] = (int64_t)(base + piece + starts[piece]);
    }
    SC_TYPED(sc_builder_add_cut_pieces)(b, pieces, place_of(list, 0), starts_line);
    const bool places_differ = list->cell || b->window->keep == SIMDCLIP_KEEP_BOTH;
    for (size_t piece = 1; places_differ && piece < count; piece++) {
        sc_builder_label(b, at + piece, place_of(list, starts[piece]), true, true);
    }
}

/* Adds stretches of one line up to the first piece that must be held back, and returns their
 * number. The builder's piece is closed, or else started and continued by the first stretch. */
SC_INLINE size_t add_pieces(sc_builder *b, stretch_list list, size_t dimensions) {
    real scratch[SCRATCH_NUMBERS];
    uint16_t starts[SC_MOST_STRETCHES + 1];
    sc_builder_reserve(b, list.count, 2 * list.count);
    const size_t base = b->output->count.vertices - b->open;
    const bool has_room = base + 2 * list.count <= b->output->capacity.vertices;
    real *const to = has_room ? sc_output_vertex(b, base) : scratch;
    if (!has_room && list.count > SCRATCH_NUMBERS / 2 / dimensions) {
        list.count = SCRATCH_NUMBERS / 2 / dimensions;
    }
    const size_t pieces =
        write_starts(b, &list, dimensions, starts, write_ends(&list, dimensions, to, starts), to);
    const size_t added = starts[pieces], written = added + pieces;
    if (pieces == 0) {
        return 0;
    }
    const bool goes_on = !ends_cut(&list, added - 1);
    if (pieces > goes_on) {
        write_records(b, &list, starts, pieces - goes_on, base);
    }
    if (goes_on) {
        keep_open(b, &list, starts[pieces - 1], added);
    }
    b->output->count.vertices = base + written;
    if (!has_room && b->output->count.vertices <= b->output->capacity.vertices) {
        memcpy(sc_output_vertex(b, base), scratch, written * dimensions * sizeof(real));
    }
    return added;
}

static size_t add_quickly(sc_builder *b, const stretch_list *list) {
    SC_TYPED(sc_builder_flush)(b);
    switch (b->input.dimensions) {
    case 2:
        return add_pieces(b, *list, 2);
    case 3:
        return add_pieces(b, *list, 3);
    case 4:
        return add_pieces(b, *list, 4);
    default:
        return add_pieces(b, *list, b->input.dimensions);
    }
}

static size_t add_some(sc_builder *b, stretch_list list) {
    const size_t vertex = vertex_of(&list, 0);
    sc_builder_seek(b, vertex);
    if (starts_cut(&list, 0) || !sc_builder_continues(b, vertex, place_of(&list, 0))) {
        SC_TYPED(sc_builder_close_piece)(b);
    }
    if (vertex_of(&list, list.count - 1) >= b->line_past) {
        for (list.count = 1; vertex_of(&list, list.count) < b->line_past;) {
            list.count++;
        }
    }
    const bool starts_line = vertex == b->line_first && !starts_cut(&list, 0);
    const bool is_held_back =
        (starts_line && (b->window->join_rings || b->window->whole_by_index)) ||
        (b->open && !b->started);
    const size_t added = is_held_back ? 0 : add_quickly(b, &list);
    return added ? added : add_through_builder(b, &list);
}

void SC_TYPED(sc_builder_join)(sc_builder *builder, const sc_split *split, size_t first,
                               const sc_stretch *stretches, const uint64_t *cells, size_t count) {
    sc_task_count(builder->call->task, count);
    for (size_t done = 0; done < count;) {
        done += add_some(builder, (stretch_list){split, first, stretches + done,
                                                 cells ? cells + done : NULL, count - done});
    }
}
