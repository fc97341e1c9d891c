/* Numbers held as an unevaluated sum of two words, for about twice the precision.
 *
 * The includer defines `word`, a float or a vector of floats, and for it WORD_ROUNDOFF (u below),
 * WORD_SPLITTER, WORD_HAS_FMA, word_splat, word_abs and word_mul_add. The bounds hold whether or
 * not word_mul_add is fused, if nothing underflows; overflow gives NaN or infinity. A twofold is
 * "normal" when |low| <= u |high|. The exact sum is Knuth's, and the exact product Dekker's. */
#ifndef SC_TWOFOLD_H
#define SC_TWOFOLD_H

typedef struct twofold {
    word high, low;
} twofold;

SC_INLINE twofold exact_sum(word a, word b) {
    const word sum = a + b, b_share = sum - a;
    return (twofold){sum, (a - (sum - b_share)) + (b - b_share)};
}

SC_INLINE twofold exact_difference(word a, word b) {
    const word difference = a - b, b_share = a - difference;
    return (twofold){difference, (a - (difference + b_share)) + (b_share - b)};
}

SC_INLINE twofold twofold_negated(twofold a) { return (twofold){-a.high, -a.low}; }

SC_INLINE word upper_half(word a) {
    const word scaled = a * WORD_SPLITTER;
    return scaled - (scaled - a);
}

/* What rounding took from `product`, the rounded a * b. Exact. */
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

/* With b normal and |a.low| <= k u |a.high|, the relative error is at most (4k + 4) u^2: the two
 * products round by k and 1, the two sums by k + 1 and k + 2, and low * low, k, is left out.
 * The result has |low| <= (k + 2) u |high|. */
SC_INLINE twofold twofold_product(twofold a, twofold b) {
    const word high = a.high * b.high, error = product_error(a.high, b.high, high);
    return (twofold){high, word_mul_add(a.high, b.low, word_mul_add(a.low, b.high, error))};
}

/* Of normal numbers, given the rounded 1 / d.high. The remainder is at most 4u |n| and rounds by
 * (2 + 3 + 1 + 4) u^2 |n|; scaling it by the reciprocal is off by 3u. So the relative error is at
 * most 22 u^2, and |low| <= 4u |high|. */
SC_INLINE twofold twofold_quotient(twofold n, twofold d, word reciprocal) {
    const word high = n.high * reciprocal;
    const word remainder = word_mul_add(-high, d.low, n.low - product_less(high, d.high, n.high));
    return (twofold){high, remainder * reciprocal};
}

/* ax * by - ay * bx of normal numbers, as a normal number. Each product is off by 8 u^2, and the
 * two sums of low words by 3 and 4, so *error, at 16 u^2 of the products, bounds it. */
SC_INLINE twofold twofold_cross(twofold ax, twofold ay, twofold bx, twofold by, word *error) {
    const twofold left = twofold_product(ax, by), right = twofold_product(ay, bx);
    const twofold high = exact_difference(left.high, right.high);
    *error = (word_abs(left.high) + word_abs(right.high)) * (16 * WORD_ROUNDOFF * WORD_ROUNDOFF);
    return exact_sum(high.high, high.low + (left.low - right.low));
}

/* from + t * span, for t from twofold_quotient and a normal span. With p the product and s the
 * sum: t is off by 22 u^2 |p|, the product by 20, and adding the low words by 6 u^2 |p| + u^2 |s|,
 * which the caller's low +- error costs once more. As |s| <= |from| + |p|, that is 56 |p| +
 * 2 |from|. This adds 60 and 3 to *error, and leaves the slack to terms of third order. */
SC_INLINE twofold twofold_interpolate(word from, twofold span, twofold t, word *error) {
    const twofold step = twofold_product(t, span), sum = exact_sum(from, step.high);
    *error = word_mul_add(
        word_abs(step.high), word_splat(60 * WORD_ROUNDOFF * WORD_ROUNDOFF),
        word_mul_add(word_abs(from), word_splat(3 * WORD_ROUNDOFF * WORD_ROUNDOFF), *error));
    return (twofold){sum.high, sum.low + step.low};
}

#endif
