/* Polygon windows and zones that are empty, or have rings of under three points. Those cover
 * nothing, for every kind of input. */
#include "support/run.h"

#include <math.h>

/* A point, a ring of two points, a ring of none, and then a square that is apart from them. */
static const double mask_xy[] = {0, 0, 0, 0, -1, 0, 1, 0, -1, 0, 2, -1, 3, -1, 3, 1, 2, 1};
static const int64_t mask_rings[] = {0, 2, 5, 5, 9};

/* A ring whose first edge runs along the collapsed rings, and on through the square. */
static const double xy[] = {-4, 0, 4, 0, 4, 4, -4, 4, -4, 0};
static const int64_t five[] = {0, 5}, one[] = {0, 1};

/* Expects the pieces of a segment, a line and an area. */
static void expect_pieces(const simdclip_window *window, simdclip_keep keep, size_t segments,
                          size_t lines, size_t areas) {
    for (simdclip_options options = {.keep = keep}; (options.isa = next_isa(options.isa));) {
        simdclip_result r;
        assert_int_equal(simdclip_clip_segments_f64(
                             window,
                             &(simdclip_segments_f64){xy, xy + 1, xy + 2, xy + 3, .count = 1},
                             &(simdclip_segment_output_f64){0}, &options, &r),
                         segments ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK);
        assert_int_equal(r.count, segments);
        simdclip_clip_polylines_f64(window, &(simdclip_polylines_f64){xy, 5, 2, five, 1},
                                    &(simdclip_polyline_output_f64){0}, &options, &r);
        assert_int_equal(r.count, lines);
        simdclip_clip_areas_f64(window,
                                &(simdclip_areas_f64){xy, 5, 2, five, 1, one, .part_count = 1},
                                &(simdclip_area_output_f64){0}, &options, &r);
        assert_int_equal(r.count, areas);
    }
}

static simdclip_window window_of(simdclip_rings rings, simdclip_polygon **polygon) {
    assert_int_equal(simdclip_polygon_create(SIMDCLIP_F64, &rings, polygon, NULL), SIMDCLIP_OK);
    return (simdclip_window){SIMDCLIP_POLYGON, .polygon = *polygon};
}

static void an_empty_polygon_covers_nothing(void **state) {
    (void)state;
    const simdclip_rings masks[] = {{0},
                                    {.part_offsets = (const int64_t[]){0, 0}, .part_count = 1},
                                    {mask_xy, 9, mask_rings + 2, .ring_count = 1},
                                    {mask_xy, 9, mask_rings, .ring_count = 3}};
    for (size_t i = 0; i < sizeof masks / sizeof *masks; i++) {
        simdclip_polygon *polygon;
        const simdclip_window window = window_of(masks[i], &polygon);
        assert_false(simdclip_polygon_is_convex(polygon));
        expect_pieces(&window, SIMDCLIP_KEEP_INSIDE, 0, 0, 0);
        expect_pieces(&window, SIMDCLIP_KEEP_OUTSIDE, 1, 1, 1);
        expect_pieces(&window, SIMDCLIP_KEEP_BOTH, 1, 1, 1);
        simdclip_result r;
        assert_int_equal(simdclip_clip_segments_f64(
                             &window,
                             &(simdclip_segments_f64){xy, xy + 1, xy + 2, xy + 3, .count = 1},
                             &(simdclip_segment_output_f64){0},
                             &(simdclip_options){.algorithm = SIMDCLIP_LIANG_BARSKY}, &r),
                         SIMDCLIP_OK);
        simdclip_polygon_destroy(polygon);
    }
}

static void collapsed_rings_are_left_out(void **state) {
    (void)state;
    simdclip_polygon *polygon;
    const simdclip_window window =
        window_of((simdclip_rings){mask_xy, 9, mask_rings, .ring_count = 4}, &polygon);
    assert_true(simdclip_polygon_is_convex(polygon));
    expect_pieces(&window, SIMDCLIP_KEEP_INSIDE, 1, 1, 1);
    expect_pieces(&window, SIMDCLIP_KEEP_OUTSIDE, 2, 2, 1);
    simdclip_polygon_destroy(polygon);

    const double not_finite[] = {0, 0, 0, 0, -1, NAN, 1, 0};
    assert_int_equal(simdclip_polygon_create(
                         SIMDCLIP_F64,
                         &(simdclip_rings){not_finite, 4, (int64_t[]){0, 2, 4}, .ring_count = 2},
                         &polygon, NULL),
                     SIMDCLIP_BAD_WINDOW);
}

static void a_collapsed_zone_covers_nothing(void **state) {
    (void)state;
    for (size_t count = 1; count <= 4; count++) {
        const simdclip_rings rings = {mask_xy, 9, mask_rings, 4, (int64_t[]){0, 1, 2, 3, 4}, count};
        simdclip_zones *zones;
        assert_int_equal(simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, NULL),
                         SIMDCLIP_OK);
        const size_t pieces = count == 4;
        expect_pieces(&(simdclip_window){SIMDCLIP_ZONES, .zones = zones}, SIMDCLIP_KEEP_INSIDE,
                      pieces, pieces, pieces);
        simdclip_zones_destroy(zones);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_polygon_covers_nothing),
        cmocka_unit_test(collapsed_rings_are_left_out),
        cmocka_unit_test(a_collapsed_zone_covers_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
