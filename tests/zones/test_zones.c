/* Lines and segments split by zones: each pair gives what that zone alone gives. */
#include "districts.h"
#include "support/oracle.h"
#include "support/run.h"

#include <math.h>
#include <string.h>

typedef answer clipper(const scene *s, const answer *input, const simdclip_options *options);

static answer zone_by_zone(const districts *d, clipper *clip, const answer *input,
                           const simdclip_options *options) {
    answer all = {.dimensions = input->dimensions};
    for (size_t zone = 0; zone < d->count; zone++) {
        if (d->members[zone].rings.count == 0) {
            continue;
        }
        answer own = clip(&d->members[zone], input, options);
        all.invalid = own.invalid;
        for (size_t i = 0; i < own.count; i++) {
            piece *p = add_piece(&all, own.pieces[i].source);
            p->cell = zone;
            p->flags = own.pieces[i].flags;
            memcpy(p->t, own.pieces[i].t, sizeof p->t);
            for (size_t k = 0; k < own.pieces[i].length; k++) {
                add_vertex(&all, vertex_of(&own, i, k));
            }
        }
        free_answer(&own);
    }
    sort_by_cell(&all);
    return all;
}

static answer run_detailed_segments(const scene *s, const answer *input,
                                    const simdclip_options *options) {
    return run_segments(s, input, options, (call_style){.detailed = true});
}

/* Frees the input. */
static void check_zones(const districts *d, clipper *reference, clipper *clip, answer input,
                        simdclip_options options) {
    answer want = zone_by_zone(d, reference, &input, &options);
    while ((options.isa = next_isa(options.isa))) {
        answer got = clip(&d->all, &input, &options);
        assert_same_answer(&input, &want, &got, true);
        free_answer(&got);
    }
    free_answer(&want);
    free_answer(&input);
}

static void each_zone_agrees_with_the_oracle(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        for (simdclip_edges edges = 0; edges <= SIMDCLIP_EDGES_HALF_OPEN; edges++) {
            const placement place = {1, 0};
            districts d = overlapping_districts(type, place);
            const simdclip_options options = {.edges = edges};
            check_zones(&d, oracle_polylines, run_polylines, mixed_lines(&d.all, 3, place, 2),
                        options);
            check_zones(&d, oracle_segments, run_detailed_segments,
                        mixed_segments(&d.all, 2, place, 6), options);
            free_districts(&d);
        }
    }
}

/* The calls for one polygon are checked against the oracle elsewhere, and are far faster. */
static void each_zone_agrees_with_its_polygon(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(2 * (size_t)PLACEMENTS); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const placement place = placement_number(type, i / 2 % PLACEMENTS);
        districts d =
            i / 2 % PLACEMENTS ? overlapping_districts(type, place) : tiling_districts(type, 6);
        answer lines = mixed_lines(&d.all, 2 + i % 3, place, 12);
        add_walk(&lines, type, place, 700, 0.05);
        add_walk(&lines, type, place, 150, 1);
        const simdclip_options options = {.edges = (simdclip_edges)uniform(0, 3),
                                          .join_rings = uniform(0, 1) < 0.5,
                                          .whole_by_index = uniform(0, 1) < 0.3};
        check_zones(&d, run_polylines, run_polylines, lines, options);
        check_zones(&d, run_detailed_segments, run_detailed_segments,
                    mixed_segments(&d.all, 2 + i % 3, place, 12), options);
        free_districts(&d);
    }
}

static void thin_zones_agree_with_their_polygons(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 + scaled_count(4); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const placement place = placement_number(type, i < 2 ? 0 : (size_t)uniform(0, PLACEMENTS));
        districts d = thin_districts(type, place);
        answer lines = mixed_lines(&d.all, 2, place, 2);
        add_walk(&lines, type, place, 200, 0.05);
        answer segments = mixed_segments(&d.all, 2, place, 4);
        for (size_t zone = 0; zone < d.count; zone++) {
            const answer *own = &d.members[zone].rings;
            const double *corner = vertex_of(own, own->count / 2, 0);
            add_segment(&segments, (const double[]){corner[0], corner[1], corner[0], corner[1]});
        }
        const simdclip_options options = {.edges = i < 2 ? 0 : (simdclip_edges)uniform(0, 3)};
        check_zones(&d, run_polylines, run_polylines, lines, options);
        check_zones(&d, run_detailed_segments, run_detailed_segments, segments, options);
        free_districts(&d);
    }
}

/* Enough of them, close together, for the cache of regions to divide its cells several times. */
static void tiny_segments_agree_with_the_polygons(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        districts d = tiling_districts(type, 6);
        answer segments = {.dimensions = 2};
        for (size_t i = 0; i < 3000; i++) {
            const double reach = i % 3 == 0 ? 7 : i % 3 == 1 ? 0.3 : 0.01;
            const double x = snap(type, (i % 3 ? 6 : 0) + uniform(-reach, reach)),
                         y = snap(type, uniform(-reach, reach));
            add_segment(&segments, (const double[]){x, y, snap(type, x + 1e-4), y});
        }
        check_zones(&d, run_detailed_segments, run_detailed_segments, segments,
                    (simdclip_options){0});
        free_districts(&d);
    }
}

static void threads_change_nothing(void **state) {
    (void)state;
    districts d = tiling_districts(SIMDCLIP_F64, 6);
    answer lines = {.dimensions = 2};
    while (lines.vertex_count < 50000) {
        add_walk(&lines, SIMDCLIP_F64, (placement){1, 0}, (size_t)uniform(0, 400), 0.1);
    }
    answer want = run_polylines(&d.all, &lines, NULL);
    answer got = run_polylines(&d.all, &lines, &(simdclip_options){.threads = 3});
    assert_same_answer(&lines, &want, &got, true);
    free_answer(&want);
    free_answer(&got);
    free_answer(&lines);
    free_districts(&d);
}

static double length_of(const answer *lines, size_t line) {
    double length = 0;
    for (size_t k = 1; k < lines->pieces[line].length; k++) {
        const double *a = vertex_of(lines, line, k - 1), *b = vertex_of(lines, line, k);
        length += hypot(b[0] - a[0], b[1] - a[1]);
    }
    return length;
}

/* Counts the lines whose pieces are not as long as they are, together, or are not one if they have
 * no length. */
static size_t count_miscounted(const districts *d, const answer *lines, simdclip_edges edges) {
    answer pieces = run_polylines(&d->all, lines, &(simdclip_options){.edges = edges});
    size_t wrong = 0, next = 0;
    for (size_t line = 0; line < lines->count; line++) {
        const size_t first = next;
        double length = 0;
        for (; next < pieces.count && pieces.pieces[next].source == line; next++) {
            length += length_of(&pieces, next);
        }
        const double want = length_of(lines, line);
        wrong += want > 0 ? fabs(length - want) > 1e-12 * want : next - first != 1;
    }
    free_answer(&pieces);
    return wrong;
}

static void lines_add_up_over_zones_that_tile_the_plane(void **state) {
    (void)state;
    districts d = tiling_districts(SIMDCLIP_F64, 9);
    answer lattice = lattice_segments(2, 4), borders = {.dimensions = 2};
    for (const scene *zone = d.members; zone < d.members + d.count; zone++) {
        const size_t corners = zone->rings.vertex_count;
        add_piece(&borders, borders.count);
        bool on_rim = false;
        for (size_t i = 0; i <= corners; i++) {
            const double *corner = vertex_of(&zone->rings, 0, i % corners);
            on_rim |= corner[0] == 9 || corner[1] == 9;
            add_vertex(&borders, corner);
        }
        if (on_rim) {
            drop_last_piece(&borders);
        }
    }
    assert_int_equal(count_miscounted(&d, &lattice, SIMDCLIP_EDGES_HALF_OPEN), 0);
    assert_int_equal(count_miscounted(&d, &borders, SIMDCLIP_EDGES_HALF_OPEN), 0);
    assert_int_equal(count_miscounted(&d, &borders, SIMDCLIP_EDGES_CLOSED), borders.count);
    assert_int_equal(count_miscounted(&d, &borders, SIMDCLIP_EDGES_OPEN), borders.count);
    free_answer(&lattice);
    free_answer(&borders);
    free_districts(&d);
}

static void expect(simdclip_status got, const simdclip_result *result, simdclip_status want,
                   const char *words) {
    if (got != want || !strstr(result->message, words)) {
        fail_msg("status %d, \"%s\"; expected %d, \"%s\"", got, result->message, want, words);
    }
}

static void faults_are_named(void **state) {
    (void)state;
    const double xy[] = {0, 0, 1, 0, 0, 1, 5, 5, 6, 5, 7, 7, 8, NAN, 9, 9};
    const int64_t ring_offsets[] = {0, 3, 5, 8}, part_offsets[] = {0, 1, 2, 3};
    const simdclip_rings rings = {xy, 8, ring_offsets, 3, part_offsets, 3};
    simdclip_zones *zones;
    simdclip_result r;
    for (uint32_t threads = 1; threads <= 3; threads++) {
        expect(simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0,
                                     &(simdclip_options){.threads = threads}, &zones, &r),
               &r, SIMDCLIP_BAD_WINDOW, "zone 2: vertex 1 of ring 2");
        assert_null(zones);
    }
    expect(simdclip_zones_create(SIMDCLIP_F64, &rings, (int64_t[]){2, 2, 3}, 2, NULL, &zones, &r),
           &r, SIMDCLIP_BAD_WINDOW, "zone 1: vertex 1 of ring 2");
    expect(simdclip_zones_create(SIMDCLIP_F64, &rings, (int64_t[]){0, 4}, 1, NULL, &zones, &r), &r,
           SIMDCLIP_BAD_WINDOW, "offsets[1] is 4, past the 3 parts");
    expect(simdclip_zones_create(SIMDCLIP_I32, &rings, NULL, 0, NULL, &zones, &r), &r,
           SIMDCLIP_NOT_OFFERED, "f32 and f64");
    expect(simdclip_zones_create(SIMDCLIP_F64, NULL, NULL, 0, NULL, &zones, &r), &r,
           SIMDCLIP_BAD_ARGUMENT, "NULL");

    assert_int_equal(
        simdclip_zones_create(SIMDCLIP_F64, &rings, (int64_t[]){0, 2}, 1, NULL, &zones, &r),
        SIMDCLIP_OK);
    simdclip_zones_destroy(zones);

    /* No zones at all are no fault, and give nothing. */
    assert_int_equal(
        simdclip_zones_create(SIMDCLIP_F64, &(simdclip_rings){0}, NULL, 0, NULL, &zones, &r),
        SIMDCLIP_OK);
    const simdclip_window window = {SIMDCLIP_ZONES, .zones = zones};
    const simdclip_polylines_f64 lines = {xy, 8, 2, ring_offsets, 3};
    const simdclip_polyline_output_f64 no_room = {0};
    assert_int_equal(simdclip_clip_polylines_f64(&window, &lines, &no_room, NULL, &r), SIMDCLIP_OK);
    assert_int_equal(r.invalid_count, 2);
    expect(simdclip_clip_polylines_f64(&window, &lines, &no_room,
                                       &(simdclip_options){.keep = SIMDCLIP_KEEP_BOTH}, &r),
           &r, SIMDCLIP_NOT_OFFERED, "against zones");
    expect(simdclip_clip_polylines_f32(&window, &(simdclip_polylines_f32){0},
                                       &(simdclip_polyline_output_f32){0}, NULL, &r),
           &r, SIMDCLIP_BAD_WINDOW, "prepared for f64, not f32");
    expect(simdclip_clip_polylines_f64(&(simdclip_window){.shape = SIMDCLIP_ZONES}, &lines,
                                       &no_room, NULL, &r),
           &r, SIMDCLIP_BAD_WINDOW, "zones is NULL");
    simdclip_zones_destroy(zones);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_zone_agrees_with_the_oracle),
        cmocka_unit_test(each_zone_agrees_with_its_polygon),
        cmocka_unit_test(thin_zones_agree_with_their_polygons),
        cmocka_unit_test(tiny_segments_agree_with_the_polygons),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(lines_add_up_over_zones_that_tile_the_plane),
        cmocka_unit_test(faults_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
