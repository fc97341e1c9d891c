/* The reference splits every row with the scalar arithmetic. */
#include "dispatch/kernels.h"

void SC_KERNEL(split_block)(sc_split *split) {
    sc_split_copy_given(split);
    for (size_t row = 0; row < split->count; row++) {
        if (split->live.word[row / 64] >> row % 64 & 1) {
            split->split_exactly(split, row);
        }
    }
}
