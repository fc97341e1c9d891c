/* Works out which input row each of a block's results is copied from (the "picks"), and copies
 * rows. A block is a few hundred input segments, one to a row, and the stage is the buffer where
 * their results wait to be written out. Rows that need no cut bypass the stage, so the caller
 * copies every picked row from the input, and writes the stage's cut ends over the copies.
 *
 * This is the scalar reference for the SIMD version. SC_KERNEL adds the instruction set and
 * coordinate type to a name, and dispatch/kernels.h describes each function. */
#include "dispatch/kernels.h"

void SC_KERNEL(copy_rows)(const real *const *from, size_t columns, size_t count, real *const *to) {
    for (size_t column = 0; column < columns; column++) {
        __builtin_memcpy(to[column], from[column], count * sizeof(real));
    }
}

void SC_KERNEL(pick_rows)(const real *const *from, size_t columns, const sc_picks *picks,
                          real *const *to) {
    for (size_t column = 0; column < columns; column++) {
        for (size_t i = 0; i < picks->count; i++) {
            to[column][i] = from[column][picks->row[i]];
        }
    }
}

void SC_KERNEL(plan_picks)(const sc_block *block, const sc_stage *stage, bool outside,
                           sc_picks *picks) {
    picks->count = 0;
    picks->has_set = false;
    for (size_t row = 0, slot = 0; row < block->count; row++) {
        int results = (stage->whole[row / 64] >> row % 64 & 1) != outside;
        if (slot < stage->count && (size_t)(int)stage->column[SC_ROW][slot] == row) {
            results = outside ? __builtin_popcount((unsigned)stage->column[SC_FLAGS][slot]) : 1;
            picks->place[slot++] = (uint16_t)picks->count;
        }
        for (; results > 0; results--) {
            picks->row[picks->count++] = (uint16_t)row;
        }
    }
}
