/* The job on filled polygons: area. Of land and ocean, every contender gets only the polygons that
 * need a cut. Also the rows of zones, prepared and prepare that take areas. */
#include "harness/limit.h"
#include "peers/peers.h"
#include "rows.h"
#include "workloads/districts.h"

#include <stdlib.h>

typedef struct area_job {
    const char *workload;
    const area_set *(*areas)(size_t shrink);
    simdclip_shape shape;
} area_job;

static const area_job jobs[] = {
    {"land-rect", earth_land, SIMDCLIP_RECT},
    {"land-grid", earth_land, SIMDCLIP_GRID},
    {"ocean-rect", earth_ocean, SIMDCLIP_RECT},
    {"ocean-grid", earth_ocean, SIMDCLIP_GRID},
    {"ocean-landmass", earth_ocean, SIMDCLIP_POLYGON},
    {"footprints-rect", footprints, SIMDCLIP_RECT},
    {"footprints-grid", footprints, SIMDCLIP_GRID},
    {"footprints-landmass", footprints, SIMDCLIP_POLYGON},
};

static const simdclip_window rectangle = {SIMDCLIP_RECT, -71.3, -33.7, 121.9, .ymax = 48.1};

typedef struct area_row {
    const area_job *job;
    size_t shrink;
    simdclip_options options;
    bool overlay;
    const zone_set *(*zones)(void);
    simdclip_layer *layer; /* if not NULL, it is clipped in place of the areas */
    area_set areas;
    simdclip_result sizes;
    limit_method limit;
} area_row;

static simdclip_areas_f64 input_of(const area_row *row) {
    const line_set *rings = &row->areas.rings;
    return (simdclip_areas_f64){
        rings->xy,         rings->vertex_count,           2, rings->offsets, rings->count,
        row->areas.shells, .part_count = row->areas.count};
}

static simdclip_status prepare_and_clip(const area_row *row, const simdclip_area_output_f64 *output,
                                        simdclip_result *result) {
    const simdclip_areas_f64 input = input_of(row);
    simdclip_zones *zones = NULL;
    simdclip_window window = rectangle;
    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    simdclip_status status = SIMDCLIP_OK;
    window.shape = row->job->shape;
    if (window.shape == SIMDCLIP_POLYGON) {
        const line_set *mask = landmass();
        status =
            simdclip_polygon_create(SIMDCLIP_F64,
                                    &(simdclip_rings){mask->xy, mask->vertex_count, mask->offsets,
                                                      .ring_count = mask->count},
                                    &polygon, result);
    } else if (window.shape == SIMDCLIP_GRID) {
        status = simdclip_grid_create(SIMDCLIP_F64, &globe_axes[0], &globe_axes[1], &grid, result);
    } else if (row->zones) {
        const zone_set *set = row->zones();
        status = simdclip_zones_create(SIMDCLIP_F64, &set->rings, set->offsets, set->count,
                                       &row->options, &zones, result);
    }
    window.zones = zones;
    window.polygon = polygon;
    window.grid = grid;
    status = status ? status
             : row->layer
                 ? simdclip_clip_layer_areas_f64(&window, row->layer, output, &row->options, result)
                 : simdclip_clip_areas_f64(&window, &input, output, &row->options, result);
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    simdclip_zones_destroy(zones);
    return status;
}

/* Just the room for the answer. Its offsets and labels lie in one block, from `ring_offsets`. */
static simdclip_area_output_f64 room_for(const simdclip_result *sizes) {
    const size_t coordinate_bytes = column_pitch(sizes->vertex_count * 2 * sizeof(double));
    const size_t words = sizes->ring_count + sizes->part_count + 3 * sizes->count + 3;
    char *memory = scratch(coordinate_bytes + words * sizeof(int64_t) + sizes->count);
    int64_t *rings = (int64_t *)(memory + coordinate_bytes), *parts = rings + sizes->ring_count + 1;
    int64_t *pieces = parts + sizes->part_count + 1, *labels = pieces + sizes->count + 1;
    return (simdclip_area_output_f64){(double *)memory,
                                      sizes->vertex_count,
                                      rings,
                                      sizes->ring_count,
                                      parts,
                                      sizes->part_count,
                                      pieces,
                                      sizes->count,
                                      (size_t *)labels,
                                      .cell = (uint64_t *)(labels + sizes->count)};
}

static bool measure(area_row *row) {
    const simdclip_status status =
        prepare_and_clip(row, &(simdclip_area_output_f64){0}, &row->sizes);
    return status == SIMDCLIP_OK || status == SIMDCLIP_OUTPUT_TOO_SMALL;
}

static bool keep_those_cut(area_row *row) {
    simdclip_area_output_f64 output = room_for(&row->sizes);
    output.flags = (uint8_t *)(output.cell + output.capacity);
    if (prepare_and_clip(row, &output, &row->sizes) != SIMDCLIP_OK) {
        return false;
    }
    const area_set all = row->areas;
    row->areas = empty_area_set(all.rings.count, all.rings.vertex_count);
    for (size_t i = 0, last = SIZE_MAX; i < output.capacity; i++) {
        if (output.flags[i] && output.source[i] != last) {
            last = output.source[i];
            add_polygon(&row->areas, &all, last);
        }
    }
    return measure(row);
}

/* False if the row has been skipped. */
static bool begin_row(bench_state *state, area_row *row) {
    if (row->areas.shells != NULL) {
        return true;
    }
    row->areas = *row->job->areas(row->shrink);
    const char *fault = row->areas.rings.missing;
    fault = fault || row->job->shape != SIMDCLIP_POLYGON ? fault : landmass()->missing;
    fault = fault || !row->zones ? fault : row->zones()->missing;
    if (!fault &&
        !(measure(row) && (row->job->areas == footprints || row->zones || keep_those_cut(row)))) {
        fault = row->sizes.message;
    }
    if (fault) {
        bench_skip(state, fault);
        row->areas.shells = NULL;
    }
    return !fault;
}

static void run_library(bench_state *state, void *argument) {
    area_row *row = argument;
    if (!begin_row(state, row)) {
        return;
    }
    const simdclip_area_output_f64 output = room_for(&row->sizes);
    simdclip_result result = row->sizes;
    while (bench_next(state)) {
        if (prepare_and_clip(row, &output, &result) != SIMDCLIP_OK) {
            bench_skip(state, result.message);
        }
    }
    bench_report(state, segment_count(&row->areas.rings), result.count);
    bench_counter(state, "vertices", (double)result.vertex_count);
}

/* Makes the layer; and either times that, or else clips it. */
static void time_layer(bench_state *state, area_row *row, bool clips) {
    if (!begin_row(state, row)) {
        return;
    }
    const simdclip_areas_f64 input = input_of(row);
    simdclip_result result;
    do {
        simdclip_layer_destroy(row->layer);
        if (simdclip_layer_from_areas_f64(&input, &row->options, &row->layer, &result)) {
            bench_skip(state, result.message);
        }
    } while (!clips && bench_next(state));
    if (clips) {
        run_library(state, row);
    } else {
        bench_report(state, segment_count(&row->areas.rings), row->areas.count);
        bench_counter(state, "bytes", (double)simdclip_layer_bytes(row->layer));
    }
    simdclip_layer_destroy(row->layer);
    row->layer = NULL;
}

static void run_prepared(bench_state *state, void *row) { time_layer(state, row, true); }
static void run_preparation(bench_state *state, void *row) { time_layer(state, row, false); }

static void move_areas(limit_method *method, const void *work) {
    const area_row *row = work;
    const line_set *rings = &row->areas.rings;
    const simdclip_area_output_f64 output = room_for(&row->sizes);
    const size_t word = sizeof(int64_t), vertex = 2 * sizeof(double);
    const size_t words = output.ring_capacity + output.part_capacity + 2 * output.capacity;
    limit_move(method, &(traffic){1,
                                  {(const char *)rings->xy},
                                  {(char *)output.coordinates},
                                  rings->vertex_count * vertex,
                                  output.vertex_capacity * vertex});
    limit_move(method, &(traffic){1,
                                  {(const char *)rings->offsets},
                                  {(char *)output.ring_offsets},
                                  rings->count * word,
                                  words * word});
    limit_move(method, &(traffic){1,
                                  {(const char *)row->areas.shells},
                                  {(char *)output.ring_offsets},
                                  row->areas.count * word,
                                  0});
}

static void run_limit(bench_state *state, void *argument) {
    area_row *row = argument;
    if (begin_row(state, row)) {
        time_limit(state, &row->limit, move_areas, row, segment_count(&row->areas.rings));
    }
}

#ifdef HAVE_GEOS
static void run_geos(bench_state *state, void *argument) {
    area_row *row = argument;
    if (begin_row(state, row)) {
        const simdclip_shape shape = row->job->shape;
        geos_clip_areas(state, &row->areas,
                        &(geos_area_window){rectangle, shape == SIMDCLIP_GRID ? globe_axes : NULL,
                                            shape == SIMDCLIP_POLYGON ? landmass() : NULL,
                                            row->overlay});
    }
}
#endif

static void add_row(area_row row, const char *contender, const char *variant, bench_function *run) {
    register_row((row_name){"area", row.job->workload, SIMDCLIP_F64, contender, variant}, run, &row,
                 sizeof row);
}

static void add_contenders(area_row row) {
    if (row.job->areas == footprints) {
        add_row(row, "limit", "", run_limit);
    }
#ifdef HAVE_GEOS
    if (row.job->areas != footprints && row.job->shape != SIMDCLIP_POLYGON) {
        add_row(row, "geos", "", run_geos);
    }
    if (row.job->areas != footprints && row.job->shape != SIMDCLIP_GRID) {
        row.overlay = true;
        add_row(row, "geos-intersection", "", run_geos);
    }
#endif
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        add_row(row, contender, "", run_library);
        area_row other = row;
        if (row.job->shape != SIMDCLIP_GRID) {
            other.options.keep = SIMDCLIP_KEEP_OUTSIDE;
            add_row(other, contender, "outside", run_library);
        }
        other = row;
        other.options.threads = 2;
        add_row(other, contender, "threads=2", run_library);
    }
}

static void add_exact_rows(const char *job, area_row row, bench_function *run) {
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        register_row((row_name){job, row.job->workload, SIMDCLIP_F64, contender, ""}, run, &row,
                     sizeof row);
    }
}

static void add_rows_of_many_windows(size_t shrink) {
    static const area_job split[] = {{"footprints", footprints, SIMDCLIP_ZONES},
                                     {"ocean-100", earth_ocean, SIMDCLIP_ZONES},
                                     {"ocean-1000", earth_ocean, SIMDCLIP_ZONES}};
    add_exact_rows("zones", (area_row){&split[0], shrink, .zones = countries}, run_library);
    add_exact_rows("zones", (area_row){&split[1], shrink, .zones = hundred_cells}, run_library);
    add_exact_rows("zones", (area_row){&split[2], shrink, .zones = thousand_cells}, run_library);
    static const area_job layer = {"footprints", footprints, SIMDCLIP_RECT};
    add_exact_rows("prepared", (area_row){&layer, shrink, .options.whole_by_index = true},
                   run_prepared);
    add_exact_rows("prepare", (area_row){&layer, .shrink = shrink}, run_preparation);
}

void register_area_rows(size_t shrink) {
    add_rows_of_many_windows(shrink);
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        add_contenders((area_row){&jobs[i], .shrink = shrink});
    }
}
