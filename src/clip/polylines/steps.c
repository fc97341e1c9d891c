#include "steps.h"

/* A cut waits no longer than its segment and its place stay in the cache. */
enum { MOST_WAIT_VERTICES = 4096 };

void SC_TYPED(sc_finish_steps)(const sc_builder *builder, sc_steps *steps) {
    const size_t dimensions = builder->input.dimensions;
    for (size_t axis = 0; axis < 2; axis++) {
        if (steps->count[axis] == 0) {
            continue;
        }
        real *points = builder->output.coordinates + steps->first_point * dimensions;
        builder->kernels->exact_cuts(&(sc_cuts){.count = steps->count[axis],
                                                .dimensions = dimensions,
                                                .starts = sc_vertex(builder, steps->first_vertex),
                                                .ends = sc_vertex(builder, steps->first_vertex + 1),
                                                .segment = steps->segment[axis],
                                                .axis = axis,
                                                .level = steps->level[axis],
                                                .points = points,
                                                .slot = steps->slot[axis]});
        for (size_t i = 0; steps->twice && i < steps->count[axis]; i++) {
            real *end = points + steps->slot[axis][i] * dimensions;
            sc_copy_strided(end, 1, end + dimensions, 1, dimensions);
        }
        steps->count[axis] = 0;
    }
}

/* Leaves room in the output for the cut, and lists it. */
static void list_cut(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis, double level) {
    const size_t point = b->vertex_count;
    b->vertex_count += 1 + steps->twice;
    if (b->vertex_count > b->output.vertex_capacity) {
        return;
    }
    if (steps->count[axis] == SC_MOST_STEPS || vertex - steps->first_vertex > MOST_WAIT_VERTICES ||
        point - steps->first_point > MOST_WAIT_VERTICES) {
        SC_TYPED(sc_finish_steps)(b, steps);
        /* Where cells overlap, a later step may be from an earlier vertex. */
        steps->first_vertex = vertex > MOST_WAIT_VERTICES / 4 ? vertex - MOST_WAIT_VERTICES / 4 : 0;
        steps->first_point = point;
    }
    const size_t at = steps->count[axis]++;
    steps->segment[axis][at] = (uint32_t)(vertex - steps->first_vertex);
    steps->slot[axis][at] = (uint32_t)(point - steps->first_point);
    steps->level[axis][at] = (real)level;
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
static inline void end_piece(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                             double level) {
    SC_TYPED(sc_builder_flush)(b);
    const size_t at = b->count++;
    if (at < b->output.capacity) {
        b->output.offsets[at + 1] = (int64_t)b->vertex_count + 1;
        sc_builder_label(b, at, b->piece.place, !sc_piece_starts_line(b), true);
    }
    list_cut(b, steps, vertex, axis, level);
}

/* Goes on from a cut that has its room to the segment's end, which is copied with those after it.
 */
static inline void begin_piece(sc_builder *b, size_t vertex, uint64_t place) {
    b->vertex_count++;
    b->piece.place = place;
    b->piece.has_head = b->open = b->started = true;
    b->piece.has_tail = false;
    b->unbroken_from = b->copy_first = b->piece.first = vertex + 1;
    b->copy_past = b->done = b->piece.past = vertex + 2;
}

void SC_TYPED(sc_take_step)(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                            double level, const uint64_t places[2]) {
    if (sc_builder_continues(b, vertex, places[0]) && b->started) {
        end_piece(b, steps, vertex, axis, level);
        begin_piece(b, vertex, places[1]);
    } else {
        double point[SIMDCLIP_MAX_DIMENSIONS];
        cut_at_once(b, vertex, axis, level, places[0], point);
        SC_TYPED(sc_builder_visit)(b, point, NULL, places[1]);
    }
}

void SC_TYPED(sc_step_in)(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                          double level) {
    SC_TYPED(sc_builder_close_piece)(b);
    SC_TYPED(sc_builder_flush)(b);
    list_cut(b, steps, vertex, axis, level);
    begin_piece(b, vertex, SC_INSIDE);
}

void SC_TYPED(sc_step_out)(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                           double level) {
    if (sc_builder_continues(b, vertex, SC_INSIDE) && b->started) {
        end_piece(b, steps, vertex, axis, level);
        b->open = false;
    } else {
        double point[SIMDCLIP_MAX_DIMENSIONS];
        cut_at_once(b, vertex, axis, level, SC_INSIDE, point);
    }
}
