/* The two axes of the table of named algorithms. */
#ifndef SC_JOBS_H
#define SC_JOBS_H

#include <simdclip/simdclip.h>

/* The jobs that have named algorithms. */
typedef enum sc_job { SC_RECT, SC_INFINITE, SC_CONVEX, SC_PYRAMID, SC_JOBS } sc_job;

enum { SC_ALGORITHMS = SIMDCLIP_SUTHERLAND_HODGMAN + 1 };

#endif
