/* Inputs of the kinds that have broken other clippers. */
#include "support/run.h"

#include <stdlib.h>

typedef struct known_fault {
    const char *kind;
    simdclip_type type;
    double window[4];
    size_t dimensions;
    const char *line;
} known_fault;

static const known_fault faults[] = {
    {"infinite loop", SIMDCLIP_F32, {300.0, 592.0, 364.0, 656.0}, 2, "456.0 592.0 160.0 670.0"},
    {"infinite loop", SIMDCLIP_F64, {1e-09, 1e-09, 3, 3}, 2, "1 1 -1 -1"},
    {"NaN", SIMDCLIP_F64, {2, 3, 8, 6}, 2, "8 4.5 8 1"},
    {"overflow", SIMDCLIP_I32, {0, 0, 479, 359}, 2, "262 23 91618510 -54756195"},
    {"overflow", SIMDCLIP_I32, {0, 0, 255, 255}, 2, "34 204 46400 47400"},
    {"far endpoint",
     SIMDCLIP_F32,
     {0.0, 0.0, 400.0, 400.0},
     2,
     "-1.0000000200408773e+20 -1.0000000200408773e+20 10.0 10.0"},
    {"far endpoint", SIMDCLIP_F64, {0, 0, 800, 600}, 2, "-3e+17 -1e+17 6e+17 2e+17"},
    {"integer truncation", SIMDCLIP_I32, {-10, -10, 10, 10}, 2, "-20 0 20 0"},
    {"boundary", SIMDCLIP_I32, {0, 0, 19000, 27700}, 2, "0 0 0 27700 19000 27700 19000 0"},
    {"boundary", SIMDCLIP_F64, {0, 0, 8, 8}, 2, "0 5 0 0 3 0"},
    {"boundary", SIMDCLIP_F32, {2.5, 1.5, 17.75, 13.5}, 2, "5.0 6.0 23.0 6.0"},
    {"boundary", SIMDCLIP_F32, {2.5, 1.5, 2.75, 13.5}, 2, "0.0 6.0 23.0 6.0"},
    {"tile seam", SIMDCLIP_F64, {0, 0, 4, 4}, 2, "1 4 3 4"},
    {"tile seam", SIMDCLIP_F64, {0, 4, 4, 8}, 2, "1 4 3 4"},
    {"boundary", SIMDCLIP_F64, {0, 0, 10, 10}, 3, "-4 2 0 0 5 5 3 9 10"},
    {"point contact", SIMDCLIP_F64, {0, 0, 10, 10}, 2, "-5 5 5 -5"},
    {"point contact", SIMDCLIP_I32, {0, 0, 799, 599}, 2, "-3405 0 0 205"},
    {"zero length", SIMDCLIP_F64, {0, 0, 2, 2}, 2, "1 1 1 1"},
    {"zero length", SIMDCLIP_F64, {0, 0, 2, 2}, 3, "1 1 -3 1 1 5"},
    {"false bridge", SIMDCLIP_I32, {0, 0, 8, 8}, 2, "4 4 4 5 9 5 9 4 5 4"},
    {"ring start split", SIMDCLIP_F64, {0, 0, 3, 6}, 2, "1 1 1 5 5 5 5 1 1 1"},
    {"ring start split", SIMDCLIP_F64, {0, 0, 3, 6}, 2, "5 5 5 1 1 1 1 5 5 5"},
    {"split at self-crossing", SIMDCLIP_F64, {0, 0, 10, 10}, 2, "-2 2 8 7 8 2 -2 7"},
    {"lost Z/M", SIMDCLIP_F64, {0, 0, 10, 10}, 3, "-10 5 100 30 5 500"},
    {"lost Z/M", SIMDCLIP_I32, {0, 0, 100, 100}, 3, "50 50 10 250 50 90"},
    {"tile seam", SIMDCLIP_F64, {0, 0, 4096, 4096}, 2, "100.3 1000.7 8000.9 1333.1"},
    {"tile seam", SIMDCLIP_F64, {4096, 0, 8192, 4096}, 2, "100.3 1000.7 8000.9 1333.1"},
    {"endpoint order dependence", SIMDCLIP_I32, {0, 0, 319, 239}, 2, "-100 20 30 40"},
    {"endpoint order dependence", SIMDCLIP_I32, {0, 0, 319, 239}, 2, "30 40 -100 20"},
    {"cut point outside window", SIMDCLIP_F64, {0, 0, 1, 1}, 2, "0.1 0.25 1.7 0.75"},
    {"axis-parallel line lost", SIMDCLIP_F64, {13, 51, 14, 52}, 2, "13.68 51.06 13.69 51.06"},
};

static void check_fault(void **state) {
    const known_fault *fault = *state;
    answer line = {.dimensions = fault->dimensions}, segments = {.dimensions = 2};
    add_piece(&line, 0);
    double ends[4] = {0};
    for (char *text = (char *)fault->line; *text;) {
        double vertex[3] = {0};
        for (size_t axis = 0; axis < fault->dimensions; axis++) {
            vertex[axis] = strtod(text, &text);
        }
        for (size_t axis = 0; axis < 2; axis++) {
            ends[axis] = ends[axis + 2];
            ends[axis + 2] = vertex[axis];
        }
        if (line.vertex_count > 0) {
            add_segment(&segments, ends);
        }
        add_vertex(&line, vertex);
    }
    scene s = rect_scene(fault->type, fault->window[0], fault->window[1], fault->window[2],
                         fault->window[3]);
    const simdclip_options both = {.keep = SIMDCLIP_KEEP_BOTH};
    check_segments(&s, &segments, (simdclip_options){0});
    check_segments(&s, &segments, both);
    s.type = s.type == SIMDCLIP_I32 ? SIMDCLIP_F64 : s.type;
    check_polylines(&s, &line, both);
    free_answer(&line);
    free_answer(&segments);
}

int main(void) {
    struct CMUnitTest tests[sizeof faults / sizeof *faults];
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        tests[i] = (struct CMUnitTest){faults[i].kind, check_fault, NULL, NULL, (void *)&faults[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
