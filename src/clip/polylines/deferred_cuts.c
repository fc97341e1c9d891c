/* Handles a polyline's "steps": segments from the interior of one grid cell into that of its
 * neighbour. The pieces are written at once, with an empty slot for each cut. The cuts are computed
 * later, many at a time, by a vector kernel. */
#include "deferred_cuts.h"

/* A cut is made while its segment and its slot in the output are still in the cache. */
enum { MOST_WAIT_VERTICES = 4096 };

void SC_TYPED(sc_make_deferred_cuts)(const sc_builder *builder, sc_deferred_cuts *deferred) {
    const size_t dimensions = builder->input.dimensions;
    for (size_t axis = 0; axis < 2; axis++) {
        if (deferred->count[axis] == 0) {
            continue;
        }
        real *points = sc_output_vertex(builder, deferred->first_point);
        builder->kernels->exact_cuts(
            &(sc_cuts){.count = deferred->count[axis],
                       .dimensions = dimensions,
                       .starts = sc_vertex(builder, deferred->first_vertex),
                       .ends = sc_vertex(builder, deferred->first_vertex + 1),
                       .segment = deferred->segment[axis],
                       .axis = axis,
                       .level = deferred->level[axis],
                       .points = points,
                       .slot = deferred->slot[axis]});
        for (size_t i = 0; deferred->twice && i < deferred->count[axis]; i++) {
            real *end = points + deferred->slot[axis][i] * dimensions;
            sc_copy_strided(end, 1, end + dimensions, 1, dimensions);
        }
        deferred->count[axis] = 0;
    }
}

bool SC_TYPED(sc_builder_make_room)(sc_builder *b, size_t pieces, size_t vertices) {
    /* The pieces so far may go to a sink, so whatever has been put off must be written first. */
    SC_TYPED(sc_builder_flush)(b);
    for (sc_deferred_cuts *deferred = b->deferred; deferred; deferred = deferred->outer) {
        SC_TYPED(sc_make_deferred_cuts)(b, deferred);
    }
    const bool fits =
        sc_output_make_room(b->output, &(sc_counts){.pieces = pieces, .vertices = vertices}, true);
    for (sc_deferred_cuts *deferred = b->deferred; deferred; deferred = deferred->outer) {
        deferred->first_point = b->output->count.vertices;
    }
    return fits;
}

/* Leaves room in the output for the cut, and lists it. */
static void list_cut(sc_builder *b, sc_deferred_cuts *deferred, size_t vertex, size_t axis,
                     double level) {
    const size_t point = b->output->count.vertices;
    b->output->count.vertices += 1 + deferred->twice;
    if (b->output->count.vertices > b->output->capacity.vertices) {
        return;
    }
    if (deferred->count[axis] == SC_MOST_STEPS ||
        vertex - deferred->first_vertex > MOST_WAIT_VERTICES ||
        point - deferred->first_point > MOST_WAIT_VERTICES) {
        SC_TYPED(sc_make_deferred_cuts)(b, deferred);
        /* Where cells overlap, a later step may be from an earlier vertex. */
        deferred->first_vertex =
            vertex > MOST_WAIT_VERTICES / 4 ? vertex - MOST_WAIT_VERTICES / 4 : 0;
        deferred->first_point = point;
    }
    const size_t at = deferred->count[axis]++;
    deferred->segment[axis][at] = (uint32_t)(vertex - deferred->first_vertex);
    deferred->slot[axis][at] = (uint32_t)(point - deferred->first_point);
    deferred->level[axis][at] = (real)level;
}

/* For a piece that is held back, and so needs its cut now. Ends it there. */
SC_NO_INLINE void cut_at_once(sc_builder *b, size_t vertex, size_t axis, double level,
                              uint64_t place, double *point) {
    sc_segment segment;
    SC_TYPED(sc_builder_read)(b, vertex, &segment);
    sc_cut_point(&segment, &(sc_cut){.boundary = sc_level(axis, 1, level)}, point);
    SC_TYPED(sc_builder_visit)(b, NULL, point, place);
}

/* Ends the open piece at a cut that waits. */
static inline void end_piece(sc_builder *b, sc_deferred_cuts *deferred, size_t vertex, size_t axis,
                             double level) {
    sc_builder_reserve(b, 1, 3);
    SC_TYPED(sc_builder_flush)(b);
    const size_t at = b->output->count.pieces++;
    if (at < b->output->capacity.pieces) {
        b->output->offsets[at + 1] = (int64_t)b->output->count.vertices + 1;
        sc_builder_label(b, at, b->piece.place, !sc_piece_starts_line(b), true);
    }
    list_cut(b, deferred, vertex, axis, level);
}

/* Opens a piece at a cut that has its slot already. The segment's end is counted now, and copied
 * later with the vertices after it. */
static inline void begin_piece(sc_builder *b, size_t vertex, uint64_t place) {
    b->output->count.vertices++;
    b->piece.place = place;
    b->piece.has_head = b->open = b->started = true;
    b->piece.has_tail = false;
    b->unbroken_from = b->copy_first = b->piece.first = vertex + 1;
    b->copy_past = b->done = b->piece.past = vertex + 2;
}

void SC_TYPED(sc_take_step)(sc_builder *b, sc_deferred_cuts *deferred, size_t vertex, size_t axis,
                            double level, const uint64_t places[2]) {
    if (sc_builder_continues(b, vertex, places[0]) && b->started) {
        end_piece(b, deferred, vertex, axis, level);
        begin_piece(b, vertex, places[1]);
    } else {
        double point[SIMDCLIP_MAX_DIMENSIONS];
        cut_at_once(b, vertex, axis, level, places[0], point);
        SC_TYPED(sc_builder_visit)(b, point, NULL, places[1]);
    }
}

void SC_TYPED(sc_step_in)(sc_builder *b, sc_deferred_cuts *deferred, size_t vertex, size_t axis,
                          double level) {
    SC_TYPED(sc_builder_close_piece)(b);
    sc_builder_reserve(b, 0, 2);
    SC_TYPED(sc_builder_flush)(b);
    list_cut(b, deferred, vertex, axis, level);
    begin_piece(b, vertex, SC_INSIDE);
}

void SC_TYPED(sc_step_out)(sc_builder *b, sc_deferred_cuts *deferred, size_t vertex, size_t axis,
                           double level) {
    if (sc_builder_continues(b, vertex, SC_INSIDE) && b->started) {
        end_piece(b, deferred, vertex, axis, level);
        b->open = false;
    } else {
        double point[SIMDCLIP_MAX_DIMENSIONS];
        cut_at_once(b, vertex, axis, level, SC_INSIDE, point);
    }
}
