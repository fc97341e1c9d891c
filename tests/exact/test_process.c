/* What a call leaves alone: the caller's floating-point mode, and the heap. */
#include "support/heap.h"
#include "support/run.h"
#include "support/windows.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

static uint64_t control_bits(void) {
#ifdef __aarch64__
    uint64_t bits;
    __asm__ volatile("mrs %0, fpcr" : "=r"(bits));
    return bits;
#elif defined(__x86_64__)
    return __builtin_ia32_stmxcsr() & ~0x3fU;
#else
    return (uint64_t)fegetround();
#endif
}

static void flush_subnormals(void) {
#ifdef __aarch64__
    __asm__ volatile("msr fpcr, %0" : : "r"(control_bits() | 1U << 24));
#elif defined(__x86_64__)
    __builtin_ia32_ldmxcsr((unsigned)control_bits() | 0x8040);
#endif
}

/* The runners only copy f64 values, so the mode does not touch the test's own numbers. */
static void check_mode(const scene *s, placement place) {
    if (s->type != SIMDCLIP_F64) {
        return;
    }
    const size_t dimensions = scene_dimensions(s);
    answer input = mixed_segments(s, dimensions, place, 10);
    simdclip_options options = {0};
    answer (*const runners[])(const scene *, const answer *,
                              const simdclip_options *) = {run_polylines, run_one_by_one};
    for (size_t kind = 0; kind < 3; kind++) {
        if (kind == 0 ? dimensions > 2 : kind == 1 && (s->window.polygon || s->window.grid)) {
            continue;
        }
        answer results[2];
        for (size_t changed = 0; changed < 2; changed++) {
            if (changed) {
                fesetround((int[]){FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[(int)uniform(0, 3)]);
                flush_subnormals();
            }
            const uint64_t before = control_bits();
            options.isa = next_isa(options.isa);
            results[changed] =
                kind < 2 ? runners[kind](s, &input, &options)
                         : run_segments(s, &input, &options, (call_style){.detailed = true});
            const uint64_t after = control_bits();
            fesetenv(FE_DFL_ENV);
            assert_int_equal(after, before);
        }
        assert_same_answer(&input, &results[0], &results[1], true);
        free_answer(&results[0]);
        free_answer(&results[1]);
    }
    free_answer(&input);
}

static void the_callers_mode_changes_nothing(void **family) {
    for_each_window(*family, true, check_mode);
}

static void f32_subnormals_survive_flushing(void **state) {
    (void)state;
    const simdclip_window window = {.xmin = 0x1p-140, .ymin = 0, .xmax = 1, .ymax = 1};
    const float want[] = {0x1p-140F, 0x1p-141F, 0x1p-130F, 0x1p-131F};
    for (simdclip_options options = {0}; (options.isa = next_isa(options.isa));) {
        float e[] = {0, 0, want[2], want[3]};
        simdclip_result result;
        flush_subnormals();
        simdclip_clip_segments_f32(
            &window,
            &(simdclip_segments_f32){.x0 = e, .y0 = e + 1, .x1 = e + 2, .y1 = e + 3, .count = 1},
            &(simdclip_segment_output_f32){
                .x0 = e, .y0 = e + 1, .x1 = e + 2, .y1 = e + 3, .capacity = 1},
            &options, &result);
        fesetenv(FE_DFL_ENV);
        assert_memory_equal(e, want, sizeof want);
    }
}

enum { ROWS_CLIPPED = 10000 };
static double results[8][3 * ROWS_CLIPPED];

static simdclip_status clip_rows(const simdclip_window *window, const answer *input,
                                 const simdclip_options *options) {
    const double *c = input->coordinates;
    simdclip_result result;
    return simdclip_clip_segments_f64(
        window,
        &(simdclip_segments_f64){c, c + 1, c + 4, c + 5, c + 2, c + 6, c + 3, c + 7, 8,
                                 input->count},
        &(simdclip_segment_output_f64){.x0 = results[0],
                                       .y0 = results[1],
                                       .x1 = results[2],
                                       .y1 = results[3],
                                       .z0 = results[4],
                                       .z1 = results[5],
                                       .w0 = results[6],
                                       .w1 = results[7],
                                       .capacity = (size_t)3 * ROWS_CLIPPED},
        options, &result);
}

static void check_no_allocation(const scene *s, placement place) {
    if (s->type == SIMDCLIP_F64) {
        /* Enough for a polygon to fill its table. */
        answer input = mixed_segments(s, 4, place, 50);
        add_random_segments(&input, s, SHORT, place, s->window.polygon && sampled() ? 18000 : 0);
        allocations = 0;
        assert_int_equal(
            clip_rows(&s->window, &input, &(simdclip_options){.keep = SIMDCLIP_KEEP_BOTH}),
            SIMDCLIP_OK);
        assert_int_equal(allocations, 0);
        free_answer(&input);
    }
}

static void convex_windows_allocate_nothing(void **family) {
    for_each_window(*family, false, check_no_allocation);
}

static void a_small_polygon_is_one_allocation(void **state) {
    (void)state;
    const double pentagon[] = {0, 0, 4, 0, 5, 3, 2, 5, -1, 3};
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        simdclip_polygon *polygon;
        allocations = 0;
        assert_int_equal(simdclip_polygon_create(
                             type, &(simdclip_rings){pentagon, 5, (int64_t[]){0, 5}, 1, NULL, 0},
                             &polygon, NULL),
                         SIMDCLIP_OK);
        assert_int_equal(allocations, 1);
        simdclip_polygon_destroy(polygon);
    }
}

/* A comb, so that segments have more events than fit on the stack. */
static simdclip_status prepare_and_clip(const answer *input) {
    enum { CORNERS = 100 };
    double comb[2 * CORNERS];
    for (size_t i = 0; i < CORNERS; i++) {
        comb[2 * i] = (double)i / 10 - 5;
        comb[2 * i + 1] = i % 2 ? 5 : -5;
    }
    simdclip_polygon *polygon;
    simdclip_grid *grid = NULL;
    const simdclip_axis axis = {2, -2, 2, NULL, 0.5};
    simdclip_result result;
    simdclip_status status = simdclip_polygon_create(
        SIMDCLIP_F64, &(simdclip_rings){comb, CORNERS, (int64_t[]){0, CORNERS}, 1, NULL, 0},
        &polygon, &result);
    status = status ? status : simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, &result);
    const answer few = {.coordinates = input->coordinates, .count = 20};
    status = status ? status
                    : clip_rows(&(simdclip_window){.shape = SIMDCLIP_POLYGON, .polygon = polygon},
                                &few, NULL);
    status = status ? status
                    : clip_rows(&(simdclip_window){.xmax = 1, .ymax = 1}, input,
                                &(simdclip_options){.threads = 2});
    status = status
                 ? status
                 : simdclip_clip_polylines_f64(
                       &(simdclip_window){.shape = SIMDCLIP_GRID, .grid = grid},
                       &(simdclip_polylines_f64){input->coordinates, 40, 4, (int64_t[]){0, 40}, 1},
                       &(simdclip_polyline_output_f64){0}, NULL, &result);
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    return status;
}

static void each_failed_allocation_is_reported(void **state) {
    (void)state;
    answer input = {.dimensions = 4};
    add_random_segments(&input, &(scene){0}, UNIFORM, (placement){1, 0}, ROWS_CLIPPED);
    size_t failures = 0;
    for (bool failed = true; failed; failures += failed) {
        allocations = 0;
        failing_allocation = failures + 1;
        const simdclip_status status = prepare_and_clip(&input);
        failed = allocations >= failing_allocation;
        failing_allocation = 0;
        assert_int_equal(status, failed ? SIMDCLIP_OUT_OF_MEMORY : SIMDCLIP_OUTPUT_TOO_SMALL);
    }
    assert_true(failures > 15);
    free_answer(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"the mode and rectangles", the_callers_mode_changes_nothing, NULL, NULL, (void *)&rects},
        {"the mode and polygons", the_callers_mode_changes_nothing, NULL, NULL,
         (void *)&convex_polygons},
        {"the mode and volumes", the_callers_mode_changes_nothing, NULL, NULL, (void *)&volumes},
        {"the mode and grids", the_callers_mode_changes_nothing, NULL, NULL, (void *)&grids},
        cmocka_unit_test(f32_subnormals_survive_flushing),
        {"rectangles allocate nothing", convex_windows_allocate_nothing, NULL, NULL,
         (void *)&rects},
        {"convex polygons allocate nothing", convex_windows_allocate_nothing, NULL, NULL,
         (void *)&convex_polygons},
        {"volumes allocate nothing", convex_windows_allocate_nothing, NULL, NULL, (void *)&volumes},
        cmocka_unit_test(a_small_polygon_is_one_allocation),
        cmocka_unit_test(each_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
