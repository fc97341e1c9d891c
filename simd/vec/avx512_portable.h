/* Lets the tests run the AVX-512 back end on any CPU, through SIMDe's portable code.
 * This supplies the intrinsics that SIMDe 0.7.4 lacks or only approximates, lane by lane. */
#define PORTABLE static __attribute__((noinline, unused))

#if SC_BITS == 32
typedef simde__m512 portable_reals;
#define PORTABLE_MATH(name) __builtin_##name##f
#else
typedef simde__m512d portable_reals;
#define PORTABLE_MATH(name) __builtin_##name
#endif
enum { PORTABLE_LANES = 512 / SC_BITS };
typedef int32_t portable_indices __attribute__((vector_size(PORTABLE_LANES * sizeof(int32_t))));

/* SIMDe rounds the product before it adds. */
PORTABLE portable_reals portable_fmadd(portable_reals a, portable_reals b, portable_reals c) {
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        c[lane] = PORTABLE_MATH(fma)(a[lane], b[lane], c[lane]);
    }
    return c;
}

/* SIMDe keeps the sign of a zero. */
PORTABLE portable_reals portable_abs(portable_reals a) {
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        a[lane] = real_abs(a[lane]);
    }
    return a;
}

PORTABLE portable_reals portable_floor(portable_reals a) {
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        a[lane] = PORTABLE_MATH(floor)(a[lane]);
    }
    return a;
}

/* Only the form that gives the larger absolute value. As the instruction does, it passes over a
 * quiet NaN. */
PORTABLE portable_reals portable_range(portable_reals a, portable_reals b, int form) {
    SC_ASSERT(form == 0xb);
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        a[lane] = PORTABLE_MATH(fmax)(real_abs(a[lane]), real_abs(b[lane]));
    }
    return a;
}

/* What does not fit, NaN included, becomes INT32_MIN. */
PORTABLE portable_indices portable_truncate(portable_reals a) {
    portable_indices whole = {0};
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        whole[lane] = real_abs(a[lane]) < 0x1p31 ? (int32_t)a[lane] : INT32_MIN;
    }
    return whole;
}

PORTABLE portable_reals portable_gather(portable_indices index, const void *base, int scale) {
    portable_reals found = {0};
    for (int lane = 0; lane < PORTABLE_LANES; lane++) {
        found[lane] = *(const real *)((const char *)base + (ptrdiff_t)index[lane] * scale);
    }
    return found;
}

// NOLINTBEGIN(*-reserved-identifier): these stand in for the compiler's own names
#undef _mm512_floor_ps
#undef _mm512_floor_pd
#undef _mm512_range_ps
#undef _mm512_range_pd
#undef _mm512_i32gather_ps
#undef _mm512_i32gather_pd
#define _mm512_floor_ps portable_floor
#define _mm512_floor_pd portable_floor
#define _mm512_range_ps portable_range
#define _mm512_range_pd portable_range
#define _mm512_cvttps_epi32 portable_truncate
#define _mm512_cvttpd_epi32 portable_truncate
#define _mm512_i32gather_ps portable_gather
#define _mm512_i32gather_pd portable_gather
#define simde_mm512_abs_ps portable_abs
#define simde_mm512_abs_pd portable_abs
#define simde_mm512_fmadd_ps portable_fmadd
#define simde_mm512_fmadd_pd portable_fmadd
// NOLINTEND(*-reserved-identifier)

/* Each operation is now a loop. Inlining those, or forcing the kernels' own helpers inline, would
 * make the build several times slower. */
#undef SC_INLINE
#define SC_INLINE PORTABLE
