/* Polylines: every instruction set against the oracle, and the joining of rings. */
#include "support/run.h"
#include "support/windows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_random(const scene *s, placement place) {
    if (s->type == SIMDCLIP_I32) {
        return;
    }
    static const size_t dimensions[] = {2, 2, 3, 4, SIMDCLIP_MAX_DIMENSIONS};
    const size_t cost = 4 + s->rings.vertex_count + 4 * s->cells[0] * s->cells[1];
    const size_t drawn = dimensions[(int)uniform(0, 5)], least = scene_dimensions(s);
    answer input =
        mixed_lines(s, drawn < least ? least : drawn, place, (place.scale == 1 ? 240 : 16) / cost);
    check_polylines(s, &input, (simdclip_options){0});
    if (!s->window.grid) {
        check_polylines(s, &input, (simdclip_options){.keep = (simdclip_keep)uniform(1, 3)});
        check_polylines(
            s, &input,
            (simdclip_options){.keep = (simdclip_keep)uniform(0, 3), .edges = SIMDCLIP_EDGES_OPEN});
    }
    if (!s->window.grid && scene_dimensions(s) == 2) {
        check_polylines(s, &input,
                        (simdclip_options){.keep = (simdclip_keep)uniform(0, 3),
                                           .edges = SIMDCLIP_EDGES_HALF_OPEN});
    }
    free_answer(&input);
}

static void random_input(void **family) { for_each_window(*family, true, check_random); }

static void a_polygon_with_a_deep_tree(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        answer star = regular_ring(600, 1);
        for (size_t i = 0; i < star.vertex_count; i++) {
            const double radius = 2 + sin((double)i / 10) + uniform(0, i < 300 ? 0.1 : 2);
            star.coordinates[2 * i] *= radius;
            star.coordinates[2 * i + 1] *= radius;
        }
        scene s = polygon_scene(type, star);
        answer input = {.dimensions = 2};
        add_random_lines(&input, &s, SHORT, (placement){1, 0}, scaled_count(8));
        add_random_lines(&input, &s, CORNERED, (placement){1, 0}, scaled_count(8));
        check_polylines(&s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
        free_answer(&input);
        free_scene(&s);
    }
}

/* It crosses so seldom that it is taken by the run, and so often that cuts wait in full lists. */
static void check_long_curve(const scene *s, placement place) {
    (void)place;
    if (s->buffer > 0) {
        return;
    }
    answer input = {.dimensions = s->type == SIMDCLIP_F32 ? 3 : 2};
    for (size_t i = 0; i < 300 + scaled_count(6000); i++) {
        const double angle = (double)i / 40;
        const double vertex[] = {snap(s->type, 2.4 * sin(angle) - 1),
                                 snap(s->type, 1.9 * cos(1.3 * angle)), snap(s->type, angle)};
        if (i % 2500 == 0) {
            add_piece(&input, input.count);
        }
        add_vertex(&input, vertex);
    }
    check_polylines(s, &input, (simdclip_options){0});
    free_answer(&input);
}

static void a_long_curve_through_grids(void **state) {
    (void)state;
    for_each_window(&grids, false, check_long_curve);
}

static void assert_joined(const scene *s, const char *ring, simdclip_keep keep,
                          const char *pieces) {
    answer input = parse_rings(ring, 1, 0), want = parse_rings(pieces, 1, 0);
    answer got = run_polylines(s, &input, &(simdclip_options){.keep = keep, .join_rings = true});
    assert_same_answer(&input, &want, &got, false);
    free_answer(&input);
    free_answer(&want);
    free_answer(&got);
}

static void rings_join_across_their_start(void **state) {
    (void)state;
    const scene s = rect_scene(SIMDCLIP_F64, 0, 0, 3, 6);
    assert_joined(&s, "1 1 1 5 5 5 5 1 1 1", SIMDCLIP_KEEP_INSIDE, "3 1 1 1 1 5 3 5");
    assert_joined(&s, "1 1 1 5 5 5 5 1 1 1", SIMDCLIP_KEEP_BOTH, "3 5 5 5 5 1 3 1,3 1 1 1 1 5 3 5");
    assert_joined(&s, "5 5 5 1 1 1 1 5 5 5", SIMDCLIP_KEEP_OUTSIDE, "3 5 5 5 5 1 3 1");
    assert_joined(&s, "1 1 1 5 5 5 5 1 2 1", SIMDCLIP_KEEP_INSIDE, "1 1 1 5 3 5,3 1 2 1");
    assert_joined(&s, "1 1 1 5 2 5 1 1", SIMDCLIP_KEEP_INSIDE, "1 1 1 5 2 5 1 1");
    assert_joined(&s, "3 1 1 1 1 5 5 5 3 1", SIMDCLIP_KEEP_INSIDE, "3 1 1 1 1 5 3 5");
    assert_joined(&s, "1 1 1 1 1 1", SIMDCLIP_KEEP_INSIDE, "1 1 1 1 1 1");
}

static double total_length(const answer *lines) {
    double length = 0;
    for (size_t i = 0; i < lines->count; i++) {
        for (size_t k = 1; k < lines->pieces[i].length; k++) {
            const double *a = vertex_of(lines, i, k - 1), *b = vertex_of(lines, i, k);
            length += hypot(b[0] - a[0], b[1] - a[1]);
        }
    }
    return length;
}

static size_t pairs_meeting_at_the_start(const answer *pieces) {
    size_t pairs = 0;
    for (const piece *a = pieces->pieces; a < pieces->pieces + pieces->count; a++) {
        for (const piece *b = a + 1; b < pieces->pieces + pieces->count && b->source == a->source;
             b++) {
            pairs += a->cell == b->cell &&
                     (a->flags ^ b->flags) == (SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END) &&
                     (a->flags & SIMDCLIP_FLAG_CUT_END) && (b->flags & SIMDCLIP_FLAG_CUT_START);
        }
    }
    return pairs;
}

static void check_joining(const scene *s, placement place) {
    if (s->type == SIMDCLIP_I32) {
        return;
    }
    answer input = {.dimensions = 2};
    add_random_lines(&input, s, LATTICE, place, scaled_count(300));
    for (size_t i = 0; i < input.count; i++) {
        if (input.pieces[i].length > 1) {
            memcpy((double *)vertex_of(&input, i, input.pieces[i].length - 1),
                   vertex_of(&input, i, 0), 2 * sizeof(double));
        }
    }
    simdclip_options options = {.keep = s->window.grid ? SIMDCLIP_KEEP_INSIDE : SIMDCLIP_KEEP_BOTH};
    answer apart = run_polylines(s, &input, &options);
    options.join_rings = true;
    answer joined = run_polylines(s, &input, &options);
    assert_int_equal(joined.count, apart.count - pairs_meeting_at_the_start(&apart));
    assert_true(fabs(total_length(&joined) - total_length(&apart)) < 1e-8);
    free_answer(&input);
    free_answer(&apart);
    free_answer(&joined);
}

static void joining_loses_nothing(void **family) { for_each_window(*family, false, check_joining); }

static void tiles_follow_the_line_and_meet(void **state) {
    (void)state;
    const simdclip_axis axis = {.cell_count = 1000000, .origin = -7, .size = 14e-6};
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
    scene s = {.window = {.shape = SIMDCLIP_GRID, .grid = grid}};
    answer input = {.dimensions = 3};
    add_random_lines(&input, &s, UNIFORM, (placement){1e-4, 3}, 50);
    answer tiles = run_polylines(&s, &input, NULL);
    assert_true(tiles.count > 1000);
    for (size_t i = 1; i < tiles.count; i++) {
        const piece *before = &tiles.pieces[i - 1];
        if (before->source == tiles.pieces[i].source) {
            assert_memory_equal(vertex_of(&tiles, i - 1, before->length - 1),
                                vertex_of(&tiles, i, 0), 3 * sizeof(double));
            assert_int_not_equal(before->cell, tiles.pieces[i].cell);
        }
    }
    assert_true(fabs(total_length(&tiles) - total_length(&input)) < 1e-10);
    free_answer(&input);
    free_answer(&tiles);
    free_scene(&s);
}

/* So large that long copies may be streamed. The line is x = its vertex's number, and it leaves the
 * window for one vertex now and then, where it is cut halfway. */
static void check_huge_line(size_t dimensions, size_t misalignment) {
    const size_t count = (65 << 20) / sizeof(double) / dimensions, room = count + 1000;
    double *line = calloc(count * dimensions, sizeof(double));
    double *memory = malloc((room * dimensions + misalignment) * sizeof(double));
    assert_true(line && memory);
    for (size_t i = 0; i < count; i++) {
        line[i * dimensions] = (double)i;
        line[i * dimensions + 1] = i % 100003 == 50000 ? 2 : 0;
    }
    int64_t offsets[100];
    const simdclip_window window = {.xmin = -1, .ymin = -1, .xmax = 1e9, .ymax = 1};
    const simdclip_polylines_f64 input = {line, count, dimensions, (int64_t[]){0, (int64_t)count},
                                          1};
    const simdclip_polyline_output_f64 output = {memory + misalignment, room, offsets,
                                                 .capacity = 99};
    simdclip_result result;
    assert_int_equal(simdclip_clip_polylines_f64(&window, &input, &output, NULL, &result),
                     SIMDCLIP_OK);
    assert_int_equal(result.vertex_count, count + result.count - 1);
    const double *got = output.coordinates;
    size_t wrong = 0;
    for (const double *v = line; v < line + count * dimensions; v += dimensions) {
        const bool is_outside = v[1] > 1;
        wrong += is_outside ? got[0] != v[0] - 0.5 || got[dimensions] != v[0] + 0.5
                            : got[0] != v[0] || got[1] != 0 || got[dimensions - 1] != 0;
        got += (1 + is_outside) * dimensions;
    }
    assert_int_equal(wrong, 0);
    free(line);
    free(memory);
}

static void a_line_far_larger_than_the_cache(void **state) {
    (void)state;
    check_huge_line(3, 0);
    if (scaled_count(100) > 10) {
        check_huge_line(2, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rectangles", random_input, NULL, NULL, (void *)&rects},
        {"convex polygons", random_input, NULL, NULL, (void *)&convex_polygons},
        {"other polygons", random_input, NULL, NULL, (void *)&other_polygons},
        {"volumes", random_input, NULL, NULL, (void *)&volumes},
        {"grids", random_input, NULL, NULL, (void *)&grids},
        cmocka_unit_test(a_polygon_with_a_deep_tree),
        cmocka_unit_test(a_long_curve_through_grids),
        cmocka_unit_test(a_line_far_larger_than_the_cache),
        cmocka_unit_test(rings_join_across_their_start),
        {"joining at rectangles loses nothing", joining_loses_nothing, NULL, NULL, (void *)&rects},
        {"joining at polygons loses nothing", joining_loses_nothing, NULL, NULL,
         (void *)&other_polygons},
        {"joining at grids loses nothing", joining_loses_nothing, NULL, NULL, (void *)&grids},
        cmocka_unit_test(tiles_follow_the_line_and_meet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
