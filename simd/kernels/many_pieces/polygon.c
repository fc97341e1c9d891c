/* Splits a block of segments by a polygon, in SIMD vectors. A row is one segment of the block, a
 * cut is a point where it crosses a boundary, and a stretch is the part between two of its cuts or
 * ends (see geometry/split_block.h). A row is in doubt if vector arithmetic cannot prove its
 * result; exact scalar code then redoes it.
 *
 * The polygon's bounding box and its raster (a coarse map of inside and outside) decide the rows
 * that keep away from the edges. The others are tested against every edge if the polygon is small,
 * and are left to the scalar code if it is large. A "crosser" is a row that crosses an edge.
 *
 * A row's cuts are ordered by their rounded points. Rounding is monotonic, so that is right unless
 * two of them tie. */
#include "edge_tests.h"
#include "kernels/scan/clearance.h"
#include "split_block.h"

/* With more edges than this, asking the raster first is cheaper than testing them all. */
enum { RASTER_EDGES = 24 };

typedef struct polygon_rows {
    uint16_t odd_parts[SC_SPLIT_ROWS]; /* a bit for each part that the start is in */
    row_list tested;
    /* A bit set of the edges that each tested row crosses. */
    int32_t crossed[EDGE_GROUPS][SC_SPLIT_ROWS];
    row_list crossers; /* as indices into `tested` */
    sc_row_set doubtful;
} polygon_rows;

/* A loop over a row's cuts would be mispredicted, so they are listed this many at a time. */
enum { USUAL_CUTS = 4 };

enum { MOST_CUTS = 2 * SC_SPLIT_ROWS };

/* Crossers [first, past), whose cuts fit the block's spare points. */
typedef struct crossings {
    size_t first, past, count;
    uint32_t row[MOST_CUTS + USUAL_CUTS], edge[MOST_CUTS + USUAL_CUTS];
    uint8_t cuts[SC_SPLIT_ROWS]; /* of each crosser */
} crossings;

/* Removes from the list the rows that the raster shows to be wholly inside or outside, and records
 * which. */
static void ask_raster(const sc_split *split, row_list *list, polygon_rows *rows) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const uint16_t row = list->row[i];
        const real *a = sc_split_point(split, row), *b = sc_split_point(split, split->ends + row);
        const sc_box box =
            sc_box_around((const double[]){a[0], a[1]}, (const double[]){b[0], b[1]});
        const int32_t part = is_finite_row(split, row)
                                 ? sc_raster_part(split->window->polygon, &box)
                                 : SC_UNKNOWN_PART;
        rows->odd_parts[row] = part >= 0;
        list->row[count] = row;
        count += part == SC_UNKNOWN_PART;
    }
    list->count = count;
    pad_rows_listed(list->row, count);
}

SC_INLINE void test_rows(const sc_split *split, size_t dimensions, size_t groups,
                         polygon_rows *rows) {
    const sc_few_edges few = split->window->polygon->few;
    const size_t total = rows->tested.count;
    int32_t odd_parts[SC_SPLIT_ROWS];
    sc_row_set crossers = {0};
    for (size_t first = 0; first < total; first += LANES) {
        const uint16_t *listed = rows->tested.row + first;
        const vsegment segment = load_listed_rows(split, dimensions, rows_from(listed));
        edges_met met;
        test_edges(&few, &segment, &met);
        mark_lanes(&rows->doubtful, listed, m_bits(met.sure) ^ ALL_LANES);
        crossers.word[first / 64] |=
            (uint64_t)(m_bits(m_and(met.sure, met.crosses)) & listed_lanes(first, total))
            << first % 64;
        v_store_integers(odd_parts + first, met.odd_parts);
        for (size_t group = 0; group < groups; group++) {
            v_store_integers(rows->crossed[group] + first, met.crossed[group]);
        }
    }
    for (size_t i = 0; i < total; i++) {
        rows->odd_parts[rows->tested.row[i]] = (uint16_t)odd_parts[i];
    }
    SC_KERNEL(list_rows)(&crossers, total, &rows->crossers);
}

/* Lists the rows that may have a kept stretch. */
SC_NO_INLINE void decide_rows(const sc_split *split, row_list *kept, polygon_rows *rows) {
    const size_t edges = split->window->polygon->few.count, dimensions = split->dimensions;
    const size_t groups = (edges + EDGES_IN_GROUP - 1) / EDGES_IN_GROUP;
    screened_block screened;
    sc_row_set inside = {0};
    SC_KERNEL(screen_split)(split, &screened, NULL);
    SC_KERNEL(take_clear_rows_of_split)(split, screened.near.word, inside.word);
    for (size_t first = 0; first < split->count; first += OUTCOME_LANES) {
        const voutcome odd_parts = outcome_where(&inside, first, 1);
        __builtin_memcpy(rows->odd_parts + first, &odd_parts, sizeof odd_parts);
    }
    SC_KERNEL(list_rows)(&screened.near, split->count, &rows->tested);
    if (edges == 0 || edges > RASTER_EDGES) {
        ask_raster(split, &rows->tested, rows);
    }
    if (groups == 1 && dimensions == 2) {
        test_rows(split, 2, 1, rows);
    } else if (edges > 0) {
        test_rows(split, dimensions, groups, rows);
    }
    for (size_t i = 0; edges == 0 && i < rows->tested.count; i++) {
        sc_row_set_add(&rows->doubtful, rows->tested.row[i]);
    }
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        inside.word[i] |= screened.near.word[i];
    }
    const bool keeps_outside = sc_window_keeps(split->window, false);
    SC_KERNEL(list_rows)(keeps_outside ? &split->live : &inside, split->count, kept);
}

/* The row of crosser i. Past the last crosser it is the block's row count, as a sentinel. */
SC_INLINE size_t row_of_crosser(const sc_split *split, const polygon_rows *rows, size_t i) {
    return i < rows->crossers.count ? rows->tested.row[rows->crossers.row[i]] : split->count;
}

static void list_crossings(const sc_split *split, const polygon_rows *rows, crossings *c) {
    const sc_few_edges *few = &split->window->polygon->few;
    const size_t room = 3 * split->pitch < MOST_CUTS ? 3 * split->pitch : MOST_CUTS;
    _Static_assert(3 * (SC_SPLIT_NUMBERS / SC_POINTS_PER_ROW / SIMDCLIP_MAX_DIMENSIONS) >
                       SC_FEW_EDGES,
                   "the cuts of any one row fit");
    const size_t edges = few->count, total = rows->crossers.count;
    size_t count = 0, i = c->first;
    for (; i < total && count + edges <= room; i++) {
        const size_t before = count, place = rows->crossers.row[i];
        const uint32_t row = rows->tested.row[place];
        for (size_t group = 0; group * EDGES_IN_GROUP < edges; group++) {
            const uint32_t last = last_edge_of(few, group);
            uint32_t set = (uint32_t)rows->crossed[group][place];
            const size_t past = count + (size_t)__builtin_popcount(set);
            do {
#pragma GCC unroll 4
                for (size_t k = 0; k < USUAL_CUTS; k++, count++, set &= set - 1) {
                    c->row[count] = row;
                    c->edge[count] = last - (uint32_t)__builtin_ctz(set | 1U << EDGES_IN_GROUP);
                }
            } while (set);
            count = past;
        }
        c->cuts[i] = (uint8_t)(count - before);
    }
    c->past = i;
    c->count = count;
}

/* Orders a row's cuts along it. False if two of them tie. */
SC_INLINE bool order_cuts(const sc_split *split, size_t row, size_t first, size_t count,
                          uint16_t *order) {
    const real *a = sc_split_point(split, row), *b = sc_split_point(split, split->ends + row);
    const size_t axis = real_abs(b[1] - a[1]) > real_abs(b[0] - a[0]);
    const real way = (real)(2 * (a[axis] < b[axis]) - 1);
    const real *cuts = sc_split_point(split, first_entry(split) + first) + axis;
    size_t ranks = 0;
    for (size_t k = 0; k < count; k++) {
        size_t rank = 0;
        for (size_t other = 0; other < count; other++) {
            rank += way * cuts[other * split->dimensions] < way * cuts[k * split->dimensions];
        }
        order[rank] = (uint16_t)(first + k);
        ranks += rank;
    }
    return ranks == count * (count - 1) / 2;
}

/* Bit 0 for the inside and bit 1 for the outside. */
SC_INLINE unsigned kept_sides(const sc_window *window) {
    return sc_window_keeps(window, true) + 2U * sc_window_keeps(window, false);
}

/* Writes a stretch, and moves on if it is kept. */
SC_INLINE sc_stretch *add_stretch(unsigned kept, uint64_t word, bool outside, sc_stretch *next) {
    store_stretch(next, word + outside * stretch_word(0, 0, 0, OUTSIDE));
    return next + (kept >> outside & 1);
}

/* Adds the stretches of a row whose cuts are `count` from `first`. */
SC_INLINE sc_stretch *add_crosser(const sc_split *split, const crossings *c, size_t row,
                                  size_t first, size_t count, polygon_rows *rows,
                                  sc_stretch *next) {
    const uint8_t *part = split->window->polygon->few.part;
    const unsigned kept = kept_sides(split->window);
    uint16_t order[SC_FEW_EDGES];
    order[0] = (uint16_t)first;
    if (count > 1 && !order_cuts(split, row, first, count, order)) {
        sc_row_set_add(&rows->doubtful, row);
        return next;
    }
    unsigned odd = rows->odd_parts[row];
    uint64_t start = stretch_word(row, 0, row, 0);
    for (size_t k = 0; k < count; k++) {
        const bool was_outside = odd == 0;
        odd ^= 1U << part[c->edge[order[k]]];
        if (was_outside || odd == 0) {
            const size_t point = first_entry(split) + order[k];
            next = add_stretch(kept, start + stretch_word(0, point, 0, CUT_END), was_outside, next);
            start = stretch_word(point, 0, row, CUT_START);
        }
    }
    return add_stretch(kept, start + stretch_word(0, split->ends + row, 0, 0), odd == 0, next);
}

/* The same for one cut or two, in a polygon of one part, without a branch. A dot product with the
 * row's direction orders two cuts. The vector between them never opposes the row on one axis while
 * following it on the other, so no rounding can flip that product's sign. */
SC_INLINE sc_stretch *add_simple_crosser(const sc_split *split, unsigned kept, size_t row,
                                         size_t first, size_t count, polygon_rows *rows,
                                         sc_stretch *next) {
    const size_t end = split->ends + row, one = first_entry(split) + first, two = count - 1;
    const real *a = sc_split_point(split, row), *b = sc_split_point(split, end);
    const real *p = sc_split_point(split, one), *q = sc_split_point(split, one + two);
    const real onward = (q[0] - p[0]) * (b[0] - a[0]) + (q[1] - p[1]) * (b[1] - a[1]);
    if (__builtin_expect(two > (real_abs(onward) > 0), false)) {
        sc_row_set_add(&rows->doubtful, row);
        return next;
    }
    const size_t swapped = onward < 0, earlier = one + swapped, later = one + two - swapped;
    const bool outside = rows->odd_parts[row] == 0;
    next = add_stretch(kept, stretch_word(row, earlier, row, CUT_END), outside, next);
    next = add_stretch(kept * (unsigned)two, stretch_word(earlier, later, row, CUT_START | CUT_END),
                       !outside, next);
    return add_stretch(kept, stretch_word(later, end, row, CUT_START), outside == two, next);
}

/* Writes the stretches of the listed rows, from *done up to the first crosser whose cuts are not
 * computed yet. Returns their number. */
SC_NO_INLINE size_t list_stretches(const sc_split *split, const row_list *list, size_t *done,
                                   const crossings *c, polygon_rows *rows, sc_stretch *stretches) {
    const unsigned kept = kept_sides(split->window);
    const sc_few_edges *few = &split->window->polygon->few;
    const size_t most_simple = few->count && few->part[few->count - 1] == 0 ? 2 : 0;
    const uint64_t whole = stretch_word(0, split->ends, 0, 0);
    const uint16_t *listed = list->row + *done;
    sc_stretch *next = stretches;
    for (size_t i = c->first, first_cut = 0;; first_cut += c->cuts[i++], listed++) {
        const size_t crosser = row_of_crosser(split, rows, i);
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): its last row stops it
        for (; *listed < crosser; listed++) {
            next = add_stretch(kept, whole + *listed * stretch_word(1, 1, 1, 0),
                               rows->odd_parts[*listed] == 0, next);
        }
        if (i == c->past) {
            *done = (size_t)(listed - list->row);
            return (size_t)(next - stretches);
        }
        const size_t cuts = c->cuts[i];
        next = cuts <= most_simple
                   ? add_simple_crosser(split, kept, crosser, first_cut, cuts, rows, next)
                   : add_crosser(split, c, crosser, first_cut, cuts, rows, next);
    }
}

void SC_KERNEL(split_by_polygon)(sc_split *split) {
    polygon_rows rows;
    row_list list;
    rows.crossers.count = 0;
    rows.doubtful = (sc_row_set){0};
    decide_rows(split, &list, &rows);
    list.row[list.count] = (uint16_t)split->count;
    crossings c;
    c.past = 0;
    size_t done = 0;
    do {
        c.first = c.past;
        list_crossings(split, &rows, &c);
        SC_KERNEL(exact_cuts)
        (&(sc_cuts){.count = c.count,
                    .dimensions = split->dimensions,
                    .starts = split->points,
                    .ends = sc_split_point(split, split->ends),
                    .segment = c.row,
                    .edges = split->window->polygon->few.ends,
                    .edge = c.edge,
                    .points = split->points + first_entry(split) * split->dimensions});
        sc_stretch stretches[SC_MOST_STRETCHES + 1];
        const size_t count = list_stretches(split, &list, &done, &c, &rows, stretches);
        SC_KERNEL(deliver)
        (split, stretches, NULL, count, &rows.doubtful, row_of_crosser(split, &rows, c.past));
    } while (c.past < rows.crossers.count);
}
