/* Every named algorithm against the oracle, in each class of input that the papers tell apart and
 * in the degenerate ones that they leave out. A lattice holds each segment in both directions. */
#include "checks.h"
#include "support/inputs.h"
#include "support/oracle.h"
#include "support/windows.h"

/* Far below the shortest stretch that small integers can give, so that none may be lost. */
static double lattice_tolerance(simdclip_type type) { return type == SIMDCLIP_F32 ? 1e-4 : 2e-13; }

static void check_on_lattice(scene s, int reach) {
    answer input = lattice_segments(scene_dimensions(&s), reach);
    check_accuracy(&s, false, &input, lattice_tolerance(s.type));
    if (s.window.shape == SIMDCLIP_RECT) {
        check_accuracy(&s, true, &input, lattice_tolerance(s.type));
    }
    free_answer(&input);
    free_scene(&s);
}

static size_t count_marked(const bool *seen, size_t count) {
    size_t marked = 0;
    for (size_t i = 0; i < count; i++) {
        marked += seen[i];
    }
    return marked;
}

/* The sides of the corners of [0, 2] x [0, 2], whichever way the line runs, and its axis if any. */
static size_t line_class(const double *a, const double *b) {
    const double dx = b[0] - a[0], dy = b[1] - a[1];
    size_t pattern = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double f = dx * ((corner & 2) - a[1]) - dy * (2 * (corner & 1) - a[0]);
        pattern = 3 * pattern + (size_t)(1 + (f > 0) - (f < 0));
    }
    return 3 * (pattern < 40 ? pattern : 80 - pattern) + (dx == 0 ? 1 : dy == 0 ? 2 : 0);
}

static void every_class_of_line_against_a_square(void **state) {
    bool seen[3 * 41] = {false};
    for (int pair = 0; pair < 81 * 81; pair++) {
        const int a[] = {pair % 9 - 4, pair / 9 % 9 - 4}, b[] = {pair / 81 % 9 - 4, pair / 729 - 4};
        seen[line_class((const double[]){a[0], a[1]}, (const double[]){b[0], b[1]})] = true;
    }
    /* Oblique, axis-parallel, through a corner or along a border, and two equal points. */
    assert_int_equal(count_marked(seen, COUNT_OF(seen)), 7 + 4 + 18 + 1);
    check_on_lattice(rect_scene(type_of(state), 0, 0, 2, 2), 4);
}

static void oblong_and_flat_rectangles(void **state) {
    static const double bounds[][4] = {
        {-2, 0, 2, 1}, {-1, -2, 0, 2}, {1, -2, 1, 2}, {-2, 0, 1, 0}, {1, 2, 1, 2}};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        const double *b = bounds[i];
        check_on_lattice(rect_scene(type_of(state), b[0], b[1], b[2], b[3]), 3);
    }
}

static void lines_through_vertices_and_along_edges(void **state) {
    static const char *const rings[] = {
        "-3 -1 1 -3 3 0 1 3 -2 2",
        "-2 2 1 3 3 0 1 -3 -3 -1",                 /* clockwise */
        "0 -2 2 -2 2 -2 2 0 2 2 0 0 -2 -2",        /* repeated and collinear vertices */
        "-3 -2 4 3 1 1",                           /* a sliver */
        "-1 -2 0 -2 2 -1 3 1 2 2 -1 3 -2 1 -2 -1", /* edges cut a line before the one it lies on */
    };
    for (size_t i = 0; i < COUNT_OF(rings); i++) {
        check_on_lattice(polygon_scene(type_of(state), parse_rings(rings[i], 1, 0)), 4);
    }
}

/* A piece that is left in two at a seam between convex parts is far from the oracle's. */
static void polygons_with_holes_parts_and_crossings(void **state) {
    for (size_t i = 0; i + 1 < OTHER_POLYGONS; i++) { /* the last is off the lattice */
        check_on_lattice(polygon_number(type_of(state), i, (placement){1, 0}), 3);
    }
}

/* Rings that cross and overlap at random, with small whole vertices. */
static void random_tangles(void **state) {
    const simdclip_type type = type_of(state);
    for (size_t round = 0; round < scaled_count(40); round++) {
        answer rings = {.dimensions = 2};
        for (size_t ring = 0; ring <= round % 3; ring++) {
            add_piece(&rings, ring * (round % 2));
            for (size_t corner = 0; corner < 4 + round % 7; corner++) {
                add_vertex(&rings, (double[]){(int)uniform(-5, 5), (int)uniform(-5, 5)});
            }
        }
        scene s = polygon_scene(type, rings);
        answer input = {.dimensions = 2};
        add_random_segments(&input, &s, LATTICE, (placement){1, 0}, 100);
        check_accuracy(&s, false, &input, lattice_tolerance(type));
        free_answer(&input);
        free_scene(&s);
    }
}

/* A bit for each face that the point is beyond, or within `slack` of, going round the pyramid. */
static unsigned faces_of(const double *p, double slack) {
    return (p[2] + p[0] < slack) | (p[2] + p[1] < slack) << 1 | (p[2] - p[0] < slack) << 2 |
           (p[2] - p[1] < slack) << 3;
}

/* The regions of the ends, how they lie to each other, and whether the visible part, if there is
 * one, joins opposite faces. */
static size_t pyramid_class(const double *ends, const double *visible) {
    const unsigned a = faces_of(ends, 0), b = faces_of(ends + 3, 0),
                   facing_a = (a << 2 | a >> 2) & 15;
    const unsigned crossed = visible ? faces_of(visible, 1e-12) | faces_of(visible + 3, 1e-12) : 0;
    const int digits[] = {__builtin_popcount(a), __builtin_popcount(b), __builtin_popcount(a & b),
                          __builtin_popcount(facing_a & b),
                          visible ? 1 + (crossed == 5 || crossed == 10) : 0};
    size_t number = 0;
    for (size_t i = 0; i < COUNT_OF(digits); i++) {
        number = 3 * number + (size_t)digits[i];
    }
    return number;
}

static void the_22_classes_of_the_pyramid(void **state) {
    const scene s = volume_scene(type_of(state), SIMDCLIP_PYRAMID);
    answer input = segments_in_box(&s, (double[]){0, 0, 1.25}, (double[]){5, 5, 0.75}, 4000);
    add_reversed(&input);
    const scene wide = volume_scene(SIMDCLIP_F64, SIMDCLIP_PYRAMID);
    answer truth = oracle_segments(&wide, &input, &(simdclip_options){0});
    bool seen[243] = {false};
    for (size_t row = 0, next = 0; row < input.count; row++) {
        const bool visible = next < truth.count && truth.pieces[next].source == row;
        seen[pyramid_class(vertex_of(&input, row, 0),
                           visible ? vertex_of(&truth, next++, 0) : NULL)] = true;
    }
    assert_int_equal(count_marked(seen, COUNT_OF(seen)), 22);
    check_accuracy(&s, false, &input, s.type == SIMDCLIP_F32 ? 1e-3 : 2e-12);
    free_answer(&truth);
    free_answer(&input);
}

/* Ends on faces, edges and the apex, segments in a face, touches, z < 0 and equal ends. */
static void degenerate_segments_of_the_pyramid(void **state) {
    const scene s = volume_scene(type_of(state), SIMDCLIP_PYRAMID);
    answer input = lattice_segments(3, 2);
    check_accuracy(&s, false, &input, lattice_tolerance(s.type));
    /* With z from -1 to 3, cuts fall on thirds, which round. */
    for (size_t i = 0; i < input.vertex_count; i++) {
        input.coordinates[3 * i + 2] += 1;
    }
    check_accuracy(&s, false, &input, lattice_tolerance(s.type));
    free_answer(&input);
}

static void check_random_segments(simdclip_type type, const double *centre, double tolerance) {
    scene scenes[] = {
        rect_scene(type, centre[0] - 100.3, centre[1] - 75.1, centre[0] + 100.7, centre[1] + 75.9),
        regular_polygon(type, 3, 150, centre), regular_polygon(type, 11, 150, centre),
        regular_polygon(type, 29, 150, centre), star_polygon(type, 24, centre)};
    answer input = segments_in_box(scenes, centre, (double[]){400, 300}, scaled_count(1000));
    add_reversed(&input);
    check_accuracy(scenes, true, &input, tolerance);
    for (size_t i = 0; i < COUNT_OF(scenes); i++) {
        check_accuracy(&scenes[i], false, &input, tolerance);
        free_scene(&scenes[i]);
    }
    free_answer(&input);
}

/* A shallow cut magnifies rounding, so the tolerances are a few thousand roundings. */
static void random_segments(void **state) {
    const simdclip_type type = type_of(state);
    check_random_segments(type, (double[]){0, 0}, type == SIMDCLIP_F32 ? 0.1 : 2e-10);
}

static void random_segments_at_utm_coordinates(void **state) {
    (void)state;
    check_random_segments(SIMDCLIP_F64, (double[]){500000, 5000000}, 2e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_BOTH_TYPES(every_class_of_line_against_a_square),
        IN_BOTH_TYPES(oblong_and_flat_rectangles),
        IN_BOTH_TYPES(lines_through_vertices_and_along_edges),
        IN_BOTH_TYPES(polygons_with_holes_parts_and_crossings),
        IN_BOTH_TYPES(random_tangles),
        IN_BOTH_TYPES(the_22_classes_of_the_pyramid),
        IN_BOTH_TYPES(degenerate_segments_of_the_pyramid),
        IN_BOTH_TYPES(random_segments),
        cmocka_unit_test(random_segments_at_utm_coordinates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
