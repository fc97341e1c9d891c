/* Tests the attributes, such as Z and M, that the vertices of clipped areas get. Most areas here
 * have a Z on one plane, which every vertex must stay on, and an M that follows no rule, on which
 * different windows must agree. */
#include "areas.h"
#include "support/run.h"
#include "support/windows.h"

#include <math.h>

enum { Z = 2, M = 3 };

static const placement plain = {1, 0};

static double plane_at(const double *point) { return 2 * point[0] - 3 * point[1] + 1; }

/* Takes over the area, and returns it with Z and M. */
static answer with_attributes(simdclip_type type, answer flat) {
    answer area = {.dimensions = 4};
    for (size_t ring = 0; ring < flat.count; ring++) {
        add_piece(&area, flat.pieces[ring].source);
        for (size_t i = 0; i < flat.pieces[ring].length; i++) {
            const double *at = vertex_of(&flat, ring, i);
            add_vertex(&area, (const double[]){at[0], at[1], snap(type, plane_at(at)),
                                               snap(type, sin(40 * at[0] + 17 * at[1]))});
        }
    }
    free_answer(&flat);
    return area;
}

static const double *vertex_at(const answer *area, const double *point) {
    for (size_t i = 0; i < area->vertex_count; i++) {
        const double *vertex = area->coordinates + i * area->dimensions;
        if (vertex[0] == point[0] && vertex[1] == point[1]) {
            return vertex;
        }
    }
    return NULL;
}

static void check_on_plane(const answer *given, const answer *got, double tolerance) {
    for (size_t i = 0; i < got->vertex_count; i++) {
        const double *vertex = got->coordinates + 4 * i;
        if (!(fabs(vertex[Z] - plane_at(vertex)) <= tolerance && fabs(vertex[M]) <= 1)) {
            print_area("given", given);
            fail_msg("at %.17g %.17g, Z is %.17g and M is %g", vertex[0], vertex[1], vertex[Z],
                     vertex[M]);
        }
    }
}

/* Returns how many of the first area's vertices the second has too. */
static size_t check_agreement(const answer *first, const answer *second, double tolerance) {
    size_t shared = 0;
    for (size_t i = 0; i < first->vertex_count; i++) {
        const double *vertex = first->coordinates + 4 * i, *other = vertex_at(second, vertex);
        if (other && !(fabs(other[Z] - vertex[Z]) + fabs(other[M] - vertex[M]) <= tolerance)) {
            fail_msg("at %.17g %.17g, M is both %.17g and %.17g", vertex[0], vertex[1], vertex[M],
                     other[M]);
        }
        shared += other != NULL;
    }
    return shared;
}

/* Where rings touch, or edges lie within rounding of each other, one point may rightly have two
 * values. So agreement is checked only for areas in general position. Even then, the cuts by two
 * edges of a thin mask may round to one point, and differ slightly. */
static void check_random_area(const scene *s, area_kind kind) {
    answer flat = random_area(s->type, kind, plain);
    const simdclip_options options = {.keep = s->window.grid ? SIMDCLIP_KEEP_INSIDE
                                                             : SIMDCLIP_KEEP_BOTH};
    area_pieces wanted = clip_area(s, &flat, &options);
    answer given = with_attributes(s->type, flat);
    area_pieces got = clip_area(s, &given, &options);
    assert_int_equal(got.count, wanted.count);
    for (size_t i = 0; i < got.count; i++) {
        assert_int_equal(got.areas[i].vertex_count, wanted.areas[i].vertex_count);
        for (size_t k = 0; k < got.areas[i].vertex_count; k++) {
            assert_memory_equal(got.areas[i].coordinates + 4 * k,
                                wanted.areas[i].coordinates + 2 * k, sizeof(double[2]));
        }
        check_on_plane(&given, &got.areas[i], s->type == SIMDCLIP_F32 ? 1e-4 : 1e-12);
        for (size_t k = 0; kind == STAR_OF_HOLES && s->type == SIMDCLIP_F64 && k <= i; k++) {
            check_agreement(&got.areas[i], k < i ? &got.areas[k] : &given,
                            s->window.polygon ? 1e-9 : 0);
        }
    }
    free_pieces(&got);
    free_pieces(&wanted);
    free_answer(&given);
}

static void check_random_areas(const scene *s, placement place) {
    for (size_t i = 0; s->type != SIMDCLIP_I32 && place.scale == 1 && place.offset == 0 &&
                       i < AREA_KINDS * scaled_count(6);
         i++) {
        check_random_area(s, i % AREA_KINDS);
    }
}

static void random_areas_keep_their_plane_and_their_outline(void **state) {
    (void)state;
    const window_family *const families[] = {&rects, &grids, &convex_polygons, &other_polygons};
    for (size_t i = 0; i < sizeof families / sizeof(void *); i++) {
        for_each_window(families[i], true, check_random_areas);
    }
    for (size_t i = 0; i < scaled_count(1000); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        scene s = polygon_scene(type, random_area(type, i / 2 % AREA_KINDS, plain));
        check_random_area(&s, i / 2 / AREA_KINDS % AREA_KINDS);
        free_scene(&s);
    }
}

/* Takes over the scene. */
static area_pieces clip_both(scene s, const answer *given) {
    const area_pieces got = clip_area(&s, given, &(simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    free_scene(&s);
    return got;
}

static void a_vertex_of_the_window_on_an_edge_lies_on_that_edge(void **state) {
    (void)state;
    answer given = with_attributes(SIMDCLIP_F64, parse_rings("0 0 8 0 12 8 0 8 0 0", 1, 0));
    const double *corner = given.coordinates;
    area_pieces cases[] = {
        clip_both(rect_scene(SIMDCLIP_F64, 0, 0, 4, 8), &given),
        clip_both(rect_scene(SIMDCLIP_F64, 4, 0, 10, 4), &given),
        clip_both(polygon_scene(SIMDCLIP_F64, parse_rings("4 0 8 0 10 4 0 8", 1, 0)), &given)};
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(cases[i].count, 2);
        for (size_t side = 0; side < 2; side++) {
            const answer *got = &cases[i].areas[side];
            assert_true(check_agreement(got, &given, 0) > 0);
            assert_true(vertex_at(got, (const double[]){4, 0})[M] ==
                        (corner[M] + corner[4 + M]) / 2);
            assert_true(i == 0 || vertex_at(got, (const double[]){10, 4})[M] ==
                                      (corner[4 + M] + corner[8 + M]) / 2);
        }
        free_pieces(&cases[i]);
    }
    free_answer(&given);
}

/* The zones show the engine only the holes near each, and the holes further off must still count.
 */
static void zones_agree_with_single_masks(void **state) {
    (void)state;
    enum { SIDE = 6, ZONES = 5 };
    answer flat = parse_rings("-1 -1 13 -1 13 13 -1 13 -1 -1", 1, 0);
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int column = i % SIDE, row = i / SIDE;
        const double x = 2 * column, y = 2 * row;
        const double hole[][2] = {{x, y}, {x + 0.5, y + 1}, {x + 1, y + 0.25}, {x, y}};
        add_piece(&flat, 0);
        for (size_t k = 0; k < 4; k++) {
            add_vertex(&flat, hole[k]);
        }
    }
    answer given = with_attributes(SIMDCLIP_F64, flat);
    double corners[ZONES][3][2];
    int64_t offsets[ZONES + 1] = {0}, parts[ZONES + 1] = {0};
    for (size_t i = 0; i < ZONES; i++) {
        for (size_t k = 0; k < 3; k++) {
            corners[i][k][0] = 2.0 * (double)i + (k == 1 ? 1.7 : 1.3);
            corners[i][k][1] = 2.0 * (double)i + (k == 2 ? 0.8 : 0.4);
        }
        offsets[i + 1] = offsets[i] + 3;
        parts[i + 1] = parts[i] + 1;
    }
    const simdclip_rings rings = {**corners, (size_t)offsets[ZONES], offsets, ZONES, parts, ZONES};
    simdclip_zones *zones;
    assert_int_equal(simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, NULL),
                     SIMDCLIP_OK);
    area_pieces got = clip_area(
        &(scene){.type = SIMDCLIP_F64, .window = {.shape = SIMDCLIP_ZONES, .zones = zones}}, &given,
        NULL);
    assert_int_equal(got.count, ZONES);
    for (size_t i = 0; i < ZONES; i++) {
        area_pieces box = clip_both(rect_scene(SIMDCLIP_F64, corners[i][0][0], corners[i][0][1],
                                               corners[i][1][0], corners[i][2][1]),
                                    &given);
        assert_int_equal(check_agreement(&got.areas[i], box.areas, 0), 4);
        free_pieces(&box);
    }
    free_pieces(&got);
    simdclip_zones_destroy(zones);
    free_answer(&given);
}

/* All the boxes of a slanted comb overlap, so the nearest edges come from the segment tree. A lone
 * tooth has the same two edges beside each point, and finds them by its boxes. */
static void a_tooth_of_a_comb_has_the_values_that_it_has_alone(void **state) {
    (void)state;
    enum { TEETH = 4096 };
    answer comb = with_attributes(SIMDCLIP_F64, slanted_comb(TEETH, 0));
    for (size_t tooth = 1500; tooth < 2500; tooth += 333) {
        answer alone = {.dimensions = 4};
        add_piece(&alone, 0);
        for (size_t i = 0; i < 3; i++) {
            add_vertex(&alone, vertex_of(&comb, 0, 2 * tooth + i));
        }
        /* The first corner lies on the tooth's left edge, and the others inside the tooth. */
        const double x = (double)tooth + 2048, y = 2048;
        area_pieces got[2];
        for (size_t i = 0; i < 2; i++) {
            got[i] =
                clip_both(rect_scene(SIMDCLIP_F64, x, y - 0.125, x + 0.125, y), i ? &alone : &comb);
        }
        assert_int_equal(check_agreement(got[0].areas, got[1].areas, 0), 5);
        check_on_plane(&alone, got[0].areas, 1e-10);
        free_pieces(&got[0]);
        free_pieces(&got[1]);
        free_answer(&alone);
    }
    free_answer(&comb);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_vertex_of_the_window_on_an_edge_lies_on_that_edge),
        cmocka_unit_test(zones_agree_with_single_masks),
        cmocka_unit_test(a_tooth_of_a_comb_has_the_values_that_it_has_alone),
        cmocka_unit_test(random_areas_keep_their_plane_and_their_outline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
