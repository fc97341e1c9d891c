/* Clips the rows of a block to a rectangle. The ends that lie outside are listed by the axis of the
 * side that they are guessed to be cut at. Rounding never changes order, so a rounded cut strictly
 * between its corners proves the guess. */
#include "kernels/exact/screen.h"
#include "split.h"

/* Of so many points, those on the line through some edge. */
static sc_row_set level_with_edges(const vbox *box, const real *points, size_t dimensions,
                                   size_t count) {
    sc_row_set set = {0};
    for (size_t first = 0; first < count; first += LANES) {
        vreal p[2];
        load_points(points, dimensions, first, p);
        const vmask level = m_or(m_or(v_eq(p[0], box->low[0]), v_eq(p[0], box->high[0])),
                                 m_or(v_eq(p[1], box->low[1]), v_eq(p[1], box->high[1])));
        set.word[first / 64] |= (uint64_t)m_bits(level) << first % 64;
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

/* The listed rows are each cut on the way from their point among `outside` to the one among
 * `other`.
 */
typedef struct listed_ends {
    const real *outside, *other;
    const row_list *list;
    cut_places places;
} listed_ends;

typedef struct end_lanes {
    vreal from[2], to[2], point[2];
} end_lanes;

SC_INLINE end_lanes load_ends(const vbox *box, size_t dimensions, size_t across,
                              const listed_ends *ends, const uint16_t *listed) {
    const lane_rows rows = rows_from(listed);
    end_lanes e;
    v_load_listed_pairs(ends->outside, dimensions, rows.at, e.from);
    v_load_listed_pairs(ends->other, dimensions, rows.at, e.to);
    e.point[across] = v_clamp(e.from[across], box->low[across], box->high[across]);
    return e;
}

/* A row that ends on the side's line may only touch it, and is left in doubt. */
SC_INLINE vmask crosses_side(const vbox *box, size_t across, const end_lanes *e) {
    const size_t along = 1 - across;
    return m_and(
        v_differ(e->to[across], e->point[across]),
        m_and(v_gt(e->point[along], box->low[along]), v_lt(e->point[along], box->high[along])));
}

/* Cuts for as long as working precision proves every lane, and returns how many it has cut. */
SC_INLINE size_t cut_short_moves(const vbox *box, size_t across, const listed_ends *ends) {
    const size_t along = 1 - across;
    size_t first = 0;
    for (const size_t count = ends->list->count; first < count; first += LANES) {
        const uint16_t *listed = ends->list->row + first;
        end_lanes e = load_ends(box, 2, across, ends, listed);
        const vreal t = (e.point[across] - e.from[across]) / (e.to[across] - e.from[across]);
        vmask proved;
        e.point[along] = round_short_move(t, e.from[along], e.to[along] - e.from[along], &proved);
        if (m_bits(m_and(proved, crosses_side(box, across, &e))) != ALL_LANES) {
            break;
        }
        v_store_listed_pairs(ends->places.points, 2, places_of_rows(&ends->places, listed).at,
                             e.point);
    }
    return first;
}

SC_INLINE void cut_ends_across(const vbox *given_box, size_t dimensions, size_t across,
                               const listed_ends *given, sc_row_set *doubtful) {
    const vbox box = *given_box;
    const listed_ends ends = *given;
    const size_t count = ends.list->count, along = 1 - across;
    for (size_t first = dimensions == 2 ? cut_short_moves(&box, across, &ends) : 0; first < count;
         first += LANES) {
        const uint16_t *listed = ends.list->row + first;
        end_lanes e = load_ends(&box, dimensions, across, &ends, listed);
        vcut cut = cut_at_level(e.point[across], e.from[across],
                                exact_difference(e.to[across], e.from[across]), e.from[along],
                                exact_difference(e.to[along], e.from[along]), m_all_lanes(),
                                &e.point[along]);
        cut.sound = m_and(cut.sound, crosses_side(&box, across, &e));
        const lane_rows places = places_of_rows(&ends.places, listed);
        v_store_listed_pairs(ends.places.points, dimensions, places.at, e.point);
        cut_attributes(&cut, ends.outside, ends.other, rows_from(listed).at, 2, dimensions,
                       ends.places.points, places.at);
        mark_lanes(doubtful, listed, m_bits(cut.sound) ^ ALL_LANES);
    }
}

SC_INLINE void cut_ends(const vbox *box, size_t dimensions, size_t across, const listed_ends *ends,
                        sc_row_set *doubtful) {
    if (across == 0) {
        cut_ends_across(box, dimensions, 0, ends, doubtful);
    } else {
        cut_ends_across(box, dimensions, 1, ends, doubtful);
    }
}

/* Cuts the entries and the exits. */
SC_NO_INLINE void cut_rows(sc_split *split, const sc_row_set *cut, const sc_row_set *by_x,
                           const path *p, sc_row_set *doubtful) {
    const vbox box = splat_box(&split->window->box);
    const real *const sides[] = {split->given, split->given + split->ends * split->dimensions};
    for (size_t kind = 0; kind < 4; kind++) {
        const size_t is_exit = kind / 2, across = kind % 2;
        sc_row_set chosen;
        for (size_t i = 0; i < SC_ROW_WORDS; i++) {
            chosen.word[i] =
                cut[is_exit].word[i] & (by_x[is_exit].word[i] ^ (0 - (uint64_t)across));
        }
        if (count_rows(&chosen) == 0) {
            continue;
        }
        row_list list;
        SC_KERNEL(list_rows)(&chosen, split->count, &list);
        const listed_ends ends = {sides[is_exit], sides[!is_exit], &list,
                                  places_for(split, p, is_exit)};
        if (split->dimensions == 2) {
            cut_ends(&box, 2, across, &ends, doubtful);
        } else {
            cut_ends(&box, split->dimensions, across, &ends, doubtful);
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
