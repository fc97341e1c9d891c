/* The job `prepare`: simdclip_polygon_create on rings whose edges are long and thin, the worst
 * case for an index of boxes or cells, with vertices as items; simdclip_grid_create; and
 * simdclip_zones_create on a grid of hexagons, with zones as items. */
#include "harness/memory.h"
#include "harness/support.h"
#include "rows.h"

#include <math.h>
#include <stdlib.h>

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

static void report_memory(bench_state *state, const simdclip_rings *rings) {
    simdclip_polygon *polygon = NULL;
    const double before = restart_peak(), vertices = (double)rings->vertex_count;
    if (!isnan(before) &&
        simdclip_polygon_create(SIMDCLIP_F64, rings, &polygon, NULL) == SIMDCLIP_OK) {
        const double peak = peak_bytes();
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

typedef struct grid_row {
    simdclip_type type;
    simdclip_axis axis;
} grid_row;

static void run_grid(bench_state *state, void *argument) {
    const grid_row *row = argument;
    const double before = restart_peak();
    while (bench_next(state)) {
        simdclip_grid *grid = NULL;
        simdclip_result result;
        if (simdclip_grid_create(row->type, &row->axis, &row->axis, &grid, &result) !=
            SIMDCLIP_OK) {
            bench_skip(state, result.message);
        }
        simdclip_grid_destroy(grid);
    }
    bench_report(state, 1, 1);
    if (!isnan(before)) {
        bench_counter(state, "peak_megabytes", (peak_bytes() - before) / 1e6);
    }
}

/* The tiles of a web map, whose width is that of the Earth's equator in metres. */
static void add_tiles(const char *workload, simdclip_type type, unsigned zoom) {
    const double width = 2 * PI * 6378137;
    const size_t cells = (size_t)1 << zoom;
    const grid_row row = {type, {cells, -width / 2, .size = width / (double)cells}};
    register_row((row_name){"prepare", workload, type, "exact", ""}, run_grid, &row, sizeof row);
}

static void run_hexagons(bench_state *state, void *argument) {
    enum { COLUMNS = 600, VERTICES = 7 };
    const size_t count = *(const size_t *)argument;
    double *xy = allocate(count * VERTICES * 2 * sizeof *xy);
    int64_t *ring_offsets = allocate(2 * (count + 1) * sizeof *ring_offsets);
    int64_t *part_offsets = ring_offsets + count + 1;
    for (size_t i = 0; i <= count; i++) {
        ring_offsets[i] = (int64_t)(i * VERTICES);
        part_offsets[i] = (int64_t)i;
    }
    for (size_t i = 0; i < count * VERTICES; i++) {
        const size_t column = i / VERTICES % COLUMNS, row = i / VERTICES / COLUMNS;
        const double angle = PI / 3 * (double)(i % VERTICES % 6);
        xy[2 * i] = 1.5 * (double)column + cos(angle);
        xy[2 * i + 1] = sqrt(3) * ((double)row + (double)(column % 2) / 2) + sin(angle);
    }
    const simdclip_rings rings = {xy, count * VERTICES, ring_offsets, count, part_offsets, count};
    simdclip_zones *zones = NULL;
    simdclip_result result;
    while (bench_next(state)) {
        if (simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, &result)) {
            bench_skip(state, result.message);
        }
        simdclip_zones_destroy(zones);
    }
    bench_report(state, count, count);
    const double before = restart_peak();
    if (simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, NULL) == SIMDCLIP_OK &&
        !isnan(before)) {
        bench_counter(state, "peak_bytes_per_zone", (peak_bytes() - before) / (double)count);
        bench_counter(state, "bytes_per_zone", (restart_peak() - before) / (double)count);
    }
    simdclip_zones_destroy(zones);
    free(ring_offsets);
    free(xy);
}

void register_preparation_rows(size_t shrink) {
    const size_t hexagons = 300000 / shrink;
    register_row((row_name){"prepare", "hexagons", SIMDCLIP_F64, "exact", ""}, run_hexagons,
                 &hexagons, sizeof hexagons);
    add_tiles("zoom-4", SIMDCLIP_F64, 4);
    add_tiles("zoom-24", SIMDCLIP_F64, 24);
    add_tiles("zoom-4", SIMDCLIP_F32, 4);
    add_tiles("zoom-22", SIMDCLIP_F32, 22);
    add_shape("comb", place_comb, shrink);
    add_shape("star", place_star, shrink);
}
