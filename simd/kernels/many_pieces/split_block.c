/* The entry point of the SIMD kernels that split a block of segments by a window, and their shared
 * last steps. A row is one segment of the block, a cut is a point where it crosses a boundary, and
 * a stretch is the part between two of its cuts or ends (see geometry/split_block.h).
 *
 * For a convex window, each row's outcome (it misses, enters, leaves and so on) selects a pattern
 * of stretches. `deliver` passes stretches to the caller, and has it redo in exact scalar
 * arithmetic the "doubtful" rows, whose result vector arithmetic could not prove. */
#include "split_block.h"

#include "window/grid/grid.h"

void SC_KERNEL(list_rows)(const sc_row_set *set, size_t rows, row_list *list) {
    list->count = list_set_bits(set->word, rows, 0, list->row);
}

void SC_KERNEL(set_outcomes)(const sc_split *split, const sc_row_set *start_inside,
                             const sc_row_set *end_inside, const sc_row_set *passing,
                             convex_rows *rows) {
    sc_row_set skipped;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        skipped.word[i] = ~split->live.word[i] | rows->doubtful.word[i];
        rows->meeting.word[i] =
            (start_inside->word[i] | end_inside->word[i] | passing->word[i]) & ~skipped.word[i];
    }
    const size_t count = split->count;
    for (size_t group = 0; group < count; group += 16) {
#pragma GCC unroll 2
        for (size_t first = group; first < group + 16; first += OUTCOME_LANES) {
            const voutcome outcomes = outcome_where(start_inside, first, LEAVES) |
                                      outcome_where(end_inside, first, ENTERS) |
                                      outcome_where(&skipped, first, NO_SEGMENT) |
                                      outcome_where(passing, first, PASSES_THROUGH);
            __builtin_memcpy(rows->outcome + first, &outcomes, sizeof outcomes);
        }
    }
}

/* For each outcome, the kept stretches that row 0 would have. Adding a row's number to the point
 * indices and to `row` gives that row's. */
typedef uint64_t stretch_pair __attribute__((vector_size(2 * sizeof(uint64_t))));
typedef struct patterns {
    uint64_t single[PASSES_THROUGH + 1]; /* the only one, or else the third */
    stretch_pair pair[PASSES_THROUGH + 1];
    size_t bytes[PASSES_THROUGH + 1];
} patterns;

SC_INLINE void make_pattern(const sc_split *split, simdclip_keep keep, size_t outcome,
                            patterns *p) {
    const bool enters = outcome == ENTERS || outcome == PASSES_THROUGH, meets = outcome != MISSES;
    const bool leaves = outcome == LEAVES || outcome == PASSES_THROUGH;
    const size_t end = split->ends, entry = enters ? first_entry(split) : 0,
                 exit = leaves ? first_exit(split) : end;
    uint64_t kept[3] = {0};
    size_t count = 0;
    if (keep != SIMDCLIP_KEEP_INSIDE && (enters || !meets)) {
        kept[count++] = stretch_word(0, meets ? entry : end, 0, OUTSIDE | CUT_END * meets);
    }
    if (keep != SIMDCLIP_KEEP_OUTSIDE && meets) {
        kept[count++] = stretch_word(entry, exit, 0, CUT_START * enters | CUT_END * leaves);
    }
    if (keep != SIMDCLIP_KEEP_INSIDE && leaves) {
        kept[count++] = stretch_word(exit, end, 0, OUTSIDE | CUT_START);
    }
    p->single[outcome] = kept[keep == SIMDCLIP_KEEP_INSIDE ? 0 : 2];
    p->pair[outcome] = (stretch_pair){kept[0], kept[1]};
    p->bytes[outcome] = outcome & NO_SEGMENT ? 0 : count * sizeof(sc_stretch);
}

SC_INLINE void make_patterns(const sc_split *split, simdclip_keep keep, patterns *p) {
#pragma GCC unroll 9
    for (size_t i = 0; i <= PASSES_THROUGH; i++) {
        make_pattern(split, keep, i, p);
    }
}

/* To avoid branches, each row writes `most` stretches, and the next row overwrites those that were
 * not needed. */
SC_INLINE size_t repeat_patterns(const sc_split *split, simdclip_keep keep, size_t most,
                                 const uint16_t *outcome, sc_stretch *stretches) {
    patterns p;
    make_patterns(split, keep, &p);
    const uint64_t step = stretch_word(1, 1, 1, 0);
    char *next = (char *)stretches;
    uint64_t shift = 0;
    stretch_pair shifts = {0};
    for (const uint16_t *past = outcome + split->count; outcome < past; outcome += 8) {
#pragma GCC unroll 8
        for (size_t row = 0; row < 8; row++, shift += step, shifts += step) {
            const size_t own = outcome[row];
            const stretch_pair pair = p.pair[own] + shifts;
            const uint64_t single = p.single[own] + shift;
            __builtin_memcpy(next, &pair, most / 2 * sizeof pair);
            __builtin_memcpy(next + most / 2 * sizeof pair, &single, most % 2 * sizeof single);
            next += p.bytes[own];
        }
    }
    return (size_t)((sc_stretch *)next - stretches);
}

/* For the inside, only the rows that meet the window need be read. */
static size_t list_inside_stretches(const sc_split *split, const convex_rows *rows,
                                    sc_stretch *stretches) {
    patterns p;
    make_patterns(split, SIMDCLIP_KEEP_INSIDE, &p);
    row_list list;
    SC_KERNEL(list_rows)(&rows->meeting, split->count, &list);
#pragma GCC unroll 4
    for (size_t i = 0; i < list.count; i++) {
        const size_t row = list.row[i];
        store_stretch(stretches + i, p.single[rows->outcome[row]] + row * stretch_word(1, 1, 1, 0));
    }
    return list.count;
}

size_t SC_KERNEL(list_stretches)(const sc_split *split, const convex_rows *rows,
                                 sc_stretch *stretches) {
    switch (split->window->keep) {
    case SIMDCLIP_KEEP_INSIDE:
        return list_inside_stretches(split, rows, stretches);
    case SIMDCLIP_KEEP_OUTSIDE:
        return repeat_patterns(split, SIMDCLIP_KEEP_OUTSIDE, 2, rows->outcome, stretches);
    default:
        return repeat_patterns(split, SIMDCLIP_KEEP_BOTH, 3, rows->outcome, stretches);
    }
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
    if (!(split->window->dimensions > 2 ? SC_KERNEL(clip_rows_to_volume)(split, &rows)
                                        : SC_KERNEL(clip_rows_to_rect)(split, &rows))) {
        return;
    }
    const size_t count = SC_KERNEL(list_stretches)(split, &rows, stretches);
    SC_KERNEL(deliver)(split, stretches, NULL, count, &rows.doubtful, split->count);
}

void SC_KERNEL(split_block)(sc_split *split) {
    if (split->window->shape == SIMDCLIP_POLYGON) {
        SC_KERNEL(split_by_polygon)(split);
    } else if (split->window->shape == SIMDCLIP_GRID && split->window->grid->buffered) {
        SC_KERNEL(split_by_buffered_grid)(split);
    } else if (split->window->shape == SIMDCLIP_GRID) {
        SC_KERNEL(split_by_grid)(split);
    } else {
        split_by_convex(split);
    }
}
