/* Puts off the commonest cuts of a polyline against a grid, until there are enough to fill vectors.
 *
 * A "step" is a segment from the interior of one cell into the interior of its neighbour. Its cut
 * differs from both of its ends, so the pieces are known without it. A slot for the cut is left in
 * the output, and filled later. */
#ifndef SC_CLIP_POLYLINES_DEFERRED_CUTS_H
#define SC_CLIP_POLYLINES_DEFERRED_CUTS_H

#include "builder.h"

enum { SC_MOST_STEPS = 32 };

/* The cuts whose slots are still empty, by the axis whose coordinate they fix. */
typedef struct sc_deferred_cuts {
    struct sc_deferred_cuts *outer;   /* the builder's list before this one began */
    size_t first_vertex, first_point; /* of the input and the output, which the lists count from */
    size_t count[2];
    bool twice; /* whether each cut both ends a piece and starts the next */
    uint32_t segment[2][SC_MOST_STEPS], slot[2][SC_MOST_STEPS];
    real level[2][SC_MOST_STEPS];
} sc_deferred_cuts;

/* Fills the slots of the cuts that wait. */
void SC_TYPED(sc_make_deferred_cuts)(const sc_builder *builder, sc_deferred_cuts *deferred);

static inline void sc_begin_deferring(sc_builder *builder, size_t vertex, bool twice,
                                      sc_deferred_cuts *deferred) {
    deferred->outer = builder->deferred;
    builder->deferred = deferred;
    deferred->first_vertex = vertex;
    deferred->first_point = builder->output->count.vertices;
    deferred->count[0] = deferred->count[1] = 0;
    deferred->twice = twice;
}

static inline void sc_end_deferring(sc_builder *builder, sc_deferred_cuts *deferred) {
    SC_TYPED(sc_make_deferred_cuts)(builder, deferred);
    builder->deferred = deferred->outer;
}

/* Adds the step from a vertex. It leaves places[0] for places[1] where `axis` equals `level`. */
void SC_TYPED(sc_take_step)(sc_builder *builder, sc_deferred_cuts *deferred, size_t vertex,
                            size_t axis, double level, const uint64_t places[2]);

/* For cells that overlap, which are written one at a time. Each adds only the part of the step that
 * is in the builder's cell. */
void SC_TYPED(sc_step_in)(sc_builder *builder, sc_deferred_cuts *deferred, size_t vertex,
                          size_t axis, double level);
void SC_TYPED(sc_step_out)(sc_builder *builder, sc_deferred_cuts *deferred, size_t vertex,
                           size_t axis, double level);

#endif
