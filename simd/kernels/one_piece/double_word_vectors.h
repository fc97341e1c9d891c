/* Instantiates the double-word arithmetic of exact/double_word.h for SIMD vectors. A double-word
 * number is the unevaluated sum of two floats, with about twice their precision. */
#ifndef SC_KERNELS_ONE_PIECE_DOUBLE_WORD_VECTORS_H
#define SC_KERNELS_ONE_PIECE_DOUBLE_WORD_VECTORS_H

#include "vec/vec.h"

typedef vreal word;
#define WORD_ROUNDOFF REAL_ROUNDOFF
#define WORD_HAS_FMA V_HAS_FMA
#if SC_BITS == 32
#define WORD_SPLITTER (0x1p12F + 1)
#else
#define WORD_SPLITTER (0x1p27 + 1)
#endif
#define word_splat v_splat
#define word_abs v_abs
#define word_mul_add v_mul_add

#include "exact/double_word.h"

/* With SIZE_FLOOR in it, an error bound exceeds whatever underflow loses. */
#if SC_BITS == 32
#define SIZE_FLOOR 0x1p-64F
#else
#define SIZE_FLOOR 0x1p-880
#endif

/* sum + a * b as a double word. The result must be within a factor of 2 of `sum`, so that their
 * difference is exact (Sterbenz's lemma). */
SC_INLINE double_word add_small_product(vreal sum, vreal a, vreal b) {
    const vreal high = v_mul_add(a, b, sum);
#if V_HAS_FMA
    return (double_word){high, v_fma(a, b, sum - high)};
#else
    return (double_word){high, (a * b + (sum - high)) + product_error(a, b, a * b)};
#endif
}

#endif
