/* Tests the calls that cannot be carried out: those that run out of memory in the polygon engine,
 * and those in which one input would give more pieces than the limit. */
#include "areas.h"
#include "support/run.h"
#include "support/windows.h"

#include <stdlib.h>
#include <string.h>

static const placement plain = {1, 0};

/* Counts down to the request that it refuses. */
static void *reallocate_or_refuse(void *context, void *memory, size_t old_size, size_t new_size) {
    (void)old_size;
    if (new_size == 0) {
        free(memory);
        return NULL;
    }
    return --*(int64_t *)context == 0 ? NULL : realloc(memory, new_size);
}

/* Refuses each request in turn, and takes over the scene and the area. */
static void refuse_each_allocation(scene s, answer area) {
    int64_t *rings = test_calloc(area.count + 1, 8), *parts = test_calloc(area.count + 1, 8);
    int64_t offsets[2] = {0};
    for (size_t i = 0; i < area.count; i++) {
        rings[i + 1] = rings[i] + (int64_t)area.pieces[i].length;
        offsets[1] = (int64_t)area.pieces[i].source + 1;
        parts[offsets[1]] = (int64_t)i + 1;
    }
    const simdclip_input input = {SIMDCLIP_AREAS_F64,
                                  .areas_f64 = {area.coordinates, area.vertex_count,
                                                area.dimensions, rings, area.count, parts,
                                                (size_t)offsets[1], offsets, 1}};
    const simdclip_options options = {.keep = s.window.grid ? SIMDCLIP_KEEP_INSIDE
                                                            : SIMDCLIP_KEEP_BOTH};
    for (int64_t refused = 1, left = 0; left <= 0; refused++) {
        left = refused;
        const simdclip_allocator allocator = {reallocate_or_refuse, &left};
        simdclip_answer *made = NULL;
        simdclip_result result;
        simdclip_status status = simdclip_answer_create(
            &(simdclip_answer_options){.allocator = allocator}, &made, &result);
        status = status ? status : simdclip_clip(&s.window, &input, made, &options, &result);
        assert_int_equal(status, left > 0 ? SIMDCLIP_OK : SIMDCLIP_OUT_OF_MEMORY);
        simdclip_answer_destroy(made);
    }
    test_free(rings);
    test_free(parts);
    free_answer(&area);
    free_scene(&s);
}

/* The list of the sweep's edges grows at different moments for shells of different sizes. For one
 * of them it grows just as the tip of the erased triangle splits an edge. */
static void memory_may_run_out_while_the_sweep_splits_an_edge(void **state) {
    (void)state;
    for (int extra = 0; extra < 50; extra++) {
        answer shell = parse_rings("0 0 100 0 100 100", 1, 0);
        for (int i = 0; i <= extra; i++) {
            add_vertex(&shell, (const double[]){extra - i, 100 + i % 2});
        }
        refuse_each_allocation(polygon_scene(SIMDCLIP_F64, parse_rings("50 0 60 9 40 9", 1, 0)),
                               shell);
    }
}

static void memory_may_run_out_at_any_stage(void **state) {
    (void)state;
    const simdclip_type type = SIMDCLIP_F64;
    for (size_t i = 0; i < scaled_count(150); i++) {
        refuse_each_allocation(
            i % 3 ? polygon_scene(type, random_area(type, i / 3 % AREA_KINDS, plain))
                  : rect_scene(type, -2, -1, 1, 2),
            random_area(type, i % AREA_KINDS, plain));
    }
    refuse_each_allocation(rect_scene(type, -9, -8, 0, 10), fan_of_slivers(40));
    refuse_each_allocation(polygon_scene(type, slanted_comb(400, 0.25)), slanted_comb(400, 0));
    /* With attributes, a corner in this comb needs the segment tree. */
    answer comb = slanted_comb(4096, 0), high = {.dimensions = 3};
    add_piece(&high, 0);
    for (size_t i = 0; i < comb.vertex_count; i++) {
        const double *at = vertex_of(&comb, 0, i);
        add_vertex(&high, (const double[]){at[0], at[1], at[0]});
    }
    free_answer(&comb);
    refuse_each_allocation(rect_scene(type, 4096, 2047.875, 4096.125, 2048), high);
}

static bool stop_at_first_batch(void *context, const simdclip_pieces *pieces) {
    (void)context, (void)pieces;
    return false;
}

/* Clips to a square grid of unit cells. The input at fault is the second. If `message` is NULL, the
 * call must get as far as the sink. */
static void expect_refusal(size_t cells, double buffer, simdclip_input input, const char *message) {
    const simdclip_axis axis = {.cell_count = cells, .size = 1, .buffer = buffer};
    simdclip_window window = {.shape = SIMDCLIP_GRID};
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
    window.grid = grid;
    simdclip_result result;
    assert_int_equal(simdclip_clip_to_sink(&window, &input,
                                           &(simdclip_sink){stop_at_first_batch, NULL}, NULL, NULL,
                                           &result),
                     message ? SIMDCLIP_TOO_MANY_PIECES : SIMDCLIP_STOPPED);
    if (message) {
        assert_int_equal(result.source, 1);
        assert_non_null(strstr(result.message, message));
    }
    simdclip_grid_destroy(grid);
}

static simdclip_input two_triangles(const double *corners) {
    static const int64_t rings[] = {0, 3, 6}, parts[] = {0, 1, 2};
    return (simdclip_input){SIMDCLIP_AREAS_F64,
                            .areas_f64 = {corners, 6, 2, rings, 2, parts, .part_count = 2}};
}

static void an_area_over_billions_of_cells_is_refused(void **state) {
    (void)state;
#define OFF_THE_GRID -9e6, -9e6, -8e6, -9e6, -9e6, -8e6
    const char *message = "area 1 would give more than 4294967295 pieces";
    expect_refusal(1 << 17, 0, two_triangles((const double[]){OFF_THE_GRID, 0, 0, 1e5, 0, 0, 1e5}),
                   message);
    expect_refusal(
        1 << 18, 5e4,
        two_triangles((const double[]){OFF_THE_GRID, 1e5, 1e5, 100001, 1e5, 1e5, 100001}), message);
    /* Only the box of this one has too many cells. */
    expect_refusal(1 << 17, 0, two_triangles((const double[]){OFF_THE_GRID, 0, 0, 1, 0, 7e4, 7e4}),
                   NULL);
}

static void a_line_over_billions_of_cells_is_refused(void **state) {
    (void)state;
    enum { VERTICES = 600, CELLS = 1 << 24 };
    static double zigzag[VERTICES][2];
    for (int i = 0; i < VERTICES; i++) {
        zigzag[i][0] = i % 2 ? 1e9 : -1e9;
        zigzag[i][1] = i + 0.5;
    }
    for (int64_t past = 200; past <= VERTICES; past += 400) {
        const int64_t offsets[] = {0, 0, past};
        expect_refusal(CELLS, 0,
                       (simdclip_input){SIMDCLIP_POLYLINES_F64,
                                        .polylines_f64 = {*zigzag, VERTICES, 2, offsets, 2}},
                       past == VERTICES ? "line 1 would give" : NULL);
    }
}

static void a_buffer_of_billions_of_cells_is_refused_for_every_kind_of_input(void **state) {
    (void)state;
    static const double ends[] = {-9e6, -9e6, -8e6, -9e6, 1e5, 1e5, 100001, 1e5};
    expect_refusal(1 << 18, 5e4,
                   (simdclip_input){SIMDCLIP_POLYLINES_F64,
                                    .polylines_f64 = {ends, 4, 2, (const int64_t[]){0, 2, 4}, 2}},
                   "line 1 would give");
    expect_refusal(
        1 << 18, 5e4,
        (simdclip_input){SIMDCLIP_SEGMENTS_F64, .segments_f64 = {ends, ends + 1, ends + 2, ends + 3,
                                                                 .stride = 4, .count = 2}},
        "segment 1 would give");
    expect_refusal(
        1 << 18, 5e4,
        (simdclip_input){SIMDCLIP_INDEXED_F64,
                         .indexed_f64 = {ends, 4, 2, 0, (const uint16_t[]){1, 0, 3, 2}, 2, 2}},
        "segment 1 would give");
    uint8_t point[21] = {1, 1};
    memcpy(point + 5, ends + 4, sizeof(double[2]));
    expect_refusal(1 << 18, 5e4,
                   (simdclip_input){SIMDCLIP_WKB, .wkb = {.bytes = point,
                                                          .byte_count = sizeof point,
                                                          .offsets = (const int64_t[]){0, 0, 21},
                                                          .count = 2}},
                   "geometry 1 would give");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memory_may_run_out_while_the_sweep_splits_an_edge),
        cmocka_unit_test(memory_may_run_out_at_any_stage),
        cmocka_unit_test(an_area_over_billions_of_cells_is_refused),
        cmocka_unit_test(a_line_over_billions_of_cells_is_refused),
        cmocka_unit_test(a_buffer_of_billions_of_cells_is_refused_for_every_kind_of_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
