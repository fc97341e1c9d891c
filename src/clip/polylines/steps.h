/* A step takes a line from the interior of one cell of a grid into that of its neighbour. Its cut
 * differs from both of its ends, so the pieces are known without it, and it can wait for others to
 * fill a vector. */
#ifndef SC_STEPS_H
#define SC_STEPS_H

#include "builder.h"

enum { SC_MOST_STEPS = 32 };

/* Cuts whose places in the output are still empty, by the axis that they fix. */
typedef struct sc_steps {
    size_t first_vertex, first_point; /* of the input and the output, which the lists count from */
    size_t count[2];
    bool twice; /* whether each cut is also the next point */
    uint32_t segment[2][SC_MOST_STEPS], slot[2][SC_MOST_STEPS];
    real level[2][SC_MOST_STEPS];
} sc_steps;

static inline void sc_begin_steps(const sc_builder *builder, size_t vertex, bool twice,
                                  sc_steps *steps) {
    steps->first_vertex = vertex;
    steps->first_point = builder->vertex_count;
    steps->count[0] = steps->count[1] = 0;
    steps->twice = twice;
}

/* Adds the segment from a vertex in the cell's interior. The cut is where `axis` equals `level`,
 * and leads from the one place into the other. */
void SC_TYPED(sc_take_step)(sc_builder *builder, sc_steps *steps, size_t vertex, size_t axis,
                            double level, const uint64_t places[2]);

/* Likewise where cells overlap, and each cut is written once: adds only the part of the segment
 * that is in the builder's cell. */
void SC_TYPED(sc_step_in)(sc_builder *builder, sc_steps *steps, size_t vertex, size_t axis,
                          double level);
void SC_TYPED(sc_step_out)(sc_builder *builder, sc_steps *steps, size_t vertex, size_t axis,
                           double level);

/* Writes the cuts that wait. */
void SC_TYPED(sc_finish_steps)(const sc_builder *builder, sc_steps *steps);

#endif
