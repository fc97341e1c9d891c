/* The AVX2 back end: operations on 256-bit vectors, written with SIMDe's intrinsics. vec.h
 * describes the operations. SC_BITS is the width of `real`, the coordinate type, and each V_HAS_
 * macro that is set tells the shared code of an optional operation that is supplied here. */
#include "packing.h"

#include <simde/x86/avx2.h>
#include <simde/x86/fma.h>

#if !defined(SIMDE_X86_AVX2_NATIVE) || !defined(SIMDE_X86_FMA_NATIVE)
#error "without AVX2 and FMA, SIMDe would fall back to scalar loops and unfused products"
#endif

#define V_HAS_FMA 1
/* AVX2's own gather is not used: QEMU 7.2 gets it wrong when the index is in register 4. */
#define V_HAS_GATHER 0

#if SC_BITS == 32
#define V_OP(name) simde_mm256_##name##_ps
typedef simde__m256 vreal;
SC_INLINE vreal v_even_in_halves(vreal a, vreal b) { return simde_mm256_shuffle_ps(a, b, 0x88); }
SC_INLINE vreal v_odd_in_halves(vreal a, vreal b) { return simde_mm256_shuffle_ps(a, b, 0xdd); }
#else
#define V_OP(name) simde_mm256_##name##_pd
typedef simde__m256d vreal;
SC_INLINE vreal v_even_in_halves(vreal a, vreal b) { return simde_mm256_unpacklo_pd(a, b); }
SC_INLINE vreal v_odd_in_halves(vreal a, vreal b) { return simde_mm256_unpackhi_pd(a, b); }
#endif

#include "x86_masks.h"

SC_INLINE vreal v_fma(vreal a, vreal b, vreal c) { return V_OP(fmadd)(a, b, c); }
SC_INLINE vmask v_lt(vreal a, vreal b) { return V_OP(cmp)(a, b, SIMDE_CMP_LT_OQ); }
SC_INLINE vmask v_le(vreal a, vreal b) { return V_OP(cmp)(a, b, SIMDE_CMP_LE_OQ); }
SC_INLINE vmask v_eq(vreal a, vreal b) { return V_OP(cmp)(a, b, SIMDE_CMP_EQ_OQ); }
SC_INLINE vmask v_differ(vreal a, vreal b) { return V_OP(cmp)(a, b, SIMDE_CMP_NEQ_UQ); }

typedef simde__m256i vpacking;
SC_INLINE vpacking packing_of_words(unsigned words) {
    return simde_mm256_cvtepu8_epi32(simde_mm_loadu_si64(&sc_set_bits[words]));
}
SC_INLINE vpacking m_packing(vmask keep) {
    return packing_of_words((unsigned)simde_mm256_movemask_ps((simde__m256)keep));
}
SC_INLINE vreal v_pack(vpacking order, vreal a) {
    return (vreal)simde_mm256_permutevar8x32_ps((simde__m256)a, order);
}

#if SC_BITS == 32
#define V_HAS_LOOKUP 1
SC_INLINE vreal v_lookup(const real *table, vreal index) {
    const simde__m256i lanes = simde_mm256_cvttps_epi32(index);
    return v_select(v_lt(index, v_splat(8)), v_pack(lanes, v_load(table)),
                    v_pack(lanes, v_load(table + 8)));
}
#endif

SC_INLINE vreal v_swap_middle_quarters(vreal a) {
    return (vreal)simde_mm256_permute4x64_pd((simde__m256d)a, 0xd8);
}

SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = v_swap_middle_quarters(v_even_in_halves(low, high));
    *odd = v_swap_middle_quarters(v_odd_in_halves(low, high));
}

SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    *low = V_OP(unpacklo)(v_swap_middle_quarters(even), v_swap_middle_quarters(odd));
    *high = V_OP(unpackhi)(v_swap_middle_quarters(even), v_swap_middle_quarters(odd));
}

/* Transposes rows of four reals to and from a vector for each column. Loading and storing by
 * 128-bit halves puts each row in the half where it is needed, which avoids the slow shuffles
 * between halves. */
#define V_HAS_ROWS_OF_FOUR 1

SC_INLINE vreal v_load_halves(const real *low, const real *high) {
    return (vreal)simde_mm256_insertf128_ps(
        simde_mm256_castps128_ps256(simde_mm_loadu_ps((const float *)low)),
        simde_mm_loadu_ps((const float *)high), 1);
}

SC_INLINE void v_store_halves(real *low, real *high, vreal a) {
    simde_mm_storeu_ps((float *)low, simde_mm256_castps256_ps128((simde__m256)a));
    simde_mm_storeu_ps((float *)high, simde_mm256_extractf128_ps((simde__m256)a, 1));
}

#define V_HAS_PAIRS 1
enum { V_HALF = 16 / sizeof(real) };

SC_INLINE void v_load_pairs(const real *points, vreal *xy) {
    const real *high = points + (size_t)2 * V_HALF;
    const vreal a = v_load_halves(points, high), b = v_load_halves(points + V_HALF, high + V_HALF);
    xy[0] = v_even_in_halves(a, b);
    xy[1] = v_odd_in_halves(a, b);
}

SC_INLINE void v_store_pairs(real *points, const vreal *xy) {
    real *high = points + (size_t)2 * V_HALF;
    v_store_halves(points, high, V_OP(unpacklo)(xy[0], xy[1]));
    v_store_halves(points + V_HALF, high + V_HALF, V_OP(unpackhi)(xy[0], xy[1]));
}

#define V_HAS_LISTED_PAIRS 1

/* Loads point at[0] into the low half and point at[LANES / 2] into the high half. In f32, a half
 * also holds the next listed point. */
SC_INLINE vreal v_load_points_in_halves(const real *rows, size_t width, const uint32_t *at) {
#if SC_BITS == 32
    double points[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        __builtin_memcpy(&points[i], rows + at[i + (i & 2)] * width, sizeof points[i]);
    }
    return (vreal)simde_mm256_setr_pd(points[0], points[1], points[2], points[3]);
#else
    return v_load_halves(rows + at[0] * width, rows + at[2] * width);
#endif
}

SC_INLINE void v_store_points_in_halves(real *rows, size_t width, const uint32_t *at, vreal a) {
#if SC_BITS == 32
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const double point = ((simde__m256d)a)[i];
        __builtin_memcpy(rows + at[i + (i & 2)] * width, &point, sizeof point);
    }
#else
    v_store_halves(rows + at[0] * width, rows + at[2] * width, a);
#endif
}

SC_INLINE void v_load_listed_pairs(const real *rows, size_t width, const uint32_t *at, vreal *xy) {
    const vreal a = v_load_points_in_halves(rows, width, at),
                b = v_load_points_in_halves(rows, width, at + 64 / SC_BITS);
    xy[0] = v_even_in_halves(a, b);
    xy[1] = v_odd_in_halves(a, b);
}

SC_INLINE void v_store_listed_pairs(real *rows, size_t width, const uint32_t *at, const vreal *xy) {
    v_store_points_in_halves(rows, width, at, V_OP(unpacklo)(xy[0], xy[1]));
    v_store_points_in_halves(rows, width, at + 64 / SC_BITS, V_OP(unpackhi)(xy[0], xy[1]));
}

/* Transposes the square blocks that the low halves hold, and likewise the high ones. */
SC_INLINE void v_transpose_halves(vreal *four) {
#if SC_BITS == 32
    const vreal even[] = {v_even_in_halves(four[0], four[1]), v_even_in_halves(four[2], four[3])};
    const vreal odd[] = {v_odd_in_halves(four[0], four[1]), v_odd_in_halves(four[2], four[3])};
    four[0] = v_even_in_halves(even[0], even[1]);
    four[1] = v_even_in_halves(odd[0], odd[1]);
    four[2] = v_odd_in_halves(even[0], even[1]);
    four[3] = v_odd_in_halves(odd[0], odd[1]);
#else
    const vreal a = four[0], b = four[1], c = four[2], d = four[3];
    four[0] = v_even_in_halves(a, b);
    four[1] = v_odd_in_halves(a, b);
    four[2] = v_even_in_halves(c, d);
    four[3] = v_odd_in_halves(c, d);
#endif
}

/* Where the low half of vector `i` lies among the rows. Its high half is 64 bytes on. */
SC_INLINE size_t v_half_offset(size_t i) {
    return SC_BITS == 32 ? 4 * i : 4 * (i % 2) + 2 * (i / 2);
}

SC_INLINE void v_load_rows_of_four(const real *rows, vreal *columns) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const real *low = rows + v_half_offset(i);
        columns[i] = v_load_halves(low, low + 64 / sizeof(real));
    }
    v_transpose_halves(columns);
}

SC_INLINE void v_store_rows_of_four(real *rows, const vreal *columns) {
    vreal halves[] = {columns[0], columns[1], columns[2], columns[3]};
    v_transpose_halves(halves);
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        real *low = rows + v_half_offset(i);
        v_store_halves(low, low + 64 / sizeof(real), halves[i]);
    }
}

#if SC_BITS == 32
#define V_HAS_LISTED_QUADS 1

SC_INLINE void v_load_listed_quads(const real *rows, size_t width, const uint32_t *at,
                                   vreal *four) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        four[i] = v_load_halves(rows + at[i] * width, rows + at[i + 4] * width);
    }
    v_transpose_halves(four);
}

SC_INLINE void v_store_listed_quads(real *rows, size_t width, const uint32_t *at,
                                    const vreal *four) {
    vreal halves[] = {four[0], four[1], four[2], four[3]};
    v_transpose_halves(halves);
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        v_store_halves(rows + at[i] * width, rows + at[i + 4] * width, halves[i]);
    }
}
#endif
