/* Segments and infinite lines: every instruction set against the oracle, bit for bit. */
#include "support/run.h"
#include "support/windows.h"

#include <float.h>
#include <math.h>

static bool takes_lines(const scene *s) {
    return s->type != SIMDCLIP_I32 &&
           (s->window.shape == SIMDCLIP_RECT || simdclip_polygon_is_convex(s->window.polygon));
}

static void check_every_option(const scene *s, answer input) {
    check_segments(s, &input, (simdclip_options){0});
    if (!s->window.grid) {
        check_segments(s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
        check_segments(
            s, &input,
            (simdclip_options){.keep = (simdclip_keep)uniform(0, 3), .edges = SIMDCLIP_EDGES_OPEN});
    }
    if (!s->window.grid && scene_dimensions(s) == 2) {
        check_segments(s, &input,
                       (simdclip_options){.keep = (simdclip_keep)uniform(0, 3),
                                          .edges = SIMDCLIP_EDGES_HALF_OPEN});
    }
    if (takes_lines(s)) {
        check_segments(s, &input, (simdclip_options){.infinite = true});
    }
    free_answer(&input);
}

static void check_lattice(const scene *s, placement place) {
    (void)place;
    const size_t dimensions = scene_dimensions(s);
    const bool thorough = scaled_count(100) > 100 && s->rings.vertex_count < 20 && !s->window.grid;
    check_every_option(s, lattice_segments(dimensions, dimensions > 2 ? 1 : thorough ? 3 : 2));
}

static void check_random(const scene *s, placement place) {
    const size_t cost = 4 + s->rings.vertex_count + 4 * s->cells[0] * s->cells[1];
    const size_t count = (place.scale == 1 ? 800 : 60) / cost;
    const bool attributes = s->type != SIMDCLIP_I32 && uniform(0, 2) < 1;
    check_every_option(s, mixed_segments(s, attributes ? 4 : scene_dimensions(s), place, count));
}

static void lattices(void **family) { for_each_window(*family, false, check_lattice); }
static void random_input(void **family) { for_each_window(*family, true, check_random); }

static void windows_as_large_as_the_type(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_I32; type++) {
        const double most = type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
        scene whole = rect_scene(type, -most, -most, most, most),
              half = rect_scene(type, 1, -most, most, most);
        check_every_option(&whole, mixed_segments(&whole, 2, (placement){1, 0}, 40));
        check_every_option(&half, mixed_segments(&half, 2, (placement){1, 0}, 40));

        answer input = mixed_segments(&half, 2, (placement){1, 0}, 40);
        answer want = run_segments(&half, &input, NULL, (call_style){0});
        half.window =
            (simdclip_window){.xmin = 1, .ymin = -INFINITY, .xmax = INFINITY, .ymax = INFINITY};
        answer got = run_segments(&half, &input, NULL, (call_style){0});
        assert_same_answer(&input, &want, &got, false);
        free_answer(&input);
        free_answer(&want);
        free_answer(&got);
    }
}

/* Within 2^-32 of a half, `high` from the origin. */
static void check_near_halves(double high) {
    const double low = INT32_MIN, reach = high + 2;
    for (int level = -2; level <= 1; level++) {
        const scene tall = rect_scene(SIMDCLIP_I32, level, -reach, reach, reach);
        const scene wide = rect_scene(SIMDCLIP_I32, -reach, level, reach, reach);
        answer rising = {.dimensions = 2}, turned = {.dimensions = 2};
        for (int i = 0; i < 16; i++) {
            const double a = i & 1 ? high : -high, b = a + (i & 2 ? 1 : -1),
                         far = INT32_MAX - (i >> 3);
            const double from = i & 4 ? low : far, to = i & 4 ? far : low;
            add_segment(&rising, (const double[]){from, a, to, b});
            add_segment(&turned, (const double[]){a, from, b, to});
        }
        check_every_option(&tall, rising);
        check_every_option(&wide, turned);
    }
}

/* Far out, the nearest double is the half itself. */
static void integers_that_a_double_would_round_twice(void **state) {
    (void)state;
    check_near_halves(2e9);
    for (int power = 18; power < 24; power++) {
        check_near_halves(ldexp(1, power) - 3);
    }
}

/* Without FMA, the split halves of a product can overflow although the product does not. */
static void lines_whose_cuts_come_close_to_overflow(void **state) {
    (void)state;
    const struct {
        scene window;
        size_t dimensions;
        double ends[6];
    } cases[] = {
        {rect_scene(SIMDCLIP_F64, -1, -DBL_MAX, 0x1p124, DBL_MAX), 2, {0, 0, 1, 0x1.fffffffffp899}},
        {rect_scene(SIMDCLIP_F32, -1, -1, 0x1p30, 1), 3, {0, 0, 0, 1, 0, 0x1.ffffp97}},
        {polygon_scene(SIMDCLIP_F32, parse_rings("-0x1p62 -0x1p60 0x1.ffep63 0 0 0x1p64", 1, 0)),
         2,
         {0x1.02b078p-8, 0x1p-7, 0x1p-20, 0x1p-19}}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        scene s = cases[i].window;
        answer input = {.dimensions = cases[i].dimensions};
        add_segment(&input, cases[i].ends);
        check_every_option(&s, input);
        free_scene(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rectangles on a lattice", lattices, NULL, NULL, (void *)&rects},
        {"convex polygons on a lattice", lattices, NULL, NULL, (void *)&convex_polygons},
        {"other polygons on a lattice", lattices, NULL, NULL, (void *)&other_polygons},
        {"volumes on a lattice", lattices, NULL, NULL, (void *)&volumes},
        {"grids on a lattice", lattices, NULL, NULL, (void *)&grids},
        {"rectangles at random", random_input, NULL, NULL, (void *)&rects},
        {"convex polygons at random", random_input, NULL, NULL, (void *)&convex_polygons},
        {"other polygons at random", random_input, NULL, NULL, (void *)&other_polygons},
        {"volumes at random", random_input, NULL, NULL, (void *)&volumes},
        {"grids at random", random_input, NULL, NULL, (void *)&grids},
        cmocka_unit_test(windows_as_large_as_the_type),
        cmocka_unit_test(lines_whose_cuts_come_close_to_overflow),
        cmocka_unit_test(integers_that_a_double_would_round_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
