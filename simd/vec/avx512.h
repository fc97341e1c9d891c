/* The AVX-512 back end: operations on 512-bit vectors, with masks in mask registers, written with
 * SIMDe's intrinsics. vec.h describes the operations. SC_BITS is the width of `real`, the
 * coordinate type, and each V_HAS_ macro that is set tells the shared code of an optional operation
 * that is supplied here. */
#include <simde/x86/avx512/types.h>

#include <simde/x86/avx512/abs.h>
#include <simde/x86/avx512/cmp.h>
#include <simde/x86/avx512/compress.h>
#include <simde/x86/avx512/fmadd.h>
#include <simde/x86/avx512/loadu.h>
#include <simde/x86/avx512/max.h>
#include <simde/x86/avx512/min.h>
#include <simde/x86/avx512/mov.h>
#include <simde/x86/avx512/permutex2var.h>
#include <simde/x86/avx512/permutexvar.h>
#include <simde/x86/avx512/set1.h>
#include <simde/x86/avx512/storeu.h>

#ifdef SC_PORTABLE_AVX512
#include "avx512_portable.h"
#elif !defined(SIMDE_X86_AVX512F_NATIVE) || !defined(SIMDE_X86_AVX512VL_NATIVE) ||                 \
    !defined(SIMDE_X86_AVX512DQ_NATIVE) || !defined(SIMDE_X86_AVX512BW_NATIVE)
#error "without AVX-512 F, VL, DQ and BW, SIMDe would fall back to scalar loops"
#endif

#define V_HAS_FMA 1
#define V_HAS_GATHER 1
#define V_HAS_LARGER_SIZE 1

/* SIMDe 0.7.4 has no 512-bit gather, range or floor, so those are the compiler's intrinsics. */
#if SC_BITS == 32
#define V_OP(name) simde_mm512_##name##_ps
#define V_COMPARE simde_mm512_cmp_ps_mask
typedef simde__m512 vreal;
typedef simde__mmask16 vmask;
typedef int32_t vlanes __attribute__((vector_size(64)));
#define V_LANE_NUMBERS ((vlanes){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
SC_INLINE vreal v_floor(vreal a) { return _mm512_floor_ps(a); }
SC_INLINE vreal v_larger_size(vreal a, vreal b) { return _mm512_range_ps(a, b, 0xb); }
SC_INLINE vreal v_gather(const real *table, vreal index) {
    return _mm512_i32gather_ps(_mm512_cvttps_epi32(index), table, sizeof(real));
}
#else
#define V_OP(name) simde_mm512_##name##_pd
#define V_COMPARE simde_mm512_cmp_pd_mask
typedef simde__m512d vreal;
typedef simde__mmask8 vmask;
typedef int64_t vlanes __attribute__((vector_size(64)));
#define V_LANE_NUMBERS ((vlanes){0, 1, 2, 3, 4, 5, 6, 7})
SC_INLINE vreal v_floor(vreal a) { return _mm512_floor_pd(a); }
SC_INLINE vreal v_larger_size(vreal a, vreal b) { return _mm512_range_pd(a, b, 0xb); }
SC_INLINE vreal v_gather(const real *table, vreal index) {
    return _mm512_i32gather_pd(_mm512_cvttpd_epi32(index), table, sizeof(real));
}
#endif

SC_INLINE vreal v_load(const real *from) { return V_OP(loadu)(from); }
SC_INLINE void v_store(real *to, vreal a) { V_OP(storeu)(to, a); }
SC_INLINE vreal v_splat(real value) { return V_OP(set1)(value); }
SC_INLINE vreal v_min(vreal a, vreal b) { return V_OP(min)(a, b); }
SC_INLINE vreal v_max(vreal a, vreal b) { return V_OP(max)(a, b); }
SC_INLINE vreal v_abs(vreal a) { return V_OP(abs)(a); }
SC_INLINE vreal v_fma(vreal a, vreal b, vreal c) { return V_OP(fmadd)(a, b, c); }

SC_INLINE vmask v_lt(vreal a, vreal b) { return V_COMPARE(a, b, SIMDE_CMP_LT_OQ); }
SC_INLINE vmask v_le(vreal a, vreal b) { return V_COMPARE(a, b, SIMDE_CMP_LE_OQ); }
SC_INLINE vmask v_eq(vreal a, vreal b) { return V_COMPARE(a, b, SIMDE_CMP_EQ_OQ); }
SC_INLINE vmask v_differ(vreal a, vreal b) { return V_COMPARE(a, b, SIMDE_CMP_NEQ_UQ); }
SC_INLINE vreal v_select(vmask m, vreal yes, vreal no) { return V_OP(mask_mov)(no, m, yes); }

SC_INLINE vmask m_and(vmask a, vmask b) { return a & b; }
SC_INLINE vmask m_or(vmask a, vmask b) { return a | b; }
SC_INLINE vmask m_xor(vmask a, vmask b) { return a ^ b; }
SC_INLINE vmask m_and_not(vmask a, vmask b) { return a & (vmask)~b; }
SC_INLINE unsigned m_bits(vmask a) { return a; }

/* A permutation costs half what a compress does, so the lane numbers are compressed once, and each
 * vector is then permuted by them. Merging into the source, not zeroing, avoids a false dependency
 * on Zen 4 and 5. */
typedef simde__m512i vpacking;
SC_INLINE vpacking m_packing(vmask keep) {
    return (vpacking)V_OP(mask_compress)((vreal)V_LANE_NUMBERS, keep, (vreal)V_LANE_NUMBERS);
}
#define V_PACKING_COST 3
#define V_HAS_PACKING_OF_BITS 1
SC_INLINE vpacking packing_of_bits(unsigned lanes) { return m_packing((vmask)lanes); }
SC_INLINE vreal v_pack(vpacking order, vreal a) { return V_OP(permutexvar)(order, a); }

#define V_HAS_LOOKUP 1
SC_INLINE vreal v_lookup(const real *table, vreal index) {
    const simde__m512i lanes = (simde__m512i) __builtin_convertvector(index, vlanes);
    return V_OP(permutex2var)(v_load(table), lanes, v_load(table + (SC_BITS == 64 ? 8 : 0)));
}

SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = V_OP(permutex2var)(low, (simde__m512i)(V_LANE_NUMBERS * 2), high);
    *odd = V_OP(permutex2var)(low, (simde__m512i)(V_LANE_NUMBERS * 2 + 1), high);
}

SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    const vlanes order = (V_LANE_NUMBERS >> 1) + (V_LANE_NUMBERS & 1) * (512 / SC_BITS);
    *low = V_OP(permutex2var)(even, (simde__m512i)order, odd);
    *high = V_OP(permutex2var)(even, (simde__m512i)(order + 256 / SC_BITS), odd);
}
