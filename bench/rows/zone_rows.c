/* The job `zones`: the coastline split by many polygons. The time includes preparing them. */
#include "harness/polyline_call.h"
#include "rows.h"
#include "workloads/districts.h"

typedef struct zone_row {
    const char *workload;
    const zone_set *(*zones)(void);
    size_t shrink;
    simdclip_options options;
} zone_row;

static simdclip_status prepare_and_split(const zone_set *set, polyline_call *call) {
    simdclip_zones *zones;
    simdclip_status status = simdclip_zones_create(
        SIMDCLIP_F64, &set->rings, set->offsets, set->count, &call->options, &zones, &call->result);
    if (status == SIMDCLIP_OK) {
        status = polyline_call_clip(call, &(simdclip_window){SIMDCLIP_ZONES, .zones = zones});
    }
    simdclip_zones_destroy(zones);
    return status;
}

static void run_lines(bench_state *state, void *argument) {
    const zone_row *row = argument;
    const line_set *lines = coastline(row->shrink);
    const zone_set *set = row->zones();
    if (lines->missing != NULL || set->missing != NULL) {
        bench_skip(state, lines->missing ? lines->missing : set->missing);
        return;
    }
    polyline_call call = polyline_call_on(lines, SIMDCLIP_F64, 2);
    call.options = row->options;
    prepare_and_split(set, &call);
    polyline_call_make_room(&call, call.result.count, call.result.vertex_count, true);
    while (bench_next(state)) {
        if (prepare_and_split(set, &call) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
        }
    }
    polyline_call_report(state, &call);
}

static void add_row(zone_row row, const char *variant, bench_function *run) {
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        register_row((row_name){"zones", row.workload, SIMDCLIP_F64, contender, variant}, run, &row,
                     sizeof row);
    }
}

void register_zone_rows(size_t shrink) {
    zone_row row = {"countries", countries, .shrink = shrink};
    add_row(row, "", run_lines);
    row.options = (simdclip_options){.edges = SIMDCLIP_EDGES_HALF_OPEN};
    add_row(row, "half-open", run_lines);
    row.options = (simdclip_options){.threads = 2};
    add_row(row, "threads=2", run_lines);
    add_row((zone_row){"cells-100", hundred_cells, .shrink = shrink}, "", run_lines);
    add_row((zone_row){"cells-1000", thousand_cells, .shrink = shrink}, "", run_lines);
    add_row((zone_row){"cells-10000", ten_thousand_cells, .shrink = shrink}, "", run_lines);
}
