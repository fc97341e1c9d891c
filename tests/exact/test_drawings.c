/* Short segments and smooth lines, most of which the kernels decide by a short cut: they leave rows
 * whole, look them up in a polygon's table, cut in working precision, or step from cell to cell. */
#include "support/run.h"
#include "support/windows.h"

#include <math.h>

static const placement plain = {1, 0};

/* A polygon makes its table once it has tested this many rows. */
enum { ROWS_FOR_TABLE = 16384 };

/* Steps of any size up to `most`, from anywhere within `reach` of the middle. */
static void add_strokes(answer *input, const scene *s, placement place, double reach, double most,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        double ends[8];
        const double length = most * uniform(0, 1) * uniform(0, 1);
        for (size_t axis = 0; axis < input->dimensions; axis++) {
            const double start = uniform(-reach, reach), end = start + uniform(-length, length);
            ends[axis] = snap(s->type, place.offset + place.scale * start);
            ends[input->dimensions + axis] = snap(s->type, place.offset + place.scale * end);
        }
        add_segment(input, ends);
    }
}

static void compare_with_scalar(const scene *s, const answer *input, simdclip_options options,
                                const call_style *styles, size_t count) {
    options.isa = SIMDCLIP_ISA_SCALAR;
    answer want = run_segments(s, input, &options, (call_style){.detailed = true});
    while ((options.isa = next_isa(options.isa))) {
        for (size_t i = 0; i < count; i++) {
            answer got = run_segments(s, input, &options, styles[i]);
            for (size_t k = 0; styles[i].without_t && k < got.count && k < want.count; k++) {
                got.pieces[k].t[0] = want.pieces[k].t[0];
                got.pieces[k].t[1] = want.pieces[k].t[1];
            }
            assert_same_answer(input, &want, &got, styles[i].detailed);
            free_answer(&got);
        }
    }
    free_answer(&want);
}

static const call_style convex_styles[] = {
    {.detailed = true},
    {.layout = COLUMNS},
    {.detailed = true, .without_t = true},
    {.layout = ROWS, .detailed = true},
    {.layout = GAPPED},
    {.masked = true, .detailed = true},
    {.masked = true, .in_place = true, .detailed = true, .without_t = true},
    {.in_place = true, .detailed = true},
    {.roomy = true, .detailed = true}};
enum { ANY_WINDOW_STYLES = 5, CONVEX_STYLES = sizeof convex_styles / sizeof *convex_styles };

/* The share that is inside decides between packing rows and loading them one by one. The last input
 * has odd rows, which send the outside another way for a while. */
static void rectangles_leave_rows_whole(void **state) {
    (void)state;
    static const double reaches[] = {0.9, 2.2, 4, 3};
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_I32; type++) {
        const placement place = {type == SIMDCLIP_I32 ? 1000 : 1, 0};
        const scene s = rect_number(type, 0, place);
        for (size_t i = 0; i < 4; i++) {
            answer input = {.dimensions = type == SIMDCLIP_I32 ? 2 : 2 + i % 3};
            add_strokes(&input, &s, place, reaches[i], 3, (size_t)uniform(520, 600));
            for (input_kind kind = 0; i == 3 && kind < INPUT_KINDS; kind++) {
                add_random_segments(&input, &s, kind, place, 3);
                add_strokes(&input, &s, place, reaches[i], 3, 100);
            }
            const simdclip_options outside = {.keep = SIMDCLIP_KEEP_OUTSIDE};
            compare_with_scalar(&s, &input, (simdclip_options){0}, convex_styles, CONVEX_STYLES);
            compare_with_scalar(&s, &input, outside, convex_styles, ANY_WINDOW_STYLES);
            if (sampled()) {
                check_segments(&s, &input, outside);
            }
            free_answer(&input);
        }
    }
}

/* After a block in which every row is cut, the next is not screened, and so loses rows late. */
static void flags_follow_their_rows(void **state) {
    (void)state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_I32; type++) {
        const scene s = rect_scene(type, -2, -1, 3, 2);
        answer input = {.dimensions = 2};
        for (size_t row = 0; row < 512; row++) {
            add_segment(&input, (const double[]){row % 3 ? -7 : 0, 0, row % 3 == 1 ? 1 : 9, 1});
        }
        add_random_segments(&input, &s, NOT_FINITE, plain, 300);
        add_random_segments(&input, &s, GRAZING, plain, 300);
        compare_with_scalar(&s, &input, (simdclip_options){0}, convex_styles, CONVEX_STYLES);
        free_answer(&input);
    }
}

/* Neither a touch nor an invalid row may be lost where the outside is cut from copies. */
static void outside_goes_on_after_a_detour(void **state) {
    (void)state;
    const scene s = rect_scene(SIMDCLIP_F64, -2, -1, 3, 2);
    const double odd[][4] = {{-3, 0.5, -2, 0.25}, {-3, 1, -1, 3}, {0, 0, NAN, 0}};
    answer input = {.dimensions = 2};
    for (size_t i = 0; i < 3; i++) {
        add_strokes(&input, &s, plain, 40, 1, i ? 8500 : 300);
        add_segment(&input, odd[i]);
    }
    compare_with_scalar(&s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_OUTSIDE},
                        convex_styles, 1);
    free_answer(&input);
}

static void check_table(const scene *s, placement place) {
    if (s->rings.vertex_count > 64 || (place.scale != 1 && uniform(0, 3) > 1) || !sampled()) {
        return;
    }
    answer input = {.dimensions = 2};
    add_strokes(&input, s, place, 2, 0.1, (size_t)2 * ROWS_FOR_TABLE);
    answer first = run_segments(s, &input, NULL, (call_style){0});
    free_answer(&first);
    free_answer(&input);

    input = (answer){.dimensions = 2 + (size_t)uniform(0, 2)};
    for (input_kind kind = 0; kind < INPUT_KINDS; kind++) {
        add_strokes(&input, s, place, 4.2, 1, 400);
        add_random_segments(&input, s, kind, place, 8);
    }
    compare_with_scalar(s, &input, (simdclip_options){0}, convex_styles,
                        simdclip_polygon_is_convex(s->window.polygon) ? CONVEX_STYLES : 1);
    compare_with_scalar(s, &input, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH}, convex_styles,
                        1);
    free_answer(&input);
}

static void polygons_look_rows_up(void **family) { for_each_window(*family, true, check_table); }

/* Time moves on by a few units in the last place. Cuts at whole heights often fall on a tie, and
 * the others never do. */
static void plots_are_cut_in_working_precision(void **state) {
    (void)state;
    for (size_t i = 0; i < 12; i++) {
        const simdclip_type type = (simdclip_type)(i % 2);
        const size_t time = i / 2 % 2, kind = i / 4;
        const double unit = type == SIMDCLIP_F32 ? 0x1p-23 : 0x1p-52;
        const scene s = time ? rect_scene(type, -2, 0, 2, 2) : rect_scene(type, 0, -2, 2, 2);
        answer input = {.dimensions = 2};
        add_piece(&input, 0);
        double vertex[] = {1, 1};
        for (size_t k = 0; k < 700; k++) {
            const double height = uniform(-6, 6);
            vertex[time] += unit * floor(uniform(0, kind == 2 ? 4000 : 9));
            vertex[!time] = kind == 0 ? 2 * floor(height / 2) + 1 : snap(type, height);
            add_vertex(&input, vertex);
        }
        check_polylines(&s, &input, (simdclip_options){0});
        free_answer(&input);
    }
}

/* On a lattice the walk stops on bounds and passes through corners. */
static void add_walk(answer *input, const scene *s, bool on_lattice, size_t length) {
    double vertex[] = {floor(uniform(-4, 4)), floor(uniform(-4, 4)), 0};
    add_piece(input, input->count);
    for (size_t i = 0; i < length; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            const double step = on_lattice ? floor(uniform(-1, 2)) / 8 : uniform(-0.15, 0.15);
            vertex[axis] = snap(s->type, vertex[axis] + step);
        }
        add_vertex(input, vertex);
    }
}

/* With a buffer of half a cell, bounds of different cells coincide. With the widest, a point is in
 * more cells than a line is followed through. */
static void lines_step_between_overlapping_cells(void **state) {
    (void)state;
    static const double buffers[] = {0.0625, 0.3, 0.5, 1.75};
    for (size_t i = 0; i < 8; i++) {
        const simdclip_axis axis = {7, -3.5, 1, NULL, buffers[i / 2]};
        scene s = grid_scene((simdclip_type)(i % 2), axis, axis);
        answer lines = {.dimensions = 2 + i % 3 % 2}, segments = {.dimensions = lines.dimensions};
        for (size_t line = 0, count = 4 + scaled_count(30); line < count; line++) {
            add_walk(&lines, &s, line % 4 == 3, (size_t)uniform(0, line % 2 ? 6 : 80));
        }
        check_polylines(&s, &lines, (simdclip_options){.join_rings = i % 4 == 1});
        add_strokes(&segments, &s, plain, 5, 12, 300);
        add_random_segments(&segments, &s, LATTICE, plain, 40);
        compare_with_scalar(&s, &segments, (simdclip_options){0}, convex_styles, 1);
        free_answer(&lines);
        free_answer(&segments);
        free_scene(&s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rectangles_leave_rows_whole),
        cmocka_unit_test(flags_follow_their_rows),
        cmocka_unit_test(outside_goes_on_after_a_detour),
        {"convex polygons look rows up", polygons_look_rows_up, NULL, NULL,
         (void *)&convex_polygons},
        {"other polygons look rows up", polygons_look_rows_up, NULL, NULL, (void *)&other_polygons},
        cmocka_unit_test(plots_are_cut_in_working_precision),
        cmocka_unit_test(lines_step_between_overlapping_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
