/* Joins a block's stretches into pieces without a branch for each.
 *
 * Two kinds of piece must be held back, and go through the builder one stretch at a time: one that
 * may turn out to be a single point, and the start of a line, if it is a ring to be joined or may
 * be named by its index. */
#include "builder.h"

/* Where the output has no room for the worst case, pieces are put together in this many numbers. */
enum { SCRATCH_NUMBERS = 512, LEAD_BYTES = 4096 };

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
static size_t add_with_care(sc_builder *b, const stretch_list *list) {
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

/* Writes both ends of every stretch. One that goes on with a piece writes its start over the same
 * point. Returns the number of pieces, and lists the first stretch of each, and then the count. */
SC_INLINE size_t write_points(const stretch_list *list, size_t dimensions, real *to,
                              uint16_t *starts) {
    const real *points = list->split->points;
    const sc_stretch *stretch = list->stretch;
    const size_t count = list->count, bytes = dimensions * sizeof(real);
    size_t pieces = 0;
    uint32_t previous = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        const uint32_t from = stretch[i].from, end = stretch[i].to;
        starts[pieces] = (uint16_t)i;
        pieces += (from != previous) | (stretch[i].flags & SIMDCLIP_FLAG_CUT_START);
        previous = end;
        real *at = to + (i + pieces - 1) * dimensions;
        sc_prefetch((uintptr_t)at + LEAD_BYTES);
        memcpy(at, points + from * dimensions, bytes);
        memcpy(at + dimensions, points + end * dimensions, bytes);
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

/* Adds stretches up to the first piece that needs care, and returns their number. The builder's
 * piece is closed, or else started and continued by the first stretch. */
SC_INLINE size_t add_pieces(sc_builder *b, stretch_list list, size_t dimensions) {
    real scratch[SCRATCH_NUMBERS];
    uint16_t starts[SC_MOST_STRETCHES + 1];
    const size_t base = b->vertex_count - b->open;
    const bool has_room = base + 2 * list.count <= b->output.vertex_capacity;
    real *const to = has_room ? b->output.coordinates + base * dimensions : scratch;
    if (!has_room && list.count > SCRATCH_NUMBERS / 2 / dimensions) {
        list.count = SCRATCH_NUMBERS / 2 / dimensions;
    }
    const size_t pieces = write_points(&list, dimensions, to, starts);
    size_t first = 0, written = 0;
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t past = starts[piece + 1];
        const real *point = to + written * dimensions;
        if (point[0] == point[dimensions] && !b->open && !moves(b, point, past - first + 1)) {
            break;
        }
        written += past - first + 1;
        const size_t vertex = vertex_of(&list, first);
        sc_builder_seek(b, vertex);
        if (piece + 1 == pieces && !ends_cut(&list, past - 1)) {
            keep_open(b, &list, first, past);
        } else {
            const bool cut_start = b->open ? b->piece.has_head || b->piece.first != b->line_first
                                           : starts_cut(&list, first) | (vertex != b->line_first);
            const bool cut_end =
                ends_cut(&list, past - 1) | (vertex_of(&list, past - 1) + 2 != b->line_past);
            b->open = false;
            if (b->count++ < b->output.capacity) {
                b->output.offsets[b->count] = (int64_t)(base + written);
                sc_builder_label(b, b->count - 1, place_of(&list, first), cut_start, cut_end);
            }
        }
        first = past;
    }
    b->vertex_count = base + written;
    if (!has_room && written && b->vertex_count <= b->output.vertex_capacity) {
        memcpy(b->output.coordinates + base * dimensions, scratch,
               written * dimensions * sizeof(real));
    }
    return first;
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
    bool needs_care = b->open && !b->started;
    if (b->window->join_rings || b->window->whole_by_index) {
        needs_care |= vertex == b->line_first && !starts_cut(&list, 0);
        if (vertex_of(&list, list.count - 1) >= b->line_past) {
            for (list.count = 1; vertex_of(&list, list.count) < b->line_past;) {
                list.count++;
            }
        }
    }
    const size_t added = needs_care ? 0 : add_quickly(b, &list);
    return added ? added : add_with_care(b, &list);
}

void SC_TYPED(sc_builder_join)(sc_builder *builder, const sc_split *split, size_t first,
                               const sc_stretch *stretches, const uint64_t *cells, size_t count) {
    for (size_t done = 0; done < count;) {
        done += add_some(builder, (stretch_list){split, first, stretches + done,
                                                 cells ? cells + done : NULL, count - done});
    }
}
