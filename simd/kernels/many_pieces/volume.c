/* Clips a block of segments to a volume (a 3D box, the viewing pyramid or a frustum) in SIMD
 * vectors, for calls that keep the outside or join segments into polylines. A row is one segment.
 *
 * A first pass (the "screen") finds the ends that are inside and the sure misses, and guesses a
 * face for each other end. Only those ends are then listed and cut, which also proves the guesses.
 * A row is in doubt if vector arithmetic cannot prove its result; exact scalar code then redoes
 * it. */
#include "kernels/one_piece/volume_cuts.h"
#include "split_block.h"

/* For the starts and for the ends: those that are inside, and the face guessed for the others. */
typedef struct screened_rows {
    sc_row_set inside[2], misses;
    sc_row_set touching; /* the rows with an end on the boundary */
    real face[2][SC_SPLIT_ROWS];
} screened_rows;

/* With three dimensions a fourth number is read, from the next point. */
SC_INLINE vsegment load_rows(const sc_split *split, size_t dimensions, size_t first,
                             const uint32_t *rows) {
    const real *starts = split->points + first * dimensions;
    vsegment segment;
    v_load_listed_quads(starts, dimensions, rows, segment.start);
    v_load_listed_quads(starts + split->ends * dimensions, dimensions, rows, segment.end);
    return segment;
}

SC_INLINE void screen_rows(const vvolume *volume, const sc_split *split, size_t dimensions,
                           screened_rows *screened, sc_row_set *doubtful) {
    const size_t count = split->count;
    for (size_t first = 0; first < count; first += LANES) {
        for (size_t i = 0; first % SC_MAX_LANES == 0 && i < split->ahead_count; i++) {
            sc_prefetch_far(split->ahead[i] + first * sizeof(real));
        }
        const vsegment segment = load_rows(split, dimensions, first, rows_in_order);
        const vguess guess = guess_faces(volume, &segment);
#pragma GCC unroll 2
        for (size_t end = 0; end < 2; end++) {
            v_store(screened->face[end] + first, guess.face[end]);
            add_bits(&screened->inside[end], first, v_ge(guess.margin[end], v_zero()));
        }
        add_bits(&screened->misses, first, guess.misses);
        add_bits(doubtful, first, m_not(guess.finite));
        add_bits(&screened->touching, first,
                 m_or(v_eq(guess.margin[0], v_zero()), v_eq(guess.margin[1], v_zero())));
    }
}

SC_INLINE void store_positions(real *points, size_t dimensions, const uint32_t *rows,
                               const vreal *point) {
    if (dimensions > 3) {
        v_store_listed_quads(points, dimensions, rows, point);
    } else {
        v_store_listed_pairs(points, dimensions, rows, point);
        v_store_listed(points + 2, dimensions, rows, point[2]);
    }
}

/* Writes the cuts' points, and returns the lanes that are proved. */
SC_INLINE vmask finish_cuts(const vvolume *volume, const sc_split *split, size_t dimensions,
                            const uint32_t *rows, const vsegment *segment, face_cut cut,
                            real *points, const uint32_t *places) {
    const size_t placing = sc_shape_dimensions(volume->shape);
    vreal point[4];
#pragma GCC unroll 4
    for (size_t axis = 0; axis < 4; axis++) {
        const biased_span along = span_between(segment->start[axis], segment->end[axis]);
        point[axis] = axis < placing      ? cut_coordinate(volume, axis, &along, &cut)
                      : axis < dimensions ? cut_attribute(&along, &cut)
                                          : v_zero();
    }
    store_positions(points, dimensions, places, point);
    for (size_t axis = 4; axis < dimensions; axis++) {
        const real *starts = split->points + axis;
        const biased_span along =
            span_between(v_load_listed(starts, dimensions, rows),
                         v_load_listed(starts + split->ends * dimensions, dimensions, rows));
        v_store_listed(points + axis, dimensions, places, cut_attribute(&along, &cut));
    }
    return is_proved(volume, &cut, point);
}

SC_INLINE void cut_rows(const vvolume *volume, sc_split *split, size_t dimensions,
                        const row_list *list, const real *faces, bool leaves, const path *p,
                        sc_row_set *doubtful) {
    const cut_places places = places_for(split, p);
    for (size_t first = 0; first < list->count; first += (size_t)TILE_VECTORS * LANES) {
        const size_t left = (list->count - first + LANES - 1) / LANES;
        const size_t count = left < TILE_VECTORS ? left : TILE_VECTORS;
        vsegment segments[TILE_VECTORS];
        face_cut cuts[TILE_VECTORS];
        for (size_t i = 0; i < count; i++) {
            const lane_rows rows = rows_from(list->row + first + i * LANES);
            segments[i] = load_rows(split, dimensions, 0, rows.at);
            cuts[i] = begin_cut(volume, &segments[i], v_load_listed(faces, 1, rows.at), leaves);
        }
        for (size_t i = 0; i < count; i++) {
            const uint16_t *rows = list->row + first + i * LANES;
            lane_rows names = rows_from(rows);
#pragma GCC unroll 16
            for (size_t lane = 0; lane < LANES; lane++) {
                names.at[lane] += leaves * EXITS;
            }
            const vmask proved =
                finish_cuts(volume, split, dimensions, rows_from(rows).at, &segments[i], cuts[i],
                            places.points, places_of_ends(&places, dimensions, names).at);
            mark_lanes(doubtful, rows, m_bits(proved) ^ ALL_LANES);
        }
    }
}

SC_INLINE bool clip_to_shape(simdclip_shape shape, sc_split *split, convex_rows *rows) {
    const vvolume wide = splat_volume(split->window, shape), *volume = &wide;
    const size_t dimensions = split->dimensions;
    screened_rows screened;
    screened.inside[0] = screened.inside[1] = screened.misses = screened.touching = rows->doubtful =
        (sc_row_set){{0}};
    if (dimensions == sc_shape_dimensions(shape)) {
        screen_rows(volume, split, sc_shape_dimensions(shape), &screened, &rows->doubtful);
    } else {
        screen_rows(volume, split, dimensions, &screened, &rows->doubtful);
    }

    /* Whatever passes through a box of no volume only touches it. */
    const sc_window *window = split->window;
    const bool flat = volume->shape == SIMDCLIP_BOX &&
                      (window->box.low[0] == window->box.high[0] ||
                       window->box.low[1] == window->box.high[1] || window->zmin == window->zmax);
    sc_row_set meeting, cut[2];
    uint64_t needs_care = 0;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        const uint64_t a = screened.inside[0].word[i], b = screened.inside[1].word[i];
        /* With open edges, a row that may lie along the boundary is in doubt. */
        const uint64_t along = window->open ? screened.touching.word[i] & a & b : 0;
        meeting.word[i] = split->live.word[i] & ~screened.misses.word[i];
        rows->doubtful.word[i] =
            meeting.word[i] & (rows->doubtful.word[i] | along | (flat ? ~(a | b) : 0));
        cut[0].word[i] = meeting.word[i] & ~rows->doubtful.word[i] & ~a;
        cut[1].word[i] = meeting.word[i] & ~rows->doubtful.word[i] & ~b;
        needs_care |= rows->doubtful.word[i] | (screened.touching.word[i] & split->live.word[i]);
    }

    /* First try writing a polyline's kept vertices straight out, as a "path", and start again
     * without it if a cut is unproved. A proved cut lies on one face alone, so if no vertex is on a
     * face, no piece is a single point. */
    for (bool on_path = split->path && !needs_care;; on_path = false) {
        path p;
        if (on_path) {
            SC_KERNEL(begin_path)(split, &meeting, &cut[0], &p);
        }
#pragma GCC unroll 1
        for (size_t end = 0; end < 2; end++) {
            row_list list;
            SC_KERNEL(list_rows)(&cut[end], split->count, &list);
            cut_rows(volume, split, dimensions, &list, screened.face[end], end, on_path ? &p : NULL,
                     &rows->doubtful);
        }
        if (!on_path) {
            break;
        }
        if (count_rows(&rows->doubtful) == 0) {
            SC_KERNEL(deliver_path)(split, &cut[0], &cut[1], &p);
            return false;
        }
    }
    sc_row_set passing;
    for (size_t i = 0; i < SC_ROW_WORDS; i++) {
        passing.word[i] = cut[0].word[i] & cut[1].word[i] & ~rows->doubtful.word[i];
    }
    SC_KERNEL(set_outcomes)(split, &screened.inside[0], &screened.inside[1], &passing, rows);
    return true;
}

bool SC_KERNEL(clip_rows_to_volume)(sc_split *split, convex_rows *rows) {
    return FOR_VOLUME_SHAPE(split->window->shape, clip_to_shape, split, rows);
}
