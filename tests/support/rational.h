/* Geometry in GMP rationals. It shares no code with the library. */
#ifndef TEST_RATIONAL_H
#define TEST_RATIONAL_H

#include "scene.h"

#include <gmp.h>

/* A temporary, which lasts until release_rationals is called with an earlier mark. */
mpq_ptr rational(double value);
size_t mark_rationals(void);
void release_rationals(size_t mark);

mpq_ptr plus(mpq_srcptr a, mpq_srcptr b);
mpq_ptr minus(mpq_srcptr a, mpq_srcptr b);
mpq_ptr times(mpq_srcptr a, mpq_srcptr b);
mpq_ptr over(mpq_srcptr a, mpq_srcptr b);

double round_rational(simdclip_type type, mpq_srcptr value);

typedef struct exact_point {
    mpq_ptr at[4];
} exact_point;

exact_point exact_point_of(const double *point, size_t dimensions);
exact_point point_between(exact_point a, exact_point b, mpq_srcptr t, size_t dimensions);

typedef enum location { EXTERIOR = -1, BOUNDARY = 0, INTERIOR = 1 } location;
location locate(const scene *s, exact_point p);

/* Whether a rectangle or polygon covers the ground just east of p and, by far less, north. */
bool covers_just_east(const scene *s, exact_point p);

/* Writes values of t among which are all where the line's location changes, and counts them. */
size_t find_crossings(const scene *s, exact_point a, exact_point b, mpq_ptr *found);

#endif
