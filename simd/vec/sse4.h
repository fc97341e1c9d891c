/* The SSE4 back end: operations on 128-bit vectors, written with SIMDe's intrinsics. The kernel for
 * a single segment also builds it with AVX2's flags, and it then has a fused multiply-add. vec.h
 * describes the operations. SC_BITS is the width of `real`, the coordinate type, and each V_HAS_
 * macro that is set tells the shared code of an optional operation that is supplied here. */
#include "packing.h"

#include <simde/x86/sse4.1.h>

#ifndef SIMDE_X86_SSE4_1_NATIVE
#error "without SSE4.1, SIMDe would fall back to scalar loops"
#endif

#ifdef SIMDE_X86_FMA_NATIVE
#include <simde/x86/fma.h>
#define V_HAS_FMA 1
#else
#define V_HAS_FMA 0
#endif
#define V_HAS_GATHER 0

#if SC_BITS == 32
#define V_OP(name) simde_mm_##name##_ps
typedef simde__m128 vreal;
SC_INLINE vreal v_swap_pairs(vreal a) { return simde_mm_shuffle_ps(a, a, 0xb1); }
SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = simde_mm_shuffle_ps(low, high, 0x88);
    *odd = simde_mm_shuffle_ps(low, high, 0xdd);
}
#else
#define V_OP(name) simde_mm_##name##_pd
typedef simde__m128d vreal;
SC_INLINE vreal v_swap_pairs(vreal a) { return simde_mm_shuffle_pd(a, a, 0x1); }
SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = simde_mm_unpacklo_pd(low, high);
    *odd = simde_mm_unpackhi_pd(low, high);
}
#define V_HAS_INTEGERS 1
SC_INLINE vreal v_load_integers(const int32_t *from) {
    return simde_mm_cvtepi32_pd(simde_mm_loadu_si64(from));
}
SC_INLINE void v_store_integers(int32_t *to, vreal a) {
    const simde__m128i integers = simde_mm_cvttpd_epi32(a);
    __builtin_memcpy(to, &integers, 2 * sizeof *to);
}
#endif

#include "x86_masks.h"

#if V_HAS_FMA
SC_INLINE vreal v_fma(vreal a, vreal b, vreal c) { return V_OP(fmadd)(a, b, c); }
#endif
SC_INLINE vreal v_pairs(real x, real y) { return V_OP(unpacklo)(v_splat(x), v_splat(y)); }
SC_INLINE vmask v_lt(vreal a, vreal b) { return V_OP(cmplt)(a, b); }
SC_INLINE vmask v_le(vreal a, vreal b) { return V_OP(cmple)(a, b); }
SC_INLINE vmask v_eq(vreal a, vreal b) { return V_OP(cmpeq)(a, b); }
SC_INLINE vmask v_differ(vreal a, vreal b) { return V_OP(cmpneq)(a, b); }

typedef simde__m128i vpacking;
SC_INLINE vpacking packing_of_words(unsigned words) {
    return simde_mm_loadu_si128((const void *)sc_packing_bytes[words]);
}
SC_INLINE vpacking m_packing(vmask keep) {
    return packing_of_words((unsigned)simde_mm_movemask_ps((simde__m128)keep));
}
SC_INLINE vreal v_pack(vpacking order, vreal a) {
    return (vreal)simde_mm_shuffle_epi8((simde__m128i)a, order);
}

SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    *low = V_OP(unpacklo)(even, odd);
    *high = V_OP(unpackhi)(even, odd);
}
