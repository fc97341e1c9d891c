/* Seeded inputs, mostly within 6 of the origin. SIMDCLIP_TEST_SEED picks another seed, and
 * SIMDCLIP_TEST_PERCENT scales the counts. */
#ifndef TEST_INPUTS_H
#define TEST_INPUTS_H

#include "scene.h"

typedef enum input_kind {
    LATTICE, /* small integers: ties, corners, and lines along edges */
    UNIFORM,
    GRAZING,  /* integers moved by an ulp or two: near-ties in order and in rounding */
    EXTREME,  /* any exponent */
    FAR,      /* through the window from afar */
    SHORT,    /* mostly inside, with short steps */
    CORNERED, /* aimed at a window's vertex, then rounded */
    NOT_FINITE,
    INPUT_KINDS
} input_kind;

/* Each coordinate becomes offset + scale * coordinate. */
typedef struct placement {
    double scale, offset;
} placement;

double uniform(double low, double high);
size_t scaled_count(size_t count);
/* True SIMDCLIP_TEST_PERCENT times in a hundred, to thin out what has no count. */
bool sampled(void);

/* Adds segments or lines of the answer's dimensions. */
void add_random_segments(answer *input, const scene *s, input_kind kind, placement place,
                         size_t count);
void add_random_lines(answer *input, const scene *s, input_kind kind, placement place,
                      size_t count);

/* `count` of every kind. */
answer mixed_segments(const scene *s, size_t dimensions, placement place, size_t count);
answer mixed_lines(const scene *s, size_t dimensions, placement place, size_t count);

/* Every ordered pair of integer points within `reach`, if sampled. */
answer lattice_segments(size_t dimensions, int reach);

/* The plain placement, UTM-size coordinates, and scales from subnormal to near overflow. */
enum { PLACEMENTS = 10 };
placement placement_number(simdclip_type type, size_t number);

#endif
