/* Chooses how to split a block, and turns what was decided into stretches. */
#include "split.h"

#include "kernels/exact/screen.h"
#include "vec/packing.h"

typedef uint32_t eight_rows __attribute__((vector_size(8 * sizeof(uint32_t))));

void SC_KERNEL(list_rows)(const sc_row_set *set, size_t rows, row_list *list) {
    size_t count = 0;
    for (uint32_t first = 0; first < rows; first += 8) {
        const uint8_t bits = (uint8_t)(set->word[first / 64] >> first % 64);
        const eight_rows nibbles = (eight_rows){0} + sc_packing_words[bits];
        const eight_rows found = (nibbles >> (eight_rows){0, 4, 8, 12, 16, 20, 24, 28} & 7) + first;
        __builtin_memcpy(list->row + count, &found, sizeof found);
        count += (size_t)__builtin_popcount(bits);
    }
    list->count = count;
    pad_list(list);
}

SC_INLINE void screen_rows(const sc_split *split, size_t dimensions, const row_list *rows,
                           row_list *kept) {
    const vbox box = splat_box(&split->window->box);
    const size_t total = rows->count;
    size_t count = 0;
    for (size_t first = 0; first < total; first += LANES) {
        const vsegment segment = load_listed_rows(split, dimensions, rows->row + first);
        count = add_lanes(kept, count, rows->row + first,
                          m_bits(may_meet(&box, &segment, false)) & listed_lanes(first, total));
    }
    kept->count = count;
    pad_list(kept);
}

void SC_KERNEL(screen_listed)(const sc_split *split, const row_list *rows, row_list *kept) {
    if (split->dimensions == 2) {
        screen_rows(split, 2, rows, kept);
    } else {
        screen_rows(split, split->dimensions, rows, kept);
    }
}

void SC_KERNEL(set_outcomes)(const sc_split *split, const sc_row_set *start_inside,
                             const sc_row_set *end_inside, convex_rows *rows) {
    for (size_t first = 0; first < split->count; first += 8) {
        const size_t i = first / 64, shift = first % 64;
        const uint64_t outcomes =
            spread_bits(start_inside->word[i] >> shift) * LEAVES +
            spread_bits(end_inside->word[i] >> shift) * ENTERS +
            spread_bits((~split->live.word[i] | rows->doubtful.word[i]) >> shift) * NO_SEGMENT;
        __builtin_memcpy(rows->outcome + first, &outcomes, sizeof outcomes);
    }
}

/* One addition moves a stretch on to another row. */
typedef union stretch_word {
    sc_stretch stretch;
    uint64_t word;
} stretch_word;

/* The kept stretches of row 0, for one outcome. */
typedef struct pattern {
    stretch_word stretch[3];
    size_t count;
} pattern;

static void draw_pattern(const sc_split *split, bool enters, bool leaves, bool meets, pattern *p) {
    enum {
        START = SIMDCLIP_FLAG_CUT_START,
        END = SIMDCLIP_FLAG_CUT_END,
        OUT = SIMDCLIP_FLAG_OUTSIDE
    };
    const uint16_t end = (uint16_t)split->ends;
    const uint16_t entry = enters ? (uint16_t)first_entry(split) : 0;
    const uint16_t exit = leaves ? (uint16_t)first_exit(split) : end;
    const bool outside = sc_window_keeps(split->window, false);
    if (outside && (enters || !meets)) {
        p->stretch[p->count++].stretch = (sc_stretch){0, meets ? entry : end, 0, OUT | END * meets};
    }
    if (meets && sc_window_keeps(split->window, true)) {
        p->stretch[p->count++].stretch =
            (sc_stretch){entry, exit, 0, START * enters | END * leaves};
    }
    if (outside && leaves) {
        p->stretch[p->count++].stretch = (sc_stretch){exit, end, 0, OUT | START};
    }
}

SC_INLINE size_t repeat_patterns(const pattern *patterns, size_t most, const uint8_t *outcome,
                                 size_t rows, sc_stretch *stretches) {
    const uint64_t step = (stretch_word){{1, 1, 1, 0}}.word;
    size_t count = 0;
    uint64_t shift = 0;
#pragma GCC unroll 4
    for (size_t row = 0; row < rows; row++, shift += step) {
        const pattern *p = &patterns[outcome[row]];
        for (size_t i = 0; i < most; i++) {
            stretches[count + i] = (stretch_word){.word = p->stretch[i].word + shift}.stretch;
        }
        count += p->count;
    }
    return count;
}

size_t SC_KERNEL(list_stretches)(const sc_split *split, const convex_rows *rows,
                                 sc_stretch *stretches) {
    pattern patterns[PASSES_THROUGH + 1] = {0};
    draw_pattern(split, false, false, false, &patterns[MISSES]);
    draw_pattern(split, false, true, true, &patterns[LEAVES]);
    draw_pattern(split, true, false, true, &patterns[ENTERS]);
    draw_pattern(split, false, false, true, &patterns[STAYS_INSIDE]);
    draw_pattern(split, true, true, true, &patterns[PASSES_THROUGH]);
    const size_t most = patterns[PASSES_THROUGH].count;
    return most == 1   ? repeat_patterns(patterns, 1, rows->outcome, split->count, stretches)
           : most == 2 ? repeat_patterns(patterns, 2, rows->outcome, split->count, stretches)
                       : repeat_patterns(patterns, 3, rows->outcome, split->count, stretches);
}

void SC_KERNEL(deliver)(const sc_split *split, const sc_stretch *stretches, const uint64_t *cells,
                        size_t count, sc_row_set *doubtful, size_t past) {
    size_t done = 0;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        for (uint64_t *rows = &doubtful->word[i]; *rows; *rows &= *rows - 1) {
            const size_t row = 64 * i + (size_t)__builtin_ctzll(*rows);
            if (row >= past) {
                break;
            }
            size_t next = done;
            while (next < count && stretches[next].row < row) {
                next++;
            }
            if (next > done) {
                split->take(split, stretches + done, cells ? cells + done : NULL, next - done);
            }
            split->split_exactly(split, row);
            for (done = next; done < count && stretches[done].row == row;) {
                done++;
            }
        }
    }
    if (count > done) {
        split->take(split, stretches + done, cells ? cells + done : NULL, count - done);
    }
}

SC_NO_INLINE void split_by_convex(sc_split *split) {
    convex_rows rows;
    sc_stretch stretches[SC_MOST_STRETCHES];
    if (split->window->dimensions > 2) {
        SC_KERNEL(clip_rows_to_volume)(split, &rows);
    } else {
        SC_KERNEL(clip_rows_to_rect)(split, &rows);
    }
    const size_t count = SC_KERNEL(list_stretches)(split, &rows, stretches);
    SC_KERNEL(deliver)(split, stretches, NULL, count, &rows.doubtful, split->count);
}

void SC_KERNEL(split_block)(sc_split *split) {
    if (split->window->shape == SIMDCLIP_POLYGON) {
        SC_KERNEL(split_by_polygon)(split);
    } else if (split->window->shape == SIMDCLIP_GRID) {
        SC_KERNEL(split_by_grid)(split);
    } else {
        split_by_convex(split);
    }
}
