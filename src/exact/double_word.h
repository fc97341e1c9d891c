/* Double-word ("double-double") arithmetic: a number is held as the unevaluated sum of two
 * floating-point words, for about twice the precision.
 *
 * The includer defines `word`, a float or a vector of floats, and for it WORD_ROUNDOFF (the unit
 * roundoff, u below), WORD_SPLITTER, WORD_HAS_FMA, word_splat, word_abs and word_mul_add. The
 * bounds hold whether or not word_mul_add is fused, if nothing underflows; overflow gives NaN or
 * infinity. A number is normalised when |low| <= u |high|. The exact sum is Knuth's TwoSum, and the
 * exact product is Dekker's. */
#ifndef SC_DOUBLE_WORD_H
#define SC_DOUBLE_WORD_H

typedef struct double_word {
    word high, low;
} double_word;

SC_INLINE double_word exact_sum(word a, word b) {
    const word sum = a + b, b_share = sum - a;
    return (double_word){sum, (a - (sum - b_share)) + (b - b_share)};
}

SC_INLINE double_word exact_difference(word a, word b) {
    const word difference = a - b, b_share = a - difference;
    return (double_word){difference, (a - (difference + b_share)) + (b_share - b)};
}

SC_INLINE double_word double_word_negated(double_word a) { return (double_word){-a.high, -a.low}; }

SC_INLINE word upper_half(word a) {
    const word scaled = a * WORD_SPLITTER;
    return scaled - (scaled - a);
}

/* The exact rounding error of `product`, which is a * b rounded. */
SC_INLINE word product_error(word a, word b, word product) {
#if WORD_HAS_FMA
    return word_mul_add(a, b, -product);
#else
    const word a_high = upper_half(a), a_low = a - a_high;
    const word b_high = upper_half(b), b_low = b - b_high;
    return (((a_high * b_high - product) + a_high * b_low) + a_low * b_high) + a_low * b_low;
#endif
}

/* a * b - c. It is rounded once if c is within a few roundings of a * b, and else at most twice. */
SC_INLINE word product_less(word a, word b, word c) {
#if WORD_HAS_FMA
    return word_mul_add(a, b, -c);
#else
    return (a * b - c) + product_error(a, b, a * b);
#endif
}

/* With b normalised and |a.low| <= k u |a.high|, the relative error is at most (4k + 4) u^2. In
 * units of u^2, the two products round by k and 1, the two sums by k + 1 and k + 2, and leaving out
 * low * low costs k. The result has |low| <= (k + 2) u |high|. */
SC_INLINE double_word double_word_product(double_word a, double_word b) {
    const word high = a.high * b.high, error = product_error(a.high, b.high, high);
    return (double_word){high, word_mul_add(a.high, b.low, word_mul_add(a.low, b.high, error))};
}

/* n / d for normalised numbers, given the rounded 1 / d.high. The remainder is at most 4u |n| and
 * rounds by (2 + 3 + 1 + 4) u^2 |n|; scaling it by the reciprocal is off by 3u. So the relative
 * error is at most 22 u^2, and |low| <= 4u |high|. */
SC_INLINE double_word double_word_quotient(double_word n, double_word d, word reciprocal) {
    const word high = n.high * reciprocal;
    const word remainder = word_mul_add(-high, d.low, n.low - product_less(high, d.high, n.high));
    return (double_word){high, remainder * reciprocal};
}

/* ax * by - ay * bx, with normalised operands and result. Each product is off by 8 u^2, and the two
 * sums of low words by 3 and 4, so *error, at 16 u^2 of the products, bounds it. */
SC_INLINE double_word double_word_cross(double_word ax, double_word ay, double_word bx,
                                        double_word by, word *error) {
    const double_word left = double_word_product(ax, by), right = double_word_product(ay, bx);
    const double_word high = exact_difference(left.high, right.high);
    *error = (word_abs(left.high) + word_abs(right.high)) * (16 * WORD_ROUNDOFF * WORD_ROUNDOFF);
    return exact_sum(high.high, high.low + (left.low - right.low));
}

/* from + t * span, for t from double_word_quotient and a normalised span. Let p be the product and
 * s the sum. The error of t costs 22 u^2 |p|, the product 20 u^2 |p|, and adding the low words 6
 * u^2 |p| + u^2 |s|. The caller pays that last amount again when it forms low +- error. As |s| <=
 * |from| + |p|, the total is u^2 (56 |p| + 2 |from|). This adds u^2 (60 |p| + 3 |from|) to *error,
 * and the surplus covers terms in u^3. */
SC_INLINE double_word double_word_interpolate(word from, double_word span, double_word t,
                                              word *error) {
    const double_word step = double_word_product(t, span), sum = exact_sum(from, step.high);
    *error = word_mul_add(
        word_abs(step.high), word_splat(60 * WORD_ROUNDOFF * WORD_ROUNDOFF),
        word_mul_add(word_abs(from), word_splat(3 * WORD_ROUNDOFF * WORD_ROUNDOFF), *error));
    return (double_word){sum.high, sum.low + step.low};
}

#endif
