/* Each kind of row registers itself. Inputs are `shrink` times smaller than their full size, and
 * none is built until a row that needs it runs. */
#ifndef BENCH_ROWS_H
#define BENCH_ROWS_H

#include <stddef.h>

void register_segment_rows(size_t shrink);
void register_coastline_rows(size_t shrink);
void register_preparation_rows(size_t shrink);

#endif
