/* The jobs on polylines: polyline, and on the coastline also tile and polygon. */
#include "harness/polyline_call.h"
#include "peers/peers.h"
#include "rows.h"

typedef struct polyline_job {
    const char *job, *workload;
    const line_set *(*lines)(size_t shrink);
    simdclip_window window;
} polyline_job;

static const polyline_job jobs[] = {
    {"polyline", "europe", coastline, EUROPE_WINDOW},
    {"polyline", "world", coastline, WORLD_WINDOW},
    {"polyline", "town", coastline, TOWN_WINDOW},
    {"tile", "grid-1024", coastline, {.shape = SIMDCLIP_GRID}},
    {"polygon", "landmass", coastline, {.shape = SIMDCLIP_POLYGON}},
    {"polyline", "signal", noisy_signal, {.xmin = -100, .ymin = -75, .xmax = 100, .ymax = 75}},
    {"polyline", "scribble", scribble, {.xmin = -100, .ymin = -75, .xmax = 100, .ymax = 75}},
};

typedef struct variant {
    const char *name;
    bool with_z;
    double buffer; /* as a share of a cell */
    simdclip_options options;
} variant;

static const variant variants[] = {
    {.name = ""},
    {"threads=2", .options.threads = 2},
    {"z", .with_z = true},
    {"open", .options.edges = SIMDCLIP_EDGES_OPEN},
    {"rings", .options.join_rings = true},
    {"outside", .options.keep = SIMDCLIP_KEEP_OUTSIDE},
    {"buffered", .buffer = 1.0 / 16},
};

typedef struct polyline_row {
    const polyline_job *job;
    simdclip_type type;
    size_t shrink;
    const variant *variant;
    simdclip_isa isa;
    bool measured;
    size_t pieces, vertices;
    limit_method limit;
} polyline_row;

/* NULL if the row has been skipped. */
static const line_set *lines_for(bench_state *state, const polyline_row *row) {
    const line_set *lines = row->job->lines(row->shrink);
    const char *missing = lines->missing;
    if (missing == NULL && row->job->window.shape == SIMDCLIP_POLYGON) {
        missing = landmass()->missing;
    }
    if (missing != NULL) {
        bench_skip(state, missing);
        return NULL;
    }
    return lines;
}

static simdclip_status prepare_and_clip(const polyline_row *row, polyline_call *call) {
    simdclip_window window = row->job->window;
    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    simdclip_status status = SIMDCLIP_OK;
    if (window.shape == SIMDCLIP_POLYGON) {
        const line_set *land = landmass();
        const simdclip_rings rings = {land->xy, land->vertex_count, land->offsets,
                                      .ring_count = land->count};
        status = simdclip_polygon_create(row->type, &rings, &polygon, &call->result);
    } else if (window.shape == SIMDCLIP_GRID) {
        simdclip_axis x = globe_axes[0], y = globe_axes[1];
        x.buffer = x.size * row->variant->buffer;
        y.buffer = y.size * row->variant->buffer;
        status = simdclip_grid_create(row->type, &x, &y, &grid, &call->result);
    }
    window.polygon = polygon;
    window.grid = grid;
    if (status == SIMDCLIP_OK) {
        status = polyline_call_clip(call, &window);
    }
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    return status;
}

/* Makes just the room for the answer. False if the row has been skipped. */
static bool begin_row(bench_state *state, polyline_row *row, polyline_call *call) {
    const line_set *lines = lines_for(state, row);
    if (lines == NULL) {
        return false;
    }
    *call = polyline_call_on(lines, row->type, row->variant->with_z ? 3 : 2);
    call->options = row->variant->options;
    call->options.isa = row->isa;
    if (!row->measured) {
        const simdclip_status status = prepare_and_clip(row, call);
        if (status != SIMDCLIP_OK && status != SIMDCLIP_OUTPUT_TOO_SMALL) {
            bench_skip(state, call->result.message);
            return false;
        }
        row->measured = true;
        row->pieces = call->result.count;
        row->vertices = call->result.vertex_count;
    }
    polyline_call_make_room(call, row->pieces, row->vertices,
                            row->job->window.shape == SIMDCLIP_GRID);
    return true;
}

static void run_library(bench_state *state, void *row) {
    polyline_call call;
    if (!begin_row(state, row, &call)) {
        return;
    }
    while (bench_next(state)) {
        if (prepare_and_clip(row, &call) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
        }
    }
    polyline_call_report(state, &call);
}

static void run_limit(bench_state *state, void *argument) {
    polyline_row *row = argument;
    polyline_call call;
    if (begin_row(state, row, &call)) {
        time_limit(state, &row->limit, move_polylines, &call, segment_count(call.lines));
    }
}

static void run_textbook(bench_state *state, void *argument) {
    const polyline_row *row = argument;
    const line_set *lines = lines_for(state, row);
    if (lines == NULL) {
        return;
    }
    polyline_call call = polyline_call_on(lines, row->type, 2);
    /* It checks no capacity, so it gets room for a piece from every segment. */
    polyline_call_make_room(&call, lines->vertex_count, 2 * lines->vertex_count, false);
    while (bench_next(state)) {
        clip_polylines_as_textbook(&call, &row->job->window);
    }
    polyline_call_report(state, &call);
}

#ifdef HAVE_GEOS
static void time_geos(bench_state *state, const polyline_row *row, bool boxed) {
    const line_set *lines = lines_for(state, row);
    if (lines == NULL) {
        return;
    }
    switch (row->job->window.shape) {
    case SIMDCLIP_GRID:
        geos_tile_lines(state, lines, globe_axes, boxed);
        break;
    case SIMDCLIP_POLYGON:
        geos_clip_lines_to_polygon(state, lines, landmass());
        break;
    default:
        geos_clip_lines_to_rect(state, lines, &row->job->window, boxed);
    }
}

static void run_geos(bench_state *state, void *row) { time_geos(state, row, false); }
static void run_geos_boxed(bench_state *state, void *row) { time_geos(state, row, true); }
#endif

static void add_row(const polyline_row *row, const char *contender, bench_function *run) {
    const row_name name = {row->job->job, row->job->workload, row->type, contender,
                           row->variant->name};
    register_row(name, run, row, sizeof *row);
}

static bool has_variant(const polyline_job *job, const variant *kind) {
    if (job->window.shape != SIMDCLIP_GRID) {
        return kind->buffer == 0;
    }
    return kind->options.edges == SIMDCLIP_EDGES_CLOSED &&
           kind->options.keep == SIMDCLIP_KEEP_INSIDE && !kind->options.join_rings;
}

static void add_contenders(polyline_row row) {
    add_row(&row, "limit", run_limit);
    add_row(&row, "textbook", run_textbook);
#ifdef HAVE_GEOS
    if (row.type == SIMDCLIP_F64 && row.job->lines == coastline) {
        add_row(&row, "geos", run_geos);
        /* Against a polygon, `geos` already passes whole lines by reference. */
        if (row.job->window.shape != SIMDCLIP_POLYGON) {
            add_row(&row, "geos-boxed", run_geos_boxed);
        }
    }
#endif
    for (; row.variant < variants + COUNT_OF(variants); row.variant++) {
        for (row.isa = SIMDCLIP_ISA_AUTO;
             has_variant(row.job, row.variant) && next_isa(&row.isa);) {
            char contender[NAME_SIZE];
            name_contender(contender, &(simdclip_options){.isa = row.isa});
            add_row(&row, contender, run_library);
        }
    }
}

void register_polyline_rows(size_t shrink) {
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        add_contenders((polyline_row){&jobs[i], SIMDCLIP_F64, shrink, .variant = variants});
        add_contenders((polyline_row){&jobs[i], SIMDCLIP_F32, shrink, .variant = variants});
    }
}
