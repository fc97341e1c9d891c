/* The job `portal`: a renderer that looks through doorways clips a few segments to a new convex
 * pentagon each time. Each window is made and freed in the timing. An item is one call. */
#include "peers/portal.h"
#include "rows.h"
#include "workloads/workloads.h"

#include <math.h>
#include <stdlib.h>

/* The input fits the second-level cache, but is too much for a branch predictor to learn. */
enum { ALL_SEGMENTS = 25600, WIDTH = 1920, HEIGHT = 1088, BEYOND = 300 };

typedef struct portal_row {
    size_t segments; /* in each call */
    simdclip_options options;
    portal_clipper *plain; /* NULL for the library */
} portal_row;

static void draw_pentagon(uint64_t *seed, double *xy) {
    const double x = uniform(seed, 400, WIDTH - 400), y = uniform(seed, 400, HEIGHT - 400);
    const double radius = uniform(seed, 200, 400), turn = uniform(seed, 0, 2 * PI);
    for (size_t i = 0; i < PORTAL_CORNERS; i++) {
        const double angle = turn + 2 * PI * ((double)i + uniform(seed, 0, 0.5)) / PORTAL_CORNERS;
        xy[2 * i] = (float)(x + radius * cos(angle));
        xy[2 * i + 1] = (float)(y + radius * sin(angle));
    }
}

static size_t clip_by_library(const double *corners, const float *const *from, size_t count,
                              float *const *to, const simdclip_options *options) {
    const int64_t offsets[] = {0, PORTAL_CORNERS};
    simdclip_polygon *polygon;
    simdclip_result result;
    simdclip_status status = simdclip_polygon_create(
        SIMDCLIP_F32, &(simdclip_rings){corners, PORTAL_CORNERS, offsets, .ring_count = 1},
        &polygon, &result);
    if (status == SIMDCLIP_OK) {
        status = simdclip_clip_segments_f32(
            &(simdclip_window){SIMDCLIP_POLYGON, .polygon = polygon},
            &(simdclip_segments_f32){from[0], from[1], from[2], from[3], .count = count},
            &(simdclip_segment_output_f32){to[0], to[1], to[2], to[3], .capacity = count}, options,
            &result);
    }
    simdclip_polygon_destroy(polygon);
    return status == SIMDCLIP_OK ? result.count : CLIP_FAILED;
}

static void run_portals(bench_state *state, void *argument) {
    const portal_row *row = argument;
    const size_t count = row->segments, calls = ALL_SEGMENTS / count;
    double(*pentagons)[2 * PORTAL_CORNERS] = allocate(calls * sizeof *pentagons);
    float *input = allocate(sizeof *input * 4 * ALL_SEGMENTS),
          *output = allocate(sizeof *output * 4 * count);
    uint64_t seed = 1;
    for (size_t call = 0; call < calls; call++) {
        draw_pentagon(&seed, pentagons[call]);
    }
    for (size_t i = 0; i < (size_t)4 * ALL_SEGMENTS; i++) {
        input[i] = (float)uniform(&seed, -BEYOND, (i / count % 2 ? HEIGHT : WIDTH) + BEYOND);
    }
    float *const to[] = {output, output + count, output + 2 * count, output + 3 * count};
    size_t kept = 0;
    while (bench_next(state)) {
        kept = 0;
        for (size_t call = 0; call < calls; call++) {
            const float *own = input + 4 * count * call;
            const float *const from[] = {own, own + count, own + 2 * count, own + 3 * count};
            const size_t visible =
                row->plain ? row->plain(pentagons[call], from, count, to)
                           : clip_by_library(pentagons[call], from, count, to, &row->options);
            if (visible == CLIP_FAILED) {
                bench_skip(state, "the call failed");
                break;
            }
            kept += visible;
        }
    }
    bench_report(state, calls, kept);
    free(pentagons);
    free(input);
    free(output);
}

static portal_clipper *plain_for_this_cpu(void) {
#ifdef __x86_64__
    if (default_isa() == SIMDCLIP_ISA_AVX512) {
        return plain_portal_64;
    }
    if (default_isa() == SIMDCLIP_ISA_AVX2) {
        return plain_portal_32;
    }
#endif
    return plain_portal_16;
}

static void add_rows(const char *workload, size_t segments) {
    portal_row row = {segments, .plain = plain_for_this_cpu()};
    register_row((row_name){"portal", workload, SIMDCLIP_F32, "plain", ""}, run_portals, &row,
                 sizeof row);
    row.plain = NULL;
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        register_row((row_name){"portal", workload, SIMDCLIP_F32, contender, ""}, run_portals, &row,
                     sizeof row);
    }
}

void register_portal_rows(size_t shrink) {
    (void)shrink;
    add_rows("segments-32", 32);
    add_rows("segments-200", 200);
}
