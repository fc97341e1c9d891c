/* What the named algorithms promise whatever the input, and what the library adds to them. */
#include "checks.h"
#include "support/oracle.h"
#include "support/run.h"
#include "support/windows.h"

#include <float.h>
#include <math.h>

static void check_both_jobs(const scene *s, const answer *input) {
    check_promises(s, false, input);
    if (s->window.shape == SIMDCLIP_RECT) {
        check_promises(s, true, input);
    }
}

static void check_mixed_input(const scene *s, placement place) {
    const simdclip_shape shape = s->window.shape;
    const bool has_named =
        shape == SIMDCLIP_POLYGON || shape == SIMDCLIP_RECT || shape == SIMDCLIP_PYRAMID;
    if (has_named && s->type != SIMDCLIP_I32) {
        answer input = mixed_segments(s, scene_dimensions(s), place, 150);
        check_both_jobs(s, &input);
        free_answer(&input);
    }
}

static void every_kind_of_input_at_every_scale(void **state) {
    (void)state;
    for_each_window(&rects, true, check_mixed_input);
    for_each_window(&convex_polygons, true, check_mixed_input);
    for_each_window(&other_polygons, true, check_mixed_input);
    for_each_window(&volumes, true, check_mixed_input);
}

/* Differences overflow and meet zeros, so intermediates are infinite or NaN. */
static void the_limits_of_the_type(void **state) {
    const simdclip_type type = type_of(state);
    const double large = type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    const double small = type == SIMDCLIP_F32 ? FLT_TRUE_MIN : DBL_TRUE_MIN;
    const double limits[] = {0, small, 1, 3, large / 2, large};
    scene scenes[] = {rect_scene(type, 0, -0.0, 1, 3),
                      rect_scene(type, -1, 0, 5, 0),
                      rect_scene(type, -small, 0, small, small),
                      rect_scene(type, -INFINITY, 0, 3, 1),
                      rect_scene(type, -large, -large, large, large),
                      polygon_scene(type, parse_rings("0 0 3 -1 2 2 0 4", 1, 0)),
                      polygon_scene(type, parse_rings("0 0 3 -1 1 1 3 3 0 4", 1, 0)),
                      polygon_scene(type, parse_rings("-1 -1 1 1 1 -1 -1 1", large, 0)),
                      regular_polygon(type, 7, large, (double[]){0, 0}),
                      volume_scene(type, SIMDCLIP_PYRAMID)};
    for (size_t i = 0; i < COUNT_OF(scenes); i++) {
        answer input = segments_in_box(&scenes[i], (double[]){0, 0, 0}, (double[]){5.9, 5.9, 5.9},
                                       scaled_count(10000));
        for (size_t j = 0; j < input.vertex_count * input.dimensions; j++) {
            const double drawn = input.coordinates[j];
            input.coordinates[j] = copysign(limits[(size_t)fabs(drawn)], drawn);
        }
        check_both_jobs(&scenes[i], &input);
        free_answer(&input);
        free_scene(&scenes[i]);
    }
}

static void segments_inside_keep_their_bits(void **state) {
    const simdclip_type type = type_of(state);
    scene scenes[] = {rect_scene(type, 0, 0, 2, 2),
                      polygon_scene(type, parse_rings("0 -1 3 0 0 3", 1, 0)),
                      polygon_scene(type, parse_rings("-1 -1 3 0 1 0.05 0 3", 1, 0)),
                      volume_scene(type, SIMDCLIP_PYRAMID)};
    for (size_t i = 0; i < COUNT_OF(scenes); i++) {
        answer input = {.dimensions = scene_dimensions(&scenes[i])};
        add_piece(&input, 0);
        add_vertex(&input, (double[]){-0.0, 0.1F, 1.1F});
        add_vertex(&input, (double[]){0.7F, -0.0, 0.9F});
        for (simdclip_options options = {0}; next_algorithm(&scenes[i], &options);) {
            while ((options.isa = next_isa(options.isa))) {
                answer got = run_segments(&scenes[i], &input, &options, (call_style){0});
                assert_same_answer(&input, &input, &got, false);
                free_answer(&got);
            }
        }
        free_answer(&input);
        free_scene(&scenes[i]);
    }
}

static void outside_pieces_and_attributes(void **state) {
    const scene s = rect_scene(type_of(state), -2, -1, 3, 2);
    const simdclip_algorithm algorithms[] = {SIMDCLIP_COHEN_SUTHERLAND, SIMDCLIP_LIANG_BARSKY};
    answer input = {.dimensions = 3};
    add_segment(&input, (double[]){-4, -2, 0, 5, 3, 9});  /* crosses */
    add_segment(&input, (double[]){0, 0, 1, 1, 7, 2});    /* leaves */
    add_segment(&input, (double[]){0, 0, 1, 1, 1, 2});    /* inside */
    add_segment(&input, (double[]){-5, 1, 3, -1, 5, 4});  /* misses */
    add_segment(&input, (double[]){-4, 0, 3, 0, 4, 4});   /* touches */
    add_segment(&input, (double[]){-5, -1, 0, 5, -1, 1}); /* along an edge */
    add_reversed(&input);
    for (simdclip_keep keep = SIMDCLIP_KEEP_OUTSIDE; keep <= SIMDCLIP_KEEP_BOTH; keep++) {
        answer want = oracle_segments(&s, &input, &(simdclip_options){.keep = keep});
        for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
            const simdclip_options options = {.algorithm = algorithms[i], .keep = keep};
            answer got = run_segments(&s, &input, &options, (call_style){.detailed = true});
            size_t source;
            assert_int_equal(got.count, want.count);
            assert_true(disagreement(&got, &want, &source) < 1e-5);
            for (size_t j = 0; j < got.count; j++) {
                assert_int_equal(got.pieces[j].flags, want.pieces[j].flags);
            }
            free_answer(&got);
        }
        free_answer(&want);
    }
    free_answer(&input);
}

static size_t count_offered(simdclip_type type, simdclip_shape shape, bool infinite) {
    const scene s = {.type = type, .window.shape = shape};
    size_t count = 0;
    for (simdclip_options options = {.infinite = infinite}; next_algorithm(&s, &options);) {
        count++;
    }
    return count;
}

static void the_harness_finds_every_algorithm(void **state) {
    assert_true(count_offered(type_of(state), SIMDCLIP_RECT, false) >= 10);
    assert_true(count_offered(type_of(state), SIMDCLIP_RECT, true) >= 5);
    assert_true(count_offered(type_of(state), SIMDCLIP_POLYGON, false) >= 6);
    assert_true(count_offered(type_of(state), SIMDCLIP_PYRAMID, false) >= 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_BOTH_TYPES(the_harness_finds_every_algorithm),
        cmocka_unit_test(every_kind_of_input_at_every_scale),
        IN_BOTH_TYPES(the_limits_of_the_type),
        IN_BOTH_TYPES(segments_inside_keep_their_bits),
        IN_BOTH_TYPES(outside_pieces_and_attributes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
