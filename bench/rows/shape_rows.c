/* The job `shapes`: a renderer's triangles, strokes and fills, clipped to the screen or into its
 * tiles, by the library and by `plain`. Each row also adds up the area that it kept. */
#include "peers/plain_shapes.h"
#include "rows.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct shape_row {
    drawn_kind kind;
    bool into_tiles;
    size_t shrink;
    simdclip_options options;
} shape_row;

/* The library's call, and the size of its result. */
typedef struct shape_call {
    drawing shapes;
    simdclip_grid *tiles;
    simdclip_window window;
    int64_t *offsets;
    simdclip_areas_f32 input;
    simdclip_result sizes;
} shape_call;

static shape_call begin_call(const shape_row *row) {
    shape_call call = {make_drawing(row->kind, row->shrink),
                       .window = {SIMDCLIP_RECT, 0, 0, SCREEN_WIDTH, .ymax = SCREEN_HEIGHT}};
    if (row->into_tiles) {
        const simdclip_axis x = {SCREEN_WIDTH / TILE_SIZE, .size = TILE_SIZE};
        const simdclip_axis y = {SCREEN_HEIGHT / TILE_SIZE, .size = TILE_SIZE};
        simdclip_grid_create(SIMDCLIP_F32, &x, &y, &call.tiles, NULL);
        call.window = (simdclip_window){SIMDCLIP_GRID, .grid = call.tiles};
    }
    const size_t count = call.shapes.count, length = call.shapes.length;
    int64_t *rings = call.offsets = allocate(2 * (count + 1) * sizeof(int64_t));
    int64_t *parts = rings + count + 1;
    for (size_t i = 0; i <= count; i++) {
        rings[i] = (int64_t)(i * length);
        parts[i] = (int64_t)i;
    }
    call.input = (simdclip_areas_f32){call.shapes.xy, count * length,     2, rings, count,
                                      parts,          .part_count = count};
    simdclip_clip_areas_f32(&call.window, &call.input, &(simdclip_area_output_f32){0}, NULL,
                            &call.sizes);
    return call;
}

static void end_call(shape_call *call) {
    simdclip_grid_destroy(call->tiles);
    free(call->offsets);
    free(call->shapes.xy);
}

/* The ring may repeat its first vertex or not. */
static double area_of(const float *xy, size_t first, size_t past) {
    double twice = 0;
    for (size_t i = first, before = past - 1; i < past; before = i++) {
        twice += (double)xy[2 * before] * xy[2 * i + 1] - (double)xy[2 * i] * xy[2 * before + 1];
    }
    return twice / 2;
}

static void run_library(bench_state *state, void *argument) {
    const shape_row *row = argument;
    shape_call call = begin_call(row);
    const simdclip_result *sizes = &call.sizes;
    const size_t pitch = column_pitch((sizes->ring_count + 1) * sizeof(int64_t));
    char *memory = scratch(5 * pitch + 2 * sizes->vertex_count * sizeof(float));
    const simdclip_area_output_f32 out = {(float *)(memory + 5 * pitch),
                                          sizes->vertex_count,
                                          (int64_t *)memory,
                                          sizes->ring_count,
                                          (int64_t *)(memory + pitch),
                                          sizes->part_count,
                                          (int64_t *)(memory + 2 * pitch),
                                          sizes->count,
                                          (size_t *)(memory + 3 * pitch),
                                          .cell = (uint64_t *)(memory + 4 * pitch)};
    simdclip_result result = {0};
    while (bench_next(state)) {
        if (simdclip_clip_areas_f32(&call.window, &call.input, &out, &row->options, &result)) {
            bench_skip(state, result.message);
            result.ring_count = 0;
        }
    }
    double area = 0;
    for (size_t i = 0; i < result.ring_count; i++) {
        area +=
            area_of(out.coordinates, (size_t)out.ring_offsets[i], (size_t)out.ring_offsets[i + 1]);
    }
    bench_report(state, call.shapes.count, result.count);
    bench_counter(state, "area", area);
    end_call(&call);
}

/* With the vectors that the library uses by default. */
static plain_shape_clipper *plain_clipper(void) {
#ifdef __x86_64__
    if (default_isa() == SIMDCLIP_ISA_AVX2 || default_isa() == SIMDCLIP_ISA_AVX512) {
        return default_isa() == SIMDCLIP_ISA_AVX2 ? clip_shapes_plainly_32 : clip_shapes_plainly_64;
    }
#endif
    return clip_shapes_plainly_16;
}

static void run_plain(bench_state *state, void *argument) {
    const shape_row *row = argument;
    shape_call call = begin_call(row);
    /* Bridges add rings and vertices to the library's, but far fewer than as many again. */
    const size_t pitch = column_pitch((2 * call.sizes.count + 64) * sizeof(uint32_t));
    char *memory = scratch(3 * pitch + 2 * (2 * call.sizes.vertex_count + 1024) * sizeof(float));
    const plain_rings out = {(float *)(memory + 3 * pitch), (uint32_t *)memory,
                             (uint32_t *)(memory + pitch), (uint32_t *)(memory + 2 * pitch)};
    plain_shape_clipper *clip = plain_clipper();
    size_t count = 0;
    while (bench_next(state)) {
        count = clip(&call.shapes, row->into_tiles, &out);
    }
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        area += area_of(out.xy, i ? out.ends[i - 1] : 0, out.ends[i]);
    }
    bench_report(state, call.shapes.count, count);
    bench_counter(state, "area", area);
    end_call(&call);
}

void register_shape_rows(size_t shrink) {
    static const char *const kinds[] = {
        [DRAWN_TRIANGLES] = "triangles", [DRAWN_STROKES] = "strokes", [DRAWN_FILLS] = "fills"};
    for (int i = 0; i < 2 * DRAWN_KINDS; i++) {
        shape_row row = {(drawn_kind)(i / 2), i % 2, .shrink = shrink};
        char workload[NAME_SIZE], contender[NAME_SIZE];
        snprintf(workload, sizeof workload, "%s-%s", kinds[row.kind],
                 row.into_tiles ? "tiles" : "screen");
        register_row((row_name){"shapes", workload, SIMDCLIP_F32, "plain", ""}, run_plain, &row,
                     sizeof row);
        while (next_isa(&row.options.isa)) {
            name_contender(contender, &row.options);
            register_row((row_name){"shapes", workload, SIMDCLIP_F32, contender, ""}, run_library,
                         &row, sizeof row);
        }
    }
}
