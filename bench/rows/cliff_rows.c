/* The job `cliff`: inputs that tempt a clipper into quadratic time (workloads/cliffs.h), each at
 * two sizes. A row is named for its size, and its items are that many too, so the two rows of an
 * input take about as long an item unless there is a cliff. The time includes preparing the mask,
 * zones or layer. */
#include "peers/peers.h"
#include "rows.h"
#include "workloads/cliffs.h"

#include <math.h>
#include <stdlib.h>

enum { LARGER_BY = 8, LEAST_SIZE = 8 };

typedef struct cliff_row {
    const cliff *cliff;
    size_t size;
    simdclip_options options;
} cliff_row;

/* What one turn of a row works with. */
typedef struct turn {
    const cliff_row *row;
    const area_set *window;
    simdclip_input areas;
    simdclip_rings rings; /* of the window */
    simdclip_answer *answer;
    simdclip_result result;
    size_t kept;
} turn;

static simdclip_status clip(turn *t, const simdclip_window *window, const simdclip_input *input) {
    const simdclip_status status =
        simdclip_clip(window, input, t->answer, &t->row->options, &t->result);
    t->kept += t->result.count;
    return status;
}

static simdclip_status clip_by_mask(turn *t) {
    simdclip_polygon *mask;
    simdclip_status status = simdclip_polygon_create(SIMDCLIP_F64, &t->rings, &mask, &t->result);
    if (status == SIMDCLIP_OK) {
        status = clip(t, &(simdclip_window){SIMDCLIP_POLYGON, .polygon = mask}, &t->areas);
    }
    simdclip_polygon_destroy(mask);
    return status;
}

static simdclip_status split_by_zones(turn *t) {
    const size_t each = t->row->cliff->parts_per_zone, parts = t->window->count;
    const size_t count = (parts + each - 1) / each;
    int64_t *offsets = scratch((count + 1) * sizeof *offsets);
    for (size_t i = 0; i <= count; i++) {
        offsets[i] = (int64_t)(i < count ? i * each : parts);
    }
    simdclip_zones *zones;
    simdclip_status status = simdclip_zones_create(SIMDCLIP_F64, &t->rings, offsets, count,
                                                   &t->row->options, &zones, &t->result);
    if (status == SIMDCLIP_OK) {
        status = clip(t, &(simdclip_window){SIMDCLIP_ZONES, .zones = zones}, &t->areas);
    }
    simdclip_zones_destroy(zones);
    return status;
}

static simdclip_window box_of_ring(const line_set *rings, size_t ring) {
    simdclip_window box = {SIMDCLIP_RECT, INFINITY, INFINITY, -INFINITY, .ymax = -INFINITY};
    for (const double *p = line_vertices(rings, ring); p < line_vertices(rings, ring + 1); p += 2) {
        box.xmin = fmin(box.xmin, p[0]);
        box.ymin = fmin(box.ymin, p[1]);
        box.xmax = fmax(box.xmax, p[0]);
        box.ymax = fmax(box.ymax, p[1]);
    }
    return box;
}

static simdclip_status clip_layer_to_boxes(turn *t) {
    simdclip_layer *layer;
    simdclip_status status =
        simdclip_layer_from_areas_f64(&t->areas.areas_f64, &t->row->options, &layer, &t->result);
    for (size_t i = 0; status == SIMDCLIP_OK && i < t->window->rings.count; i++) {
        const simdclip_window box = box_of_ring(&t->window->rings, i);
        status = clip(t, &box, &(simdclip_input){SIMDCLIP_LAYER, .layer = layer});
    }
    simdclip_layer_destroy(layer);
    return status;
}

static void run_library(bench_state *state, void *argument) {
    const cliff_row *row = argument;
    cliff_input input = draw_cliff(row->cliff, row->size);
    const line_set *rings = &input.areas.rings, *window = &input.window.rings;
    turn t = {row,
              &input.window,
              {SIMDCLIP_AREAS_F64,
               .areas_f64 = {rings->xy, rings->vertex_count, 2, rings->offsets, rings->count,
                             input.areas.shells, .part_count = input.areas.count}},
              .rings = {window->xy, window->vertex_count, window->offsets, window->count,
                        input.window.shells, .part_count = input.window.count}};
    if (simdclip_answer_create(NULL, &t.answer, &t.result) != SIMDCLIP_OK) {
        bench_skip(state, t.result.message);
    }
    const cliff_job job = row->cliff->job;
    while (bench_next(state)) {
        t.kept = 0;
        if (job == SPLIT_BY_ZONES        ? split_by_zones(&t)
            : job == CLIP_LAYER_TO_BOXES ? clip_layer_to_boxes(&t)
                                         : clip_by_mask(&t)) {
            bench_skip(state, t.result.message);
        }
    }
    bench_report(state, row->size, t.kept);
    bench_counter(state, "vertices", (double)t.result.vertex_count);
    simdclip_answer_destroy(t.answer);
    free_cliff_input(&input);
}

#ifdef HAVE_GEOS
static void run_geos(bench_state *state, void *argument) {
    const cliff_row *row = argument;
    cliff_input input = draw_cliff(row->cliff, row->size);
    bench_report(state, row->size, geos_erase_areas(state, &input.areas, &input.window));
    free_cliff_input(&input);
}
#endif

static void add_rows(const cliff *which, size_t factor, size_t shrink) {
    const size_t size = which->size / shrink > LEAST_SIZE ? which->size / shrink : LEAST_SIZE;
    cliff_row row = {which, size * factor,
                     .options.keep = which->job == ERASE_BY_MASK ? SIMDCLIP_KEEP_OUTSIDE
                                                                 : SIMDCLIP_KEEP_INSIDE};
    char workload[NAME_SIZE], contender[NAME_SIZE];
    snprintf(workload, sizeof workload, "%s-%zu", which->name, which->size * factor);
#ifdef HAVE_GEOS
    if (which->job == ERASE_BY_MASK) {
        register_row((row_name){"cliff", workload, SIMDCLIP_F64, "geos", ""}, run_geos, &row,
                     sizeof row);
    }
#endif
    while (next_isa(&row.options.isa)) {
        name_contender(contender, &row.options);
        register_row((row_name){"cliff", workload, SIMDCLIP_F64, contender, ""}, run_library, &row,
                     sizeof row);
    }
}

void register_cliff_rows(size_t shrink) {
    for (size_t i = 0; i < cliff_count; i++) {
        add_rows(&cliffs[i], 1, shrink);
        add_rows(&cliffs[i], LARGER_BY, shrink);
    }
}
