/* The job `fill`: wavy rings, as a chart or a glyph has, by `sutherland-hodgman` and by `exact`. */
#include "rows.h"
#include "workloads/workloads.h"

#include <math.h>
#include <stdlib.h>

enum { BLOBS = 10000, BLOB_VERTICES = 100, OCTAGON = 8 };

typedef struct fill_row {
    bool octagon;
    simdclip_type type;
    size_t count;
    simdclip_options options;
} fill_row;

typedef struct fill_call {
    const fill_row *row;
    simdclip_window window;
    void *vertices, *out;
    int64_t *ring_offsets, *part_offsets, *out_offsets[3];
    size_t capacity, vertex_capacity;
    simdclip_result result;
} fill_call;

static void draw_blobs(fill_call *call) {
    const size_t count = call->row->count;
    const simdclip_type type = call->row->type;
    call->vertices = allocate(count * BLOB_VERTICES * 2 * type_size(type));
    call->ring_offsets = allocate((count + 1) * sizeof(int64_t));
    call->part_offsets = allocate((count + 1) * sizeof(int64_t));
    uint64_t seed = 1;
    for (size_t blob = 0, at = 0; blob < count; blob++) {
        const double x = uniform(&seed, -150, 150), y = uniform(&seed, -110, 110);
        const double radius = uniform(&seed, 20, 60), phase = uniform(&seed, -PI, PI);
        for (size_t i = 0; i < BLOB_VERTICES; i++) {
            const double angle = 2 * PI * (double)i / BLOB_VERTICES;
            const double reach = radius * (1 + 0.3 * sin(5 * angle + phase));
            store_number(type, call->vertices, at++, x + reach * cos(angle));
            store_number(type, call->vertices, at++, y + reach * sin(angle));
        }
        call->ring_offsets[blob + 1] = (int64_t)at / 2;
        call->part_offsets[blob + 1] = (int64_t)blob + 1;
    }
}

static simdclip_polygon *make_octagon(simdclip_type type) {
    double corners[OCTAGON][2];
    for (size_t i = 0; i < OCTAGON; i++) {
        corners[i][0] = 100 * cos(2 * PI * (double)i / OCTAGON);
        corners[i][1] = 100 * sin(2 * PI * (double)i / OCTAGON);
    }
    const simdclip_rings ring = {*corners, OCTAGON, (int64_t[]){0, OCTAGON}, .ring_count = 1};
    simdclip_polygon *made;
    simdclip_polygon_create(type, &ring, &made, NULL);
    return made;
}

#define INPUT_OF(c, count)                                                                         \
    {                                                                                              \
        (c)->vertices, (count)*BLOB_VERTICES, 2, (c)->ring_offsets, count, (c)->part_offsets,      \
            .part_count = (count)                                                                  \
    }
#define OUTPUT_OF(c)                                                                               \
    {                                                                                              \
        (c)->out, (c)->vertex_capacity, (c)->out_offsets[0], (c)->capacity, (c)->out_offsets[1],   \
            (c)->capacity, (c)->out_offsets[2], .capacity = (c)->capacity                          \
    }

static simdclip_status clip(fill_call *c) {
    const fill_row *row = c->row;
    if (row->type == SIMDCLIP_F32) {
        const simdclip_areas_f32 input = INPUT_OF(c, row->count);
        const simdclip_area_output_f32 output = OUTPUT_OF(c);
        return simdclip_clip_areas_f32(&c->window, &input, &output, &row->options, &c->result);
    }
    const simdclip_areas_f64 input = INPUT_OF(c, row->count);
    const simdclip_area_output_f64 output = OUTPUT_OF(c);
    return simdclip_clip_areas_f64(&c->window, &input, &output, &row->options, &c->result);
}

static void run_library(bench_state *state, void *argument) {
    const fill_row *row = argument;
    simdclip_polygon *octagon = row->octagon ? make_octagon(row->type) : NULL;
    fill_call call = {row, .window = {row->octagon ? SIMDCLIP_POLYGON : SIMDCLIP_RECT, -100, -75,
                                      100, 75, .polygon = octagon}};
    draw_blobs(&call);
    clip(&call);
    call.capacity = call.result.ring_count;
    call.vertex_capacity = call.result.vertex_count;
    const size_t pitch = column_pitch((call.capacity + 1) * sizeof(int64_t));
    char *memory = scratch(3 * pitch + 2 * call.vertex_capacity * type_size(row->type));
    for (size_t i = 0; i < 3; i++) {
        call.out_offsets[i] = (int64_t *)(memory + i * pitch);
    }
    call.out = memory + 3 * pitch;
    while (bench_next(state)) {
        if (clip(&call) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
            break;
        }
    }
    bench_report(state, row->count * BLOB_VERTICES, call.result.count);
    simdclip_polygon_destroy(octagon);
    free(call.vertices);
    free(call.ring_offsets);
    free(call.part_offsets);
}

static void add_rows(fill_row row, simdclip_algorithm algorithm) {
    row.options.algorithm = algorithm;
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        const char *workload = row.octagon ? "blobs-octagon" : "blobs-rect";
        register_row((row_name){"fill", workload, row.type, contender, ""}, run_library, &row,
                     sizeof row);
    }
}

void register_fill_rows(size_t shrink) {
    for (int i = 0; i < 4; i++) {
        const fill_row row = {i / 2, i % 2 ? SIMDCLIP_F64 : SIMDCLIP_F32,
                              .count = (BLOBS + shrink - 1) / shrink};
        add_rows(row, SIMDCLIP_EXACT);
        add_rows(row, SIMDCLIP_SUTHERLAND_HODGMAN);
    }
}
