/* However a call is made, and whichever algorithm it names, the answer is the same. */
#include "support/run.h"
#include "support/windows.h"

#include <sys/wait.h>
#include <unistd.h>

enum { MOST_LANES = 16 };
static const placement plain = {1, 0};

static void for_each_offer(void (*check)(const scene *s, simdclip_options options, bool convex)) {
    const struct {
        const window_family *family;
        size_t number;
    } windows[] = {{&rects, 0},          {&convex_polygons, 0}, {&convex_polygons, 6},
                   {&other_polygons, 2}, {&volumes, 0},         {&volumes, 1},
                   {&volumes, 2},        {&volumes, 4},         {&grids, 1},
                   {&grids, 3}};
    for (size_t i = 0; i < sizeof windows / sizeof *windows; i++) {
        const window_family *family = windows[i].family;
        for (simdclip_type type = SIMDCLIP_F64; type <= family->last_type; type++) {
            scene s = family->make(type, windows[i].number, plain);
            for (int choice = 0; simdclip_algorithm_name((simdclip_algorithm)(choice / 2));
                 choice++) {
                const simdclip_options options = {.algorithm = (simdclip_algorithm)(choice / 2),
                                                  .infinite = choice % 2};
                if ((family->convex || choice == 0) &&
                    simdclip_algorithm_offered(options.algorithm, s.window.shape, type,
                                               options.infinite)) {
                    check(&s, options, family->convex);
                }
            }
            free_scene(&s);
        }
    }
}

static answer scalar_answer(const scene *s, const answer *input, simdclip_options options) {
    options.isa = SIMDCLIP_ISA_SCALAR;
    return run_segments(s, input, &options, (call_style){.detailed = true});
}

static void expect(const answer *input, const answer *want, answer got, bool detailed) {
    assert_same_answer(input, want, &got, detailed);
    free_answer(&got);
}

static call_style style_number(size_t number, bool convex) {
    return (call_style){.layout = (layout)(number % LAYOUTS),
                        .detailed = number / LAYOUTS & 1,
                        .in_place = convex && number / LAYOUTS & 2,
                        .masked = convex && number / LAYOUTS & 4,
                        .guard_before = number / LAYOUTS & 8,
                        .roomy = convex && number / LAYOUTS & 16};
}

static void check_lengths(const scene *s, simdclip_options options, bool convex) {
    answer input = {.dimensions = scene_dimensions(s)};
    for (size_t length = 0; length <= 3 * MOST_LANES + 1; length++) {
        answer want = scalar_answer(s, &input, options);
        while ((options.isa = next_isa(options.isa))) {
            const call_style style = style_number((size_t)uniform(0, 32 * LAYOUTS), convex);
            expect(&input, &want, run_segments(s, &input, &options, style), style.detailed);
        }
        free_answer(&want);
        add_random_segments(&input, s, (input_kind)uniform(0, INPUT_KINDS), plain, 1);
    }
    free_answer(&input);
}

static void every_short_length_between_guard_pages(void **state) {
    (void)state;
    for_each_offer(check_lengths);
}

static void check_styles(const scene *s, simdclip_options options, bool convex) {
    const size_t dimensions =
        s->type == SIMDCLIP_I32 || uniform(0, 2) < 1 ? scene_dimensions(s) : 4;
    answer input = mixed_segments(s, dimensions, plain, 80),
           want = scalar_answer(s, &input, options);
    for (size_t number = 0; number < (size_t)(convex ? 8 : 2) * LAYOUTS; number++) {
        const call_style style = style_number(number, convex);
        options.isa = next_isa(options.isa);
        expect(&input, &want, run_segments(s, &input, &options, style), style.detailed);
    }
    free_answer(&input);
    free_answer(&want);
}

static void every_layout_in_place_and_masked(void **state) {
    (void)state;
    for_each_offer(check_styles);
}

static void check_singles(const scene *s, simdclip_options options, bool convex) {
    if (convex) {
        answer input = mixed_segments(s, scene_dimensions(s), plain, options.algorithm ? 20 : 400);
        answer want = scalar_answer(s, &input, options);
        want.invalid = 0;
        while ((options.isa = next_isa(options.isa))) {
            expect(&input, &want, run_one_by_one(s, &input, &options), false);
        }
        free_answer(&input);
        free_answer(&want);
    }
}

static void single_segments(void **state) {
    (void)state;
    for_each_offer(check_singles);
}

static void check_threads(const scene *s, simdclip_options options, bool convex) {
    if (options.algorithm != SIMDCLIP_EXACT && options.algorithm != SIMDCLIP_LIANG_BARSKY) {
        return;
    }
    if (s->window.shape != SIMDCLIP_RECT && !sampled()) {
        return;
    }
    answer input = {.dimensions = scene_dimensions(s)};
    add_random_segments(&input, s, SHORT, plain, 15000);
    add_random_segments(&input, s, NOT_FINITE, plain, 3000);
    for (unsigned round = 0; round < 3; round++) {
        const bool both = round == 2 && !s->window.grid && !options.infinite && !options.algorithm;
        const call_style style = style_number((size_t)uniform(0, 8 * LAYOUTS), convex && !both);
        options.keep = both ? SIMDCLIP_KEEP_BOTH : SIMDCLIP_KEEP_INSIDE;
        options.threads = 0;
        answer want = run_segments(s, &input, &options, style);
        options.threads = 2 + 3 * round;
        expect(&input, &want, run_segments(s, &input, &options, style), style.detailed);
        free_answer(&want);
    }
    free_answer(&input);
    if (input.dimensions == 2 && s->type != SIMDCLIP_I32 && !options.infinite &&
        !options.algorithm) {
        add_random_lines(&input, s, SHORT, plain, 400);
        add_random_lines(&input, s, NOT_FINITE, plain, 2000);
        options.threads = 0;
        answer want = run_polylines(s, &input, &options);
        options.threads = 3;
        expect(&input, &want, run_polylines(s, &input, &options), true);
        free_answer(&want);
        free_answer(&input);
    }
}

static void any_thread_count(void **state) {
    (void)state;
    for_each_offer(check_threads);
}

static void threads_after_fork(void **state) {
    (void)state;
    const scene s = rect_number(SIMDCLIP_F64, 0, plain);
    answer input = {.dimensions = 2};
    add_random_segments(&input, &s, UNIFORM, plain, 20000);
    const simdclip_options options = {.threads = 4};
    answer want = run_segments(&s, &input, &options, (call_style){0});
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(run_segments(&s, &input, &options, (call_style){0}).count != want.count);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    free_answer(&input);
    free_answer(&want);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_length_between_guard_pages),
        cmocka_unit_test(every_layout_in_place_and_masked),
        cmocka_unit_test(single_segments),
        cmocka_unit_test(any_thread_count),
        cmocka_unit_test(threads_after_fork),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
