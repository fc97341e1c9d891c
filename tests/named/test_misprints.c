/* Inputs on which an algorithm fails as it is printed. Each is a test of every algorithm that takes
 * its window, in both types and directions. */
#include "checks.h"
#include "support/run.h"

typedef struct setting {
    simdclip_shape shape;
    bool infinite;
    bool rounds_a_touch; /* so that it may be lost; other touches here are computed exactly */
    double size;         /* of the largest x, which scales the tolerance */
    double bounds[4];
    const char *ring;
} setting;

static const setting SQUARE = {.size = 2, .bounds = {0, 0, 2, 2}};
static const setting ROUNDED_TOUCH = {.rounds_a_touch = true, .size = 15, .bounds = {0, 0, 2, 2}};
static const setting OBLONG = {.size = 4, .bounds = {0, 0, 4, 1}};
static const setting TENTH = {.size = 1, .bounds = {0.1, 0.1, 1, 1}};
static const setting LINES = {.infinite = true, .size = 2, .bounds = {0, 0, 2, 2}};
static const setting TINY_LINES = {.infinite = true, .size = 2e-12, .bounds = {0, 0, 2e-12, 2e-12}};
static const setting UTM_LINES = {
    .infinite = true, .size = 500100, .bounds = {500000, 5000000, 500100, 5000100}};
static const setting POLYGON = {.shape = SIMDCLIP_POLYGON, .size = 2, .ring = "0 0 2 0 2 2 0 2"};
static const setting UTM_POLYGON = {
    .shape = SIMDCLIP_POLYGON,
    .size = 500100,
    .ring = "500000 5000000 500000 5000100 500100 5000110 500100 5000000"};
static const setting PYRAMID = {.shape = SIMDCLIP_PYRAMID, .size = 2};

typedef struct misprint {
    const char *name;
    const setting *window;
    double given[6];
    bool visible;
    double right[6];
} misprint;

// clang-format off
static misprint MISPRINTS[] = {
    {"SF: in through the top left", &LINES, {0, 2, 2, 1}, true, {0, 2, 2, 1}},
    {"SF: out through the top right", &LINES, {0, 1, 2, 2}, true, {0, 1, 2, 2}},
    {"SF: touch of the top left", &LINES, {0, 2, 1, 3}, true, {0, 2, 0, 2}},
    {"SF: touch of the bottom right", &LINES, {2, 0, 3, 1}, true, {2, 0, 2, 0}},
    {"SF: c used before it is set", &LINES, {0, 3, 1, 0}, true, {1. / 3, 2, 1, 0}},
    {"SF, MSF, LSA: stray begin, lost signs", &LINES, {0, 1, 1, 0}, true, {0, 1, 1, 0}},
    {"SF: direction", &LINES, {1, 1, 0, 1}, true, {2, 1, 0, 1}},
    {"MSF-1: left border", &LINES, {0, 0, 0, 1}, true, {0, 0, 0, 2}},
    {"MSF-1: bottom border", &LINES, {0, 0, 1, 0}, true, {0, 0, 2, 0}},
    {"MSF-1: top border", &LINES, {0, 2, 1, 2}, true, {0, 2, 2, 2}},
    {"MSF-1: right border", &LINES, {2, 0, 2, 1}, true, {2, 0, 2, 2}},
    {"SF: equal points", &LINES, {1, 5, 1, 5}, false, {0}},
    {"SF: products underflow", &TINY_LINES, {0, 1e-12, 4e-12, 2e-12}, true, {0, 1e-12, 2e-12, 1.5e-12}},
    {"SF: c cancels", &UTM_LINES, {500000, 5000001, 500001, 5000002}, true, {500000, 5000001, 500099, 5000100}},

    {"MD: first end skipped; LB: entering and leaving swapped", &SQUARE, {-1, 1, 1, 1}, true, {0, 1, 1, 1}},
    {"MD, CS: integer slope", &SQUARE, {-1, 0, 1, 1}, true, {0, 0.5, 1, 1}},
    {"MD: an end left outside", &ROUNDED_TOUCH, {-15, 55, 3, -11}, true, {0, 0, 0, 0}},
    {"Skala: the code for below", &SQUARE, {-1, 2, 1, -1}, true, {0, 0.5, 1. / 3, 0}},
    {"Skala: vertex numbering", &SQUARE, {1, 1, 1, -1}, true, {1, 1, 1, 0}},
    {"Skala: along the bottom", &SQUARE, {-1, 0, 1, 0}, true, {0, 0, 1, 0}},
    {"Skala: along the left", &SQUARE, {0, -1, 0, 1}, true, {0, 0, 0, 1}},
    {"Skala: direction", &SQUARE, {-1, 1, 3, 1}, true, {0, 1, 2, 1}},
    {"S-Clip: diagonal", &SQUARE, {-1, -1, 3, 3}, true, {0, 0, 2, 2}},
    {"S-Clip: equal ends", &SQUARE, {1, 1, 1, 1}, true, {1, 1, 1, 1}},
    {"KWC, CB: no rejection", &SQUARE, {-2, 1, -1, 1}, false, {0}},
    {"KWC: vertical", &SQUARE, {1, -1, 1, 1}, true, {1, 0, 1, 1}},
    {"NLN: opposite slopes; midpoint: no end; CS: swap", &SQUARE, {1, 1, 3, 1}, true, {1, 1, 2, 1}},
    {"NLN: in no region", &SQUARE, {1, 1, 2, 4}, true, {1, 1, 4. / 3, 2}},
    {"NLN: not a square", &OBLONG, {-2, 2, 6, -1}, true, {2. / 3, 1, 10. / 3, 0}},
    {"CS: endless in f64", &TENTH, {0.4, 0.4, 0, 0}, true, {0.4, 0.4, 0.1, 0.1}},
    {"CS: endless in f32", &TENTH, {0.3, 0.3, 0, 0}, true, {0.3, 0.3, 0.1, 0.1}},
    {"CS: four cuts", &SQUARE, {-2, -1, 4, 3}, true, {0, 1. / 3, 2, 5. / 3}},
    {"LB: t not held to 0 and 1", &SQUARE, {1, 1, 2, 1}, true, {1, 1, 2, 1}},
    {"LB: touch", &SQUARE, {-1, 1, 1, -1}, true, {0, 0, 0, 0}},
    {"LB: 0 / 0", &SQUARE, {0, 0, 1, 0}, true, {0, 0, 1, 0}},
    {"LB: parallel and outside", &SQUARE, {-1, 0, -1, 1}, false, {0}},

    {"convex MD: winding", &POLYGON, {1, 1, 1, 2}, true, {1, 1, 1, 2}},
    {"convex MD: absolute products", &UTM_POLYGON, {500020, 5000101, 500090, 5000111},
     true, {500020, 5000101, 500000 + 130. / 3, 5000000 + 313. / 3}},
    {"convex S-Clip: diagonal", &POLYGON, {-1, -1, 3, 3}, true, {0, 0, 2, 2}},
    {"convex S-Clip: equal ends", &POLYGON, {1, 1, 1, 1}, true, {1, 1, 1, 1}},
    {"convex CB: no rejection", &POLYGON, {-2, 1, -1, 1}, false, {0}},

    {"PC: reversed test", &PYRAMID, {0, 0, 1, -2, 3, 1}, true, {0, 0, 1, -2. / 3, 1, 1}},
    {"PC: exit first", &PYRAMID, {-2, 2, 1, 0, 0, 1}, true, {-1, 1, 1, 0, 0, 1}},
    {"PC: entry first", &PYRAMID, {-2, 0, 1, 2, 0, 1}, true, {-1, 0, 1, 1, 0, 1}},
    {"PC: from behind", &PYRAMID, {0, 0, -1, 1, 0, 2}, true, {0.5, 0, 0.5, 1, 0, 2}},
    {"PC: a miss to behind", &PYRAMID, {-2, 1, 1, 2, 0, -1}, false, {0}},
    {"PC: through the apex", &PYRAMID, {-2, -1, -1, 2, 1, 1}, true, {0, 0, 0, 0, 0, 0}},
    {"PC: both beyond the top", &PYRAMID, {0, 2, 1, 0, 3, 1}, false, {0}},
};
// clang-format on

static scene scene_of(const setting *window, simdclip_type type) {
    if (window->shape == SIMDCLIP_RECT) {
        const double *b = window->bounds;
        return rect_scene(type, b[0], b[1], b[2], b[3]);
    }
    return window->ring ? polygon_scene(type, parse_rings(window->ring, 1, 0))
                        : volume_scene(type, window->shape);
}

static answer both_ways(const scene *s, const double *ends, bool any) {
    answer pair = {.dimensions = scene_dimensions(s)};
    if (any) {
        add_segment(&pair, ends);
        add_reversed(&pair);
    }
    for (size_t i = 0; i < pair.vertex_count * pair.dimensions; i++) {
        pair.coordinates[i] = snap(s->type, pair.coordinates[i]);
    }
    return pair;
}

static void is_put_right(void **state) {
    const misprint *wrong = *state;
    for (simdclip_type type = SIMDCLIP_F64; type <= SIMDCLIP_F32; type++) {
        scene s = scene_of(wrong->window, type);
        answer input = both_ways(&s, wrong->given, true),
               right = both_ways(&s, wrong->right, wrong->visible);
        const double tolerance = wrong->window->size * (type == SIMDCLIP_F32 ? 1.5e-6 : 1e-14);
        simdclip_options options = {.infinite = wrong->window->infinite};
        check_accuracy(&s, options.infinite, &input, tolerance);
        while (next_algorithm(&s, &options)) {
            answer got = run_segments(&s, &input, &options, (call_style){0});
            size_t source;
            if (disagreement(&got, &right, &source) > tolerance ||
                (got.count != right.count && !wrong->window->rounds_a_touch)) {
                fail_msg("%s gets it wrong", simdclip_algorithm_name(options.algorithm));
            }
            free_answer(&got);
        }
        free_answer(&right);
        free_answer(&input);
        free_scene(&s);
    }
}

int main(void) {
    struct CMUnitTest tests[COUNT_OF(MISPRINTS)];
    for (size_t i = 0; i < COUNT_OF(MISPRINTS); i++) {
        tests[i] = (struct CMUnitTest){MISPRINTS[i].name, is_put_right, NULL, NULL, &MISPRINTS[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
