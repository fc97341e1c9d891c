/* Draws the small filled shapes that drawing.h describes. Every run draws the same ones. */
#include "drawing.h"

#include "workloads.h"

#include <math.h>

/* Each gives a shape's vertices about the origin, before it is turned and moved. */
typedef void outliner(uint64_t *seed, double (*xy)[2]);

/* One vertex in each third of a circle of radius 10. */
static void outline_triangle(uint64_t *seed, double (*xy)[2]) {
    for (size_t i = 0; i < 3; i++) {
        const double angle = 2 * PI / 3 * ((double)i + uniform(seed, 0, 1));
        xy[i][0] = 10 * cos(angle);
        xy[i][1] = 10 * sin(angle);
    }
}

static void outline_stroke(uint64_t *seed, double (*xy)[2]) {
    const double half_length = uniform(seed, 10, 60) / 2;
    for (size_t i = 0; i < 4; i++) {
        xy[i][0] = i == 1 || i == 2 ? half_length : -half_length;
        xy[i][1] = i < 2 ? -3 : 3;
    }
}

/* A circle with five waves, which reach three tenths of its radius to either side. */
static void outline_fill(uint64_t *seed, double (*xy)[2]) {
    const double radius = uniform(seed, 10, 60);
    for (size_t i = 0; i < MOST_DRAWN_VERTICES; i++) {
        const double angle = 2 * PI * (double)i / MOST_DRAWN_VERTICES;
        const double reach = radius * (1 + 0.3 * sin(5 * angle));
        xy[i][0] = reach * cos(angle);
        xy[i][1] = reach * sin(angle);
    }
}

drawing make_drawing(drawn_kind kind, size_t shrink) {
    static const struct {
        size_t count, length;
        outliner *outline;
    } kinds[] = {[DRAWN_TRIANGLES] = {200000, 3, outline_triangle},
                 [DRAWN_STROKES] = {100000, 4, outline_stroke},
                 [DRAWN_FILLS] = {10000, MOST_DRAWN_VERTICES, outline_fill}};
    drawing made = {NULL, (kinds[kind].count + shrink - 1) / shrink, kinds[kind].length};
    float *next = made.xy = allocate(made.count * made.length * 2 * sizeof(float));
    uint64_t seed = 1;
    for (size_t shape = 0; shape < made.count; shape++) {
        const double x = uniform(&seed, -300, SCREEN_WIDTH + 300);
        const double y = uniform(&seed, -300, SCREEN_HEIGHT + 300);
        const double turn = uniform(&seed, -PI, PI), cosine = cos(turn), sine = sin(turn);
        double xy[MOST_DRAWN_VERTICES][2];
        kinds[kind].outline(&seed, xy);
        for (size_t i = 0; i < made.length; i++) {
            *next++ = (float)(x + xy[i][0] * cosine - xy[i][1] * sine);
            *next++ = (float)(y + xy[i][0] * sine + xy[i][1] * cosine);
        }
    }
    return made;
}
