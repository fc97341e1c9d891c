/* The vector operations that the SSE4 and AVX2 back ends share. In both, a mask is a vector whose
 * lanes are all ones or all zeros. The includer defines `vreal`, and V_OP to give an intrinsic's
 * name for its width and type. */
typedef vreal vmask;

SC_INLINE vreal v_load(const real *from) { return V_OP(loadu)(from); }
SC_INLINE void v_store(real *to, vreal a) { V_OP(storeu)(to, a); }
SC_INLINE vreal v_splat(real value) { return V_OP(set1)(value); }
SC_INLINE vreal v_min(vreal a, vreal b) { return V_OP(min)(a, b); }
SC_INLINE vreal v_max(vreal a, vreal b) { return V_OP(max)(a, b); }
SC_INLINE vreal v_abs(vreal a) { return V_OP(andnot)(v_splat(-(real)0), a); }
SC_INLINE vreal v_floor(vreal a) { return V_OP(floor)(a); }
SC_INLINE vreal v_select(vmask m, vreal yes, vreal no) { return V_OP(blendv)(no, yes, m); }
#define V_HAS_WHERE 1
SC_INLINE vreal v_where(vmask lanes, vreal a) { return V_OP(and)(lanes, a); }

SC_INLINE vmask m_and(vmask a, vmask b) { return V_OP(and)(a, b); }
SC_INLINE vmask m_or(vmask a, vmask b) { return V_OP(or)(a, b); }
SC_INLINE vmask m_xor(vmask a, vmask b) { return V_OP(xor)(a, b); }
SC_INLINE vmask m_and_not(vmask a, vmask b) { return V_OP(andnot)(b, a); }
SC_INLINE unsigned m_bits(vmask a) { return (unsigned)V_OP(movemask)(a); }
