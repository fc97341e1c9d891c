/* The contract in rational arithmetic: slow and plain. A grid's results come by source and cell. */
#ifndef TEST_ORACLE_H
#define TEST_ORACLE_H

#include "scene.h"

answer oracle_segments(const scene *s, const answer *input, const simdclip_options *options);

/* Does not join rings. */
answer oracle_polylines(const scene *s, const answer *input, const simdclip_options *options);

/* a * b + c, rounded once. */
double oracle_multiply_add(simdclip_type type, double a, double b, double c);

#endif
