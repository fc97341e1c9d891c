/* Splits a block by a polygon. Its box and its raster decide the rows that keep away from the
 * edges. The others are tested against every edge of a small polygon, and left to the tree of a
 * large one.
 *
 * A row's cuts are ordered by their rounded points. Rounding never changes order, so that is right
 * unless two of them tie. */
#include "edge_tests.h"
#include "split.h"

/* With more edges than this, asking the raster first is cheaper than testing them all. */
enum { RASTER_EDGES = 24 };

typedef struct polygon_rows {
    uint16_t odd_parts[SC_SPLIT_ROWS]; /* a bit for each part that the start is in */
    row_list crossers;
    int32_t crossed[EDGE_GROUPS][SC_SPLIT_ROWS + SC_MAX_LANES]; /* the edges of each of those */
    sc_row_set doubtful;
} polygon_rows;

enum { MOST_CUTS = 2 * SC_SPLIT_ROWS };

/* Crossers [first, past), whose cuts fit the block's spare points. */
typedef struct crossings {
    size_t first, past, count;
    uint32_t row[MOST_CUTS], edge[MOST_CUTS];
    uint8_t cuts[SC_SPLIT_ROWS]; /* of each crosser */
} crossings;

/* Takes the rows that the raster knows out of the list. */
static void ask_raster(const sc_split *split, row_list *list, polygon_rows *rows) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const uint32_t row = list->row[i];
        const real *a = sc_split_point(split, row), *b = sc_split_point(split, split->ends + row);
        const sc_box box =
            sc_box_around((const double[]){a[0], a[1]}, (const double[]){b[0], b[1]});
        const bool finite = real_finite((a[0] - b[0]) + (a[1] - b[1]));
        const int32_t part =
            finite ? sc_raster_part(split->window->polygon, &box) : SC_UNKNOWN_PART;
        rows->odd_parts[row] = part >= 0;
        list->row[count] = row;
        count += part == SC_UNKNOWN_PART;
    }
    list->count = count;
    pad_list(list);
}

SC_INLINE void pack_integers(void *list, size_t count, vpacking packing, vreal values) {
    v_store_integers((int32_t *)list + count, v_pack(packing, values));
}

/* Fills `met_rows` with those of the listed rows that are sure to start inside, or to cross. */
SC_INLINE void test_rows(const sc_split *split, size_t dimensions, const row_list *list,
                         size_t groups, polygon_rows *rows, row_list *met_rows) {
    const sc_few_edges few = split->window->polygon->few;
    const size_t total = list->count;
    int32_t odd_parts[SC_SPLIT_ROWS + SC_MAX_LANES];
    size_t count = 0, crossers = 0;
    for (size_t first = 0; first < total; first += LANES) {
        const uint32_t *listed = list->row + first;
        const vsegment segment = load_listed_rows(split, dimensions, listed);
        edges_met met;
        test_edges(&few, &segment, &met);
        mark_lanes(&rows->doubtful, listed, m_bits(met.sure) ^ ALL_LANES);
        const vreal numbers = v_load_integers((const int32_t *)listed);
        const vmask sure = m_and(lanes_within(first, total), met.sure);
        const vmask crosses = m_and(sure, met.crosses),
                    meets = m_or(crosses, m_and(sure, v_gt(met.odd_parts, v_zero())));
        pack_integers(met_rows->row, count, m_packing(meets), numbers);
        pack_integers(odd_parts, count, m_packing(meets), met.odd_parts);
        count += m_count(meets);
        pack_integers(rows->crossers.row, crossers, m_packing(crosses), numbers);
        for (size_t group = 0; group < groups; group++) {
            pack_integers(rows->crossed[group], crossers, m_packing(crosses), met.crossed[group]);
        }
        crossers += m_count(crosses);
    }
    for (size_t i = 0; i < count; i++) {
        rows->odd_parts[met_rows->row[i]] = (uint16_t)odd_parts[i];
    }
    met_rows->count = count;
    rows->crossers.count = crossers;
}

/* Lists the rows that may have a kept stretch. */
SC_NO_INLINE void decide_rows(const sc_split *split, row_list *kept, polygon_rows *rows) {
    const size_t edges = split->window->polygon->few.count, dimensions = split->dimensions;
    const size_t groups = (edges + EDGES_IN_GROUP - 1) / EDGES_IN_GROUP;
    screened_block screened;
    row_list near;
    SC_KERNEL(screen_split)(split, &screened);
    SC_KERNEL(list_rows)(&screened.near, split->count, &near);
    const bool asks_raster = edges == 0 || edges > RASTER_EDGES;
    if (asks_raster) {
        ask_raster(split, &near, rows);
    }
    if (groups == 1 && dimensions == 2) {
        test_rows(split, 2, &near, 1, rows, kept);
    } else if (edges > 0) {
        test_rows(split, dimensions, &near, groups, rows, kept);
    }
    for (size_t i = 0; edges == 0 && i < near.count; i++) {
        sc_row_set_add(&rows->doubtful, near.row[i]);
    }
    const bool keeps_outside = sc_window_keeps(split->window, false);
    if (asks_raster || keeps_outside) {
        SC_KERNEL(list_rows)(keeps_outside ? &split->live : &screened.near, split->count, kept);
    }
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
        const size_t before = count;
        for (size_t group = 0; group * EDGES_IN_GROUP < edges; group++) {
            const uint32_t last = last_edge_of(few, group);
            for (uint32_t set = (uint32_t)rows->crossed[group][i]; set; set &= set - 1) {
                c->row[count] = rows->crossers.row[i];
                c->edge[count++] = last - (uint32_t)__builtin_ctz(set);
            }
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
    if (count == 2) {
        const bool swapped = way * cuts[split->dimensions] < way * cuts[0];
        order[swapped] = (uint16_t)first;
        order[!swapped] = (uint16_t)(first + 1);
        return cuts[split->dimensions] != cuts[0];
    }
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

/* Takes the listed rows from *done up to the first crosser that has no cuts yet. */
SC_NO_INLINE size_t list_stretches(const sc_split *split, const row_list *list, size_t *done,
                                   const crossings *c, polygon_rows *rows, sc_stretch *stretches) {
    const unsigned kept = kept_sides(split->window);
    const uint64_t whole = stretch_word(0, split->ends, 0, 0);
    const uint32_t *listed = list->row + *done;
    sc_stretch *next = stretches;
    for (size_t i = c->first, first_cut = 0;; first_cut += c->cuts[i++], listed++) {
        const uint32_t crosser = rows->crossers.row[i];
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): its last row stops it
        for (; *listed < crosser; listed++) {
            next = add_stretch(kept, whole + *listed * stretch_word(1, 1, 1, 0),
                               rows->odd_parts[*listed] == 0, next);
        }
        if (i == c->past) {
            *done = (size_t)(listed - list->row);
            return (size_t)(next - stretches);
        }
        next = add_crosser(split, c, crosser, first_cut, c->cuts[i], rows, next);
    }
}

void SC_KERNEL(split_by_polygon)(sc_split *split) {
    polygon_rows rows;
    row_list list;
    __builtin_memset(rows.odd_parts, 0, sizeof rows.odd_parts);
    rows.crossers.count = 0;
    rows.doubtful = (sc_row_set){0};
    decide_rows(split, &list, &rows);
    /* Both lists end in a row past the block, which stops the loops over them. */
    list.row[list.count] = rows.crossers.row[rows.crossers.count] = (uint32_t)split->count;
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
        (split, stretches, NULL, count, &rows.doubtful, rows.crossers.row[c.past]);
    } while (c.past < rows.crossers.count);
}
