/* A prepared layer of lines gives the bits of the plain call, and whole lines can be named. */
#include "districts.h"
#include "support/run.h"

#include <math.h>
#include <string.h>

/* What `whole_by_index` should make of an answer. */
static answer without_whole_lines(const answer *copied) {
    answer named = {.dimensions = copied->dimensions, .invalid = copied->invalid};
    for (size_t i = 0; i < copied->count; i++) {
        const piece *own = &copied->pieces[i];
        piece *p = add_piece(&named, own->source);
        p->cell = own->cell;
        p->flags = own->flags;
        const bool cut = own->flags & (SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END);
        for (size_t k = 0; cut && k < own->length; k++) {
            add_vertex(&named, vertex_of(copied, i, k));
        }
    }
    return named;
}

static void assert_gives(const answer *input, const answer *want, answer got) {
    assert_same_answer(input, want, &got, true);
    free_answer(&got);
}

static void compare_calls(const scene *s, const answer *input, simdclip_options options) {
    answer copied = run_polylines(s, input,
                                  &(simdclip_options){.keep = options.keep,
                                                      .edges = options.edges,
                                                      .join_rings = options.join_rings});
    answer named = without_whole_lines(&copied);
    assert_gives(input, &copied, run_prepared_polylines(s, input, &options));
    options.whole_by_index = true;
    assert_gives(input, &named, run_prepared_polylines(s, input, &options));
    assert_gives(input, &named, run_polylines(s, input, &options));
    free_answer(&copied);
    free_answer(&named);
}

static simdclip_options draw_options(const scene *s) {
    simdclip_options options = {.join_rings = uniform(0, 1) < 0.3};
    for (int skipped = (int)uniform(0, 6); skipped > 0; skipped--) {
        options.isa = next_isa(options.isa);
    }
    options.keep = s->window.grid || s->window.zones ? 0 : (simdclip_keep)uniform(0, 3);
    options.edges =
        s->window.grid ? 0 : (simdclip_edges)uniform(0, scene_dimensions(s) > 2 ? 2 : 3);
    return options;
}

static void check_window(const scene *s, placement place) {
    if (s->type == SIMDCLIP_I32) {
        return;
    }
    const size_t dimensions = scene_dimensions(s) + (uniform(0, 1) < 0.3);
    answer input = mixed_lines(s, dimensions, place, place.scale == 1 ? 12 : 1);
    for (size_t i = 0; i < (place.scale == 1 ? 600U : 30U); i++) {
        add_walk(&input, s->type, place, (size_t)uniform(2, 6), 0.05);
    }
    for (size_t i = 0; i < (place.scale == 1 ? 6U : 1U); i++) {
        add_walk(&input, s->type, place, (size_t)uniform(100, 1500), i % 2 ? 0.02 : 0.1);
        if (uniform(0, 1) < 0.3) {
            input.coordinates[(input.vertex_count - (size_t)uniform(1, 100)) * dimensions] = NAN;
        }
    }
    compare_calls(s, &input, draw_options(s));
    free_answer(&input);
}

static void on_every_window(void **family) { for_each_window(*family, true, check_window); }

/* Few of the lines are met, runs are passed over on several levels, and threads have work. */
static void a_large_layer(void **state) {
    (void)state;
    const placement place = {1, 0};
    answer input = {.dimensions = 2};
    for (size_t i = 0; i < 20000; i++) {
        add_walk(&input, SIMDCLIP_F64, place, i == 777 ? 100000 : 3, 0.02);
    }
    /* A far line crowds all others into one cell of the curve that orders them. */
    add_segment(&input, (const double[]){1e300, 0, 1e300, 1});
    for (size_t i = 0; i < scaled_count(6); i++) {
        const double *centre = vertex_of(&input, 777, (size_t)uniform(0, 100000));
        const double reach = i % 2 ? 0.05 : 5;
        scene s = i % 3 == 2 ? polygon_number(SIMDCLIP_F64, 0, (placement){reach / 3, centre[0]})
                             : rect_scene(SIMDCLIP_F64, centre[0] - reach, centre[1] - reach,
                                          centre[0] + reach, centre[1] + reach);
        compare_calls(&s, &input,
                      (simdclip_options){.keep = i % 4 ? 0 : SIMDCLIP_KEEP_BOTH, .threads = 3});
        free_scene(&s);
    }
    free_answer(&input);
}

static void a_layer_borrows_a_slice_and_stays_small(void **state) {
    (void)state;
    enum { VERTICES = 20000, LINES = 1000 };
    static double xy[2 * VERTICES];
    static int64_t offsets[LINES + 1];
    for (size_t i = 0; i < VERTICES; i++) {
        xy[2 * i] = (double)i;
    }
    for (size_t i = 0; i <= LINES; i++) {
        offsets[i] = i < LINES ? 100 + 2 * (int64_t)i : VERTICES;
    }
    simdclip_layer *layer;
    simdclip_result result;
    assert_int_equal(
        simdclip_layer_from_polylines_f64(
            &(simdclip_polylines_f64){xy, VERTICES, 0, offsets, LINES}, NULL, &layer, &result),
        SIMDCLIP_OK);
    assert_in_range(simdclip_layer_bytes(layer), 36 * LINES, VERTICES + 41 * LINES);

    double piece[2 * 3];
    int64_t ends[2];
    const simdclip_window window = {SIMDCLIP_RECT, 9000.5, -1, .xmax = 9001.5, .ymax = 1};
    const simdclip_polyline_output_f64 output = {piece, 3, ends, .capacity = 1};
    /* Only a call that read these vertices would count them. */
    xy[10000] = xy[200] = NAN;
    assert_int_equal(simdclip_clip_layer_polylines_f64(&window, layer, &output, NULL, &result),
                     SIMDCLIP_OK);
    assert_true(piece[0] == 9000.5 && piece[2] == 9001 && piece[4] == 9001.5);
    assert_int_equal(result.invalid_count, 0);

    assert_int_equal(simdclip_clip_layer_polylines_f32(
                         &window, layer, &(simdclip_polyline_output_f32){0}, NULL, &result),
                     SIMDCLIP_BAD_ARGUMENT);
    assert_string_equal(result.message, "the layer holds f64 polylines, not f32 polylines");
    assert_int_equal(simdclip_clip_layer_areas_f64(&window, layer, &(simdclip_area_output_f64){0},
                                                   NULL, &result),
                     SIMDCLIP_BAD_ARGUMENT);
    simdclip_layer_destroy(layer);

    offsets[7] = 0;
    assert_int_equal(
        simdclip_layer_from_polylines_f64(
            &(simdclip_polylines_f64){xy, VERTICES, 0, offsets, LINES}, NULL, &layer, &result),
        SIMDCLIP_BAD_INPUT);
    assert_null(layer);
    assert_non_null(strstr(result.message, "offsets[7]"));
}

static void an_empty_layer_gives_nothing(void **state) {
    (void)state;
    const scene s = rect_scene(SIMDCLIP_F32, 0, 0, 1, 1);
    answer input = {.dimensions = 2};
    compare_calls(&s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    add_piece(&input, 0);
    compare_calls(&s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    free_answer(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rectangles", on_every_window, NULL, NULL, (void *)&rects},
        {"convex polygons", on_every_window, NULL, NULL, (void *)&convex_polygons},
        {"other polygons", on_every_window, NULL, NULL, (void *)&other_polygons},
        {"grids", on_every_window, NULL, NULL, (void *)&grids},
        {"volumes", on_every_window, NULL, NULL, (void *)&volumes},
        {"zones", on_every_window, NULL, NULL, (void *)&zone_sets},
        cmocka_unit_test(a_large_layer),
        cmocka_unit_test(a_layer_borrows_a_slice_and_stays_small),
        cmocka_unit_test(an_empty_layer_gives_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
