#include "polyline_call.h"

#include <stdlib.h>

static void *convert(const line_set *lines, simdclip_type type, size_t dimensions) {
    void *coordinates = allocate(lines->vertex_count * dimensions * type_size(type));
    uint64_t seed = 1;
    for (size_t i = 0; i < lines->vertex_count; i++) {
        for (size_t axis = 0; axis < dimensions; axis++) {
            const double value = axis < 2 ? lines->xy[2 * i + axis] : uniform(&seed, 0, 100);
            store_number(type, coordinates, i * dimensions + axis, value);
        }
    }
    return coordinates;
}

polyline_call polyline_call_on(const line_set *lines, simdclip_type type, size_t dimensions) {
    static struct {
        const line_set *lines;
        void *coordinates;
    } held[2][2];
    polyline_call call = {type, lines, lines->xy, .dimensions = dimensions};
    if (type == SIMDCLIP_F64 && dimensions == 2) {
        return call;
    }
    const bool narrow = type == SIMDCLIP_F32, with_z = dimensions == 3;
    if (held[narrow][with_z].lines != lines) {
        free(held[narrow][with_z].coordinates);
        held[narrow][with_z].lines = lines;
        held[narrow][with_z].coordinates = convert(lines, type, dimensions);
    }
    call.coordinates = held[narrow][with_z].coordinates;
    return call;
}

void polyline_call_make_room(polyline_call *call, size_t pieces, size_t vertices, bool with_cells) {
    const size_t pitch = column_pitch(vertices * call->dimensions * type_size(call->type));
    call->capacity = pieces;
    call->vertex_capacity = vertices;
    call->piece_bytes = (pieces * (with_cells ? 3 : 2) + 1) * sizeof(int64_t);
    call->out = scratch(pitch + call->piece_bytes);
    call->offsets = (int64_t *)((char *)call->out + pitch);
    call->source = (size_t *)(call->offsets + pieces + 1);
    call->cell = with_cells ? (uint64_t *)(call->offsets + 2 * pieces + 1) : NULL;
}

#define INPUT_OF(c)                                                                                \
    {                                                                                              \
        (c)->coordinates, (c)->lines->vertex_count, (c)->dimensions, (c)->lines->offsets,          \
            (c)->lines->count                                                                      \
    }

simdclip_status polyline_call_prepare(polyline_call *c) {
    const simdclip_polylines_f32 narrow = INPUT_OF(c);
    const simdclip_polylines_f64 wide = INPUT_OF(c);
    return c->type == SIMDCLIP_F32
               ? simdclip_layer_from_polylines_f32(&narrow, &c->options, &c->layer, &c->result)
               : simdclip_layer_from_polylines_f64(&wide, &c->options, &c->layer, &c->result);
}

simdclip_status polyline_call_clip(polyline_call *c, const simdclip_window *window) {
    if (c->type == SIMDCLIP_F32) {
        const simdclip_polylines_f32 input = INPUT_OF(c);
        const simdclip_polyline_output_f32 output = {
            c->out, c->vertex_capacity, c->offsets, c->capacity, c->source, .cell = c->cell};
        return c->layer
                   ? simdclip_clip_layer_polylines_f32(window, c->layer, &output, &c->options,
                                                       &c->result)
                   : simdclip_clip_polylines_f32(window, &input, &output, &c->options, &c->result);
    }
    const simdclip_polylines_f64 input = INPUT_OF(c);
    const simdclip_polyline_output_f64 output = {c->out,      c->vertex_capacity, c->offsets,
                                                 c->capacity, c->source,          .cell = c->cell};
    return c->layer ? simdclip_clip_layer_polylines_f64(window, c->layer, &output, &c->options,
                                                        &c->result)
                    : simdclip_clip_polylines_f64(window, &input, &output, &c->options, &c->result);
}

void polyline_call_report(bench_state *state, const polyline_call *call) {
    bench_report(state, segment_count(call->lines), call->result.count);
    bench_counter(state, "vertices", (double)call->result.vertex_count);
    bench_counter(state, "numbers", (double)(call->result.vertex_count * call->dimensions));
}

void move_polylines(limit_method *method, const void *work) {
    const polyline_call *call = work;
    const size_t vertex_size = call->dimensions * type_size(call->type);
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
    limit_move(method, &vertices);
    limit_move(method, &pieces);
}
