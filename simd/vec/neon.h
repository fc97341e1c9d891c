/* The AArch64 NEON back end: operations on 128-bit vectors, written with SIMDe's intrinsics. vec.h
 * describes the operations. SC_BITS is the width of `real`, the coordinate type, and each V_HAS_
 * macro that is set tells the shared code of an optional operation that is supplied here. */
#include "packing.h"

#include <simde/arm/neon.h>

#ifndef SIMDE_ARM_NEON_A64V8_NATIVE
#error "without AArch64 NEON, SIMDe would fall back to scalar loops"
#endif

#define V_HAS_FMA 1
#define V_HAS_GATHER 0

#if SC_BITS == 32
#define V_OP(name) simde_v##name##q_f32
typedef simde_float32x4_t vreal;
typedef simde_uint32x4_t vmask;
SC_INLINE vreal v_splat(real value) { return simde_vdupq_n_f32(value); }
SC_INLINE vreal v_swap_pairs(vreal a) { return vrev64q_f32(a); }
SC_INLINE unsigned m_bits(vmask a) { return simde_vaddvq_u32(a & (vmask){1, 2, 4, 8}); }
#else
#define V_OP(name) simde_v##name##q_f64
typedef simde_float64x2_t vreal;
typedef simde_uint64x2_t vmask;
SC_INLINE vreal v_splat(real value) { return simde_vdupq_n_f64(value); }
SC_INLINE vreal v_swap_pairs(vreal a) { return vextq_f64(a, a, 1); }
SC_INLINE unsigned m_bits(vmask a) { return (unsigned)simde_vaddvq_u64(a & (vmask){1, 2}); }
#define V_HAS_INTEGERS 1
SC_INLINE vreal v_load_integers(const int32_t *from) {
    return vcvtq_f64_s64(vmovl_s32(vld1_s32(from)));
}
SC_INLINE void v_store_integers(int32_t *to, vreal a) {
    vst1_s32(to, vqmovn_s64(vcvtq_s64_f64(a)));
}
#endif

SC_INLINE vreal v_load(const real *from) { return V_OP(ld1)(from); }
SC_INLINE void v_store(real *to, vreal a) { V_OP(st1)(to, a); }
SC_INLINE vreal v_abs(vreal a) { return V_OP(abs)(a); }
SC_INLINE vreal v_floor(vreal a) { return V_OP(rndm)(a); }
/* The compiler's own: SIMDe 0.7.4 may split its version into a product and a sum. */
SC_INLINE vreal v_fma(vreal a, vreal b, vreal c) { return SC_TYPED(vfmaq)(c, a, b); }

SC_INLINE vmask v_lt(vreal a, vreal b) { return V_OP(clt)(a, b); }
SC_INLINE vmask v_le(vreal a, vreal b) { return V_OP(cle)(a, b); }
SC_INLINE vmask v_eq(vreal a, vreal b) { return V_OP(ceq)(a, b); }
SC_INLINE vmask v_differ(vreal a, vreal b) { return ~v_eq(a, b); }
SC_INLINE vreal v_select(vmask m, vreal yes, vreal no) { return V_OP(bsl)(m, yes, no); }

/* NEON's own minimum and maximum pass NaN on, where x86 returns the second operand. */
SC_INLINE vreal v_min(vreal a, vreal b) { return v_select(v_lt(a, b), a, b); }
SC_INLINE vreal v_max(vreal a, vreal b) { return v_select(v_lt(b, a), a, b); }

SC_INLINE vmask m_and(vmask a, vmask b) { return a & b; }
SC_INLINE vmask m_or(vmask a, vmask b) { return a | b; }
SC_INLINE vmask m_xor(vmask a, vmask b) { return a ^ b; }
SC_INLINE vmask m_and_not(vmask a, vmask b) { return a & ~b; }

typedef simde_uint8x16_t vpacking;
SC_INLINE vpacking packing_of_words(unsigned words) {
    return (vpacking)simde_vld1q_u32(sc_packing_bytes[words]);
}
SC_INLINE vpacking m_packing(vmask keep) {
    return packing_of_words(
        simde_vaddvq_u32((simde_uint32x4_t)keep & (simde_uint32x4_t){1, 2, 4, 8}));
}
SC_INLINE vreal v_pack(vpacking order, vreal a) {
    return (vreal)simde_vqtbl1q_u8((simde_uint8x16_t)a, order);
}

SC_INLINE vreal v_pairs(real x, real y) { return V_OP(zip1)(v_splat(x), v_splat(y)); }

SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = V_OP(uzp1)(low, high);
    *odd = V_OP(uzp2)(low, high);
}

SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    *low = V_OP(zip1)(even, odd);
    *high = V_OP(zip2)(even, odd);
}
