/* The WebAssembly back end: operations on 128-bit vectors, written with SIMDe's intrinsics. It has
 * no multiply-add that is sure to be fused. vec.h describes the operations. SC_BITS is the width of
 * `real`, the coordinate type, and each V_HAS_ macro that is set tells the shared code of an
 * optional operation that is supplied here. */
#include "packing.h"

#include <simde/wasm/simd128.h>

#ifndef SIMDE_WASM_SIMD128_NATIVE
#error "without -msimd128, SIMDe would fall back to scalar loops"
#endif

#define V_HAS_FMA 0
#define V_HAS_GATHER 0

/* The intrinsics know one type of vector, so a real one is cast on its way in and out. */
typedef real vreal __attribute__((vector_size(16)));
typedef simde_v128_t vmask;

#if SC_BITS == 32
#define V_OP(name) simde_wasm_f32x4_##name
SC_INLINE unsigned m_bits(vmask a) { return (unsigned)simde_wasm_i32x4_bitmask(a); }
SC_INLINE vreal v_pairs(real x, real y) { return (vreal){x, y, x, y}; }
SC_INLINE vreal v_swap_pairs(vreal a) { return __builtin_shufflevector(a, a, 1, 0, 3, 2); }
SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = __builtin_shufflevector(low, high, 0, 2, 4, 6);
    *odd = __builtin_shufflevector(low, high, 1, 3, 5, 7);
}
SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    *low = __builtin_shufflevector(even, odd, 0, 4, 1, 5);
    *high = __builtin_shufflevector(even, odd, 2, 6, 3, 7);
}
#else
#define V_OP(name) simde_wasm_f64x2_##name
SC_INLINE unsigned m_bits(vmask a) { return (unsigned)simde_wasm_i64x2_bitmask(a); }
SC_INLINE vreal v_pairs(real x, real y) { return (vreal){x, y}; }
SC_INLINE vreal v_swap_pairs(vreal a) { return __builtin_shufflevector(a, a, 1, 0); }
SC_INLINE void v_unzip(vreal low, vreal high, vreal *even, vreal *odd) {
    *even = __builtin_shufflevector(low, high, 0, 2);
    *odd = __builtin_shufflevector(low, high, 1, 3);
}
SC_INLINE void v_zip(vreal even, vreal odd, vreal *low, vreal *high) {
    v_unzip(even, odd, low, high);
}
#define V_HAS_INTEGERS 1
SC_INLINE vreal v_load_integers(const int32_t *from) {
    return (vreal)simde_wasm_f64x2_convert_low_i32x4(simde_wasm_v128_load64_zero(from));
}
SC_INLINE void v_store_integers(int32_t *to, vreal a) {
    const vmask whole = simde_wasm_i32x4_trunc_sat_f64x2_zero((vmask)a);
    __builtin_memcpy(to, &whole, 2 * sizeof *to);
}
#endif

SC_INLINE vreal v_load(const real *from) { return (vreal)simde_wasm_v128_load(from); }
SC_INLINE void v_store(real *to, vreal a) { simde_wasm_v128_store(to, (vmask)a); }
SC_INLINE vreal v_splat(real value) { return (vreal)V_OP(splat)(value); }
SC_INLINE vreal v_abs(vreal a) { return (vreal)V_OP(abs)((vmask)a); }
SC_INLINE vreal v_floor(vreal a) { return (vreal)V_OP(floor)((vmask)a); }

/* These return their first operand on a tie or a NaN, where x86 returns the second. */
SC_INLINE vreal v_min(vreal a, vreal b) { return (vreal)V_OP(pmin)((vmask)b, (vmask)a); }
SC_INLINE vreal v_max(vreal a, vreal b) { return (vreal)V_OP(pmax)((vmask)b, (vmask)a); }

SC_INLINE vmask v_lt(vreal a, vreal b) { return V_OP(lt)((vmask)a, (vmask)b); }
SC_INLINE vmask v_le(vreal a, vreal b) { return V_OP(le)((vmask)a, (vmask)b); }
SC_INLINE vmask v_eq(vreal a, vreal b) { return V_OP(eq)((vmask)a, (vmask)b); }
SC_INLINE vmask v_differ(vreal a, vreal b) { return V_OP(ne)((vmask)a, (vmask)b); }
SC_INLINE vreal v_select(vmask m, vreal yes, vreal no) {
    return (vreal)simde_wasm_v128_bitselect((vmask)yes, (vmask)no, m);
}

SC_INLINE vmask m_and(vmask a, vmask b) { return a & b; }
SC_INLINE vmask m_or(vmask a, vmask b) { return a | b; }
SC_INLINE vmask m_xor(vmask a, vmask b) { return a ^ b; }
SC_INLINE vmask m_and_not(vmask a, vmask b) { return simde_wasm_v128_andnot(a, b); }

typedef simde_v128_t vpacking;
SC_INLINE vpacking packing_of_words(unsigned words) {
    return simde_wasm_v128_load(sc_packing_bytes[words]);
}
SC_INLINE vpacking m_packing(vmask keep) {
    return packing_of_words((unsigned)simde_wasm_i32x4_bitmask(keep));
}
SC_INLINE vreal v_pack(vpacking order, vreal a) {
    return (vreal)simde_wasm_i8x16_swizzle((vmask)a, order);
}
