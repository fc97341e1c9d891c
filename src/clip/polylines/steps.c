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
        for (size_t i = 0; i < steps->count[axis]; i++) {
            real *end = points + steps->slot[axis][i] * dimensions;
            sc_copy_strided(end, 1, end + dimensions, 1, dimensions);
        }
        steps->count[axis] = 0;
    }
}

/* The cut will be the next two points of the output. */
static void list_cut(const sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                     double level) {
    if (steps->count[axis] == SC_MOST_STEPS || vertex - steps->first_vertex > MOST_WAIT_VERTICES ||
        b->vertex_count - steps->first_point > MOST_WAIT_VERTICES) {
        SC_TYPED(sc_finish_steps)(b, steps);
        steps->first_vertex = vertex;
        steps->first_point = b->vertex_count;
    }
    const size_t at = steps->count[axis]++;
    steps->segment[axis][at] = (uint32_t)(vertex - steps->first_vertex);
    steps->slot[axis][at] = (uint32_t)(b->vertex_count - steps->first_point);
    steps->level[axis][at] = (real)level;
}

/* For a piece that is held back, and so needs its cut now. */
SC_NO_INLINE void cut_at_once(sc_builder *b, size_t vertex, size_t axis, double level,
                              const uint64_t *places) {
    sc_segment segment;
    double point[SIMDCLIP_MAX_DIMENSIONS];
    SC_TYPED(sc_builder_read)(b, vertex, &segment);
    sc_cut_point(&segment, &(sc_cut){.boundary = sc_level(axis, 1, level)}, point);
    SC_TYPED(sc_builder_visit)(b, NULL, point, places[0]);
    SC_TYPED(sc_builder_visit)(b, point, NULL, places[1]);
}

void SC_TYPED(sc_take_step)(sc_builder *b, sc_steps *steps, size_t vertex, size_t axis,
                            double level, const uint64_t places[2]) {
    if (!sc_builder_continues(b, vertex, places[0]) || !b->started) {
        cut_at_once(b, vertex, axis, level, places);
        return;
    }
    SC_TYPED(sc_builder_flush)(b);
    if (b->vertex_count + 2 <= b->output.vertex_capacity) {
        list_cut(b, steps, vertex, axis, level);
    }
    const size_t at = b->count++;
    if (at < b->output.capacity) {
        b->output.offsets[at + 1] = (int64_t)b->vertex_count + 1;
        sc_builder_label(b, at, places[0], !sc_piece_starts_line(b), true);
    }
    /* The cut twice, and the segment's end, which is copied with those that follow it. */
    b->vertex_count += 3;
    b->piece.place = places[1];
    b->piece.has_head = true;
    b->unbroken_from = b->copy_first = b->piece.first = vertex + 1;
    b->copy_past = b->done = b->piece.past = vertex + 2;
}
