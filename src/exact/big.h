/* Multiple-precision numbers for exact sums and products of doubles, over their whole exponent
 * range. They live on the stack. The exact predicates use them when faster arithmetic cannot
 * decide. */
#ifndef SC_BIG_H
#define SC_BIG_H

#include <simdclip/simdclip.h>

/* sign * sum of limb[i] * 2^(32 * (exponent + i)). The first and last limbs are not zero. */
typedef struct sc_big {
    int sign, exponent, length, room;
    uint32_t *limb;
} sc_big;

/* Declares a number with room for a sum of a few products, each of `factors` differences of
 * doubles. With 0 factors it has room for one double. A difference spans at most 67 limbs, a double
 * 3, and a sum may carry into one more. */
#define SC_BIG(name, factors)                                                                      \
    uint32_t name##_limbs[67 * (factors) + 3];                                                     \
    sc_big name = {.room = 67 * (factors) + 3, .limb = name##_limbs}

/* Values must be finite, and an output must not be one of the inputs. */
void sc_big_set(sc_big *out, double value);
void sc_big_add(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_subtract(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_multiply(sc_big *out, const sc_big *a, const sc_big *b);
void sc_big_difference(sc_big *out, double a, double b);

/* The sign of a - b. */
int sc_big_compare(const sc_big *a, const sc_big *b);

/* The quotient rounded once to f32 or f64: to nearest, ties to even, and zero as +0. The
 * denominator must fit an SC_BIG of two factors. */
double sc_big_divide(const sc_big *numerator, const sc_big *denominator, simdclip_type type);

#endif
