/* Segments whose answer is more than one compacted segment for each: optional outputs and outside
 * pieces against the rectangle, and the jobs polygon and tile. */
#include "peers/peers.h"
#include "rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct variant {
    const char *name;
    bool t, flags, source, z, mask;
    simdclip_keep keep;
    size_t call_size; /* segments in each call; 0 for the whole workload */
} variant;

static const variant plain = {.name = ""};
static const variant rect_variants[] = {
    {"t", .t = true}, {"flags", .flags = true}, {"source", .source = true},
    {"z", .z = true}, {"mask", .mask = true},   {"outside", .keep = SIMDCLIP_KEEP_OUTSIDE},
};

/* Zubieta and Cortes time the inside and outside pieces of so many lines. */
static const variant slide_variants[] = {
    {"both=100", .flags = true, .keep = SIMDCLIP_KEEP_BOTH, 100},
    {"both=1000", .flags = true, .keep = SIMDCLIP_KEEP_BOTH, 1000},
    {"both=10000", .flags = true, .keep = SIMDCLIP_KEEP_BOTH, 10000},
    {"both=100000", .flags = true, .keep = SIMDCLIP_KEEP_BOTH, 100000},
};

typedef struct piece_row {
    workload source;
    simdclip_type type;
    const variant *variant;
    simdclip_options options;
    bool measured;
    size_t pieces, crossings;
} piece_row;

typedef struct piece_call {
    const piece_row *row;
    const batch *data;
    const void *z[2];
    size_t capacity;
    void *out[Z1 + 1], *t[2], *source, *flags, *cell, *visible;
    simdclip_result result;
} piece_call;

/* Only a call from the start may have z. */
static simdclip_status clip(piece_call *c, size_t first, size_t count) {
    void *const *o = c->out;
    const void *i[4];
    for (int column = X0; column <= Y1; column++) {
        i[column] = (const char *)c->data->in[column] + first * type_size(c->row->type);
    }
    if (c->row->type == SIMDCLIP_F32) {
        return simdclip_clip_segments_f32(
            &c->data->window,
            &(simdclip_segments_f32){i[0], i[1], i[2], i[3], c->z[0], c->z[1], .count = count},
            &(simdclip_segment_output_f32){o[0], o[1], o[2], o[3], o[4], o[5],
                                           .capacity = c->capacity, c->source, c->t[0], c->t[1],
                                           c->flags, c->cell, c->visible},
            &c->row->options, &c->result);
    }
    return simdclip_clip_segments_f64(
        &c->data->window,
        &(simdclip_segments_f64){i[0], i[1], i[2], i[3], c->z[0], c->z[1], .count = count},
        &(simdclip_segment_output_f64){o[0], o[1], o[2], o[3], o[4], o[5], .capacity = c->capacity,
                                       c->source, c->t[0], c->t[1], c->flags, c->cell, c->visible},
        &c->row->options, &c->result);
}

static void draw_heights(piece_call *call) {
    static char *heights;
    static batch drawn_for;
    const batch *data = call->data;
    const size_t pitch = column_pitch(data->count * type_size(data->type));
    if (heights == NULL || drawn_for.type != data->type || drawn_for.count != data->count) {
        free(heights);
        heights = allocate(2 * pitch);
        drawn_for = *data;
        uint64_t seed = 2;
        for (size_t i = 0; i < 2 * pitch / type_size(data->type); i++) {
            store_number(data->type, heights, i, uniform(&seed, 0, 100));
        }
    }
    call->z[0] = heights;
    call->z[1] = heights + pitch;
}

static void make_room(piece_call *call, const variant *kind, size_t capacity) {
    const size_t number = type_size(call->row->type);
    const struct {
        void **array;
        size_t element_size; /* 0 if it is not wanted */
    } arrays[] = {
        {&call->out[X0], number},
        {&call->out[Y0], number},
        {&call->out[X1], number},
        {&call->out[Y1], number},
        {&call->out[Z0], kind->z * number},
        {&call->out[Z1], kind->z * number},
        {&call->t[0], kind->t * number},
        {&call->t[1], kind->t * number},
        {&call->source, kind->source * sizeof(size_t)},
        {&call->flags, kind->flags},
        {&call->cell, call->data->window.shape == SIMDCLIP_GRID ? sizeof(uint64_t) : 0},
        {&call->visible, kind->mask},
    };
    size_t bytes = 0;
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        bytes += column_pitch(capacity * arrays[i].element_size);
    }
    char *memory = scratch(bytes);
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i].array = arrays[i].element_size ? memory : NULL;
        memory += column_pitch(capacity * arrays[i].element_size);
    }
    call->capacity = capacity;
}

/* Finds the size of the answer and, against a polygon, its cut ends. */
static bool measure(piece_row *row, piece_call *call) {
    const simdclip_status status = clip(call, 0, call->data->count);
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUTPUT_TOO_SMALL) {
        return false;
    }
    row->pieces = call->result.count;
    if (row->source.shape == SIMDCLIP_POLYGON) {
        make_room(call, &(variant){.flags = true}, row->pieces);
        if (clip(call, 0, call->data->count) != SIMDCLIP_OK) {
            return false;
        }
        const uint8_t *flags = call->flags;
        for (size_t i = 0; i < row->pieces; i++) {
            row->crossings += !!(flags[i] & SIMDCLIP_FLAG_CUT_START);
            row->crossings += !!(flags[i] & SIMDCLIP_FLAG_CUT_END);
        }
    }
    row->measured = true;
    return true;
}

static void run_library(bench_state *state, void *argument) {
    piece_row *row = argument;
    piece_call call = {.row = row};
    call.data = batch_get(&row->source, row->type, row->source.count, false, &call.result);
    if (call.data == NULL || (!row->measured && !measure(row, &call))) {
        bench_skip(state, call.result.message);
        return;
    }
    if (row->variant->z) {
        draw_heights(&call);
    }
    make_room(&call, row->variant, row->variant->mask ? call.data->count : row->pieces);
    /* A window may finish its preparation when it is first used. */
    clip(&call, 0, call.data->count / 100);
    const size_t call_size = row->variant->call_size ? row->variant->call_size : call.data->count;
    size_t kept = 0;
    while (bench_next(state)) {
        kept = 0;
        for (size_t first = 0; first < call.data->count; first += call_size) {
            if (clip(&call, first, call_size) != SIMDCLIP_OK) {
                bench_skip(state, call.result.message);
                return;
            }
            kept += call.result.count;
        }
    }
    for (size_t i = 0; call.visible != NULL && i < call.result.count; i++) {
        kept -= !((const uint8_t *)call.visible)[i];
    }
    bench_report(state, call.data->count, kept);
    if (row->source.shape == SIMDCLIP_POLYGON) {
        bench_counter(state, "crossings", (double)row->crossings / (double)call.data->count);
    }
}

static void run_textbook(bench_state *state, void *argument) {
    const piece_row *row = argument;
    batch_call call = {.state = state};
    call.data = batch_get(&row->source, row->type, row->source.count, false, &call.result);
    if (call.data == NULL) {
        bench_skip(state, call.result.message);
        return;
    }
    size_t kept = 0;
    while (bench_next(state)) {
        kept = clip_as_textbook(&call, 0, call.data->count);
    }
    bench_report(state, call.data->count, kept);
}

static void add_row(const piece_row *row, const char *contender, bench_function *run) {
    const row_name name = {row->source.job, row->source.name, row->type, contender,
                           row->variant->name};
    register_row(name, run, row, sizeof *row);
}

static void add_library_rows(piece_row row, const variant *kind) {
    row.variant = kind;
    row.options.keep = kind->keep;
    while (next_isa(&row.options.isa)) {
        char contender[NAME_SIZE];
        name_contender(contender, &row.options);
        add_row(&row, contender, run_library);
    }
}

static void add_workload(const workload *source, void *shrink_by) {
    static const simdclip_type types[] = {SIMDCLIP_F32, SIMDCLIP_F64};
    const size_t shrink = *(size_t *)shrink_by;
    for (size_t t = 0; t < COUNT_OF(types); t++) {
        piece_row row = {*source, types[t], .variant = &plain};
        row.source.count = (source->count + shrink - 1) / shrink;
        if (source->shape == SIMDCLIP_RECT) {
            for (size_t i = 0; i < COUNT_OF(rect_variants); i++) {
                add_library_rows(row, &rect_variants[i]);
            }
        } else {
            add_row(&row, "textbook", run_textbook);
            add_library_rows(row, &plain);
            if (strncmp(source->name, "star-", strlen("star-")) == 0) {
                row.options.algorithm = SIMDCLIP_LIANG_BARSKY;
                add_library_rows(row, &plain);
            }
        }
    }
}

void register_piece_rows(size_t shrink) {
    visit_piece_workloads(add_workload, &shrink);
    piece_row row = {screen_workload, .type = SIMDCLIP_F32};
    for (size_t i = 0; i < COUNT_OF(slide_variants); i++) {
        row.options.algorithm = SIMDCLIP_COHEN_SUTHERLAND;
        add_library_rows(row, &slide_variants[i]);
        row.options.algorithm = SIMDCLIP_LIANG_BARSKY;
        add_library_rows(row, &slide_variants[i]);
    }
}
