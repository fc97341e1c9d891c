#include "workloads.h"

#include <math.h>

enum { FULL_COUNT = 10000000, FEWER_COUNT = 2000000, SPIKES_COUNT = 200000 };

/* The top 53 bits of Knuth's 64-bit linear congruential generator. */
double uniform(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ((double)(int64_t)(*seed >> 11) * 0x1p-53);
}

void draw_survey(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    (void)self;
    for (int column = X0; column <= X1; column += 2) {
        ends[column] = uniform(seed, -960, 960);
        ends[column + 1] = uniform(seed, -720, 720);
    }
}

static void draw_on_screen(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    for (int column = X0; column <= Y1; column++) {
        ends[column] = uniform(seed, -2, 2) * (column % 2 ? self->half_height : self->half_width);
    }
}

const workload screen_workload = {"rect", "screen",        .half_width = 100,
                                  75,     .count = 100000, draw_on_screen};

static void draw_crossing(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    (void)self;
    const double x = uniform(seed, -90, 90);
    const double y = uniform(seed, -70, 70);
    const double angle = uniform(seed, -PI, PI);
    const double dx = 400 * cos(angle), dy = 400 * sin(angle);
    ends[X0] = x - dx;
    ends[Y0] = y - dy;
    ends[X1] = x + dx;
    ends[Y1] = y + dy;
}

static void draw_short(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    (void)self;
    ends[X0] = uniform(seed, -150, 150);
    ends[Y0] = uniform(seed, -110, 110);
    ends[X1] = ends[X0] + uniform(seed, -10, 10);
    ends[Y1] = ends[Y0] + uniform(seed, -10, 10);
}

/* Short enough to cross few of a star's spikes, while they meet the boxes of a great many. */
static void draw_among_spikes(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    (void)self;
    for (int axis = 0; axis < 2; axis++) {
        ends[X0 + axis] = uniform(seed, -1000, 1000);
        ends[X1 + axis] = ends[X0 + axis] + uniform(seed, -1, 1);
    }
}

static void draw_lattice(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    (void)self;
    for (int column = X0; column <= Y1; column++) {
        ends[column] = (int)uniform(seed, 0, 17) - 8;
    }
}

static void draw_volume(const workload *self, uint64_t *seed, double ends[MAX_COLUMNS]) {
    const int depth = self->shape == SIMDCLIP_FRUSTUM_GL ? W0 : Z0;
    for (int column = X0; column < depth + 2; column++) {
        ends[column] = uniform(seed, column < depth ? -2 : -0.25, 2);
    }
}

void visit_full_workloads(workload_visitor *visit, void *context) {
    static const workload table[] = {
        {"rect", "survey", SIMDCLIP_RECT, false, 100, 75, .draw = draw_survey},
        {"rect", "crossing", SIMDCLIP_RECT, false, 100, 75, .draw = draw_crossing},
        {"rect", "short", SIMDCLIP_RECT, false, 100, 75, .draw = draw_short},
        {"rect", "lattice", SIMDCLIP_RECT, false, 4, 4, .draw = draw_lattice},
        {"infinite", "survey", SIMDCLIP_RECT, true, 100, 75, .draw = draw_survey},
        {"convex", "ngon-5", SIMDCLIP_POLYGON, .edges = 5, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-6", SIMDCLIP_POLYGON, .edges = 6, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-7", SIMDCLIP_POLYGON, .edges = 7, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-8", SIMDCLIP_POLYGON, .edges = 8, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-9", SIMDCLIP_POLYGON, .edges = 9, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-10", SIMDCLIP_POLYGON, .edges = 10, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-64", SIMDCLIP_POLYGON, .edges = 64, {150, 150}, .draw = draw_survey},
        {"convex", "ngon-1024", SIMDCLIP_POLYGON, .edges = 1024, {150, 150}, .draw = draw_survey},
        {"pyramid", "volume", SIMDCLIP_PYRAMID, .draw = draw_volume},
        {"frustum", "volume", SIMDCLIP_FRUSTUM_GL, .draw = draw_volume},
        {"box", "volume", SIMDCLIP_BOX, false, 1, 1, .draw = draw_volume},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        workload source = table[i];
        source.count = FULL_COUNT;
        visit(&source, context);
    }
}

void visit_piece_workloads(workload_visitor *visit, void *context) {
    static const workload table[] = {
        {"rect", "survey", SIMDCLIP_RECT, false, 100, 75, .count = FULL_COUNT, draw_survey},
        {"polygon",
         "star-survey",
         SIMDCLIP_POLYGON,
         .edges = 10,
         {130, 55},
         FULL_COUNT,
         draw_survey},
        {"tile", "bins-survey", SIMDCLIP_GRID, false, 100, 75, 25, .count = FULL_COUNT,
         draw_survey},
        {"polygon",
         "decagon-survey",
         SIMDCLIP_POLYGON,
         .edges = 10,
         {100, 100},
         FEWER_COUNT,
         draw_survey},
        {"tile", "buffered-survey", SIMDCLIP_GRID, false, 100, 75, 25, .count = FEWER_COUNT,
         draw_survey, .buffer = 25.0 / 16},
        {"rect", "short", SIMDCLIP_RECT, false, 100, 75, .count = FULL_COUNT, draw_short},
        {"polygon", "star-short", SIMDCLIP_POLYGON, .edges = 10, {130, 55}, FULL_COUNT, draw_short},
        {"tile", "bins-short", SIMDCLIP_GRID, false, 100, 75, 25, .count = FULL_COUNT, draw_short},
        {"polygon",
         "decagon-short",
         SIMDCLIP_POLYGON,
         .edges = 10,
         {100, 100},
         FEWER_COUNT,
         draw_short},
        {"tile", "buffered-short", SIMDCLIP_GRID, false, 100, 75, 25, .count = FEWER_COUNT,
         draw_short, .buffer = 25.0 / 16},
        {"polygon",
         "spikes-1000",
         SIMDCLIP_POLYGON,
         .edges = 1000,
         {1000, 10},
         SPIKES_COUNT,
         draw_among_spikes},
        {"polygon",
         "spikes-10000",
         SIMDCLIP_POLYGON,
         .edges = 10000,
         {1000, 10},
         SPIKES_COUNT,
         draw_among_spikes},
        {"polygon",
         "spikes-100000",
         SIMDCLIP_POLYGON,
         .edges = 100000,
         {1000, 10},
         SPIKES_COUNT,
         draw_among_spikes},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        visit(&table[i], context);
    }
}
