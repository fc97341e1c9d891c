/* Each allocation of zones and layers fails in turn. The sanitizers see what is then left behind.
 */
#include "support/heap.h"
#include "support/inputs.h"

#include <math.h>

enum { RINGS = 40, CORNERS = 6, LONG_RING = 600, VERTICES = RINGS * CORNERS + LONG_RING + 1 };

static double xy[VERTICES][2];
static int64_t ring_offsets[RINGS + 2], part_offsets[RINGS + 2];

/* Hexagons that overlap in a row, and a long ring that winds through them. */
static void draw_rings(void) {
    for (size_t i = 0; i < VERTICES; i++) {
        const size_t ring = i / CORNERS < RINGS ? i / CORNERS : RINGS;
        const double angle = 8 * atan(1) * (double)(i % (ring < RINGS ? CORNERS : LONG_RING)) /
                             (ring < RINGS ? CORNERS : LONG_RING);
        xy[i][0] = ring < RINGS ? (double)ring / 10 + cos(angle) : 2 + 3 * cos(angle);
        xy[i][1] = sin(angle) * (ring < RINGS ? 1 : 0.5);
        ring_offsets[ring + 1] = (int64_t)i + 1;
        part_offsets[ring + 1] = (int64_t)ring + 1;
    }
}

static simdclip_status measured(simdclip_status status) {
    return status == SIMDCLIP_OUTPUT_TOO_SMALL ? SIMDCLIP_OK : status;
}

static simdclip_status prepare_and_clip(void) {
    const simdclip_polylines_f64 lines = {xy[0], VERTICES, 2, ring_offsets, RINGS + 1};
    const simdclip_areas_f64 areas = {
        xy[0],     VERTICES,     2,         ring_offsets,
        RINGS + 1, part_offsets, RINGS + 1, (const int64_t[]){0, 20, RINGS, RINGS + 1},
        3};
    const simdclip_rings rings = {xy[0], VERTICES, ring_offsets, RINGS, part_offsets, RINGS};
    simdclip_zones *zones, *few = NULL;
    simdclip_layer *line_layer = NULL, *area_layer = NULL;
    simdclip_result r;
    simdclip_status status = simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, &r);
    status = status ? status
                    : simdclip_zones_create(SIMDCLIP_F64, &rings, part_offsets, 4, NULL, &few, &r);
    status = status ? status : simdclip_layer_from_polylines_f64(&lines, NULL, &line_layer, &r);
    status = status ? status : simdclip_layer_from_areas_f64(&areas, NULL, &area_layer, &r);
    const simdclip_window all = {SIMDCLIP_ZONES, .zones = zones};
    const simdclip_window windows[] = {{SIMDCLIP_ZONES, .zones = few},
                                       {.xmin = 4, .xmax = 6, .ymax = 1}};
    for (size_t i = 0; i < 2; i++) {
        status = status ? status
                        : measured(simdclip_clip_layer_areas_f64(
                              &windows[i], area_layer, &(simdclip_area_output_f64){0}, NULL, &r));
    }
    status = status ? status
                    : measured(simdclip_clip_layer_polylines_f64(
                          &all, line_layer, &(simdclip_polyline_output_f64){0}, NULL, &r));
    const double ends[] = {-1, 0, 5, 0.1};
    const simdclip_segments_f64 across = {ends, ends + 1, ends + 2, ends + 3, .count = 1};
    status = status ? status
                    : measured(simdclip_clip_segments_f64(
                          &all, &across, &(simdclip_segment_output_f64){0}, NULL, &r));
    simdclip_zones_destroy(zones);
    simdclip_zones_destroy(few);
    simdclip_layer_destroy(line_layer);
    simdclip_layer_destroy(area_layer);
    return status;
}

/* Slanted strips are indexed by trapezoids, and an area that meets many is found by its edges. */
static simdclip_status prepare_and_clip_strips(void) {
    enum { STRIPS = 70, ARC = 300 };
    static double corners[STRIPS][4][2], arc[ARC][2];
    int64_t offsets[STRIPS + 1] = {0}, parts[STRIPS + 1] = {0};
    for (size_t i = 0; i < STRIPS; i++) {
        for (size_t k = 0; k < 4; k++) {
            corners[i][k][1] = k < 2 ? 0 : 1000;
            corners[i][k][0] = (double)(i + (k == 1 || k == 2)) + corners[i][k][1];
        }
        offsets[i + 1] = 4 * (int64_t)(i + 1);
        parts[i + 1] = (int64_t)i + 1;
    }
    for (size_t i = 0; i < ARC; i++) {
        arc[i][1] = 3 * (double)i;
        arc[i][0] = arc[i][1] + 0.5 + sin(4 * atan(1) * (double)i / ARC);
    }
    const simdclip_rings rings = {corners[0][0], (size_t)4 * STRIPS, offsets, STRIPS, parts,
                                  STRIPS};
    const simdclip_areas_f64 area = {arc[0],         ARC, 2, (const int64_t[]){0, ARC}, 1, parts,
                                     .part_count = 1};
    simdclip_zones *zones;
    simdclip_result r;
    simdclip_status status = simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, &r);
    status =
        status
            ? status
            : measured(simdclip_clip_areas_f64(&(simdclip_window){SIMDCLIP_ZONES, .zones = zones},
                                               &area, &(simdclip_area_output_f64){0}, NULL, &r));
    assert_true(status != SIMDCLIP_OK || r.count == 2);
    simdclip_zones_destroy(zones);
    return status;
}

static void fail_each_allocation(simdclip_status (*run)(void)) {
    size_t failures = 0;
    for (bool failed = true; failed; failures += failed) {
        allocations = 0;
        failing_allocation = failures + 1;
        const simdclip_status status = run();
        failed = allocations >= failing_allocation;
        failing_allocation = 0;
        assert_int_equal(status, failed ? SIMDCLIP_OUT_OF_MEMORY : SIMDCLIP_OK);
    }
    assert_true(failures > 100);
}

static void each_failed_allocation_is_reported(void **state) {
    (void)state;
    draw_rings();
    fail_each_allocation(prepare_and_clip);
    fail_each_allocation(prepare_and_clip_strips);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_failed_allocation_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
