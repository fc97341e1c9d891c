/* The peer `plain` of the job `portal`: segments against a convex pentagon, with no library. */
#ifndef BENCH_PORTAL_H
#define BENCH_PORTAL_H

#include "../harness/support.h"

enum { PORTAL_CORNERS = 5 };

/* The corners run counter-clockwise. `from` and `to` are the arrays x0, y0, x1 and y1. Returns the
 * number of visible segments. */
typedef size_t portal_clipper(const double *corners, const float *const *from, size_t count,
                              float *const *to);

/* Each is built with the instructions that come with vectors of that many bytes. */
portal_clipper plain_portal_16, plain_portal_32, plain_portal_64;

#endif
