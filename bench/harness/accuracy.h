#ifndef BENCH_ACCURACY_H
#define BENCH_ACCURACY_H

#include "batch.h"

/* Compares a contender, whose batch is `original` times `scale`, with `exact` on a rectangle.
 *   worst_error  the largest difference in a coordinate, in units in the last place of xmax
 *   inexact      the share of results with any coordinate that is not the correctly rounded one
 *   disagreed    the segments that only one of the two kept */
void report_accuracy(const batch *original, batch_clipper *clip, batch_call *call, double scale);

#endif
