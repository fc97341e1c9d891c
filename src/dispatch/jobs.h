/* The two indices of the table of named algorithms: the published ones, such as Cohen-Sutherland,
 * that a caller can choose instead of the exact default. */
#ifndef SC_JOBS_H
#define SC_JOBS_H

#include <simdclip/simdclip.h>

/* A job is a pairing of input and window: segments against a rectangle, infinite lines against a
 * rectangle, segments against a convex polygon, and segments against the viewing pyramid. */
typedef enum sc_job { SC_RECT, SC_INFINITE, SC_CONVEX, SC_PYRAMID, SC_JOBS } sc_job;

enum { SC_ALGORITHMS = SIMDCLIP_SUTHERLAND_HODGMAN + 1 };

#endif
