/* The library as a contender. */
#ifndef BENCH_LIBRARY_CALLS_H
#define BENCH_LIBRARY_CALLS_H

#include "batch.h"

/* One batch call, with compacted output and no optional arrays. */
batch_clipper clip_as_batch;
/* One call of simdclip_clip_one for each segment. Needs a rectangle and separate arrays. */
batch_clipper clip_one_by_one;

#endif
