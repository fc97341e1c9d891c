#include "clipper.h"

#include <stdlib.h>
#include <time.h>

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Members of the library's segment structs, for rows of two vertices with d numbers each. */
#define XY_OF(p, d)                                                                                \
    .x0 = (p), .y0 = (p) + 1, .x1 = (p) + (d), .y1 = (p) + (d) + 1, .stride = 2 * (d)
#define AXIS_OF(p, d, axis, end) ((d) > (axis) ? (p) + (end) * (d) + (axis) : NULL)
#define XYZW_OF(p, d)                                                                              \
    XY_OF(p, d), .z0 = AXIS_OF(p, d, 2, 0), .z1 = AXIS_OF(p, d, 2, 1), .w0 = AXIS_OF(p, d, 3, 0),  \
                 .w1 = AXIS_OF(p, d, 3, 1)

/* One call's input and output, in the clipper's type. */
typedef struct call {
    const void *input;
    void *output;
    const int64_t *offsets;
    size_t count, vertex_count, dimensions;
    size_t capacity, vertex_capacity;
} call;

static simdclip_status clip_segments(clipper *self, const call *c) {
    const pieces *a = &self->answer;
    size_t d = c->dimensions;
    size_t skipped = (size_t)c->offsets[0] * d;
    size_t capacity = c->capacity < c->vertex_capacity / 2 ? c->capacity : c->vertex_capacity / 2;
    if (self->type == SIMDCLIP_I32) {
        simdclip_segments_i32 in = {XY_OF((const int32_t *)c->input + skipped, d),
                                    .count = c->count};
        simdclip_segment_output_i32 out = {XY_OF((int32_t *)c->output, d), .capacity = capacity,
                                           .source = a->source, .flags = a->flags};
        return simdclip_clip_segments_i32(self->window, &in, &out, &self->options, &self->result);
    }
    uint64_t *cell = self->window->grid ? a->cell : NULL;
    if (self->type == SIMDCLIP_F32) {
        simdclip_segments_f32 in = {XYZW_OF((const float *)c->input + skipped, d),
                                    .count = c->count};
        simdclip_segment_output_f32 out = {XYZW_OF((float *)c->output, d), .capacity = capacity,
                                           .source = a->source, .flags = a->flags, .cell = cell};
        return simdclip_clip_segments_f32(self->window, &in, &out, &self->options, &self->result);
    }
    simdclip_segments_f64 in = {XYZW_OF((const double *)c->input + skipped, d), .count = c->count};
    simdclip_segment_output_f64 out = {XYZW_OF((double *)c->output, d), .capacity = capacity,
                                       .source = a->source, .flags = a->flags, .cell = cell};
    return simdclip_clip_segments_f64(self->window, &in, &out, &self->options, &self->result);
}

static simdclip_status clip_polylines(clipper *self, const call *c) {
    const pieces *a = &self->answer;
    if (self->type == SIMDCLIP_F32) {
        simdclip_polylines_f32 in = {c->input, c->vertex_count, c->dimensions, c->offsets,
                                     c->count};
        simdclip_polyline_output_f32 out = {c->output, c->vertex_capacity, a->offsets, c->capacity,
                                            a->source, a->flags,           a->cell};
        return simdclip_clip_polylines_f32(self->window, &in, &out, &self->options, &self->result);
    }
    simdclip_polylines_f64 in = {c->input, c->vertex_count, c->dimensions, c->offsets, c->count};
    simdclip_polyline_output_f64 out = {c->output, c->vertex_capacity, a->offsets, c->capacity,
                                        a->source, a->flags,           a->cell};
    return simdclip_clip_polylines_f64(self->window, &in, &out, &self->options, &self->result);
}

static void make_room(clipper *self, call *c, size_t count, size_t vertex_count) {
    pieces *a = &self->answer;
    if (!a->source || count > self->capacity) {
        a->source = reserve(a->source, &self->capacity, count, sizeof(size_t));
        a->offsets = resize(a->offsets, self->capacity + 1, sizeof(int64_t));
        a->kinds = resize(a->kinds, self->capacity, 1);
        a->flags = resize(a->flags, self->capacity, 1);
        a->cell = resize(a->cell, self->capacity, sizeof(uint64_t));
    }
    c->output = a->coordinates = reserve(a->coordinates, &self->coordinate_capacity,
                                         vertex_count * c->dimensions, sizeof(double));
    if (self->type != SIMDCLIP_F64) {
        c->output = self->narrow_output = reserve(
            self->narrow_output, &self->narrow_output_capacity, self->coordinate_capacity, 4);
    }
    c->capacity = self->capacity;
    c->vertex_capacity = self->coordinate_capacity / c->dimensions;
}

static const void *input_of_type(clipper *self, const batch *lines, size_t begin, size_t end) {
    if (self->type == SIMDCLIP_F64) {
        return lines->coordinates;
    }
    self->narrow_input = reserve(self->narrow_input, &self->narrow_input_capacity,
                                 lines->vertex_count * lines->dimensions, 4);
    for (size_t i = begin * lines->dimensions; i < end * lines->dimensions; i++) {
        if (self->type == SIMDCLIP_F32) {
            ((float *)self->narrow_input)[i] = (float)lines->coordinates[i];
        } else {
            ((int32_t *)self->narrow_input)[i] = (int32_t)lines->coordinates[i];
        }
    }
    return self->narrow_input;
}

static void finish_answer(clipper *self, const batch *lines, size_t first,
                          size_t coordinate_count) {
    pieces *a = &self->answer;
    a->count = self->result.count;
    for (size_t i = 0; i < a->count; i++) {
        a->source[i] += first;
        a->kinds[i] = lines->kinds[a->source[i]];
    }
    for (size_t i = 0; self->segments && i <= a->count; i++) {
        a->offsets[i] = 2 * (int64_t)i;
    }
    for (size_t i = 0; self->type != SIMDCLIP_F64 && i < coordinate_count; i++) {
        a->coordinates[i] = self->type == SIMDCLIP_F32 ? (double)((float *)self->narrow_output)[i]
                                                       : ((int32_t *)self->narrow_output)[i];
    }
}

simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t count,
                            size_t vertex_limit) {
    size_t begin = (size_t)lines->offsets[first];
    size_t end = (size_t)lines->offsets[first + count];
    call c = {.input = input_of_type(self, lines, begin, end),
              .offsets = lines->offsets + first,
              .count = count,
              .vertex_count = lines->vertex_count,
              .dimensions = lines->dimensions};
    make_room(self, &c, count + (end - begin) / 8, end - begin);
    for (;;) {
        double start = clock_seconds();
        simdclip_status status =
            self->segments ? clip_segments(self, &c) : clip_polylines(self, &c);
        self->seconds = clock_seconds() - start;
        size_t vertices = self->segments ? 2 * self->result.count : self->result.vertex_count;
        if (status == SIMDCLIP_OK) {
            finish_answer(self, lines, first, vertices * c.dimensions);
        }
        if (status != SIMDCLIP_OUTPUT_TOO_SMALL || vertices > vertex_limit) {
            return status;
        }
        make_room(self, &c, self->result.count, vertices);
    }
}

void clipper_free(clipper *self) {
    free(self->answer.coordinates);
    free(self->answer.offsets);
    free(self->answer.source);
    free(self->answer.kinds);
    free(self->answer.flags);
    free(self->answer.cell);
    free(self->narrow_input);
    free(self->narrow_output);
}
