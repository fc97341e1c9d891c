/* Bad calls get a status and a message that names the cause, and write nothing. */
#include "support/run.h"
#include "support/windows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static simdclip_result result;
static const simdclip_window unit = {.xmax = 1, .ymax = 1};

static void expect(simdclip_status got, simdclip_status want, const char *words) {
    if (got != want || !strstr(result.message, words)) {
        fail_msg("wanted %d with \"%s\", and got %d with \"%s\"", want, words, got, result.message);
    }
}

static simdclip_status clip(simdclip_window window, simdclip_options options) {
    const double in[] = {-1, 0.5, 2, 0.5};
    double out[] = {7, 7, 7, 7};
    const simdclip_status status = simdclip_clip_segments_f64(
        &window,
        &(simdclip_segments_f64){.x0 = in, .y0 = in + 1, .x1 = in + 2, .y1 = in + 3, .count = 1},
        &(simdclip_segment_output_f64){
            .x0 = out, .y0 = out + 1, .x1 = out + 2, .y1 = out + 3, .capacity = 1},
        &options, &result);
    assert_true(status == SIMDCLIP_OK || status == SIMDCLIP_OUTPUT_TOO_SMALL || out[0] == 7);
    return status;
}

static void bad_windows(void **state) {
    (void)state;
    const simdclip_options plain = {0};
    expect(clip((simdclip_window){.xmin = 2, .xmax = 1}, plain), SIMDCLIP_BAD_WINDOW,
           "xmin above xmax");
    expect(clip((simdclip_window){.ymin = 2, .ymax = 1}, plain), SIMDCLIP_BAD_WINDOW,
           "ymin above ymax");
    expect(clip((simdclip_window){.ymax = NAN}, plain), SIMDCLIP_BAD_WINDOW, "NaN");
    expect(clip((simdclip_window){.shape = SIMDCLIP_BOX, .zmin = 2, .zmax = 1}, plain),
           SIMDCLIP_BAD_WINDOW, "the box 0,0,2,0,0,1 has zmin above zmax");
    expect(clip((simdclip_window){.shape = SIMDCLIP_BOX, .zmax = NAN}, plain), SIMDCLIP_BAD_WINDOW,
           "NaN");
    expect(clip((simdclip_window){.shape = (simdclip_shape)99}, plain), SIMDCLIP_BAD_WINDOW, "99");
    expect(clip((simdclip_window){.shape = SIMDCLIP_POLYGON}, plain), SIMDCLIP_BAD_WINDOW,
           "polygon is NULL");
    expect(clip((simdclip_window){.shape = SIMDCLIP_PYRAMID}, plain), SIMDCLIP_BAD_ARGUMENT,
           "z0 is NULL");
    scene narrow = convex_number(SIMDCLIP_F32, 0, (placement){1, 0});
    expect(clip(narrow.window, plain), SIMDCLIP_BAD_WINDOW, "prepared for f32, not f64");
    free_scene(&narrow);
    expect(simdclip_clip_segments_i32(&(simdclip_window){.xmax = 0.5}, &(simdclip_segments_i32){0},
                                      &(simdclip_segment_output_i32){0}, NULL, &result),
           SIMDCLIP_BAD_WINDOW, "not an integer");
    bool visible;
    assert_int_equal(
        simdclip_clip_one_f32(&(simdclip_window){.xmin = NAN}, (float[4]){0}, &visible, NULL),
        SIMDCLIP_BAD_WINDOW);
}

static void bad_options(void **state) {
    (void)state;
    expect(clip(unit, (simdclip_options){.keep = (simdclip_keep)3}), SIMDCLIP_BAD_ARGUMENT, "keep");
    expect(clip(unit, (simdclip_options){.threads = 257}), SIMDCLIP_BAD_ARGUMENT, "threads");
    expect(clip(unit, (simdclip_options){.reserved[2] = 1}), SIMDCLIP_BAD_ARGUMENT, "reserved");
    expect(clip(unit, (simdclip_options){.reserved_bytes[0] = 1}), SIMDCLIP_BAD_ARGUMENT,
           "reserved");
    expect(clip(unit, (simdclip_options){.algorithm = SIMDCLIP_PYRAMIDAL}), SIMDCLIP_NOT_OFFERED,
           "these are: exact");
    expect(clip(unit, (simdclip_options){.keep = SIMDCLIP_KEEP_OUTSIDE, .infinite = true}),
           SIMDCLIP_NOT_OFFERED,
           "for f64 infinite lines against a rectangle; these are: keeping the inside");
    const bool arm = simdclip_isa_resolve(SIMDCLIP_ISA_NEON, NULL, NULL) == SIMDCLIP_OK;
    expect(clip(unit, (simdclip_options){.isa = arm ? SIMDCLIP_ISA_AVX2 : SIMDCLIP_ISA_NEON}),
           SIMDCLIP_ISA_UNAVAILABLE, "this build lacks it; these can: scalar");
    simdclip_algorithm algorithm;
    expect(simdclip_algorithm_from_name("fast", &algorithm, &result), SIMDCLIP_BAD_ARGUMENT,
           "msf-1, pyramidal");
}

static void refusals_list_the_alternatives(void **state) {
    (void)state;
    scene grid = grid_number(SIMDCLIP_F64, 0, (placement){1, 0});
    expect(clip(grid.window, (simdclip_options){.infinite = true}), SIMDCLIP_NOT_OFFERED,
           "a grid is not offered for infinite lines; these are: a rectangle, a convex polygon");
    expect(clip(grid.window, (simdclip_options){.edges = SIMDCLIP_EDGES_OPEN}),
           SIMDCLIP_NOT_OFFERED,
           "open edges are not offered for f64 segments against a grid; these are: closed edges");
    expect(simdclip_clip_segments_i32(&grid.window, &(simdclip_segments_i32){0},
                                      &(simdclip_segment_output_i32){0}, NULL, &result),
           SIMDCLIP_NOT_OFFERED,
           "i32 is not offered for segments against a grid; these are: f64, f32");
    expect(clip(unit, (simdclip_options){.algorithm = SIMDCLIP_KWC, .keep = SIMDCLIP_KEEP_BOTH}),
           SIMDCLIP_NOT_OFFERED, "keeping both; these are: exact, cohen-sutherland, liang-barsky");
    free_scene(&grid);
}

static void bad_buffers(void **state) {
    (void)state;
    expect(clip(unit, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH}), SIMDCLIP_OUTPUT_TOO_SMALL,
           "needs 3");
    double e[] = {-1, 0.5, 2, 0.5}, other;
    const simdclip_segments_f64 in = {.x0 = e, .y0 = e + 1, .x1 = e + 2, .y1 = e + 3, .count = 1};
    simdclip_segment_output_f64 out = {.x0 = e, .y0 = e + 1, .x1 = e + 2, .y1 = e + 3};
    expect(simdclip_clip_segments_f64(&unit, &in, &out, NULL, &result), SIMDCLIP_OUTPUT_TOO_SMALL,
           "needs 1");
    out.capacity = 1;
    expect(simdclip_clip_segments_f64(&unit, &in, &out,
                                      &(simdclip_options){.keep = SIMDCLIP_KEEP_OUTSIDE}, &result),
           SIMDCLIP_NOT_OFFERED, "in place");
    out.y1 = &other;
    expect(simdclip_clip_segments_f64(&unit, &in, &out, NULL, &result), SIMDCLIP_BAD_ARGUMENT,
           "all of the input's pointers");
    expect(simdclip_clip_segments_f64(&unit, NULL, &out, NULL, &result), SIMDCLIP_BAD_ARGUMENT,
           "NULL");
    assert_true(e[0] == -1 && e[2] == 2);
}

static simdclip_status clip_lines(size_t dimensions, int64_t first, int64_t past) {
    return simdclip_clip_polylines_f64(
        &unit,
        &(simdclip_polylines_f64){(double[4]){0}, 2, dimensions, (int64_t[]){first, past}, 1},
        &(simdclip_polyline_output_f64){0}, NULL, &result);
}

static void bad_polylines(void **state) {
    (void)state;
    expect(clip_lines(2, 0, 3), SIMDCLIP_BAD_INPUT, "offsets[1] is 3, past the 2 vertices");
    expect(clip_lines(2, 2, 1), SIMDCLIP_BAD_INPUT, "offsets[1] is 1, below 2");
    expect(clip_lines(2, -1, 1), SIMDCLIP_BAD_INPUT, "offsets[0] is -1");
    expect(clip_lines(1, 0, 2), SIMDCLIP_BAD_ARGUMENT, "1 dimensions");
    expect(simdclip_clip_polylines_f64(
               &(simdclip_window){.shape = SIMDCLIP_FRUSTUM_GL},
               &(simdclip_polylines_f64){(double[6]){0}, 2, 3, (int64_t[]){0, 2}, 1},
               &(simdclip_polyline_output_f64){0}, NULL, &result),
           SIMDCLIP_BAD_ARGUMENT, "3 dimensions, but this window needs x, y, z and w");
    expect(clip_lines(0, 0, 2), SIMDCLIP_OUTPUT_TOO_SMALL, "needs 1 and 2");
}

static void expect_not_convex(const char *ring, const char *words) {
    scene s = polygon_scene(SIMDCLIP_F64, parse_rings(ring, 1, 0));
    assert_false(simdclip_polygon_is_convex(s.window.polygon));
    expect(clip(s.window, (simdclip_options){.infinite = true}), SIMDCLIP_NOT_OFFERED, words);
    free_scene(&s);
}

static simdclip_status create_ring(simdclip_type type, const double *ring, int64_t count) {
    simdclip_polygon *polygon;
    const simdclip_status status = simdclip_polygon_create(
        type, &(simdclip_rings){ring, 3, (int64_t[]){0, count}, 1, NULL, 0}, &polygon, &result);
    assert_null(polygon);
    return status;
}

static void bad_polygons(void **state) {
    (void)state;
    expect_not_convex("0 0 4 0 2 1 4 4 0 4", "concave at vertex 2 (2 1)");
    expect_not_convex("0 4 2 -3 -4 1 4 1 -2 -3", "winds back");
    expect_not_convex("0 0 1 1 2 2", "no width");
    expect_not_convex("0 0 9 0 0 9,1 1 2 1 1 2", "2 rings");
    expect(create_ring(SIMDCLIP_F64, (double[]){0, 0, 1, 1, 0, 0}, 3), SIMDCLIP_BAD_WINDOW,
           "ring 0 has 2 points");
    expect(create_ring(SIMDCLIP_F64, (double[]){0, 0, 1, NAN, 2, 0}, 3), SIMDCLIP_BAD_WINDOW,
           "vertex 1 of ring 0");
    expect(create_ring(SIMDCLIP_F32, (double[]){0, 0, 1, 1e39, 2, 0}, 3), SIMDCLIP_BAD_WINDOW,
           "not finite in f32");
    expect(create_ring(SIMDCLIP_F64, (double[]){0, 0, 1, 1, 2, 0}, 4), SIMDCLIP_BAD_WINDOW,
           "ring_offsets[1]");
}

static simdclip_status create_grid(simdclip_type type, simdclip_axis y) {
    simdclip_grid *grid;
    const simdclip_status status = simdclip_grid_create(
        type, &(simdclip_axis){.cell_count = 1, .size = 1}, &y, &grid, &result);
    assert_null(grid);
    return status;
}

static void bad_grids(void **state) {
    (void)state;
    expect(create_grid(SIMDCLIP_F64,
                       (simdclip_axis){.cell_count = SIMDCLIP_MAX_AXIS_CELLS + 1, .size = 1}),
           SIMDCLIP_BAD_WINDOW, "cells along y");
    expect(create_grid(SIMDCLIP_F64, (simdclip_axis){.cell_count = 2, .size = -1}),
           SIMDCLIP_BAD_WINDOW, "size");
    expect(create_grid(SIMDCLIP_F64, (simdclip_axis){.cell_count = 2, .size = 1, .buffer = -1}),
           SIMDCLIP_BAD_WINDOW, "buffer");
    expect(create_grid(SIMDCLIP_F32, (simdclip_axis){.cell_count = 2, .origin = 1e9, .size = 1}),
           SIMDCLIP_BAD_WINDOW, "y line 1");
    expect(create_grid(SIMDCLIP_I32, (simdclip_axis){.cell_count = 2, .size = 1}),
           SIMDCLIP_NOT_OFFERED, "f32 and f64");
}

static void cells_are_ordered_stably(void **state) {
    (void)state;
    const uint64_t cells[] = {UINT64_C(1) << 47, 5, 1 << 20, 5, 0, UINT64_MAX};
    const size_t want[] = {4, 1, 3, 2, 0, 5};
    size_t order[6];
    assert_int_equal(simdclip_order_by_cell(cells, 6, order, NULL), SIMDCLIP_OK);
    assert_memory_equal(order, want, sizeof want);
}

/* Under emulation, SIMDCLIP_TEST_BEST_ISA names what the emulated CPU should get. */
static void the_default_is_the_best_that_runs(void **state) {
    (void)state;
    simdclip_isa chosen, best = SIMDCLIP_ISA_SCALAR;
    while (next_isa(best)) {
        best = next_isa(best);
    }
    const char *named = getenv("SIMDCLIP_TEST_BEST_ISA");
    assert_int_equal(simdclip_isa_resolve(SIMDCLIP_ISA_AUTO, &chosen, NULL), SIMDCLIP_OK);
    assert_string_equal(simdclip_isa_name(chosen), named ? named : simdclip_isa_name(best));
}

int main(void) {
    unsetenv("SIMDCLIP_ISA");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_windows),
        cmocka_unit_test(bad_options),
        cmocka_unit_test(refusals_list_the_alternatives),
        cmocka_unit_test(bad_buffers),
        cmocka_unit_test(bad_polylines),
        cmocka_unit_test(bad_polygons),
        cmocka_unit_test(bad_grids),
        cmocka_unit_test(cells_are_ordered_stably),
        cmocka_unit_test(the_default_is_the_best_that_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
