/* Exact sums and products of doubles, with no allocation. */
#ifndef SC_BIG_H
#define SC_BIG_H

#include <simdclip/simdclip.h>

/* A difference of doubles spans at most 67 limbs, and no formula multiplies more than four. */
enum { SC_BIG_LIMBS = 4 * 67 + 8 };

/* sign * sum of limb[i] * 2^(32 * (exponent + i)). The first and last limbs are not zero. */
typedef struct sc_big {
    int sign, exponent, length;
    uint32_t limb[SC_BIG_LIMBS];
} sc_big;

/* Values must be finite, and an output must not be one of the inputs. */
void sc_big_set(sc_big *out, double value);
void sc_big_add(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_subtract(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_multiply(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_difference(sc_big *out, double a, double b);

/* The quotient rounded once to f32 or f64: to nearest, ties to even, and zero as +0. */
double sc_big_divide(const sc_big *numerator, const sc_big *denominator, simdclip_type type);

#endif
