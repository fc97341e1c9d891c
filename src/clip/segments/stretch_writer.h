/* Writes the pieces of a segment one at a time, as the scalar arithmetic finds them. */
#ifndef SC_STRETCH_WRITER_H
#define SC_STRETCH_WRITER_H

#include "batch.h"

/* The points that it is given have the output's coordinates, and then t if the output wants that.
 */
typedef struct sc_stretch_writer {
    const sc_window *window;
    sc_output *output;
    const real *start, *end; /* of the segment */
    size_t source;
} sc_stretch_writer;

/* An sc_visitor, whose context is a writer. */
void SC_TYPED(sc_write_stretch)(void *context, const double *from, const double *to,
                                uint64_t place);

#endif
