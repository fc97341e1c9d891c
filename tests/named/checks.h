/* Holds every named algorithm that takes a window to its promises, on every instruction set. */
#ifndef NAMED_CHECKS_H
#define NAMED_CHECKS_H

#include "support/scene.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Two rows of a table of tests. The test reads its type with type_of. */
#define IN_BOTH_TYPES(test)                                                                        \
    {#test " in f32", test, NULL, NULL, &(simdclip_type){SIMDCLIP_F32}}, {                         \
#test " in f64", test, NULL, NULL, &(simdclip_type) { SIMDCLIP_F64 }                       \
    }

static inline simdclip_type type_of(void **state) { return *(simdclip_type *)*state; }

/* Steps options->algorithm, from SIMDCLIP_EXACT, through the named ones offered for the scene. */
bool next_algorithm(const scene *s, simdclip_options *options);

scene regular_polygon(simdclip_type type, size_t corners, double radius, const double *centre);
/* Of radii 150 and 75. */
scene star_polygon(simdclip_type type, size_t points, const double *centre);

/* Segments with ends uniform within `reach` of `centre` on each axis. */
answer segments_in_box(const scene *s, const double *centre, const double *reach, size_t count);

/* The largest difference in a coordinate, and the input that has it. A result that only one answer
 * has counts by its extent, so a touch may be kept or lost. */
double disagreement(const answer *got, const answer *want, size_t *source);

/* What holds on all input: each kernel gives the reference's bits, invalid input is dropped and
 * counted, and results are finite, keep their direction and stay within a rectangle. */
void check_promises(const scene *s, bool infinite, const answer *input);

/* The same, and each result is within `tolerance` of the oracle's. */
void check_accuracy(const scene *s, bool infinite, const answer *input, double tolerance);

/* Adds each segment again, the other way round. */
void add_reversed(answer *input);

#endif
