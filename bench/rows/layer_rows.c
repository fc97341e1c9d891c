/* The job `prepared`: the coastline as a prepared layer, with whole lines named by index; and
 * `prepare/coastline`, which makes that layer. */
#include "harness/polyline_call.h"
#include "peers/peers.h"
#include "rows.h"
#include "workloads/workloads.h"

#include <stdlib.h>

enum { SMALL_WINDOWS = 10000 };

typedef struct layer_row {
    const char *workload;
    simdclip_window window; /* zeroed for the small windows */
    simdclip_type type;
    size_t shrink;
    simdclip_options options;
} layer_row;

/* Half a degree by a quarter, as a map of a town is, each around some vertex of the coast. */
static const simdclip_window *small_windows(const line_set *lines) {
    static simdclip_window windows[SMALL_WINDOWS];
    uint64_t seed = 1;
    for (size_t i = 0; i < SMALL_WINDOWS; i++) {
        const double *xy = lines->xy + 2 * (size_t)uniform(&seed, 0, (double)lines->vertex_count);
        const double x = xy[0] - uniform(&seed, 0, 0.5), y = xy[1] - uniform(&seed, 0, 0.25);
        windows[i] = (simdclip_window){SIMDCLIP_RECT, x, y, x + 0.5, .ymax = y + 0.25};
    }
    return windows;
}

/* False if the row has been skipped. */
static bool begin_row(bench_state *state, const layer_row *row, polyline_call *call) {
    const line_set *lines = coastline(row->shrink);
    if (lines->missing != NULL) {
        bench_skip(state, lines->missing);
        return false;
    }
    *call = polyline_call_on(lines, row->type, 2);
    call->options = row->options;
    return true;
}

static void run_preparation(bench_state *state, void *row) {
    polyline_call call;
    if (!begin_row(state, row, &call)) {
        return;
    }
    size_t bytes = 0;
    while (bench_next(state)) {
        if (polyline_call_prepare(&call) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
        }
        bytes = simdclip_layer_bytes(call.layer);
        simdclip_layer_destroy(call.layer);
    }
    bench_report(state, segment_count(call.lines), call.lines->count);
    bench_counter(state, "bytes", (double)bytes);
}

static void run_library(bench_state *state, void *argument) {
    const layer_row *row = argument;
    polyline_call call;
    if (!begin_row(state, row, &call)) {
        return;
    }
    const bool many = row->window.xmax == 0;
    const simdclip_window *windows = many ? small_windows(call.lines) : &row->window;
    const size_t count = many ? SMALL_WINDOWS / row->shrink : 1;
    if (polyline_call_prepare(&call) != SIMDCLIP_OK) {
        bench_skip(state, call.result.message);
        return;
    }
    size_t pieces = 0, vertices = 0, kept = 0;
    for (size_t i = 0; i < count; i++) {
        polyline_call_clip(&call, &windows[i]);
        pieces = call.result.count > pieces ? call.result.count : pieces;
        vertices = call.result.vertex_count > vertices ? call.result.vertex_count : vertices;
        kept += call.result.count;
    }
    polyline_call_make_room(&call, pieces, vertices, false);
    while (bench_next(state)) {
        for (size_t i = 0; i < count; i++) {
            if (polyline_call_clip(&call, &windows[i]) != SIMDCLIP_OK) {
                bench_skip(state, call.result.message);
                break;
            }
        }
    }
    bench_report(state, many ? count : segment_count(call.lines), kept);
    simdclip_layer_destroy(call.layer);
}

#ifdef HAVE_GEOS
static void run_strtree(bench_state *state, void *argument) {
    const layer_row *row = argument;
    polyline_call call;
    if (begin_row(state, row, &call)) {
        geos_clip_lines_by_tree(state, call.lines, small_windows(call.lines),
                                SMALL_WINDOWS / row->shrink, row->options.whole_by_index);
    }
}
#endif

static void add_rows(const char *job, layer_row row, const char *variant, bench_function *run) {
    for (row.type = SIMDCLIP_F64; row.type <= SIMDCLIP_F32; row.type++) {
        for (row.options.isa = SIMDCLIP_ISA_AUTO; next_isa(&row.options.isa);) {
            char contender[NAME_SIZE];
            name_contender(contender, &row.options);
            register_row((row_name){job, row.workload, row.type, contender, variant}, run, &row,
                         sizeof row);
        }
    }
}

void register_layer_rows(size_t shrink) {
    const layer_row rows[] = {{"europe", EUROPE_WINDOW, .shrink = shrink},
                              {"world", WORLD_WINDOW, .shrink = shrink},
                              {"town", TOWN_WINDOW, .shrink = shrink},
                              {"windows", .shrink = shrink}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        layer_row named = rows[i];
        named.options.whole_by_index = true;
        add_rows("prepared", named, "", run_library);
        add_rows("prepared", rows[i], "copied", run_library);
    }
#ifdef HAVE_GEOS
    register_row((row_name){"prepared", "windows", SIMDCLIP_F64, "geos-strtree", ""}, run_strtree,
                 rows, sizeof *rows);
    const layer_row boxed = {.shrink = shrink, .options.whole_by_index = true};
    register_row((row_name){"prepared", "windows", SIMDCLIP_F64, "geos-strtree-boxed", ""},
                 run_strtree, &boxed, sizeof boxed);
#endif
    add_rows("prepare", (layer_row){"coastline", .shrink = shrink}, "", run_preparation);
}
