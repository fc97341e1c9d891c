/* What renderers hold: one long strip in space, and an indexed mesh. Each is also timed with the
 * same segments given apart, in separate arrays. */
#include "harness/library_calls.h"
#include "harness/polyline_call.h"
#include "rows.h"

#include <stdlib.h>

/* The mesh is square patches of this many vertices a side, each placed as a `short` segment is. */
enum { SEGMENTS = 4000000, PATCH_SIDE = 8, PATCH_VERTICES = PATCH_SIDE * PATCH_SIDE };

typedef struct render_job {
    const char *job, *workload;
    simdclip_window window;
    size_t dimensions;
} render_job;

static const render_job jobs[] = {
    {"frustum", "strip", {.shape = SIMDCLIP_FRUSTUM_GL}, 4},
    {"pyramid", "strip", {.shape = SIMDCLIP_PYRAMID}, 3},
    {"box", "strip", {SIMDCLIP_BOX, -1, -1, 1, 1, .zmin = -1, .zmax = 1}, 3},
    {"rect", "mesh", {.xmin = -100, .ymin = -75, .xmax = 100, .ymax = 75}, 2},
};

typedef struct render_row {
    const render_job *job;
    simdclip_type type;
    size_t count;
    simdclip_options options;
} render_row;

typedef struct model {
    const render_job *job;
    simdclip_type type;
    void *vertices;
    size_t vertex_count;
    uint32_t *indices;
    batch apart;
} model;

static bool is_mesh(const render_job *job) { return job->dimensions == 2; }

/* Through the points of the `volume` workload. */
static void draw_strip(model *m, size_t count) {
    const size_t dimensions = m->job->dimensions;
    uint64_t seed = 1;
    m->vertex_count = count + 1;
    for (size_t i = 0; i < m->vertex_count; i++) {
        for (size_t axis = 0; axis < dimensions; axis++) {
            store_number(m->type, m->vertices, i * dimensions + axis,
                         uniform(&seed, axis + 1 < dimensions ? -2 : -0.25, 2));
        }
    }
    for (size_t i = 0; i < 2 * count; i++) {
        m->indices[i] = (uint32_t)((i + 1) / 2);
    }
}

/* Each vertex is joined to those before it on its left, below it, and between those two. */
static void draw_mesh(model *m, size_t count) {
    uint64_t seed = 1;
    double corner[2] = {0};
    for (size_t edges = 0; edges < count; m->vertex_count++) {
        const size_t vertex = m->vertex_count;
        const size_t place[] = {vertex % PATCH_SIDE, vertex % PATCH_VERTICES / PATCH_SIDE};
        if (vertex % PATCH_VERTICES == 0) {
            corner[0] = uniform(&seed, -150, 150) - 21;
            corner[1] = uniform(&seed, -110, 110) - 21;
        }
        for (size_t axis = 0; axis < 2; axis++) {
            store_number(m->type, m->vertices, 2 * vertex + axis,
                         corner[axis] + 6 * (double)place[axis] + uniform(&seed, -2, 2));
        }
        for (size_t step = 1; step <= 3 && edges < count; step++) {
            if (place[0] >= step % 2 && place[1] >= step / 2) {
                m->indices[2 * edges] = (uint32_t)(vertex - step % 2 - step / 2 * PATCH_SIDE);
                m->indices[2 * edges++ + 1] = (uint32_t)vertex;
            }
        }
    }
}

static void take_apart(model *m, size_t count) {
    const size_t dimensions = m->job->dimensions, size = type_size(m->type);
    const size_t pitch = column_pitch(count * size);
    m->apart = (batch){m->type, m->job->window, count, 2 * dimensions, .stride = 1};
    char *in = allocate(2 * dimensions * pitch), *out = allocate(2 * dimensions * pitch);
    for (size_t column = 0; column < 2 * dimensions; column++) {
        const size_t end = column < Z0 ? column / 2 : column % 2;
        const size_t axis = column < Z0 ? column % 2 : column / 2;
        m->apart.in[column] = in + column * pitch;
        m->apart.out[column] = out + column * pitch;
        for (size_t i = 0; i < count; i++) {
            store_number(
                m->type, m->apart.in[column], i,
                load_number(m->type, m->vertices, m->indices[2 * i + end] * dimensions + axis));
        }
    }
}

/* Keeps the last one, as its rows follow one another. */
static const model *model_for(const render_row *row) {
    static model m;
    if (m.job != row->job || m.type != row->type) {
        free(m.vertices);
        free(m.indices);
        batch_release(&m.apart);
        m = (model){row->job, row->type,
                    allocate((row->count + 1) * row->job->dimensions * type_size(row->type)),
                    .indices = allocate(2 * row->count * sizeof(uint32_t))};
        (is_mesh(row->job) ? draw_mesh : draw_strip)(&m, row->count);
        take_apart(&m, row->count);
    }
    return &m;
}

static void run_apart(bench_state *state, void *argument) {
    const render_row *row = argument;
    batch_call call = {&model_for(row)->apart, state, .options = row->options};
    while (bench_next(state)) {
        if (clip_as_batch(&call, 0, row->count) == CLIP_FAILED) {
            bench_skip(state, call.result.message);
        }
    }
    bench_report(state, row->count, call.result.count);
}

static simdclip_status clip_indexed(const model *m, const render_row *row,
                                    simdclip_result *result) {
    void *const *o = m->apart.out;
    const size_t dimensions = m->job->dimensions, count = row->count;
    if (m->type == SIMDCLIP_F32) {
        return simdclip_clip_indexed_f32(
            &m->job->window,
            &(simdclip_indexed_f32){m->vertices, m->vertex_count, dimensions, 0, m->indices, 4,
                                    count},
            &(simdclip_segment_output_f32){o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7],
                                           .capacity = count},
            &row->options, result);
    }
    return simdclip_clip_indexed_f64(
        &m->job->window,
        &(simdclip_indexed_f64){m->vertices, m->vertex_count, dimensions, 0, m->indices, 4, count},
        &(simdclip_segment_output_f64){o[0], o[1], o[2], o[3], o[4], o[5], o[6], o[7],
                                       .capacity = count},
        &row->options, result);
}

static void run_indexed(bench_state *state, void *argument) {
    const render_row *row = argument;
    const model *m = model_for(row);
    simdclip_result result = {0};
    while (bench_next(state)) {
        if (clip_indexed(m, row, &result) != SIMDCLIP_OK) {
            bench_skip(state, result.message);
        }
    }
    bench_report(state, row->count, result.count);
}

static void run_strip(bench_state *state, void *argument) {
    const render_row *row = argument;
    const model *m = model_for(row);
    int64_t offsets[] = {0, (int64_t)m->vertex_count};
    const line_set line = {NULL, offsets, 1, .vertex_count = m->vertex_count};
    polyline_call call = {m->type, &line, m->vertices, m->job->dimensions, .options = row->options};
    polyline_call_clip(&call, &m->job->window);
    polyline_call_make_room(&call, call.result.count, call.result.vertex_count, false);
    while (bench_next(state)) {
        if (polyline_call_clip(&call, &m->job->window) != SIMDCLIP_OK) {
            bench_skip(state, call.result.message);
        }
    }
    polyline_call_report(state, &call);
}

static void add_row(const render_row *row, const char *variant, bench_function *run) {
    char contender[NAME_SIZE];
    name_contender(contender, &row->options);
    register_row((row_name){row->job->job, row->job->workload, row->type, contender, variant}, run,
                 row, sizeof *row);
}

void register_render_rows(size_t shrink) {
    for (size_t i = 0; i < 2 * COUNT_OF(jobs); i++) {
        render_row row = {&jobs[i / 2], i % 2 ? SIMDCLIP_F64 : SIMDCLIP_F32,
                          .count = (SEGMENTS + shrink - 1) / shrink};
        while (next_isa(&row.options.isa)) {
            add_row(&row, "", is_mesh(row.job) ? run_apart : run_strip);
            if (!is_mesh(row.job)) {
                add_row(&row, "apart", run_apart);
            }
            add_row(&row, "indexed", run_indexed);
        }
    }
}
