/* Skala and Bui time their algorithms case by case, in "Two New Algorithms for Line Clipping in E2
 * and Their Comparison" and "A New Algorithm for Pyramidal Clipping of Line Segments in E3". The
 * figures that define their cases were not available, so these are all the classes that exist in
 * general position, under new names. */
#include "workloads.h"

#include <math.h>

enum { CLASS_COUNT = 100000 };

/* Half of a side is the axis that it lies across. */
typedef enum side { LEFT, RIGHT, BOTTOM, TOP } side;

static void swap(double *a, double *b) {
    const double held = *a;
    *a = *b;
    *b = held;
}

static bool coin(uint64_t *seed) { return uniform(seed, 0, 1) < 0.5; }

/* ---- Infinite lines against the rectangle ---- */

typedef struct line_class {
    const char *name;
    void (*draw)(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]);
    side first, second;
} line_class;

static void point_on_side(const workload *self, uint64_t *seed, side which, double point[2]) {
    const double half[2] = {self->half_width, self->half_height};
    const unsigned across = which / 2, along = 1 - across;
    point[across] = which % 2 ? half[across] : -half[across];
    point[along] = uniform(seed, -0.99, 0.99) * half[along];
}

static void draw_through_sides(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    const line_class *class = self->detail;
    double a[2], b[2];
    point_on_side(self, seed, class->first, a);
    point_on_side(self, seed, class->second, b);
    double t0 = uniform(seed, -2, 0);
    double t1 = uniform(seed, 1, 3);
    if (coin(seed)) {
        swap(&t0, &t1);
    }
    for (int axis = 0; axis < 2; axis++) {
        ends[X0 + axis] = a[axis] + t0 * (b[axis] - a[axis]);
        ends[X1 + axis] = a[axis] + t1 * (b[axis] - a[axis]);
    }
}

static void draw_oblique_miss(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    double offset, reach;
    do {
        draw_survey(self, seed, ends);
        const double dx = ends[X1] - ends[X0], dy = ends[Y1] - ends[Y0];
        offset = fabs(ends[X0] * dy - ends[Y0] * dx);
        reach = self->half_width * fabs(dy) + self->half_height * fabs(dx);
    } while (offset < 1.01 * reach);
}

/* Parallel to the class's first side, from `low` to `high` half-windows from the centre. */
static void draw_parallel(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS],
                          double low, double high) {
    const unsigned across = ((const line_class *)self->detail)->first / 2, along = 1 - across;
    const double distance =
        uniform(seed, low, high) * (across ? self->half_height : self->half_width);
    ends[X0 + across] = ends[X1 + across] = coin(seed) ? distance : -distance;
    ends[X0 + along] = uniform(seed, -720, -1);
    ends[X1 + along] = uniform(seed, 1, 720);
    if (coin(seed)) {
        swap(&ends[X0 + along], &ends[X1 + along]);
    }
}

static void draw_parallel_hit(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    draw_parallel(self, seed, ends, 0, 0.99);
}

static void draw_parallel_miss(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    draw_parallel(self, seed, ends, 1.01, 9.6);
}

static const line_class line_classes[] = {
    {"case-top-left", draw_through_sides, TOP, LEFT},
    {"case-top-right", draw_through_sides, TOP, RIGHT},
    {"case-bottom-left", draw_through_sides, BOTTOM, LEFT},
    {"case-bottom-right", draw_through_sides, BOTTOM, RIGHT},
    {"case-left-right", draw_through_sides, LEFT, RIGHT},
    {"case-top-bottom", draw_through_sides, TOP, BOTTOM},
    {"case-oblique-miss", .draw = draw_oblique_miss},
    {"case-horizontal-hit", draw_parallel_hit, .first = TOP},
    {"case-horizontal-miss", draw_parallel_miss, .first = TOP},
    {"case-vertical-hit", draw_parallel_hit, .first = LEFT},
    {"case-vertical-miss", draw_parallel_miss, .first = LEFT},
};

/* ---- Segments against the pyramid ----
 * With z > 0, dividing by z keeps lines straight and makes the pyramid the square of side 2. So a
 * class is drawn in that plane and then given depths. */

typedef enum outcome { ANY, MISS, ADJACENT_FACES, OPPOSITE_FACES } outcome;

typedef struct pyramid_class {
    const char *name;
    int region[4]; /* of x0, y0, x1, y1: -1 below the square, 0 within it, 1 above */
    outcome wanted;
} pyramid_class;

/* For a segment with both ends outside the square. */
static outcome outcome_of(const double ends[4]) {
    double enter[2], leave[2];
    for (int axis = 0; axis < 2; axis++) {
        const double step = ends[X1 + axis] - ends[X0 + axis];
        const double low = (-1 - ends[axis]) / step, high = (1 - ends[axis]) / step;
        enter[axis] = fmin(low, high);
        leave[axis] = fmax(low, high);
    }
    if (fmax(enter[0], enter[1]) > fmin(leave[0], leave[1])) {
        return MISS;
    }
    return (enter[0] > enter[1]) == (leave[0] < leave[1]) ? OPPOSITE_FACES : ADJACENT_FACES;
}

static void draw_pyramid_class(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    const pyramid_class *class = self->detail;
    do {
        for (int column = X0; column <= Y1; column++) {
            const int region = class->region[column];
            ends[column] = region ? region * uniform(seed, 1.01, 6) : uniform(seed, -0.99, 0.99);
        }
    } while (class->wanted != ANY && outcome_of(ends) != class->wanted);

    /* A class includes its eight rotations and mirror images. */
    if (coin(seed)) {
        swap(&ends[X0], &ends[Y0]);
        swap(&ends[X1], &ends[Y1]);
    }
    ends[Z0] = uniform(seed, 0.5, 2);
    ends[Z1] = uniform(seed, 0.5, 2);
    for (int axis = 0; axis < 2; axis++) {
        const double sign = coin(seed) ? 1 : -1;
        ends[X0 + axis] *= sign * ends[Z0];
        ends[X1 + axis] *= sign * ends[Z1];
    }
}

static const pyramid_class pyramid_classes[] = {
    {"case-inside", {0, 0, 0, 0}, ANY},
    {"case-inside-to-edge", {0, 0, 1, 0}, ANY},
    {"case-inside-to-corner", {0, 0, 1, 1}, ANY},
    {"case-edge-to-inside", {1, 0, 0, 0}, ANY},
    {"case-corner-to-inside", {1, 1, 0, 0}, ANY},
    {"case-reject-same-edge", {1, 0, 1, 0}, ANY},
    {"case-reject-edge-to-corner", {1, 0, 1, 1}, ANY},
    {"case-reject-corner-to-edge", {1, 1, 1, 0}, ANY},
    {"case-reject-same-corner", {1, 1, 1, 1}, ANY},
    {"case-reject-adjacent-corners", {1, 1, -1, 1}, ANY},
    {"case-miss-adjacent-edges", {1, 0, 0, 1}, MISS},
    {"case-miss-edge-to-corner", {1, 0, -1, 1}, MISS},
    {"case-miss-corner-to-edge", {-1, 1, 1, 0}, MISS},
    {"case-miss-opposite-corners", {1, 1, -1, -1}, MISS},
    {"case-cut-adjacent-edges", {1, 0, 0, 1}, ADJACENT_FACES},
    {"case-cut-edge-to-corner", {1, 0, -1, 1}, ADJACENT_FACES},
    {"case-cut-corner-to-edge", {-1, 1, 1, 0}, ADJACENT_FACES},
    {"case-cut-opposite-corners", {1, 1, -1, -1}, ADJACENT_FACES},
    {"case-span-opposite-edges", {1, 0, -1, 0}, OPPOSITE_FACES},
    {"case-span-edge-to-corner", {1, 0, -1, 1}, OPPOSITE_FACES},
    {"case-span-corner-to-edge", {-1, 1, 1, 0}, OPPOSITE_FACES},
    {"case-span-opposite-corners", {1, 1, -1, -1}, OPPOSITE_FACES},
};

void visit_case_classes(workload_visitor *visit, void *context) {
    workload lines = {"infinite", .half_width = 100, .half_height = 75, .infinite = true,
                      .count = CLASS_COUNT};
    for (size_t i = 0; i < COUNT_OF(line_classes); i++) {
        lines.name = line_classes[i].name;
        lines.draw = line_classes[i].draw;
        lines.detail = &line_classes[i];
        visit(&lines, context);
    }
    workload segments = {"pyramid", .shape = SIMDCLIP_PYRAMID, .count = CLASS_COUNT,
                         .draw = draw_pyramid_class};
    for (size_t i = 0; i < COUNT_OF(pyramid_classes); i++) {
        segments.name = pyramid_classes[i].name;
        segments.detail = &pyramid_classes[i];
        visit(&segments, context);
    }
}
