/* The job `prepare`: simdclip_polygon_create on rings whose edges are long and thin, the worst
 * case for an index of boxes or cells. Its items are vertices. */
#include "harness/support.h"
#include "rows.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

typedef void vertex_placer(size_t index, size_t count, double xy[2]);

/* Teeth of height 1000, slanted so that the box of each edge covers half of the others. */
static void place_comb(size_t index, size_t count, double xy[2]) {
    if (index + 2 >= count) {
        xy[0] = index + 2 == count ? 1000 : 0;
        xy[1] = -10;
        return;
    }
    const bool tip = index % 4 == 1 || index % 4 == 2;
    const size_t upright = index / 2;
    xy[0] = 2000 * (double)upright / (double)count + (tip ? 500 : 0);
    xy[1] = tip ? 1000 : 0;
}

static void place_star(size_t index, size_t count, double xy[2]) {
    const double angle = 2 * PI * (double)index / (double)count, radius = index % 2 ? 10 : 1000;
    xy[0] = radius * cos(angle);
    xy[1] = radius * sin(angle);
}

typedef struct preparation_row {
    vertex_placer *place;
    size_t count;
} preparation_row;

/* A figure of Linux's account of this process, or NaN. */
static double status_bytes(const char *format) {
    FILE *status = fopen("/proc/self/status", "r");
    double kibibytes = NAN;
    if (status != NULL) {
        char line[256];
        while (fgets(line, sizeof line, status) && sscanf(line, format, &kibibytes) != 1) {
        }
        fclose(status);
    }
    return kibibytes * 1024;
}

/* Gives freed memory back and restarts the high-water mark. Returns the resident bytes, or NaN. */
static double restart_peak(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (control == NULL) {
        return NAN;
    }
    fputs("5", control);
    return fclose(control) == 0 ? status_bytes("VmRSS: %lf") : NAN;
}

static void report_memory(bench_state *state, const simdclip_rings *rings) {
    simdclip_polygon *polygon = NULL;
    const double before = restart_peak(), vertices = (double)rings->vertex_count;
    if (!isnan(before) &&
        simdclip_polygon_create(SIMDCLIP_F64, rings, &polygon, NULL) == SIMDCLIP_OK) {
        const double peak = status_bytes("VmHWM: %lf");
        bench_counter(state, "peak_bytes_per_vertex", (peak - before) / vertices);
        bench_counter(state, "bytes_per_vertex", (restart_peak() - before) / vertices);
    }
    simdclip_polygon_destroy(polygon);
}

static void run_preparation(bench_state *state, void *argument) {
    const preparation_row *row = argument;
    double *xy = allocate(row->count * 2 * sizeof *xy);
    for (size_t i = 0; i < row->count; i++) {
        row->place(i, row->count, xy + 2 * i);
    }
    const int64_t offsets[] = {0, (int64_t)row->count};
    const simdclip_rings rings = {xy, row->count, offsets, .ring_count = 1};
    while (bench_next(state)) {
        simdclip_polygon *polygon = NULL;
        simdclip_result result;
        if (simdclip_polygon_create(SIMDCLIP_F64, &rings, &polygon, &result) != SIMDCLIP_OK) {
            bench_skip(state, result.message);
        }
        simdclip_polygon_destroy(polygon);
    }
    bench_report(state, row->count, row->count);
    report_memory(state, &rings);
    free(xy);
}

static void add_shape(const char *shape, vertex_placer *place, size_t shrink) {
    const preparation_row full = {place, 1000000 / shrink}, tenth = {place, 100000};
    row_name name = {"prepare", shape, SIMDCLIP_F64, "exact", ""};
    register_row(name, run_preparation, &full, sizeof full);
    name.variant = "n=100000";
    register_row(name, run_preparation, &tenth, sizeof tenth);
}

void register_preparation_rows(size_t shrink) {
    add_shape("comb", place_comb, shrink);
    add_shape("star", place_star, shrink);
}
