/* The jobs on the coastline: polyline, tile and polygon. */
#include "harness/limit.h"
#include "peers/peers.h"
#include "rows.h"
#include "workloads/geodata.h"

#include <stdlib.h>

typedef struct coastline_job {
    const char *job, *workload;
    simdclip_window window;
} coastline_job;

static const coastline_job jobs[] = {
    {"polyline", "europe", {.xmin = -10.3, .ymin = 35.2, .xmax = 30.7, .ymax = 70.9}},
    {"polyline", "world", {.xmin = -170.3, .ymin = -60.2, .xmax = 170.7, .ymax = 80.1}},
    {"tile", "grid-1024", {.shape = SIMDCLIP_GRID}},
    {"polygon", "landmass", {.shape = SIMDCLIP_POLYGON}},
};

static const simdclip_axis globe[2] = {{.cell_count = 1024, .origin = -180, .size = 360.0 / 1024},
                                       {.cell_count = 512, .origin = -90, .size = 180.0 / 512}};

typedef struct coastline_row {
    const coastline_job *job;
    simdclip_type type;
    size_t shrink;
    simdclip_options options;
    limit_method limit;
} coastline_row;

/* The input, and buffers of just the size of the answer. */
typedef struct coastline_call {
    const coastline_row *row;
    const line_set *lines;
    const void *coordinates;
    void *out;
    size_t vertex_capacity, capacity;
    int64_t *offsets; /* followed, in one block, by the next two */
    size_t *source;
    uint64_t *cell;
    size_t piece_bytes;
    simdclip_result result;
} coastline_call;

/* NULL if the row has been skipped. */
static const line_set *lines_for(bench_state *state, const coastline_row *row) {
    const bool needs_land = row->job->window.shape == SIMDCLIP_POLYGON;
    const char *missing = needs_land ? landmass()->missing : NULL;
    missing = missing ? missing : coastline(row->shrink)->missing;
    if (missing != NULL) {
        bench_skip(state, missing);
        return NULL;
    }
    return coastline(row->shrink);
}

static const float *coastline_in_f32(const line_set *lines) {
    static float *narrowed;
    if (narrowed == NULL) {
        narrowed = allocate(lines->vertex_count * 2 * sizeof *narrowed);
        for (size_t i = 0; i < 2 * lines->vertex_count; i++) {
            narrowed[i] = (float)lines->xy[i];
        }
    }
    return narrowed;
}

static simdclip_status clip_lines(coastline_call *c, const simdclip_window *window) {
    const line_set *in = c->lines;
    if (c->row->type == SIMDCLIP_F32) {
        return simdclip_clip_polylines_f32(
            window,
            &(simdclip_polylines_f32){c->coordinates, in->vertex_count, 2, in->offsets, in->count},
            &(simdclip_polyline_output_f32){c->out, c->vertex_capacity, c->offsets, c->capacity,
                                            c->source, NULL, c->cell},
            &c->row->options, &c->result);
    }
    const simdclip_polylines_f64 input = {c->coordinates, in->vertex_count, 2, in->offsets,
                                          in->count};
    const simdclip_polyline_output_f64 output = {
        c->out, c->vertex_capacity, c->offsets, c->capacity, c->source, NULL, c->cell};
    return simdclip_clip_polylines_f64(window, &input, &output, &c->row->options, &c->result);
}

static simdclip_status prepare_and_clip(coastline_call *call) {
    const simdclip_type type = call->row->type;
    simdclip_window window = call->row->job->window;
    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    simdclip_status status = SIMDCLIP_OK;
    if (window.shape == SIMDCLIP_POLYGON) {
        const line_set *land = landmass();
        const simdclip_rings rings = {land->xy, land->vertex_count, land->offsets,
                                      .ring_count = land->count};
        status = simdclip_polygon_create(type, &rings, &polygon, &call->result);
    } else if (window.shape == SIMDCLIP_GRID) {
        status = simdclip_grid_create(type, &globe[0], &globe[1], &grid, &call->result);
    }
    window.polygon = polygon;
    window.grid = grid;
    if (status == SIMDCLIP_OK) {
        status = clip_lines(call, &window);
    }
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    return status;
}

/* Measures the answer and makes room for it. False if the row has been skipped. */
static bool begin_row(bench_state *state, const coastline_row *row, coastline_call *call) {
    const line_set *lines = lines_for(state, row);
    if (lines == NULL) {
        return false;
    }
    *call = (coastline_call){row, lines, .coordinates = lines->xy};
    if (row->type == SIMDCLIP_F32) {
        call->coordinates = coastline_in_f32(lines);
    }
    const simdclip_status status = prepare_and_clip(call);
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUTPUT_TOO_SMALL) {
        bench_skip(state, call->result.message);
        return false;
    }
    const bool tiled = row->job->window.shape == SIMDCLIP_GRID;
    const size_t pieces = call->capacity = call->result.count;
    call->vertex_capacity = call->result.vertex_count;
    call->out = allocate(call->vertex_capacity * 2 * type_size(row->type) + CACHE_LINE);
    call->piece_bytes = (pieces * (tiled ? 3 : 2) + 1) * sizeof(int64_t);
    call->offsets = allocate(call->piece_bytes + (size_t)4 * CACHE_LINE);
    call->source = (size_t *)(call->offsets + pieces + 1);
    call->cell = tiled ? (uint64_t *)(call->offsets + 2 * pieces + 1) : NULL;
    return true;
}

static void end_row(bench_state *state, coastline_call *call) {
    bench_report(state, call->lines->vertex_count - call->lines->count, call->capacity);
    bench_counter(state, "vertices", (double)call->vertex_capacity);
    free(call->out);
    free(call->offsets);
}

static void run_library(bench_state *state, void *row) {
    coastline_call call;
    if (!begin_row(state, row, &call)) {
        return;
    }
    while (bench_next(state)) {
        if (prepare_and_clip(&call) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
        }
    }
    end_row(state, &call);
}

static void move_lines(const limit_method *method, const void *argument) {
    const coastline_call *call = argument;
    const size_t vertex_size = 2 * type_size(call->row->type);
    const traffic vertices = {1,
                              {call->coordinates},
                              {call->out},
                              call->lines->vertex_count * vertex_size,
                              call->vertex_capacity * vertex_size};
    const traffic pieces = {1,
                            {(const char *)call->lines->offsets},
                            {(char *)call->offsets},
                            (call->lines->count + 1) * sizeof(int64_t),
                            call->piece_bytes};
    method->kernel(&vertices, method->plan);
    method->kernel(&pieces, method->plan);
}

static void run_limit(bench_state *state, void *argument) {
    coastline_row *row = argument;
    coastline_call call;
    if (begin_row(state, row, &call)) {
        time_limit(state, &row->limit, move_lines, &call);
        end_row(state, &call);
    }
}

#ifdef HAVE_GEOS
static void run_geos(bench_state *state, void *argument) {
    const coastline_row *row = argument;
    const line_set *lines = lines_for(state, row);
    if (lines == NULL) {
        return;
    }
    switch (row->job->window.shape) {
    case SIMDCLIP_GRID:
        geos_tile_lines(state, lines, globe);
        break;
    case SIMDCLIP_POLYGON:
        geos_clip_lines_to_polygon(state, lines, landmass());
        break;
    default:
        geos_clip_lines_to_rect(state, lines, &row->job->window);
    }
}
#endif

static void add_row(const coastline_row *row, const char *contender, bench_function *run) {
    const char *variant = row->options.threads ? "threads=2" : "";
    register_row((row_name){row->job->job, row->job->workload, row->type, contender, variant}, run,
                 row, sizeof *row);
}

static void add_contenders(coastline_row row) {
    add_row(&row, "limit", run_limit);
#ifdef HAVE_GEOS
    if (row.type == SIMDCLIP_F64) {
        add_row(&row, "geos", run_geos);
    }
#endif
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        for (row.options.threads = 0; row.options.threads <= 2; row.options.threads += 2) {
            add_row(&row, contender, run_library);
        }
    }
}

void register_coastline_rows(size_t shrink) {
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        add_contenders((coastline_row){&jobs[i], SIMDCLIP_F64, .shrink = shrink});
        add_contenders((coastline_row){&jobs[i], SIMDCLIP_F32, .shrink = shrink});
    }
}
