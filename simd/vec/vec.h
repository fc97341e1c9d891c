/* The portable SIMD layer that all kernels are written in. A `vreal` is a vector of LANES reals
 * (floats or doubles), and a `vmask` has a truth value for each lane. Names that start with v_ work
 * on vectors, and those with m_ on masks.
 *
 * One back end, chosen by SC_VEC_BACK_END, supplies the types and the operations that need
 * intrinsics. This file adds the rest, and defaults for those whose V_HAS_ macro the back end does
 * not set. + - * / are the compiler's own, and take a `real` on either side. All comparisons except
 * v_differ are false on NaN. v_min and v_max return their second operand on a tie or a NaN.
 *
 * To "pack" is to move chosen lanes to the front: m_packing makes the shuffle from a mask, and
 * v_pack applies it. v_unzip separates the even and odd lanes of two vectors, and v_zip interleaves
 * them. In the 128-bit back ends, v_pairs gives x, y, x, y, and v_swap_pairs turns that into y, x,
 * y, x. */
#ifndef SC_VEC_H
#define SC_VEC_H

#include "core/real.h"
#include "geometry/window.h"

#include SC_VEC_BACK_END

enum { LANES = sizeof(vreal) / sizeof(real), ALL_LANES = (1 << LANES) - 1 };

SC_INLINE vmask v_gt(vreal a, vreal b) { return v_lt(b, a); }
SC_INLINE vmask v_ge(vreal a, vreal b) { return v_le(b, a); }
SC_INLINE vreal v_zero(void) { return v_splat(0); }
SC_INLINE vmask m_all_lanes(void) { return v_eq(v_zero(), v_zero()); }
SC_INLINE vmask m_no_lanes(void) { return v_lt(v_zero(), v_zero()); }
SC_INLINE vmask m_not(vmask a) { return m_and_not(m_all_lanes(), a); }
SC_INLINE bool m_any(vmask a) { return m_bits(a) != 0; }
SC_INLINE size_t m_count(vmask a) { return (size_t)__builtin_popcount(m_bits(a)); }
SC_INLINE vmask m_select(vmask choice, vmask yes, vmask no) {
    return m_or(m_and(choice, yes), m_and_not(no, choice));
}

/* Packing a vector costs about as much as loading this many lanes one by one. */
#ifndef V_PACKING_COST
#define V_PACKING_COST (LANES / 2 + 1)
#endif

#ifndef V_HAS_PACKING_OF_BITS
/* m_packing, from the mask's bits. */
SC_INLINE vpacking packing_of_bits(unsigned lanes) {
    static const uint8_t doubled[] = {0x00, 0x03, 0x0c, 0x0f, 0x30, 0x33, 0x3c, 0x3f,
                                      0xc0, 0xc3, 0xcc, 0xcf, 0xf0, 0xf3, 0xfc, 0xff};
    return packing_of_words(SC_BITS == 32 ? lanes : doubled[lanes]);
}
#endif

#ifndef V_HAS_WHERE
/* Zero in the other lanes. */
SC_INLINE vreal v_where(vmask lanes, vreal a) { return v_select(lanes, a, v_zero()); }
#endif

SC_INLINE vreal v_clamp(vreal value, vreal low, vreal high) {
    return v_min(v_max(value, low), high);
}
SC_INLINE vmask v_finite(vreal value) { return v_le(v_abs(value), v_splat(REAL_MAX)); }

#ifndef V_HAS_LARGER_SIZE
/* The larger absolute value. If one operand is NaN, either may come back. */
SC_INLINE vreal v_larger_size(vreal a, vreal b) { return v_max(v_abs(a), v_abs(b)); }
#endif

/* 0, 1, 2, ... */
SC_INLINE vreal v_lane_numbers(void) {
    static const real numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return v_load(numbers);
}

/* a * b + c, rounded once or twice. The published algorithms in kernels/named must not use it,
 * since they have to match their scalar references bit for bit. */
SC_INLINE vreal v_mul_add(vreal a, vreal b, vreal c) {
#if V_HAS_FMA
    return v_fma(a, b, c);
#else
    return a * b + c;
#endif
}

typedef int32_t vinteger __attribute__((vector_size(LANES * sizeof(int32_t))));

/* gcc converts a pair lane by lane, so back ends with two lanes supply their own. */
#ifndef V_HAS_INTEGERS
SC_INLINE vreal v_load_integers(const int32_t *from) {
    vinteger whole;
    __builtin_memcpy(&whole, from, sizeof whole);
    return __builtin_convertvector(whole, vreal);
}
SC_INLINE void v_store_integers(int32_t *to, vreal a) {
    const vinteger whole = __builtin_convertvector(a, vinteger);
    __builtin_memcpy(to, &whole, sizeof whole);
}
#endif

#if !V_HAS_GATHER
/* table[index] in each lane; an index is a whole number held as a real. */
SC_INLINE vreal v_gather(const real *table, vreal index) {
    const vinteger whole = __builtin_convertvector(index, vinteger);
    vreal found = index;
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++) {
        found[lane] = table[whole[lane]];
    }
    return found;
}
#endif

#ifndef V_HAS_PAIRS
/* LANES points that lie one after another, as a vector of x and one of y. */
SC_INLINE void v_load_pairs(const real *points, vreal *xy) {
    v_unzip(v_load(points), v_load(points + LANES), &xy[0], &xy[1]);
}
SC_INLINE void v_store_pairs(real *points, const vreal *xy) {
    vreal low, high;
    v_zip(xy[0], xy[1], &low, &high);
    v_store(points, low);
    v_store(points + LANES, high);
}
#endif

/* Lane i is the first number of row at[i], in rows of `width` numbers. */
SC_INLINE vreal v_load_listed(const real *rows, size_t width, const uint32_t *at) {
    vreal found = v_zero();
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++) {
        found[lane] = rows[at[lane] * width];
    }
    return found;
}
SC_INLINE void v_store_listed(real *rows, size_t width, const uint32_t *at, vreal a) {
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++) {
        rows[at[lane] * width] = a[lane];
    }
}

#ifndef V_HAS_LISTED_PAIRS
/* Likewise for the first two numbers of each row. */
SC_INLINE void v_load_listed_pairs(const real *rows, size_t width, const uint32_t *at, vreal *xy) {
    vreal low = v_zero(), high = v_zero();
#pragma GCC unroll 16
    for (int i = 0; i < LANES; i++) {
        low[i] = rows[at[i / 2] * width + (size_t)(i % 2)];
        high[i] = rows[at[(LANES + i) / 2] * width + (size_t)(i % 2)];
    }
    v_unzip(low, high, &xy[0], &xy[1]);
}
SC_INLINE void v_store_listed_pairs(real *rows, size_t width, const uint32_t *at, const vreal *xy) {
    real points[2 * LANES];
    v_store_pairs(points, xy);
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_memcpy(rows + at[lane] * width, points + 2 * lane, 2 * sizeof(real));
    }
}
#endif

#ifndef V_HAS_LISTED_QUADS
/* And for the first four. */
SC_INLINE void v_load_listed_quads(const real *rows, size_t width, const uint32_t *at,
                                   vreal *four) {
    v_load_listed_pairs(rows, width, at, four);
    v_load_listed_pairs(rows + 2, width, at, four + 2);
}
SC_INLINE void v_store_listed_quads(real *rows, size_t width, const uint32_t *at,
                                    const vreal *four) {
    v_store_listed_pairs(rows, width, at, four);
    v_store_listed_pairs(rows + 2, width, at, four + 2);
}
#endif

#ifndef V_HAS_LOOKUP
/* v_gather for a table of SC_SMALL_TABLE entries, which a back end may hold in registers. */
SC_INLINE vreal v_lookup(const real *table, vreal index) { return v_gather(table, index); }
#endif

#endif
