/* Maps each instruction set to its table of kernels (the inner loops), or to NULL if this build
 * leaves it out. Compiled once for each coordinate type, which SC_TYPED adds to the names. */
#include "kernels.h"

extern const sc_kernels SC_TYPED(sc_kernels_scalar), SC_TYPED(sc_kernels_sse4),
    SC_TYPED(sc_kernels_avx2), SC_TYPED(sc_kernels_avx512), SC_TYPED(sc_kernels_neon),
    SC_TYPED(sc_kernels_wasm128);

const sc_kernels *const SC_TYPED(sc_kernels_by_isa)[SIMDCLIP_ISA_WASM128 + 1] = {
    [SIMDCLIP_ISA_SCALAR] = &SC_TYPED(sc_kernels_scalar),
#ifdef SC_WITH_SSE4
    [SIMDCLIP_ISA_SSE4] = &SC_TYPED(sc_kernels_sse4),
#endif
#ifdef SC_WITH_AVX2
    [SIMDCLIP_ISA_AVX2] = &SC_TYPED(sc_kernels_avx2),
#endif
#ifdef SC_WITH_AVX512
    [SIMDCLIP_ISA_AVX512] = &SC_TYPED(sc_kernels_avx512),
#endif
#ifdef SC_WITH_NEON
    [SIMDCLIP_ISA_NEON] = &SC_TYPED(sc_kernels_neon),
#endif
#ifdef SC_WITH_WASM128
    [SIMDCLIP_ISA_WASM128] = &SC_TYPED(sc_kernels_wasm128),
#endif
};
