/* Clips a block of segments to a rectangle in SIMD vectors, for calls that keep the outside, join
 * segments into polylines, or go on to split by a grid. A row is one segment. A row is in doubt if
 * vector arithmetic cannot prove its result; exact scalar code then redoes it.
 *
 * Each outside end is guessed to be cut at a side of constant x or of constant y, and the two kinds
 * are listed and cut separately. "Across" is that constant axis, and "along" the other. Rounding is
 * monotonic, so a rounded cut strictly between the side's corners proves the guess. */
#include "kernels/one_piece/screen.h"
#include "split_block.h"

/* Which of the first `count` points lie on the line through one of the box's edges. */
static sc_row_set level_with_edges(const vbox *box, const real *points, size_t dimensions,
                                   size_t count) {
    sc_row_set set = {0};
    for (size_t first = 0; first < count; first += LANES) {
        vreal p[2];
        load_points(points, dimensions, first, p);
        const vmask level = m_or(m_or(v_eq(p[0], box->low[0]), v_eq(p[0], box->high[0])),
                                 m_or(v_eq(p[1], box->low[1]), v_eq(p[1], box->high[1])));
        add_bits(&set, first, level);
    }
    return set;
}

static sc_row_set rows_that_end_on_edges(const sc_split *split, const screened_block *screened) {
    const vbox wide = splat_box(&split->window->box), *box = &wide;
    const bool chained = split->ends == 1;
    sc_row_set rows =
        level_with_edges(box, split->given, split->dimensions, split->count + chained);
    const sc_row_set ends = chained ? following_points(&rows)
                                    : level_with_edges(box, sc_split_point(split, split->ends),
                                                       split->dimensions, split->count);
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        rows.word[i] = split->live.word[i] & ((rows.word[i] & screened->start_inside.word[i]) |
                                              (ends.word[i] & screened->end_inside.word[i]));
    }
    return rows;
}

/* The ends to be cut at the two sides that are constant on one axis. An end's `name` is its row,
 * plus EXITS if it is an exit. */
typedef struct listed_ends {
    const real *starts, *ends;
    const uint16_t *name;
    size_t first, count; /* those before the first are cut already */
    real first_exit;
    cut_places places;
    uintptr_t ahead; /* or 0 */
} listed_ends;

SC_INLINE lane_rows rows_of_ends(const listed_ends *list, size_t first) {
    _Static_assert(EXITS == 256, "a row is the low byte of a name");
    lane_rows rows;
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++) {
        rows.at[lane] = ((const uint8_t *)(list->name + first))[2 * lane];
    }
    return rows;
}

typedef struct end_lanes {
    vreal from[2], to[2], point[2];
} end_lanes;

/* Sets the point's coordinate on the axis that the side fixes. */
SC_INLINE end_lanes load_ends(const vbox *box, size_t dimensions, size_t across,
                              const listed_ends *list, size_t first, vreal numbers) {
    const lane_rows rows = rows_of_ends(list, first);
    const size_t pair_bytes = 2 * dimensions * sizeof(real);
    for (size_t line = 0; list->ahead && line < LANES * pair_bytes; line += 64) {
        sc_prefetch_far(list->ahead + first * pair_bytes + line);
    }
    end_lanes e;
    v_load_listed_pairs(list->starts, dimensions, rows.at, e.from);
    v_load_listed_pairs(list->ends, dimensions, rows.at, e.to);
    const vreal outside =
        v_select(v_lt(numbers, v_splat(list->first_exit)), e.from[across], e.to[across]);
    e.point[across] = v_clamp(outside, box->low[across], box->high[across]);
    return e;
}

/* A row that ends on the side's line may only touch it, and is left in doubt. So is one that starts
 * there, since a ratio of zero is never trusted. */
SC_INLINE vmask crosses_side(const vbox *box, size_t across, const end_lanes *e) {
    const size_t along = 1 - across;
    return m_and(
        v_differ(e->to[across], e->point[across]),
        m_and(v_gt(e->point[along], box->low[along]), v_lt(e->point[along], box->high[along])));
}

/* Cuts in ordinary precision, which suffices where the cut hardly moves along the side. Stops at
 * the first vector with an unproved lane, and returns how many ends it has cut. */
SC_INLINE size_t cut_short_moves(const vbox *box, size_t across, const listed_ends *list) {
    const size_t along = 1 - across;
    size_t first = 0;
    for (vreal numbers = v_lane_numbers(); first < list->count;
         first += LANES, numbers += (real)LANES) {
        end_lanes e = load_ends(box, 2, across, list, first, numbers);
        const vreal t = (e.point[across] - e.from[across]) / (e.to[across] - e.from[across]);
        vmask proved;
        e.point[along] = round_short_move(t, e.from[along], e.to[along] - e.from[along], &proved);
        if (m_bits(m_and(proved, crosses_side(box, across, &e))) != ALL_LANES) {
            break;
        }
        const lane_rows places = places_of_ends(&list->places, 2, rows_from(list->name + first));
        v_store_listed_pairs(list->places.points, 2, places.at, e.point);
    }
    return first;
}

SC_INLINE void cut_ends(const vbox *box, size_t dimensions, size_t across, const listed_ends *list,
                        sc_row_set *doubtful) {
    const size_t along = 1 - across;
    vreal numbers = v_lane_numbers() + (real)(int)list->first;
    for (size_t first = list->first; first < list->count; first += LANES, numbers += (real)LANES) {
        end_lanes e = load_ends(box, dimensions, across, list, first, numbers);
        vcut cut = cut_at_level(e.point[across], e.from[across],
                                exact_difference(e.to[across], e.from[across]), e.from[along],
                                exact_difference(e.to[along], e.from[along]), m_all_lanes(),
                                &e.point[along]);
        cut.sound = m_and(cut.sound, crosses_side(box, across, &e));
        const lane_rows places =
            places_of_ends(&list->places, dimensions, rows_from(list->name + first));
        v_store_listed_pairs(list->places.points, dimensions, places.at, e.point);
        cut_attributes(&cut, list->starts, list->ends, rows_of_ends(list, first).at, 2, dimensions,
                       list->places.points, places.at);
        mark_lanes(doubtful, list->name + first, m_bits(cut.sound) ^ ALL_LANES);
    }
}

/* Lists the entries, and then the exits. */
SC_NO_INLINE listed_ends list_ends(sc_split *split, const sc_row_set *cut, const sc_row_set *by_x,
                                   size_t across, uint16_t *names) {
    size_t count = 0, entries = 0;
    for (size_t is_exit = 0; is_exit < 2; is_exit++) {
        sc_row_set chosen;
        for (size_t i = 0; i < SC_ROW_WORDS; i++) {
            chosen.word[i] =
                cut[is_exit].word[i] & (by_x[is_exit].word[i] ^ (0 - (uint64_t)across));
        }
        entries = count;
        if (count_rows(&chosen) > 0) {
            count += list_set_bits(chosen.word, split->count, (uint16_t)(is_exit * EXITS),
                                   names + count);
        }
    }
    /* The spare lanes repeat the last end, and so must be of its kind. */
    return (listed_ends){split->given, split->given + split->ends * split->dimensions, names,
                         .count = count,
                         .first_exit = count > entries ? (real)(int)entries : REAL_MAX};
}

SC_NO_INLINE void cut_rows(sc_split *split, const sc_row_set *cut, const sc_row_set *by_x,
                           const path *p, sc_row_set *doubtful) {
    const vbox box = splat_box(&split->window->box);
    const size_t dimensions = split->dimensions;
    uintptr_t ahead = split->output_ahead;
#pragma GCC unroll 2
    for (size_t across = 0; across < 2; across++) {
        uint16_t names[2 * SC_SPLIT_ROWS + SC_MAX_LANES];
        listed_ends list = list_ends(split, cut, by_x, across, names);
        list.places = places_for(split, p);
        list.ahead = ahead;
        ahead += ahead ? list.count * 2 * dimensions * sizeof(real) : 0;
        if (dimensions == 2) {
            /* Cuts that hardly move are common in polylines, and rare in separate segments. */
            list.first = split->ends == 1 ? cut_short_moves(&box, across, &list) : 0;
            cut_ends(&box, 2, across, &list, doubtful);
        } else {
            cut_ends(&box, dimensions, across, &list, doubtful);
        }
    }
}

bool SC_KERNEL(clip_rows_to_rect)(sc_split *split, convex_rows *rows) {
    const sc_box *box = &split->window->box;
    screened_block screened;
    sc_row_set by_x[2], cut[2], passing;
    SC_KERNEL(screen_split)(split, &screened, by_x);
    rows->doubtful =
        split->window->open ? rows_that_end_on_edges(split, &screened) : (sc_row_set){0};
    /* Whatever passes through a rectangle of no area only touches it. */
    if (box->low[0] == box->high[0] || box->low[1] == box->high[1]) {
        rows->doubtful = split->live;
    }
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        cut[0].word[i] = screened.near.word[i] & ~screened.start_inside.word[i];
        cut[1].word[i] = screened.near.word[i] & ~screened.end_inside.word[i];
    }
    /* A proved cut is on no corner and no end of its row, so no piece is a single point. */
    if (split->path && count_rows(&rows->doubtful) == 0) {
        path p;
        SC_KERNEL(begin_path)(split, &screened.near, &cut[0], &p);
        cut_rows(split, cut, by_x, &p, &rows->doubtful);
        if (count_rows(&rows->doubtful) == 0) {
            SC_KERNEL(deliver_path)(split, &cut[0], &cut[1], &p);
            return false;
        }
    }
    sc_split_copy_given(split);
    cut_rows(split, cut, by_x, NULL, &rows->doubtful);
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        passing.word[i] = cut[0].word[i] & cut[1].word[i] & ~rows->doubtful.word[i];
    }
    SC_KERNEL(set_outcomes)(split, &screened.start_inside, &screened.end_inside, &passing, rows);
    return true;
}
