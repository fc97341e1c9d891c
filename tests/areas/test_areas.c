/* Tests the clipping of areas. Exact arithmetic judges the region that a piece fills, its vertices
 * and its validity, and every instruction set must give the same bits. */
#include "areas.h"
#include "reports.h"
#include "support/run.h"
#include "support/windows.h"

#include <math.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { CUT = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

static const placement plain = {1, 0};

static answer box_ring(double left, double bottom, double right, double top) {
    const double corners[][2] = {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
    answer ring = {.dimensions = 2};
    add_piece(&ring, 0);
    for (size_t i = 0; i < 4; i++) {
        add_vertex(&ring, corners[i]);
    }
    return ring;
}

static answer box_of(const scene *s, uint64_t cell) {
    const simdclip_window *w = &s->window;
    if (w->shape != SIMDCLIP_GRID) {
        return box_ring(snap(s->type, w->xmin), snap(s->type, w->ymin), snap(s->type, w->xmax),
                        snap(s->type, w->ymax));
    }
    const double *x = s->lines[0] + cell % s->cells[0], *y = s->lines[1] + cell / s->cells[0];
    return box_ring(snap(s->type, x[0] - s->buffer), snap(s->type, y[0] - s->buffer),
                    snap(s->type, x[1] + s->buffer), snap(s->type, y[1] + s->buffer));
}

/* For an area of one part. */
static bool winds_as(const answer *given, const answer *got) {
    bool right = true;
    for (size_t i = 0; i < got->count; i++) {
        const bool is_hole = i > 0 && got->pieces[i].source == got->pieces[i - 1].source;
        right &= (winding_of(got, i) == winding_of(given, 0)) != is_hole;
    }
    return right;
}

typedef struct trial {
    const scene *s;
    placement place;
    const answer *given;
    bool valid, in_rationals;
} trial;

static const char *fault_of(const trial *t, const answer *window, bool inside, const answer *got) {
    const answer *given = t->given;
    if (t->valid && !is_valid(got, t->place)) {
        return "it is not valid";
    }
    if (!t->in_rationals) {
        return NULL;
    }
    if (t->valid && given->pieces[given->count - 1].source == 0 && !same_area(given, got) &&
        !winds_as(given, got)) {
        return "a ring winds the wrong way";
    }
    return wrong_region(t->s->type, given, window, inside, got) > 1   ? "it fills the wrong region"
           : !has_only_known_vertices(t->s->type, given, window, got) ? "a vertex is new"
                                                                      : NULL;
}

static void check_piece(const trial *t, uint64_t cell, bool inside, const answer *got) {
    answer box = box_of(t->s, cell);
    const answer *window = t->s->window.shape == SIMDCLIP_POLYGON ? &t->s->rings : &box;
    const char *fault = fault_of(t, window, inside, got);
    if (fault) {
        print_area("given", t->given);
        print_area("window", window);
        print_area("got", got);
        fail_msg("type %d, the %s: %s", t->s->type, inside ? "inside" : "outside", fault);
    }
    free_answer(&box);
}

static void check_area(const scene *s, placement place, const answer *given, bool in_rationals) {
    const trial t = {s, place, given, is_valid(given, place), in_rationals};
    const bool is_grid = s->window.shape == SIMDCLIP_GRID;
    simdclip_options options = {.isa = SIMDCLIP_ISA_SCALAR,
                                .keep = is_grid ? SIMDCLIP_KEEP_INSIDE : SIMDCLIP_KEEP_BOTH};
    area_pieces got = clip_area(s, given, &options);
    size_t next = 0;
    for (uint64_t i = 0; i < (is_grid ? s->cells[0] * s->cells[1] : 2); i++) {
        const bool found =
            next < got.count &&
            (is_grid ? got.cells[next] : got.flags[next] / SIMDCLIP_FLAG_OUTSIDE) == i;
        if (found) {
            assert_true(got.flags[next] & CUT || same_area(given, &got.areas[next]));
        }
        check_piece(&t, i, is_grid || i == 0,
                    found ? &got.areas[next++] : &(answer){.dimensions = 2});
    }
    assert_int_equal(next, got.count);
    while ((options.isa = next_isa(options.isa)) != SIMDCLIP_ISA_AUTO) {
        area_pieces other = clip_area(s, given, &options);
        assert_int_equal(other.count, got.count);
        for (size_t i = 0; i < got.count; i++) {
            assert_true(same_area(&got.areas[i], &other.areas[i]));
        }
        free_pieces(&other);
    }
    free_pieces(&got);
}

/* Rationals are slow, so most areas are checked only for validity. */
static void check_random_areas(const scene *s, placement place) {
    const size_t count = place.scale == 1 ? scaled_count(24) : scaled_count(2);
    for (area_kind kind = 0; s->type != SIMDCLIP_I32 && kind < AREA_KINDS; kind++) {
        for (size_t i = 0; i < count; i++) {
            answer given = random_area(s->type, kind, place);
            const double share = (place.scale == 1 ? 0.15 : 0.015) / (s->window.grid ? 4 : 1);
            check_area(s, place, &given, uniform(0, 1) < share);
            free_answer(&given);
        }
    }
}

static void random_areas_against_each_window(void **state) {
    (void)state;
    const window_family *const families[] = {&rects, &grids, &convex_polygons, &other_polygons};
    for (size_t i = 0; i < sizeof families / sizeof(void *); i++) {
        for_each_window(families[i], true, check_random_areas);
    }
}

static void random_areas_against_each_other(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(2500); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        scene s = polygon_scene(type, random_area(type, i / 2 % AREA_KINDS, plain));
        answer given = random_area(type, i / 2 / AREA_KINDS % AREA_KINDS, plain);
        check_area(&s, plain, &given, uniform(0, 1) < 0.06);
        free_answer(&given);
        free_scene(&s);
    }
}

static void random_areas_against_masks_of_many_parts(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(300); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        scene s = polygon_scene(type, random_mask_of_many_parts(type));
        answer given = random_area(type, i / 2 % AREA_KINDS, plain);
        check_area(&s, plain, &given, uniform(0, 1) < 0.06);
        free_answer(&given);
        free_scene(&s);
    }
}

/* Bends lead to further bends here, so the sweep must be repeated several times. */
static void bundles_of_slivers_stay_valid(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(100); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const double ulp = type == SIMDCLIP_F32 ? 0x1p-21 : 0x1p-50;
        answer given = random_bundle(type);
        for (int left = -50; left < 30; left += 4) {
            scene s = rect_scene(type, 6 + left * ulp, 5, 6 + (left + uniform(1, 60)) * ulp, 7);
            check_area(&s, plain, &given, false);
            free_scene(&s);
        }
        free_answer(&given);
    }
}

/* Different crossings of the mask's edges round to one point, and the area has a vertex there. */
static void masks_whose_edges_cross_near_one_point(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(200); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        scene s = polygon_scene(type, random_pinwheel(type, 3 + i / 2 % 3, false));
        answer given = random_pinwheel(type, 1, true);
        check_area(&s, plain, &given, true);
        free_answer(&given);
        free_scene(&s);
    }
}

/* At this offset an ulp is 1. The mask's boundary has corners at (-1/4, 1/4) and (5/12, 1/4), which
 * both round to the area's first vertex, and an edge of the area passes between them. */
static void corners_of_a_mask_that_round_to_one_point_stay_distinct(void **state) {
    (void)state;
#define TOP "-3e5 0 9e5 1 0 9e5"
#define LEFT "-3e5 -3e5 3e5 300001 -3e5 3e5"
#define RIGHT "3e5 -3e5 -6e5 600002 6e5 6e5"
    static const char *const masks[] = {TOP ";" LEFT ";" RIGHT, TOP ";" RIGHT ";" LEFT,
                                        "0 9e5 9e5 1 -3e5 0;" LEFT ";" RIGHT};
    for (size_t i = 0; i < COUNT_OF(masks); i++) {
        scene s = polygon_scene(SIMDCLIP_F64, parse_rings(masks[i], 1, 0x1.8p52));
        answer given = parse_rings("0 0 1e5 8e4 0 -1e5 0 0", 1, 0x1.8p52);
        check_area(&s, plain, &given, true);
        free_answer(&given);
        free_scene(&s);
    }
}

/* The cut is at y = 1 + 2^-24 + 2^-64. By way of a double, it would become a tie and round down. */
static void a_cut_in_f32_is_rounded_only_once(void **state) {
    (void)state;
    scene s = rect_scene(SIMDCLIP_F32, -2, -2, 0x1p-40, 2);
    answer given = parse_rings("-1 1 1 1.00000011920928955078125 0 0 -1 1", 1, 0);
    check_area(&s, plain, &given, true);
    free_answer(&given);
    free_scene(&s);
}

static void the_check_of_validity_knows_each_fault(void **state) {
    (void)state;
#define SQUARE "0 0 8 0 8 8 0 8 0 0"
    static const char *const cases[][2] = {
        {SQUARE ",0 4 2 3 2 3 2 5 0 4,2 5 4 5 3 6 2 5,0 4 1 1 2 1 0 4", "none"},
        {SQUARE ",1 1 7 1 7 7 1 7 1 1;1 4 4 1 7 4 1 4;8 8 9 8 9 9 8 8", "none"},
        {"0 0 1 1 1 1 0 0", "a ring has too few edges"},
        {"0 0 1 0 1 1 0 1", "a ring is open"},
        {"0 0 1 0 nan 1 0 0", "a vertex is not finite"},
        {"0 0 2 2 2 0 0 2 0 0", "edges cross"},
        {"0 0 4 0 2 0 2 2 0 0", "edges overlap"},
        {SQUARE ";8 2 9 3 8 4 8 2", "edges overlap"},
        {"0 0 4 0 4 4 2 0 0 4 0 0", "a ring touches itself"},
        {SQUARE ";4 4 8 2 9 4 8 6 4 4", "rings cross at a vertex"},
        {SQUARE ",0 4 4 2 4 4 0 4,4 4 8 4 6 6 4 4", "the interior is not connected"},
        {SQUARE ",8 4 9 4 9 5 8 4", "a hole is outside its shell"},
        {SQUARE ",1 1 7 1 7 7 1 1,5 2 6 2 6 3 5 2", "a hole is in a hole"},
        {"-17.999999999999993 -6.000000000000003 -5.999999999999998 17.999999999999996 "
         "17.999999999999993 5.999999999999997 -17.999999999999993 -6.000000000000003,"
         "9 6 4 8 5.999999999999998 11.999999999999996 9 6",
         "edges cross"}, /* by a cross product of 3e-30 */
        {"1 1 2 1 2 2 1 1;" SQUARE ";9 9 10 9 10 10 9 9", "parts overlap"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        answer area = parse_rings(cases[i][0], 1, 0);
        bool has_near_tie;
        const char *fault = ogc_fault(&area, &has_near_tie);
        assert_string_equal(fault ? fault : "none", cases[i][1]);
        free_answer(&area);
    }
}

static void inputs_that_broke_other_clippers(void **state) {
    (void)state;
    for (const report *r = reports; r < reports + COUNT_OF(reports); r++) {
        scene s = r->mask
                      ? polygon_scene(SIMDCLIP_F64, parse_rings(r->mask, 1, 0))
                      : rect_scene(SIMDCLIP_F64, r->rect[0], r->rect[1], r->rect[2], r->rect[3]);
        answer given = parse_rings(r->rings, 1, 0);
        check_area(&s, plain, &given, true);
        free_answer(&given);
        free_scene(&s);
    }
}

static size_t times_at(const answer *area, double x, double y) {
    size_t count = 0;
    for (size_t ring = 0; ring < area->count; ring++) {
        for (size_t i = 1; i < area->pieces[ring].length; i++) {
            const double *vertex = vertex_of(area, ring, i);
            count += vertex[0] == x && vertex[1] == y;
        }
    }
    return count;
}

static area_pieces clip_once(scene s, answer given, simdclip_keep keep) {
    const area_pieces got = clip_area(&s, &given, &(simdclip_options){.keep = keep});
    free_answer(&given);
    free_scene(&s);
    return got;
}

static void a_moved_edge_stays_on_a_vertex_that_it_touched(void **state) {
    (void)state;
    /* The cut is rounded towards the hole, and then away from it. */
    static const double rights[] = {1, 1.25};
    for (size_t i = 0; i < COUNT_OF(rights); i++) {
        area_pieces got =
            clip_once(rect_scene(SIMDCLIP_F64, -1, -1, rights[i], 2),
                      parse_rings("0 0 3 0 3 1,0.75 0.25 0.625 0.125 0.875 0.125", 1, 0),
                      SIMDCLIP_KEEP_INSIDE);
        assert_int_equal(times_at(got.areas, 0.75, 0.25), 2);
        assert_int_equal(times_at(got.areas, rights[i], rights[i] / 3), 1);
        free_pieces(&got);
    }
}

static void an_area_that_only_touches_the_boundary_is_whole(void **state) {
    (void)state;
    static const char *const areas[] = {"0 0 4 0 4 4 2 2 0 4", "0 0 2 0 2 2", "0 4 2 2 4 4",
                                        "-2 0 0 1 -2 2"};
    for (size_t i = 0; i < COUNT_OF(areas); i++) {
        area_pieces got = clip_once(polygon_scene(SIMDCLIP_F64, parse_rings(areas[0], 1, 0)),
                                    parse_rings(areas[i], 1, 0), SIMDCLIP_KEEP_BOTH);
        assert_int_equal(got.count, 1);
        assert_int_equal(got.flags[0], i < 2 ? 0 : SIMDCLIP_FLAG_OUTSIDE);
        free_pieces(&got);
    }
}

static void an_area_that_touches_a_rectangle_from_outside_is_whole(void **state) {
    (void)state;
    static const char *const holes[] = {"-3 -3 7 -3 7 7 -3 7,-1 -1 2 0 5 -1 5 5 -1 5",
                                        "-3 -3 7 -3 7 7 -3 7,-1 -1 5 -1 4 2 5 5 -1 5",
                                        "-3 -3 7 -3 7 7 -3 7,-1 -1 5 -1 5 5 2 4 -1 5",
                                        "-3 -3 7 -3 7 7 -3 7,-1 -1 5 -1 5 5 -1 5 0 2"};
    for (size_t i = 0; i < COUNT_OF(holes); i++) {
        area_pieces got = clip_once(rect_scene(SIMDCLIP_F64, 0, 0, 4, 4),
                                    parse_rings(holes[i], 1, 0), SIMDCLIP_KEEP_BOTH);
        assert_int_equal(got.count, 1);
        assert_int_equal(got.flags[0], SIMDCLIP_FLAG_OUTSIDE);
        free_pieces(&got);
    }
}

static void a_repeated_vertex_on_the_border_gives_no_ring(void **state) {
    (void)state;
    scene scenes[] = {rect_scene(SIMDCLIP_F64, -1, 3, 2, 4), rect_scene(SIMDCLIP_F64, -4, -1, 1, 4),
                      polygon_scene(SIMDCLIP_F64, parse_rings("4 5 1 4 3 0 4 0 5 2", 1, 0))};
    static const char *const areas[] = {"1 1 2 3 2 3 2 3 2 3 3 4 1 1",
                                        "0 0 -3 -2 1 1 1 1 1 1 1 1 0 0",
                                        "4 5 4 5 4 5 4 5 1 3 1 2 2 1 4 5"};
    for (size_t i = 0; i < COUNT_OF(areas); i++) {
        answer given = parse_rings(areas[i], 1, 0);
        assert_true(is_valid(&given, plain));
        check_area(&scenes[i], plain, &given, true);
        free_answer(&given);
        free_scene(&scenes[i]);
    }
}

static void any_number_of_edges_may_bend_at_one_vertex(void **state) {
    (void)state;
    scene s = rect_scene(SIMDCLIP_F64, -9, -8, 0, 10);
    answer given = fan_of_slivers(70);
    assert_true(is_valid(&given, plain));
    check_area(&s, plain, &given, false);
    free_answer(&given);
    free_scene(&s);
}

static double area_of(const answer *area) {
    double twice = 0;
    for (size_t ring = 0; ring < area->count; ring++) {
        for (size_t i = 1; i < area->pieces[ring].length; i++) {
            const double *a = vertex_of(area, ring, i - 1), *b = vertex_of(area, ring, i);
            twice += (a[0] - b[0]) * (a[1] + b[1]);
        }
    }
    return fabs(twice) / 2;
}

/* There are too many pairs of boxes here, so the crossings are found by partition. With its roles
 * exchanged, the clip must give the same region, and each of its two sides must add up. */
static void interleaved_combs_are_cut_at_every_crossing(void **state) {
    (void)state;
    enum { TEETH = 600 };
    static const double shifts[] = {0, 0.3};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        double inside[2];
        for (size_t role = 0; role < 2; role++) {
            answer combs[] = {slanted_comb(TEETH, 0), slanted_comb(TEETH, 0.25)};
            for (size_t k = 0; k < combs[0].vertex_count; k++) {
                combs[0].coordinates[2 * k] += k % 4 == 1 ? shifts[i] : 0;
            }
            const double whole = area_of(&combs[role]);
            area_pieces got = clip_once(polygon_scene(SIMDCLIP_F64, combs[1 - role]), combs[role],
                                        SIMDCLIP_KEEP_BOTH);
            inside[role] = area_of(got.areas);
            assert_true(fabs(inside[role] + (got.count > 1 ? area_of(got.areas + 1) : 0) - whole) <
                        1e-6);
            free_pieces(&got);
        }
        assert_true(inside[0] > TEETH * TEETH / 4.0 && fabs(inside[0] - inside[1]) < 1e-6);
    }
}

static void a_part_that_is_not_finite_is_dropped_and_counted(void **state) {
    (void)state;
    area_pieces got = clip_once(
        rect_scene(SIMDCLIP_F64, 0, 0, 9, 9),
        parse_rings("1 1 2 1 nan 2;3 3 4 3 4 4;5 5 8 5 8 8,7 6 inf 6", 1, 0), SIMDCLIP_KEEP_BOTH);
    assert_int_equal(got.invalid, 2);
    assert_int_equal(got.count, 1);
    assert_int_equal(got.flags[0], CUT);
    assert_int_equal(got.areas->vertex_count, 3);
    free_pieces(&got);
}

/* Readers that do not fill even-odd would take the second piece for a hole in the first. */
static void pieces_of_an_invalid_ring_that_lie_apart_are_two_parts(void **state) {
    (void)state;
    area_pieces got = clip_once(rect_scene(SIMDCLIP_F64, -9, 0, 19, 9),
                                parse_rings("0 -1 3 4 0 4 2 -1 6 -1 6 4 8 4 8 -2 0 -2", 1, 0),
                                SIMDCLIP_KEEP_INSIDE);
    assert_int_equal(got.areas->count, 2);
    assert_int_equal(got.areas->pieces[1].source, 1);
    free_pieces(&got);
}

/* Each of these has so many overlapping boxes or touches that only the sweep is quick enough. */
static void combs_and_touching_holes_stay_valid(void **state) {
    (void)state;
    enum { TEETH = 1500 };
    answer comb = {.dimensions = 2}, sieve = box_ring(0, 0, 2 * TEETH + 2, 4);
    add_vertex(&sieve, (const double[]){0, 0});
    add_piece(&comb, 0);
    for (int i = 0; i < TEETH; i++) {
        add_vertex(&comb, (const double[]){i, 0});
        add_vertex(&comb, (const double[]){i + TEETH, TEETH});
        const double hole[][2] = {{2 * i + 1, 0}, {2 * i + 2, 3}, {2 * i + 1, 3}, {2 * i + 1, 0}};
        add_piece(&sieve, 0);
        for (size_t k = 0; k < 4; k++) {
            add_vertex(&sieve, hole[k]);
        }
    }
    add_vertex(&comb, (const double[]){TEETH, -1});
    answer mask = {.dimensions = 2};
    add_piece(&mask, 0);
    for (size_t i = 0; i < comb.vertex_count; i++) {
        add_vertex(&mask, vertex_of(&comb, 0, i));
    }
    area_pieces teeth =
        clip_once(polygon_scene(SIMDCLIP_F64, mask), box_ring(-1, 1, 1e4, 2), SIMDCLIP_KEEP_INSIDE);
    assert_int_equal(teeth.areas->pieces[teeth.areas->count - 1].source, TEETH - 1);
    free_pieces(&teeth);
    const answer given[] = {comb, sieve};
    for (size_t i = 0; i < 2; i++) {
        area_pieces got = clip_once(rect_scene(SIMDCLIP_F64, -1, i ? -1 : 0.1, 1e9, i ? 2.3 : 1e9),
                                    given[i], SIMDCLIP_KEEP_INSIDE);
        assert_int_equal(got.areas->count, TEETH + i);
        assert_int_equal(got.areas->pieces[got.areas->count - 1].source, TEETH + i - 1);
        assert_true(i == 0 || is_valid(got.areas, plain));
        free_pieces(&got);
    }
}

/* Clips the triangle below the line x + y = size into unit cells. */
static simdclip_status clip_triangle_to_cells(double size, size_t columns,
                                              const simdclip_area_output_f64 *output,
                                              simdclip_result *result) {
    const simdclip_axis axis = {.cell_count = columns, .size = 1};
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
    const simdclip_areas_f64 triangle = {.coordinates = (const double[]){0, 0, size, 0, 0, size},
                                         .vertex_count = 3,
                                         .ring_offsets = (const int64_t[]){0, 3},
                                         .ring_count = 1,
                                         .part_offsets = (const int64_t[]){0, 1},
                                         .part_count = 1};
    const simdclip_status status = simdclip_clip_areas_f64(
        &(simdclip_window){.shape = SIMDCLIP_GRID, .grid = grid}, &triangle, output, NULL, result);
    simdclip_grid_destroy(grid);
    return status;
}

/* There are more cells than the engine lists at one time, and its lists end in the middle of rows.
 */
static void an_area_over_many_cells_gives_each_once_and_in_order(void **state) {
    (void)state;
    enum { SIZE = 760, COLUMNS = 777, PIECES = SIZE * (SIZE + 1) / 2, VERTICES = 5 * PIECES };
    int64_t *offsets = test_malloc(sizeof(int64_t[3][PIECES + 1]));
    const simdclip_area_output_f64 out = {.coordinates = test_malloc(sizeof(double[VERTICES][2])),
                                          .vertex_capacity = VERTICES,
                                          .ring_offsets = offsets,
                                          .ring_capacity = PIECES,
                                          .part_offsets = offsets + PIECES + 1,
                                          .part_capacity = PIECES,
                                          .offsets = offsets + PIECES + PIECES + 2,
                                          .capacity = PIECES,
                                          .cell = test_malloc(sizeof(uint64_t[PIECES]))};
    simdclip_result result;
    assert_int_equal(clip_triangle_to_cells(SIZE, COLUMNS, &out, &result), SIMDCLIP_OK);
    assert_int_equal(result.count, PIECES);
    size_t piece = 0, wrong = 0;
    for (size_t row = 0; row < SIZE; row++) {
        for (size_t column = 0; row + column < SIZE; column++, piece++) {
            const int64_t vertices = offsets[piece + 1] - offsets[piece];
            wrong += out.cell[piece] != row * COLUMNS + column ||
                     vertices != (row + column + 1 < SIZE ? 5 : 4);
        }
    }
    assert_int_equal(wrong, 0);
    test_free(offsets);
    test_free(out.coordinates);
    test_free(out.cell);
}

static bool count_down(void *context) { return --*(int *)context == 0; }

/* A star whose spikes are long and many, so that two of them cross in thousands of places. */
static void add_star(answer *area, size_t part, double x, double y) {
    enum { VERTICES = 200 };
    add_piece(area, part);
    for (int i = 0; i < VERTICES; i++) {
        const double angle = 8 * atan(1) * i / VERTICES, radius = i % 2 ? 0.1 : 1;
        add_vertex(area, (const double[]){x + radius * cos(angle), y + radius * sin(angle)});
    }
}

static scene overlapping_stars(void) {
    answer mask = {.dimensions = 2};
    add_star(&mask, 0, 0, 0);
    add_star(&mask, 1, 0.3, 0.1);
    return polygon_scene(SIMDCLIP_F64, mask);
}

/* The first call with a mask computes its outline, which the mask keeps. The calls here are stopped
 * ever later, first within that step and then within the clipping, until one gets through. */
static void a_stopped_call_leaves_the_mask_usable(void **state) {
    (void)state;
    scene s = overlapping_stars(), fresh = overlapping_stars();
    answer given = {.dimensions = 2};
    add_star(&given, 0, 0.1, 0.3);
    const simdclip_areas_f64 in = {.coordinates = given.coordinates,
                                   .vertex_count = given.vertex_count,
                                   .ring_offsets =
                                       (const int64_t[]){0, (int64_t)given.vertex_count},
                                   .ring_count = 1,
                                   .part_offsets = (const int64_t[]){0, 1},
                                   .part_count = 1};
    int stops = 0;
    for (int polls = 1;; polls += 1 + polls / 2, stops++) {
        int left = polls;
        simdclip_result result;
        const simdclip_status status = simdclip_clip_areas_f64(
            &s.window, &in, &(simdclip_area_output_f64){0},
            &(simdclip_options){.interrupt = &(simdclip_interrupt){count_down, &left}}, &result);
        assert_int_equal(status, left > 0 ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_STOPPED);
        if (left > 0) {
            break;
        }
    }
    assert_true(stops >= 3);
    area_pieces got = clip_area(&s, &given, NULL), wanted = clip_area(&fresh, &given, NULL);
    assert_true(got.count == 1 && wanted.count == 1 && same_area(got.areas, wanted.areas));
    free_pieces(&got);
    free_pieces(&wanted);
    free_answer(&given);
    free_scene(&s);
    free_scene(&fresh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_check_of_validity_knows_each_fault),
        cmocka_unit_test(inputs_that_broke_other_clippers),
        cmocka_unit_test(a_moved_edge_stays_on_a_vertex_that_it_touched),
        cmocka_unit_test(an_area_that_only_touches_the_boundary_is_whole),
        cmocka_unit_test(an_area_that_touches_a_rectangle_from_outside_is_whole),
        cmocka_unit_test(corners_of_a_mask_that_round_to_one_point_stay_distinct),
        cmocka_unit_test(a_cut_in_f32_is_rounded_only_once),
        cmocka_unit_test(a_repeated_vertex_on_the_border_gives_no_ring),
        cmocka_unit_test(any_number_of_edges_may_bend_at_one_vertex),
        cmocka_unit_test(interleaved_combs_are_cut_at_every_crossing),
        cmocka_unit_test(random_areas_against_masks_of_many_parts),
        cmocka_unit_test(a_part_that_is_not_finite_is_dropped_and_counted),
        cmocka_unit_test(pieces_of_an_invalid_ring_that_lie_apart_are_two_parts),
        cmocka_unit_test(combs_and_touching_holes_stay_valid),
        cmocka_unit_test(an_area_over_many_cells_gives_each_once_and_in_order),
        cmocka_unit_test(a_stopped_call_leaves_the_mask_usable),
        cmocka_unit_test(masks_whose_edges_cross_near_one_point),
        cmocka_unit_test(bundles_of_slivers_stay_valid),
        cmocka_unit_test(random_areas_against_each_window),
        cmocka_unit_test(random_areas_against_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
