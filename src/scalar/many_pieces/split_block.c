/* The scalar reference for splitting a block of segments (rows) at a window's boundary. Where the
 * SIMD kernels decide most rows themselves, this hands every one back to the caller's exact scalar
 * code. It skips the rows that are not `live`: the gaps between polylines. */
#include "dispatch/kernels.h"

void SC_KERNEL(split_block)(sc_split *split) {
    sc_split_copy_given(split);
    for (size_t row = 0; row < split->count; row++) {
        if (split->live.word[row / 64] >> row % 64 & 1) {
            split->split_exactly(split, row);
        }
    }
}
