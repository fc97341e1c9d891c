/* Sutherland-Hodgman fills the right ground, keeps its bridges, and has the same bits on every
 * instruction set. */
#include "checks.h"
#include "support/inputs.h"
#include "support/run.h"
#include "support/windows.h"

#include <math.h>
#include <string.h>

enum { MOST_RINGS = 8, MOST_NUMBERS = 8192, CUT = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

static simdclip_result result;
static uint8_t flags;

/* The rings are one area, and a ring's source is its part, as in a scene. So is the answer. */
static answer fill(const scene *s, const answer *rings, simdclip_isa isa) {
    static float narrow_in[MOST_NUMBERS], narrow_out[MOST_NUMBERS];
    static double wide_out[MOST_NUMBERS];
    int64_t in_rings[MOST_RINGS + 1] = {0}, in_parts[MOST_RINGS + 1] = {0};
    int64_t out_rings[MOST_RINGS + 1], out_parts[MOST_RINGS + 1], out_areas[2];
    const size_t d = rings->dimensions, parts = rings->pieces[rings->count - 1].source + 1;
    for (size_t i = 0; i < rings->count; i++) {
        in_rings[i + 1] = in_rings[i] + (int64_t)rings->pieces[i].length;
        in_parts[rings->pieces[i].source + 1] = (int64_t)i + 1;
    }
    for (size_t i = 0; i < rings->vertex_count * d; i++) {
        narrow_in[i] = (float)rings->coordinates[i];
    }
    const simdclip_options options = {.algorithm = SIMDCLIP_SUTHERLAND_HODGMAN, .isa = isa};
    const int64_t area[] = {0, (int64_t)parts};
#define INPUT(numbers)                                                                             \
    {numbers, rings->vertex_count, d, in_rings, rings->count, in_parts, parts, area, 1}
#define OUTPUT(numbers)                                                                            \
    {                                                                                              \
        numbers, MOST_NUMBERS / d, out_rings, MOST_RINGS, out_parts, MOST_RINGS, out_areas, 1,     \
            .flags = &flags                                                                        \
    }
    assert_int_equal(s->type == SIMDCLIP_F32
                         ? simdclip_clip_areas_f32(
                               &s->window, &(simdclip_areas_f32)INPUT(narrow_in),
                               &(simdclip_area_output_f32)OUTPUT(narrow_out), &options, &result)
                         : simdclip_clip_areas_f64(
                               &s->window, &(simdclip_areas_f64)INPUT(rings->coordinates),
                               &(simdclip_area_output_f64)OUTPUT(wide_out), &options, &result),
                     SIMDCLIP_OK);
    for (size_t i = 0; s->type == SIMDCLIP_F32 && i < result.vertex_count * d; i++) {
        wide_out[i] = narrow_out[i];
    }
    answer got = {.dimensions = d};
    for (size_t ring = 0, part = 0; ring < result.ring_count; ring++) {
        part += (int64_t)ring == out_parts[part + 1];
        add_piece(&got, part);
        for (int64_t vertex = out_rings[ring]; vertex < out_rings[ring + 1]; vertex++) {
            add_vertex(&got, wide_out + (size_t)vertex * d);
        }
    }
    return got;
}

static answer fill_on_every_isa(const scene *s, const answer *rings) {
    const answer reference = fill(s, rings, SIMDCLIP_ISA_SCALAR);
    for (simdclip_isa isa = SIMDCLIP_ISA_SCALAR; (isa = next_isa(isa));) {
        answer got = fill(s, rings, isa);
        assert_same_answer(rings, &reference, &got, false);
        free_answer(&got);
    }
    for (size_t i = 0; i < reference.vertex_count; i++) {
        const double *p = reference.coordinates + i * reference.dimensions;
        const simdclip_window *w = &s->window;
        assert_true(isfinite(p[0]) && isfinite(p[1]));
        assert_true(w->shape != SIMDCLIP_RECT ||
                    (p[0] >= w->xmin && p[0] <= w->xmax && p[1] >= w->ymin && p[1] <= w->ymax));
    }
    return reference;
}

/* `want` is NULL for nothing. */
static void expect_rings(simdclip_type type, const char *given, const char *want, uint8_t cuts) {
    const scene s = rect_scene(type, 0, 0, 4, 4);
    answer rings = parse_rings(given, 1, 0), got = fill_on_every_isa(&s, &rings);
    assert_int_equal(result.count, want != NULL);
    if (want) {
        answer right = parse_rings(want, 1, 0);
        assert_same_answer(&rings, &right, &got, false);
        assert_int_equal(flags, cuts);
        free_answer(&right);
    }
    free_answer(&got);
    free_answer(&rings);
}

/* The exact answer has two parts, so no other algorithm passes for this one. */
static void two_prongs_stay_one_ring_with_a_bridge(void **state) {
    expect_rings(type_of(state), "1 2 1 8 3.5 8 3.5 2 3 2 3 6 2 6 2 2",
                 "1 2 1 4 3.5 4 3.5 2 3 2 3 4 2 4 2 2 1 2", CUT);
}

static void whole_parts_touches_and_invalid_positions(void **state) {
    const simdclip_type type = type_of(state);
    expect_rings(type, "0 0 4 0 4 4,3 1 3 2 2 1 3 1", "0 0 4 0 4 4,3 1 3 2 2 1 3 1", 0);
    expect_rings(type, "5 5 6 5 6 6;1 1 2 1 2 2", "1 1 2 1 2 2", CUT);
    expect_rings(type, "4 1 6 1 6 3 4 3", NULL, 0);
    expect_rings(type, "4 1 6 2 4 3 2 2", "4 1 4 3 2 2 4 1", CUT);
    expect_rings(type, "1 1 3 1 3 3,2 2 nan 2 2 1;0 0 1 0 1 1", "0 0 1 0 1 1", CUT);
    assert_int_equal(result.invalid_count, 1);
}

static bool is_filled(const answer *rings, const double *p) {
    bool filled = false;
    for (size_t ring = 0; ring < rings->count; ring++) {
        const size_t length = rings->pieces[ring].length;
        for (size_t i = 0; i < length; i++) {
            const double *a = vertex_of(rings, ring, i),
                         *b = vertex_of(rings, ring, (i + 1) % length);
            filled ^= (a[1] > p[1]) != (b[1] > p[1]) &&
                      p[0] < a[0] + (p[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
        }
    }
    return filled;
}

/* One or two rings that cross themselves. Any z is 2x - y, which holds along bridges too. */
static answer tangle(const scene *s, placement place, size_t round) {
    static const size_t lengths[] = {3, 5, 8, 17, 63, 64, 65, 200};
    answer rings = {.dimensions = 2 + round / 2 % 2};
    for (size_t ring = 0; ring <= round % 2; ring++) {
        add_piece(&rings, 0);
        for (size_t i = 0; i < lengths[(round / 4 + ring) % COUNT_OF(lengths)]; i++) {
            double p[3];
            for (size_t axis = 0; axis < 2; axis++) {
                const double drawn = round % 3 ? uniform(-5, 5) : (int)uniform(-5, 5);
                p[axis] = snap(s->type, place.offset + place.scale * drawn);
            }
            p[2] = place.scale == 1 ? snap(s->type, 2 * p[0] - p[1]) : p[0];
            add_vertex(&rings, p);
        }
    }
    return rings;
}

static void check_ground(const scene *s, const answer *rings, const answer *got) {
    const simdclip_window *w = &s->window;
    size_t wrong = 0;
    for (size_t i = 0; i < 100; i++) {
        const double p[] = {uniform(-5, 5), uniform(-5, 5)};
        const bool inside = w->shape == SIMDCLIP_RECT ? p[0] > w->xmin && p[0] < w->xmax &&
                                                            p[1] > w->ymin && p[1] < w->ymax
                                                      : is_filled(&s->rings, p);
        wrong += is_filled(got, p) != (inside && is_filled(rings, p));
    }
    /* In f32, a point may fall within rounding error of an edge. */
    assert_in_range(wrong, 0, s->type == SIMDCLIP_F32);
    for (size_t i = 0; got->dimensions == 3 && i < got->vertex_count; i++) {
        const double *p = got->coordinates + 3 * i;
        assert_true(fabs(2 * p[0] - p[1] - p[2]) < (s->type == SIMDCLIP_F32 ? 1e-4 : 1e-12));
    }
}

static void check_tangles(const scene *s, placement place) {
    const bool plain = place.scale == 1 && place.offset == 0;
    const bool offered =
        s->window.polygon ? simdclip_polygon_is_convex(s->window.polygon) : s->type != SIMDCLIP_I32;
    for (size_t round = 0; offered && round < 32; round += plain ? 1 : 5) {
        answer rings = tangle(s, place, round), got = fill_on_every_isa(s, &rings);
        if (plain) {
            check_ground(s, &rings, &got);
        }
        free_answer(&got);
        free_answer(&rings);
    }
}

static void tangles_against_every_convex_window(void **state) {
    (void)state;
    for_each_window(&rects, true, check_tangles);
    for_each_window(&convex_polygons, true, check_tangles);
}

static void the_wkb_call_keeps_the_bridge_and_refuses_lines(void **state) {
    (void)state;
    static const double prongs[] = {1, 2, 1, 8, 3.5, 8, 3.5, 2, 3, 2, 3, 6, 2, 6, 2, 2, 1, 2};
    static const double bridged[] = {1, 2, 1, 4, 3.5, 4, 3.5, 2, 3, 2, 3, 4, 2, 4, 2, 2, 1, 2};
    enum { POLYGON_HEAD = 13, MULTI_HEAD = 9 };
    /* Little-endian: a polygon of one ring of nine vertices. */
    uint8_t given[POLYGON_HEAD + sizeof prongs] = {1, 3, 0, 0, 0, 1, 0, 0, 0, 9}, got[256];
    memcpy(given + POLYGON_HEAD, prongs, sizeof prongs);
    const simdclip_window window = {.xmax = 4, .ymax = 4};
    const simdclip_wkb input = {given, sizeof given, (int64_t[]){0, sizeof given}, 1};
    const simdclip_wkb_output output = {got, sizeof got, (int64_t[2]){0}, .capacity = 1};
    const simdclip_options options = {.algorithm = SIMDCLIP_SUTHERLAND_HODGMAN};
    assert_int_equal(simdclip_clip_wkb(&window, &input, &output, &options, &result), SIMDCLIP_OK);
    assert_int_equal(result.byte_count, MULTI_HEAD + sizeof given);
    assert_memory_equal(got + MULTI_HEAD + POLYGON_HEAD, bridged, sizeof bridged);

    const uint8_t line[9 + 4 * sizeof(double)] = {1, 2, 0, 0, 0, 2};
    const simdclip_wkb lines = {line, sizeof line, (int64_t[]){0, sizeof line}, 1};
    assert_int_equal(simdclip_clip_wkb(&window, &lines, &output, &options, &result),
                     SIMDCLIP_NOT_OFFERED);
}

static void expect_refusal(const scene *s, simdclip_keep keep, const char *words) {
    const simdclip_options options = {.algorithm = SIMDCLIP_SUTHERLAND_HODGMAN, .keep = keep};
    assert_int_equal(simdclip_clip_areas_f64(&s->window, &(simdclip_areas_f64){0},
                                             &(simdclip_area_output_f64){0}, &options, &result),
                     SIMDCLIP_NOT_OFFERED);
    assert_non_null(strstr(result.message, words));
}

static void a_concave_window_and_the_outside_are_refused(void **state) {
    (void)state;
    scene s = polygon_number(SIMDCLIP_F64, 0, (placement){1, 0});
    expect_refusal(&s, SIMDCLIP_KEEP_INSIDE, "needs a convex polygon");
    free_scene(&s);
    s = rect_scene(SIMDCLIP_F64, 0, 0, 1, 1);
    expect_refusal(&s, SIMDCLIP_KEEP_OUTSIDE, "keeping the outside");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_BOTH_TYPES(two_prongs_stay_one_ring_with_a_bridge),
        IN_BOTH_TYPES(whole_parts_touches_and_invalid_positions),
        cmocka_unit_test(tangles_against_every_convex_window),
        cmocka_unit_test(the_wkb_call_keeps_the_bridge_and_refuses_lines),
        cmocka_unit_test(a_concave_window_and_the_outside_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
