/* Computes a list of cuts (points where given segments cross given boundaries), one at a time in
 * exact arithmetic. This is the scalar reference for the SIMD version. */
#include "dispatch/kernels.h"
#include "exact/fallback.h"

void SC_KERNEL(exact_cuts)(const sc_cuts *cuts) {
    for (size_t k = 0; k < cuts->count; k++) {
        SC_TYPED(sc_cut_exactly)(cuts, k);
    }
}
