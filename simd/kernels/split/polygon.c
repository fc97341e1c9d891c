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

SC_INLINE void test_rows(const sc_split *split, const row_list *list, size_t groups,
                         polygon_rows *rows) {
    const sc_few_edges *few = &split->window->polygon->few;
    for (size_t first = 0; first < list->count; first += LANES) {
        const vsegment segment = load_listed_rows(split, split->dimensions, list->row + first);
        edges_met met;
        test_edges(few, &segment, &met);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++) {
            uint64_t crossed = 0;
            for (size_t group = 0; group < groups; group++) {
                crossed |= (uint64_t)met.crossed[group][lane] << (EDGES_IN_GROUP * group);
            }
            rows->crossed[list->row[first + lane]] = crossed;
            rows->odd_parts[list->row[first + lane]] = (uint16_t)met.odd_parts[lane];
        }
        for (unsigned lanes = met.sure ^ ALL_LANES; lanes; lanes &= lanes - 1) {
            const uint32_t row = list->row[first + (size_t)__builtin_ctz(lanes)];
            sc_row_set_add(&rows->doubtful, row);
            rows->crossed[row] = 0;
        }
    }
}

/* Leaves in `near` the rows that may be inside, or cross an edge. */
SC_NO_INLINE void decide_rows(const sc_split *split, row_list *near, polygon_rows *rows) {
    const size_t edges = split->window->polygon->few.count;
    row_list list;
    SC_KERNEL(list_rows)(&split->live, split->count, &list);
    SC_KERNEL(screen_listed)(split, &list, near);
    if (edges > 0 && edges <= RASTER_EDGES) {
        test_rows(split, near, edges <= EDGES_IN_GROUP ? 1 : 2, rows);
        return;
    }
    list = *near;
    ask_raster(split, &list, rows);
    if (edges > 0) {
        test_rows(split, &list, (edges + EDGES_IN_GROUP - 1) / EDGES_IN_GROUP, rows);
        return;
    }
    for (size_t i = 0; i < list.count; i++) {
        sc_row_set_add(&rows->doubtful, list.row[i]);
    }
}

/* As in a grid, a row's first crossing is written before it is known to exist. */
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
            c->edge[count++] = (uint32_t)__builtin_ctzll(edges | UINT64_C(1) << 63);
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
    if (sc_window_keeps(split->window, false)) {
        SC_KERNEL(list_rows)(&split->live, split->count, &list);
    }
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
