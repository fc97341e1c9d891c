/* Input long enough for kernels to take in blocks, where a row in doubt changes the block's method
 * and a piece may run from one block into the next. */
#include "support/run.h"
#include "support/windows.h"

#include <math.h>

static const placement plain = {1, 0};

/* Kernels take 256 or 512 rows at a time. Along a line, the first block starts up to LATE_START
 * vertices in. */
enum { BLOCK = 256, BORDER_REACH = 6, LATE_START = 30 };

/* Adds the two ends of a segment that has ties, corners, huge values or NaN. */
static void add_odd_vertices(answer *line, const scene *s) {
    static const input_kind kinds[] = {LATTICE, GRAZING, EXTREME, CORNERED, NOT_FINITE};
    answer odd = {.dimensions = line->dimensions};
    add_random_segments(&odd, s, kinds[(int)uniform(0, 5)], plain, 1);
    add_vertex(line, vertex_of(&odd, 0, 0));
    add_vertex(line, vertex_of(&odd, 0, 1));
    free_answer(&odd);
}

/* It crosses all the time, and has odd vertices around the borders of one block in `period`. */
static void add_busy_line(answer *input, const scene *s, size_t length, size_t period) {
    add_piece(input, input->count);
    for (size_t i = 0; i < length; i++) {
        double vertex[SIMDCLIP_MAX_DIMENSIONS];
        for (size_t axis = 0; axis < input->dimensions; axis++) {
            vertex[axis] = snap(s->type, uniform(axis < 2 ? -4 : -1, 4));
        }
        if (i > BORDER_REACH && (i + BORDER_REACH) % (period * BLOCK) < BORDER_REACH + LATE_START &&
            uniform(0, 2) < 1) {
            add_odd_vertices(input, s);
            i++;
        } else {
            add_vertex(input, vertex);
        }
    }
}

static void compare_lines(const scene *s, const answer *input, simdclip_options options) {
    options.isa = SIMDCLIP_ISA_SCALAR;
    answer want = run_polylines(s, input, &options);
    while ((options.isa = next_isa(options.isa))) {
        answer got = run_polylines(s, input, &options);
        assert_same_answer(input, &want, &got, true);
        free_answer(&got);
    }
    free_answer(&want);
}

static void check_lines(const scene *s, placement place) {
    (void)place;
    if (s->type == SIMDCLIP_I32) {
        return;
    }
    answer input = {.dimensions = scene_dimensions(s) + (size_t)uniform(0, 2)};
    if (sampled() && s->rings.vertex_count < 20) {
        add_busy_line(&input, s, (size_t)3 * BLOCK, 2);
        check_polylines(s, &input, (simdclip_options){0});
    }
    for (size_t period = 1; period <= 3; period += 2) {
        add_busy_line(&input, s, (size_t)uniform(4 * BLOCK, 5 * BLOCK), period);
    }
    compare_lines(s, &input, (simdclip_options){.join_rings = uniform(0, 2) < 1});
    if (!s->window.grid && sampled()) {
        compare_lines(s, &input, (simdclip_options){.keep = (simdclip_keep)uniform(1, 3)});
        compare_lines(s, &input, (simdclip_options){.edges = SIMDCLIP_EDGES_OPEN});
    }
    free_answer(&input);
}

static void compare_segments(const scene *s, const answer *input, simdclip_options options,
                             call_style style) {
    options.isa = SIMDCLIP_ISA_SCALAR;
    answer want = run_segments(s, input, &options, style);
    while ((options.isa = next_isa(options.isa))) {
        answer got = run_segments(s, input, &options, style);
        assert_same_answer(input, &want, &got, style.detailed);
        free_answer(&got);
    }
    free_answer(&want);
}

/* The first blocks have mostly short segments, so that only the ends outside are cut. */
static void check_rows(const scene *s, placement place) {
    answer input = {.dimensions =
                        s->type != SIMDCLIP_I32 && uniform(0, 2) < 1 ? 4 : scene_dimensions(s)};
    for (size_t block = 0; block < 5; block++) {
        add_random_segments(&input, s, (input_kind)uniform(0, INPUT_KINDS), place, BORDER_REACH);
        add_random_segments(&input, s, block < 2 ? SHORT : UNIFORM, place,
                            BLOCK - 2 * BORDER_REACH);
        add_random_segments(&input, s, (input_kind)uniform(0, INPUT_KINDS), place, BORDER_REACH);
    }
    compare_segments(s, &input, (simdclip_options){0}, (call_style){.detailed = true});
    if (!s->window.grid) {
        compare_segments(s, &input, (simdclip_options){.keep = (simdclip_keep)uniform(1, 3)},
                         (call_style){0});
    }
    if (s->window.shape == SIMDCLIP_RECT) {
        compare_segments(s, &input, (simdclip_options){0}, (call_style){.masked = true});
        compare_segments(s, &input, (simdclip_options){0},
                         (call_style){.layout = ROWS, .masked = true, .in_place = true});
    }
    free_answer(&input);
}

static void across_borders(void **family) {
    for_each_window(*family, false, check_lines);
    for_each_window(*family, false, check_rows);
}

static answer star(size_t corners, double inner) {
    answer ring = regular_ring(corners, 5);
    for (size_t i = 2; i < 2 * corners; i += 4) {
        ring.coordinates[i] *= inner;
        ring.coordinates[i + 1] *= inner;
    }
    return ring;
}

/* Up to 64 edges are tested in groups of 16. Beyond that, thin spikes get a tree of tilted boxes.
 */
static void stars_of_any_size(void **state) {
    (void)state;
    static const size_t sizes[] = {16, 18, 34, 64, 66, 600};
    for (size_t i = 0; i < 2 * sizeof sizes / sizeof *sizes; i++) {
        const size_t corners = sizes[i / 2];
        scene s = polygon_scene(i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64,
                                star(corners, corners > 64 ? 0.01 : 0.5));
        answer input = mixed_segments(&s, 2, plain, 200 / corners);
        add_random_segments(&input, &s, SHORT, plain, scaled_count(4000 / corners));
        check_segments(&s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
        if (corners <= 64) {
            check_rows(&s, plain);
        }
        free_answer(&input);
        free_scene(&s);
    }
}

/* A uniform grid this large has no table of its lines. A walk has a few cuts, or more than a block
 * holds. */
static void computed_lines_equal_listed_ones(void **state) {
    (void)state;
    enum { CELLS = 1500 };
    static double lines[CELLS + 1];
    for (size_t i = 0; i <= CELLS; i++) {
        lines[i] = -4.125 + (double)i * 0x1.7p-8;
    }
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        scene scenes[2];
        for (size_t i = 0; i < 2; i++) {
            const simdclip_axis axis = {CELLS, -4.125, 0x1.7p-8, i ? lines : NULL, 0};
            simdclip_grid *grid;
            assert_int_equal(simdclip_grid_create(type, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
            scenes[i] = (scene){.type = type, .window = {.shape = SIMDCLIP_GRID, .grid = grid}};
        }
        answer input = {.dimensions = 3};
        add_random_segments(&input, scenes, SHORT, (placement){0.05, 0}, 300);
        add_random_segments(&input, scenes, SHORT, plain, scaled_count(200));
        add_random_segments(&input, scenes, UNIFORM, plain, 2);
        const call_style style = {.detailed = true};
        answer want = run_segments(&scenes[1], &input,
                                   &(simdclip_options){.isa = SIMDCLIP_ISA_SCALAR}, style);
        for (size_t i = 0; i < 2; i++) {
            answer got = run_segments(&scenes[i], &input, NULL, style);
            assert_same_answer(&input, &want, &got, true);
            free_answer(&got);
            free_scene(&scenes[i]);
        }
        free_answer(&want);
        free_answer(&input);
    }
}

/* Small integers are clipped in f32, where a cut just below a half rounds to it. A row too large
 * for f32 sends its block, and some after it, to f64. */
static void integers_that_a_float_would_round_twice(void **state) {
    (void)state;
    const scene s = rect_scene(SIMDCLIP_I32, 0, -500000, 500000, 500000);
    answer input = {.dimensions = 2};
    for (size_t row = 0; row < (size_t)5 * BLOCK; row++) {
        const double y = floor(uniform(-400000, 400000)), rise = row % 2 ? 1 : -1;
        const double reach = row == (size_t)3 * BLOCK ? 0x1p24 + 1 : floor(uniform(1, 400000));
        add_segment(&input, (const double[]){-reach, y, reach + floor(uniform(-1, 2)), y + rise});
    }
    check_segments(&s, &input, (simdclip_options){0});
    answer want = run_segments(&s, &input, NULL, (call_style){.detailed = true});
    answer got = run_segments(&s, &input, NULL, (call_style){0});
    assert_same_answer(&input, &want, &got, false);
    free_answer(&input);
    free_answer(&want);
    free_answer(&got);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rectangles", across_borders, NULL, NULL, (void *)&rects},
        {"convex polygons", across_borders, NULL, NULL, (void *)&convex_polygons},
        {"other polygons", across_borders, NULL, NULL, (void *)&other_polygons},
        {"volumes", across_borders, NULL, NULL, (void *)&volumes},
        {"grids", across_borders, NULL, NULL, (void *)&grids},
        cmocka_unit_test(stars_of_any_size),
        cmocka_unit_test(computed_lines_equal_listed_ones),
        cmocka_unit_test(integers_that_a_float_would_round_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
