/* Works out which input row each of a block's results is copied from (the "picks"), and copies
 * rows, in SIMD vectors. A block is a few hundred input segments, one to a row, and the stage is
 * the buffer where their results wait to be written out. Rows that need no cut bypass the stage, so
 * the caller copies every picked row from the input, and writes the stage's cut ends over the
 * copies. SC_KERNEL adds the instruction set and coordinate type to a name, and dispatch/kernels.h
 * describes each function. */
#include "kernels/lanes.h"
#include "kernels/row_lists.h"

/* Copies a cache line of each column in turn, so that memory has several streams to serve. */
void SC_KERNEL(copy_rows)(const real *const *from, size_t columns, size_t count, real *const *to) {
    if (count < SC_MAX_LANES) {
        for (size_t column = 0; column < columns; column++) {
            __builtin_memcpy(to[column], from[column], count * sizeof(real));
        }
        return;
    }
    for (size_t next = 0; next < count; next += SC_MAX_LANES) {
        const size_t first = next + SC_MAX_LANES < count ? next : count - SC_MAX_LANES;
        for (size_t column = 0; column < columns; column++) {
            const real *const line = from[column] + first;
            real *const place = to[column] + first;
            sc_prefetch((uintptr_t)place + SC_OUTPUT_LEAD);
#pragma GCC unroll 4
            for (size_t lane = 0; lane < SC_MAX_LANES; lane += LANES) {
                v_store(place + lane, v_load(line + lane));
            }
        }
    }
}

SC_INLINE void pick_columns(const real *const *given_from, size_t columns, const sc_picks *picks,
                            real *const *given_to) {
    const real *from[4];
    real *to[4];
    for (size_t column = 0; column < columns; column++) {
        from[column] = given_from[column];
        to[column] = given_to[column];
    }
    const size_t count = picks->count;
    size_t i = 0;
    if (picks->has_set) {
        for (size_t row = 0; i + LANES <= count; row += LANES) {
            const unsigned lanes = bits_of_vector(picks->set, row);
            const vpacking packing = packing_of_bits(lanes);
#pragma GCC unroll 4
            for (size_t column = 0; column < columns; column++) {
                sc_prefetch((uintptr_t)(to[column] + i) + SC_OUTPUT_LEAD);
                v_store(to[column] + i, v_pack(packing, v_load(from[column] + row)));
            }
            i += (size_t)__builtin_popcount(lanes);
        }
    }
    for (; i + LANES <= count; i += LANES) {
        const lane_rows listed = rows_from(picks->row + i);
#pragma GCC unroll 4
        for (size_t column = 0; column < columns; column++) {
            sc_prefetch((uintptr_t)(to[column] + i) + SC_OUTPUT_LEAD);
            v_store(to[column] + i, v_load_listed(from[column], 1, listed.at));
        }
    }
    for (; i < count; i++) {
        for (size_t column = 0; column < columns; column++) {
            to[column][i] = from[column][picks->row[i]];
        }
    }
}

void SC_KERNEL(pick_rows)(const real *const *from, size_t columns, const sc_picks *picks,
                          real *const *to) {
    size_t done = 0;
    for (; done + 4 <= columns; done += 4) {
        pick_columns(from + done, 4, picks, to + done);
    }
    if (done < columns) {
        pick_columns(from + done, 2, picks, to + done);
    }
}

/* A bit set with prefix counts, to find how many set bits come before a given one (its rank). */
typedef struct ranked_bits {
    uint64_t word[2 * SC_BLOCK_WORDS];
    uint16_t before[2 * SC_BLOCK_WORDS];
} ranked_bits;

SC_INLINE void rank_bits(ranked_bits *bits, size_t words) {
    for (size_t i = 0, count = 0; i < words;
         count += (size_t)__builtin_popcountll(bits->word[i++])) {
        bits->before[i] = (uint16_t)count;
    }
}

SC_INLINE uint16_t rank_of(const ranked_bits *bits, size_t bit) {
    const uint64_t lower = bits->word[bit / 64] & ((UINT64_C(1) << bit % 64) - 1);
    return (uint16_t)(bits->before[bit / 64] + __builtin_popcountll(lower));
}

SC_INLINE void plan_inside(const sc_block *block, const sc_stage *stage, sc_picks *picks) {
    const size_t count = stage->count;
    ranked_bits kept;
    __builtin_memcpy(kept.word, stage->whole, sizeof stage->whole);
    uint16_t *const places = picks->place;
    for (size_t slot = 0; slot < count; slot++) {
        const unsigned row = (unsigned)(int)stage->column[SC_ROW][slot];
        kept.word[row / 64] |= UINT64_C(1) << row % 64;
        places[slot] = (uint16_t)row;
    }
    rank_bits(&kept, SC_BLOCK_WORDS);
    for (size_t slot = 0; slot < count; slot++) {
        places[slot] = rank_of(&kept, places[slot]);
    }
    __builtin_memcpy(picks->set, kept.word, sizeof picks->set);
    list_picks(picks, block->count);
}

/* Bit i becomes bit 2i. */
SC_INLINE uint64_t space_bits(uint32_t given) {
    uint64_t bits = given;
    bits = (bits | bits << 16) & UINT64_C(0x0000ffff0000ffff);
    bits = (bits | bits << 8) & UINT64_C(0x00ff00ff00ff00ff);
    bits = (bits | bits << 4) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    bits = (bits | bits << 2) & UINT64_C(0x3333333333333333);
    return (bits | bits << 1) & UINT64_C(0x5555555555555555);
}

/* A row has two bits: for a result from its start, and for one from its exit. */
SC_INLINE void plan_outside(const sc_block *block, const sc_stage *stage, sc_picks *picks) {
    _Static_assert(SIMDCLIP_FLAG_CUT_START == 1 && SIMDCLIP_FLAG_CUT_END == 2, "those two bits");
    const size_t count = stage->count;
    ranked_bits kept;
    for (size_t i = 0; i < (size_t)2 * SC_BLOCK_WORDS; i++) {
        const size_t left = block->count > 32 * i ? block->count - 32 * i : 0;
        const uint64_t rows = left < 32 ? (UINT64_C(1) << left) - 1 : UINT32_MAX;
        kept.word[i] = space_bits((uint32_t)(rows & ~(stage->whole[i / 2] >> i % 2 * 32)));
    }
    uint16_t *const bits = picks->place;
    uint8_t flags[SC_BLOCK_ROWS];
    for (size_t slot = 0; slot < count; slot++) {
        bits[slot] = (uint16_t)(2 * (int)stage->column[SC_ROW][slot]);
        flags[slot] = (uint8_t)(int)stage->column[SC_FLAGS][slot];
    }
    for (size_t slot = 0; slot < count; slot++) {
        kept.word[bits[slot] / 64] ^= (uint64_t)(flags[slot] ^ 1) << bits[slot] % 64;
    }
    rank_bits(&kept, (size_t)2 * SC_BLOCK_WORDS);
    for (size_t slot = 0; slot < count; slot++) {
        picks->place[slot] = rank_of(&kept, bits[slot]);
    }
    picks->has_set = false;
    const size_t total = picks->count = list_set_bits(kept.word, 2 * block->count, 0, picks->row);
    for (size_t i = 0; i < total; i++) {
        picks->row[i] /= 2;
    }
}

void SC_KERNEL(plan_picks)(const sc_block *block, const sc_stage *stage, bool outside,
                           sc_picks *picks) {
    if (outside) {
        plan_outside(block, stage, picks);
    } else {
        plan_inside(block, stage, picks);
    }
}
