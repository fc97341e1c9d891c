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

/* One call, for parts that are all rings or all not, in the clipper's type. */
typedef struct call {
    const void *input;
    const int64_t *offsets;
    size_t first, count; /* of the batch's parts */
    size_t vertex_count, dimensions;
    bool has_rings;
    size_t polygon_count, area_count;
    void *output;
    pieces room; /* the answer's arrays, past the pieces of earlier calls */
    size_t capacity, vertex_capacity;
    size_t earlier_vertices;
} call;

static simdclip_status clip_segments(clipper *self, const call *c) {
    const pieces *a = &c->room;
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
    uint64_t *cell = self->window->grid || self->window->zones ? a->cell : NULL;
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
    const pieces *a = &c->room;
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

#define AREAS_OF(c, arrays)                                                                        \
    {                                                                                              \
        (c)->input, (c)->vertex_count, (c)->dimensions, (c)->offsets, (c)->count,                  \
            (arrays).part_offsets, (c)->polygon_count, (arrays).offsets, (c)->area_count           \
    }
/* An answer has no more areas than polygons, and no more polygons than rings. */
#define AREA_OUTPUT_OF(c, arrays)                                                                  \
    {                                                                                              \
        (c)->output, (c)->vertex_capacity, (c)->room.offsets, (c)->capacity,                       \
            (arrays).part_offsets, (c)->capacity, (arrays).offsets, (c)->capacity,                 \
            (arrays).source, (arrays).flags, (arrays).cell                                         \
    }

static simdclip_status clip_areas(clipper *self, const call *c) {
    if (self->type == SIMDCLIP_F32) {
        simdclip_areas_f32 in = AREAS_OF(c, self->area_input);
        simdclip_area_output_f32 out = AREA_OUTPUT_OF(c, self->area_output);
        return simdclip_clip_areas_f32(self->window, &in, &out, &self->options, &self->result);
    }
    simdclip_areas_f64 in = AREAS_OF(c, self->area_input);
    simdclip_area_output_f64 out = AREA_OUTPUT_OF(c, self->area_output);
    return simdclip_clip_areas_f64(self->window, &in, &out, &self->options, &self->result);
}

static void reserve_areas(area_arrays *arrays, size_t count) {
    if (!arrays->source || count > arrays->capacity) {
        arrays->source = reserve(arrays->source, &arrays->capacity, count, sizeof(size_t));
        arrays->part_offsets = resize(arrays->part_offsets, arrays->capacity + 1, sizeof(int64_t));
        arrays->offsets = resize(arrays->offsets, arrays->capacity + 1, sizeof(int64_t));
        arrays->flags = resize(arrays->flags, arrays->capacity, 1);
        arrays->cell = resize(arrays->cell, arrays->capacity, sizeof(uint64_t));
    }
}

static void free_areas(area_arrays *arrays) {
    free(arrays->part_offsets);
    free(arrays->offsets);
    free(arrays->source);
    free(arrays->flags);
    free(arrays->cell);
}

static void make_room(clipper *self, call *c, size_t count, size_t vertex_count) {
    pieces *a = &self->answer;
    size_t held = a->count;
    if (!a->source || held + count > self->capacity) {
        a->source = reserve(a->source, &self->capacity, held + count, sizeof(size_t));
        a->offsets = resize(a->offsets, self->capacity + 1, sizeof(int64_t));
        a->kinds = resize(a->kinds, self->capacity, 1);
        a->flags = resize(a->flags, self->capacity, 1);
        a->cell = resize(a->cell, self->capacity, sizeof(uint64_t));
    }
    a->coordinates = reserve(a->coordinates, &self->coordinate_capacity,
                             (c->earlier_vertices + vertex_count) * c->dimensions, sizeof(double));
    c->room = (pieces){.coordinates = a->coordinates + c->earlier_vertices * c->dimensions,
                       .offsets = a->offsets + held,
                       .source = a->source + held,
                       .kinds = a->kinds + held,
                       .flags = a->flags + held,
                       .cell = a->cell + held};
    c->output = c->room.coordinates;
    if (self->type != SIMDCLIP_F64) {
        c->output = self->narrow_output = reserve(
            self->narrow_output, &self->narrow_output_capacity, self->coordinate_capacity, 4);
    }
    c->capacity = self->capacity - held;
    c->vertex_capacity = self->coordinate_capacity / c->dimensions - c->earlier_vertices;
    if (c->has_rings) {
        reserve_areas(&self->area_output, c->capacity);
    }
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

/* A feature's polygons make one area, but those of a collection may overlap, and stay apart. */
static void find_areas(clipper *self, call *c, const batch *lines, const feature *item) {
    area_arrays *in = &self->area_input;
    reserve_areas(in, c->count);
    for (size_t ring = 0; ring < c->count; ring++) {
        size_t part = c->first + ring;
        while (part >= item->first_part + item->part_count) {
            item++;
        }
        if (lines->kinds[part] == PART_SHELL) {
            if (ring == 0 || part == item->first_part || item->is_collection) {
                in->offsets[c->area_count++] = (int64_t)c->polygon_count;
            }
            in->part_offsets[c->polygon_count++] = (int64_t)ring;
        }
    }
    in->offsets[c->area_count] = (int64_t)c->polygon_count;
    in->part_offsets[c->polygon_count] = (int64_t)c->count;
}

/* Makes each ring a piece. Those of an uncut area have their own sources, and others its first. */
static void label_rings(const clipper *self, const call *c) {
    const area_arrays *in = &self->area_input;
    const area_arrays *out = &self->area_output;
    bool has_cells =
        self->window->shape != SIMDCLIP_RECT && self->window->shape != SIMDCLIP_POLYGON;
    for (size_t area = 0; area < self->result.count; area++) {
        size_t source = c->first + (size_t)in->part_offsets[in->offsets[out->source[area]]];
        for (int64_t part = out->offsets[area]; part < out->offsets[area + 1]; part++) {
            for (int64_t ring = out->part_offsets[part]; ring < out->part_offsets[part + 1];
                 ring++) {
                c->room.kinds[ring] = ring == out->part_offsets[part] ? PART_SHELL : PART_HOLE;
                c->room.flags[ring] = out->flags[area];
                c->room.cell[ring] = has_cells ? out->cell[area] : 0;
                c->room.source[ring] = source;
                source += !(out->flags[area] & SIMDCLIP_FLAG_CUT_START);
            }
        }
    }
}

static void add_to_answer(clipper *self, const call *c, const batch *lines, size_t count,
                          size_t vertex_count) {
    const pieces *a = &c->room;
    if (c->has_rings) {
        label_rings(self, c);
    }
    for (size_t i = 0; !c->has_rings && i < count; i++) {
        a->source[i] += c->first;
        a->kinds[i] = lines->kinds[a->source[i]];
    }
    for (size_t i = 0; i <= count; i++) {
        a->offsets[i] =
            (self->segments ? 2 * (int64_t)i : a->offsets[i]) + (int64_t)c->earlier_vertices;
    }
    for (size_t i = 0; self->type != SIMDCLIP_F64 && i < vertex_count * c->dimensions; i++) {
        a->coordinates[i] = self->type == SIMDCLIP_F32 ? (double)((float *)self->narrow_output)[i]
                                                       : ((int32_t *)self->narrow_output)[i];
    }
    self->answer.count += count;
    *(c->has_rings ? &self->invalid_polygons : &self->invalid_segments) +=
        self->result.invalid_count;
}

static simdclip_status run_call(clipper *self, call *c, const batch *lines, size_t vertex_limit) {
    size_t given = (size_t)(c->offsets[c->count] - c->offsets[0]);
    make_room(self, c, c->count + given / 8, given);
    for (;;) {
        double start = clock_seconds();
        simdclip_status status = c->has_rings     ? clip_areas(self, c)
                                 : self->segments ? clip_segments(self, c)
                                                  : clip_polylines(self, c);
        size_t count = c->has_rings ? self->result.ring_count : self->result.count;
        size_t vertices = self->segments ? 2 * count : self->result.vertex_count;
        if (status == SIMDCLIP_OK) {
            self->seconds += clock_seconds() - start;
            add_to_answer(self, c, lines, count, vertices);
        }
        if (status != SIMDCLIP_OUTPUT_TOO_SMALL || c->earlier_vertices + vertices > vertex_limit) {
            return status;
        }
        make_room(self, c, count, vertices);
    }
}

simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t last,
                            size_t vertex_limit) {
    size_t part = batch_first_part(lines, first);
    size_t end = batch_first_part(lines, last);
    const void *input =
        input_of_type(self, lines, (size_t)lines->offsets[part], (size_t)lines->offsets[end]);
    pieces *answer = &self->answer;
    answer->count = self->invalid_segments = self->invalid_polygons = 0;
    self->seconds = 0;
    simdclip_status status = SIMDCLIP_OK;
    do {
        call c = {.input = input,
                  .offsets = lines->offsets + part,
                  .first = part,
                  .vertex_count = lines->vertex_count,
                  .dimensions = lines->dimensions,
                  .earlier_vertices = answer->count ? (size_t)answer->offsets[answer->count] : 0};
        /* A call with no parts still has its options checked, so it must be one that takes them. */
        c.has_rings =
            part < end ? part_is_ring(lines->kinds[part])
                       : !self->segments && self->options.algorithm == SIMDCLIP_SUTHERLAND_HODGMAN;
        while (part < end && part_is_ring(lines->kinds[part]) == c.has_rings) {
            part++;
        }
        c.count = part - c.first;
        if (c.has_rings && c.count > 0) {
            while (batch_first_part(lines, first + 1) <= c.first) {
                first++;
            }
            find_areas(self, &c, lines, &lines->features[first]);
        }
        status = run_call(self, &c, lines, vertex_limit);
    } while (status == SIMDCLIP_OK && part < end);
    return status;
}

void clipper_free(clipper *self) {
    free(self->answer.coordinates);
    free(self->answer.offsets);
    free(self->answer.source);
    free(self->answer.kinds);
    free(self->answer.flags);
    free(self->answer.cell);
    free_areas(&self->area_input);
    free_areas(&self->area_output);
    free(self->narrow_input);
    free(self->narrow_output);
}
