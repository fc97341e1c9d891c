/* Single long lines that cross the usual window's border all the time. */
#include "geodata.h"
#include "workloads.h"

enum { FULL_VERTICES = 4000000 };

typedef void vertex_drawer(uint64_t *seed, double progress, double xy[2]);

static const line_set *draw_once(line_set *line, size_t shrink, vertex_drawer *draw) {
    if (line->xy != NULL) {
        return line;
    }
    const size_t count = FULL_VERTICES / shrink;
    *line = (line_set){allocate(count * 2 * sizeof(double)), allocate(2 * sizeof(int64_t)), 1,
                       .vertex_count = count};
    line->offsets[1] = (int64_t)count;
    uint64_t seed = 1;
    for (size_t i = 0; i < count; i++) {
        draw(&seed, (double)i / (double)(count - 1), line->xy + 2 * i);
    }
    return line;
}

static void draw_signal(uint64_t *seed, double progress, double xy[2]) {
    xy[0] = -110 + 220 * progress;
    xy[1] = 0;
    for (int draw = 0; draw < 3; draw++) {
        xy[1] += uniform(seed, -70, 70);
    }
}

static void draw_scribble(uint64_t *seed, double progress, double xy[2]) {
    (void)progress;
    xy[0] = uniform(seed, -200, 200);
    xy[1] = uniform(seed, -150, 150);
}

const line_set *noisy_signal(size_t shrink) {
    static line_set line;
    return draw_once(&line, shrink, draw_signal);
}

const line_set *scribble(size_t shrink) {
    static line_set line;
    return draw_once(&line, shrink, draw_scribble);
}
