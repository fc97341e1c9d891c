/* Writes results one at a time, where a segment can have several. */
#ifndef SC_STRETCH_WRITER_H
#define SC_STRETCH_WRITER_H

#include "batch.h"

/* Points have the sink's coordinates, and then t if it wants that. */
typedef struct sc_stretch_writer {
    const sc_window *window;
    sc_segment_sink *sink;
    const real *start, *end; /* of the segment */
    size_t source;
} sc_stretch_writer;

static inline bool sc_sink_wants_t(const sc_segment_sink *sink) { return sink->t0 || sink->t1; }

/* An sc_visitor, whose context is a writer. */
void SC_TYPED(sc_write_stretch)(void *context, const double *from, const double *to,
                                uint64_t place);

#endif
