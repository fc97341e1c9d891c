/* Plain calls, whose kernels change method with the input that they have seen. */
#include "support/run.h"
#include "support/windows.h"

#include <float.h>
#include <math.h>

static const placement plain = {1, 0};

typedef enum stretch { CROSSING, MOSTLY_INSIDE, PIXELS, ALONG_AXES, SCATTERED, STRETCHES } stretch;

static void add_from_stretch(answer *input, const scene *s, stretch kind) {
    const double x = uniform(-1, 2), y = uniform(-1, 1), angle = uniform(0, 7);
    const double reach = kind == CROSSING ? 9 : 0.1;
    double ends[] = {x - reach * cos(angle), y - reach * sin(angle), x + reach * cos(angle),
                     y + reach * sin(angle)};
    for (size_t i = 0; i < 4; i++) {
        ends[i] = kind == PIXELS                            ? floor(uniform(-4, 5))
                  : kind == SCATTERED || kind == ALONG_AXES ? uniform(-6, 6)
                                                            : ends[i];
        ends[i] = snap(s->type, ends[i]);
    }
    if (kind == ALONG_AXES) {
        const size_t axis = angle < 3.5;
        ends[axis] = ends[axis + 2] = x < 0 ? -0.0 : ends[axis];
    }
    add_segment(input, ends);
}

/* Long stretches of one kind, with a stray segment of any other now and then. */
static answer changing_input(const scene *s) {
    answer input = {.dimensions = 2};
    for (size_t turn = 0; turn < (size_t)2 * STRETCHES; turn++) {
        const size_t length = turn == 0 ? 3000 : (size_t)uniform(0, 3000);
        for (size_t i = 0; i < length; i++) {
            add_from_stretch(&input, s, (stretch)(turn % STRETCHES));
            if (uniform(0, turn < STRETCHES ? 1000 : 100) < 1) {
                add_random_segments(&input, s, (input_kind)uniform(0, INPUT_KINDS), plain, 1);
            }
        }
    }
    return input;
}

static void compare_styles(const scene *s, const answer *input, simdclip_options options) {
    options.isa = SIMDCLIP_ISA_SCALAR;
    answer want = run_segments(s, input, &options, (call_style){.detailed = true});
    for (unsigned number = 0; number < 12; number++) {
        const call_style style = {.layout = number % 2 ? ROWS : COLUMNS,
                                  .in_place = number / 2 % 3 == 1,
                                  .roomy = number / 2 % 3 == 2,
                                  .anonymous = number >= 6};
        for (size_t i = 0; style.anonymous && i < want.count; i++) {
            want.pieces[i].source = 0;
        }
        options.isa = number % 5 ? SIMDCLIP_ISA_SCALAR : SIMDCLIP_ISA_AUTO;
        while ((options.isa = next_isa(options.isa))) {
            answer got = run_segments(s, input, &options, style);
            assert_same_answer(input, &want, &got, false);
            free_answer(&got);
        }
    }
    free_answer(&want);
}

static void input_that_changes_its_kind(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        const scene s = rect_scene(type, -1, -1, 2, 1);
        answer input = changing_input(&s);
        compare_styles(&s, &input, (simdclip_options){0});
        compare_styles(&s, &input, (simdclip_options){.threads = 2});
        free_answer(&input);
    }
}

/* Rows that do not fill a vector wait through many steps. */
static void results_that_are_far_apart(void **state) {
    (void)state;
    const scene s = rect_scene(SIMDCLIP_F32, -1, -1, 2, 1);
    answer input = {.dimensions = 2};
    for (size_t i = 0; i < 20000; i++) {
        add_segment(&input, (const double[]){i % 997 ? 3 : -3, 0.5, 4, (double)i / 0x1p16});
    }
    compare_styles(&s, &input, (simdclip_options){0});
    free_answer(&input);
}

static void check_batch_and_singles(const scene *s, const answer *input) {
    simdclip_options options = {.isa = SIMDCLIP_ISA_SCALAR};
    answer want = run_segments(s, input, &options, (call_style){.detailed = true});
    const size_t invalid = want.invalid;
    for (options.isa = SIMDCLIP_ISA_AUTO; (options.isa = next_isa(options.isa));) {
        answer batch = run_segments(s, input, &options, (call_style){.roomy = true});
        answer singles = run_one_by_one(s, input, &options);
        singles.invalid = invalid;
        assert_same_answer(input, &want, &batch, false);
        assert_same_answer(input, &want, &singles, false);
        free_answer(&batch);
        free_answer(&singles);
    }
    free_answer(&want);
}

/* Kind by kind, since one extreme segment sends its neighbours through the careful screen too. */
static void check_window(const scene *s, placement place) {
    for (input_kind kind = 0; kind < INPUT_KINDS; kind++) {
        answer input = {.dimensions = 2};
        const size_t count = (place.scale == 1 ? 2000 : 200) / (4 + s->rings.vertex_count);
        add_random_segments(&input, s, kind, place, 16 + scaled_count(count));
        check_batch_and_singles(s, &input);
        free_answer(&input);
    }
}

static void every_window_and_scale(void **family) { for_each_window(*family, true, check_window); }

/* The reach of such a window overflows, and a segment along an axis multiplies it by zero. */
static void windows_that_span_an_axis(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        const double far = INFINITY, most = type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
        scene windows[] = {rect_scene(type, -far, 0, far, 2), rect_scene(type, 0, -far, 2, far),
                           rect_scene(type, -far, -far, far, far),
                           polygon_scene(type, parse_rings("-1 0 1 0 0 1", most, 0))};
        answer input = {.dimensions = 2};
        for (size_t i = 0; i < 64; i++) {
            add_segment(&input, (const double[]){1, 1, i % 2 ? 1 : 2, i % 2 ? 2 : 1});
        }
        for (size_t i = 0; i < sizeof windows / sizeof *windows; i++) {
            answer got = run_segments(&windows[i], &input, NULL, (call_style){0});
            assert_int_equal(got.count, input.count);
            check_batch_and_singles(&windows[i], &input);
            check_window(&windows[i], plain);
            free_answer(&got);
            free_scene(&windows[i]);
        }
        free_answer(&input);
    }
}

/* Such a bound stands for the type's largest value, which a segment can touch. */
static void bounds_beyond_the_type(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        const double most = type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
        const double bounds[] = {-INFINITY, -2 * most, -0.0, 2 * most, INFINITY};
        const double places[] = {-most, -1, 0, 1, most, INFINITY};
        answer input = {.dimensions = 2};
        for (size_t i = 0; i < (size_t)6 * 6 * 3; i++) {
            add_segment(&input,
                        (const double[]){places[i % 6], places[i / 36 + 1], places[i / 6 % 6], 0});
        }
        for (size_t low = 0; low < 5; low++) {
            for (size_t high = low; high < 5; high++) {
                const scene s = {.type = type,
                                 .window = {.xmin = bounds[low], .xmax = bounds[high], .ymax = 1}};
                check_batch_and_singles(&s, &input);
            }
        }
        free_answer(&input);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(input_that_changes_its_kind),
        cmocka_unit_test(results_that_are_far_apart),
        {"rectangles at every scale", every_window_and_scale, NULL, NULL, (void *)&rects},
        {"convex polygons at every scale", every_window_and_scale, NULL, NULL,
         (void *)&convex_polygons},
        cmocka_unit_test(windows_that_span_an_axis),
        cmocka_unit_test(bounds_beyond_the_type),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
