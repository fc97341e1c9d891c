/* The vector kernels against the scalar reference, on far more input than the oracle can take. */
#include "support/run.h"
#include "support/windows.h"

static void compare_with_scalar(const scene *s, const answer *input, simdclip_options options) {
    const call_style style = {.detailed = uniform(0, 3) < 1};
    options.isa = SIMDCLIP_ISA_SCALAR;
    answer want = run_segments(s, input, &options, style);
    while ((options.isa = next_isa(options.isa))) {
        answer got = run_segments(s, input, &options, style);
        assert_same_answer(input, &want, &got, style.detailed);
        free_answer(&got);
    }
    free_answer(&want);
}

static void check_window(const scene *s, placement place) {
    const size_t count = (place.scale == 1 ? 30000 : 800) / (4 + s->rings.vertex_count);
    answer input = mixed_segments(s, scene_dimensions(s), place, count);
    compare_with_scalar(s, &input, (simdclip_options){0});
    if (s->type != SIMDCLIP_I32 &&
        (s->window.shape == SIMDCLIP_RECT || simdclip_polygon_is_convex(s->window.polygon))) {
        compare_with_scalar(s, &input, (simdclip_options){.infinite = true});
    }
    free_answer(&input);
}

static void agree(void **family) { for_each_window(*family, true, check_window); }

static void polygons_of_many_sizes(void **state) {
    (void)state;
    static const size_t sizes[] = {3, 4, 16, 17, 64, 65, 129, 1024};
    for (size_t i = 0; i < 2 * sizeof sizes / sizeof *sizes; i++) {
        scene s = polygon_scene((simdclip_type)(i % 2), regular_ring(sizes[i / 2], 4));
        assert_true(simdclip_polygon_is_convex(s.window.polygon));
        check_window(&s, (placement){1, 0});
        free_scene(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rectangles", agree, NULL, NULL, (void *)&rects},
        {"convex polygons", agree, NULL, NULL, (void *)&convex_polygons},
        {"volumes", agree, NULL, NULL, (void *)&volumes},
        cmocka_unit_test(polygons_of_many_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
