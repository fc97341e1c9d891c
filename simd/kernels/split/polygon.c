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
    uint64_t crossed[SC_SPLIT_ROWS];   /* a bit for each edge */
    uint16_t odd_parts[SC_SPLIT_ROWS]; /* a bit for each part that the start is in */
    sc_row_set doubtful;
} polygon_rows;

/* Rows [first, past) of a list, whose cuts fit the block's spare points. */
typedef struct crossings {
    size_t first, past, count;
    uint32_t row[2 * SC_SPLIT_ROWS], edge[2 * SC_SPLIT_ROWS];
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

/* Fills `kept` with those of the listed rows that are sure to have a kept stretch, or to cross. */
SC_INLINE void test_rows(const sc_split *split, size_t dimensions, const row_list *list,
                         size_t groups, polygon_rows *rows, row_list *kept) {
    const sc_few_edges *few = &split->window->polygon->few;
    const vmask keeps_inside = sc_window_keeps(split->window, true) ? m_all_lanes() : m_no_lanes();
    const vmask keeps_outside =
        sc_window_keeps(split->window, false) ? m_all_lanes() : m_no_lanes();
    const size_t total = list->count;
    size_t count = 0;
    for (size_t first = 0; first < total; first += LANES) {
        const uint32_t *listed = list->row + first;
        const vsegment segment = load_listed_rows(split, dimensions, listed);
        edges_met met;
        test_edges(few, &segment, &met);
#pragma GCC unroll 16
        for (size_t lane = 0; lane < LANES; lane++) {
            uint64_t crossed = 0;
            for (size_t group = 0; group < groups; group++) {
                crossed |= (uint64_t)(uint32_t)met.crossed[group][lane] << (EDGES_IN_GROUP * group);
            }
            rows->crossed[listed[lane]] = crossed;
            rows->odd_parts[listed[lane]] = (uint16_t)met.odd_parts[lane];
        }
        for (unsigned lanes = m_bits(met.sure) ^ ALL_LANES; lanes; lanes &= lanes - 1) {
            const uint32_t row = listed[__builtin_ctz(lanes)];
            sc_row_set_add(&rows->doubtful, row);
            rows->crossed[row] = 0;
        }
        const vmask keep =
            m_and(m_and(lanes_within(first, total), met.sure),
                  m_or(met.crosses, m_select(met.starts_inside, keeps_inside, keeps_outside)));
        v_store_integers((int32_t *)kept->row + count,
                         v_pack(m_packing(keep), v_load_integers((const int32_t *)listed)));
        count += m_count(keep);
    }
    kept->count = count;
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
    } else if (groups > 0) {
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

/* A row's first crossing is written before it is known to exist, which spares short segments a
 * branch that no processor predicts. */
static void list_crossings(const sc_split *split, const row_list *list, const polygon_rows *rows,
                           crossings *c) {
    const size_t room = 3 * split->pitch < 2 * SC_SPLIT_ROWS ? 3 * split->pitch : 2 * SC_SPLIT_ROWS;
    _Static_assert(3 * (SC_SPLIT_NUMBERS / SC_POINTS_PER_ROW / SIMDCLIP_MAX_DIMENSIONS) >
                       SC_FEW_EDGES,
                   "the cuts of any one row fit");
    size_t count = 0, i = c->first;
    for (; i < list->count; i++) {
        uint64_t edges = rows->crossed[list->row[i]];
        const size_t past = count + (size_t)__builtin_popcountll(edges);
        if (past >= room) {
            break;
        }
        do {
            c->row[count] = list->row[i];
            c->edge[count++] = edge_of_bit(__builtin_ctzll(edges | UINT64_C(1) << 63));
            edges &= edges - 1;
        } while (edges);
        count = past;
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

/* Writes a stretch, and counts it if it is kept. */
SC_INLINE size_t add_stretch(unsigned kept_flags, sc_stretch stretch, bool outside,
                             sc_stretch *stretches, size_t count) {
    stretch.flags |= outside * SIMDCLIP_FLAG_OUTSIDE;
    stretches[count] = stretch;
    return count + (kept_flags >> outside & 1);
}

static size_t list_stretches(const sc_split *split, const row_list *list, const crossings *c,
                             polygon_rows *rows, sc_stretch *stretches) {
    const uint8_t *part = split->window->polygon->few.part;
    const unsigned kept =
        sc_window_keeps(split->window, true) + 2U * sc_window_keeps(split->window, false);
    size_t count = 0, next_cut = 0;
    for (size_t i = c->first; i < c->past; i++) {
        const uint16_t row = (uint16_t)list->row[i];
        sc_stretch stretch = {row, (uint16_t)(split->ends + row), row, 0};
        unsigned odd = rows->odd_parts[row];
        const size_t cuts = (size_t)__builtin_popcountll(rows->crossed[row]);
        uint16_t order[SC_FEW_EDGES];
        order[0] = (uint16_t)next_cut;
        if (cuts > 1 && !order_cuts(split, row, next_cut, cuts, order)) {
            sc_row_set_add(&rows->doubtful, row);
            next_cut += cuts;
            continue;
        }
        for (size_t k = 0; k < cuts; k++) {
            const bool was_outside = odd == 0;
            odd ^= 1U << part[c->edge[order[k]]];
            if (was_outside || odd == 0) {
                const uint16_t point = (uint16_t)(first_entry(split) + order[k]);
                const sc_stretch before = {stretch.from, point, row,
                                           stretch.flags | SIMDCLIP_FLAG_CUT_END};
                count = add_stretch(kept, before, was_outside, stretches, count);
                stretch.from = point;
                stretch.flags = SIMDCLIP_FLAG_CUT_START;
            }
        }
        next_cut += cuts;
        count = add_stretch(kept, stretch, odd == 0, stretches, count);
    }
    return count;
}

void SC_KERNEL(split_by_polygon)(sc_split *split) {
    polygon_rows rows = {0};
    row_list list;
    decide_rows(split, &list, &rows);
    crossings c;
    c.past = 0;
    do {
        c.first = c.past;
        list_crossings(split, &list, &rows, &c);
        SC_KERNEL(exact_cuts)
        (&(sc_cuts){.count = c.count,
                    .dimensions = split->dimensions,
                    .starts = split->points,
                    .ends = sc_split_point(split, split->ends),
                    .segment = c.row,
                    .edges = split->window->polygon->few.ends,
                    .edge = c.edge,
                    .points = split->points + first_entry(split) * split->dimensions});
        sc_stretch stretches[SC_MOST_STRETCHES];
        const size_t count = list_stretches(split, &list, &c, &rows, stretches);
        const size_t past_row = c.past < list.count ? list.row[c.past] : split->count;
        SC_KERNEL(deliver)(split, stretches, NULL, count, &rows.doubtful, past_row);
    } while (c.past < list.count);
}
