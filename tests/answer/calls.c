#include "calls.h"

#include <stdlib.h>
#include <string.h>

/* The structs for f32 differ from those for f64 only in what a pointer points to, so this file
 * fills and reads the second for both. */

static bool is_segments(simdclip_input_kind kind) { return kind <= SIMDCLIP_INDEXED_F64; }
static bool is_areas(simdclip_input_kind kind) {
    return kind == SIMDCLIP_AREAS_F32 || kind == SIMDCLIP_AREAS_F64;
}
static simdclip_type type_of(simdclip_input_kind kind) {
    const bool narrow = kind == SIMDCLIP_SEGMENTS_F32 || kind == SIMDCLIP_INDEXED_F32 ||
                        kind == SIMDCLIP_POLYLINES_F32 || kind == SIMDCLIP_AREAS_F32;
    return kind == SIMDCLIP_SEGMENTS_I32 ? SIMDCLIP_I32 : narrow ? SIMDCLIP_F32 : SIMDCLIP_F64;
}

static simdclip_input segments_at(simdclip_input_kind kind, void *const at[8], size_t stride,
                                  size_t count) {
    if (kind == SIMDCLIP_SEGMENTS_I32) {
        return (simdclip_input){kind, .segments_i32 = {at[0], at[1], at[2], at[3], stride, count}};
    }
    return (simdclip_input){kind, .segments_f64 = {at[0], at[1], at[2], at[3], at[4], at[5], at[6],
                                                   at[7], stride, count}};
}

static simdclip_input draw_segments(sample *s, simdclip_input_kind kind, size_t axes,
                                    bool in_rows) {
    const size_t count = s->count, size = number_size(s);
    char *numbers = draw_vertices(s, 2 * count, axes);
    void *at[8] = {0};
    for (size_t place = 0; place < 2 * axes; place++) {
        const size_t axis = place % axes, end = place / axes;
        at[axis < 2 ? axis + 2 * end : 2 * axis + end] =
            numbers + place * (in_rows ? 1 : count) * size;
    }
    return segments_at(kind, at, in_rows ? 2 * axes : 1, count);
}

static simdclip_input draw_indexed(sample *s, simdclip_input_kind kind, size_t axes) {
    uint32_t *indices = block(s, 2 * s->count, sizeof *indices);
    for (size_t i = 0; i < 2 * s->count; i++) {
        indices[i] = (uint32_t)((i / 2 + draw_below(s, 3)) % s->count);
    }
    return (simdclip_input){kind, .indexed_f64 = {draw_vertices(s, s->count, axes), s->count, axes,
                                                  0, indices, sizeof *indices, s->count}};
}

static int64_t *draw_groups(sample *s, size_t items, uint32_t most, size_t *count) {
    int64_t *offsets = block(s, items + 1, sizeof *offsets);
    for (size_t end = *count = 0; end < items; offsets[++*count] = (int64_t)end) {
        end += 1 + draw_below(s, most);
        end = end < items ? end : items;
    }
    return offsets;
}

static simdclip_input draw_lines(sample *s, simdclip_input_kind kind, size_t axes, bool is_long) {
    simdclip_polylines_f64 lines = {draw_vertices(s, s->count, axes), s->count, axes, NULL, 0};
    lines.offsets = is_long ? draw_groups(s, s->count, (uint32_t)s->count, &lines.count)
                            : draw_offsets(s, s->count, 0, &lines.count);
    return (simdclip_input){kind, .polylines_f64 = lines};
}

static simdclip_input draw_areas(sample *s, simdclip_input_kind kind, size_t axes) {
    simdclip_areas_f64 areas = {draw_vertices(s, s->count / 2, axes), s->count / 2,
                                .dimensions = axes};
    areas.ring_offsets = draw_groups(s, areas.vertex_count, 5, &areas.ring_count);
    areas.part_offsets = draw_groups(s, areas.ring_count, 2, &areas.part_count);
    areas.offsets = draw_groups(s, areas.part_count, 2, &areas.count);
    return (simdclip_input){kind, .areas_f64 = areas};
}

static uint8_t *put(uint8_t *at, const void *bytes, size_t count) {
    memcpy(at, bytes, count);
    return at + count;
}

/* Points, lines, polygons and missing geometries, and if asked also collections of two. Every
 * machine that runs these tests is little-endian. */
static simdclip_input draw_wkb(sample *s, bool with_collections) {
    enum { MOST_VERTICES = 6 };
    const size_t count = s->count / 4;
    const double *xy = draw_vertices(s, 2 * count * MOST_VERTICES, 2);
    uint8_t *const bytes = block(s, count, 2 * (32 + 16 * (size_t)MOST_VERTICES)), *at = bytes;
    int64_t *offsets = block(s, count + 1, sizeof *offsets);
    for (size_t i = 0; i < count; offsets[++i] = at - bytes) {
        uint32_t members = draw_below(s, 20) ? 1 : 2 * with_collections;
        if (members == 2) {
            at = put(put(at, "\1", 1), (uint32_t[]){7, 2}, 8);
        }
        for (; members > 0; members--) {
            const uint32_t type = 1 + draw_below(s, 3);
            const uint32_t vertices = type == 1 ? 1 : 3 + draw_below(s, MOST_VERTICES - 2);
            at = put(put(at, "\1", 1), (uint32_t[]){type, type == 3 ? 1 : vertices, vertices},
                     4 * (size_t)type);
            at = put(at, xy, 16 * (size_t)vertices);
            xy += 2 * (size_t)vertices;
        }
    }
    return (simdclip_input){SIMDCLIP_WKB, .wkb = {bytes, (size_t)(at - bytes), offsets, count}};
}

static simdclip_layer *prepare(const simdclip_input *in) {
    simdclip_layer *layer;
    const bool narrow = type_of(in->kind) == SIMDCLIP_F32;
    assert_int_equal(
        is_areas(in->kind)
            ? (narrow ? simdclip_layer_from_areas_f32(&in->areas_f32, NULL, &layer, NULL)
                      : simdclip_layer_from_areas_f64(&in->areas_f64, NULL, &layer, NULL))
            : (narrow ? simdclip_layer_from_polylines_f32(&in->polylines_f32, NULL, &layer, NULL)
                      : simdclip_layer_from_polylines_f64(&in->polylines_f64, NULL, &layer, NULL)),
        SIMDCLIP_OK);
    return layer;
}

static void draw_call(sample *s, simdclip_input_kind kind, window_kind shape, test_call *call) {
    const bool has_cells = shape >= TILES && shape <= DISTRICTS, variant = draw_below(s, 2);
    const size_t axes = axes_of(shape) + (axes_of(shape) == 2 && kind != SIMDCLIP_SEGMENTS_I32 &&
                                          draw_below(s, 4) == 0);
    call->window = make_window(s, shape);
    call->input = kind <= SIMDCLIP_SEGMENTS_I32 ? draw_segments(s, kind, axes, variant)
                  : is_segments(kind)           ? draw_indexed(s, kind, axes)
                  : is_areas(kind)              ? draw_areas(s, kind, axes)
                  : kind == SIMDCLIP_WKB        ? draw_wkb(s, variant)
                                                : draw_lines(s, kind, axes, variant);
    call->features = call->input;
    call->options = (simdclip_options){.keep = has_cells ? 0 : draw_below(s, 5) % 3,
                                       .join_rings = draw_below(s, 4) == 0,
                                       .whole_by_index = draw_below(s, 4) == 0,
                                       .keep_misses = draw_below(s, 2)};
    if (is_areas(kind) && shape <= HEXAGON && type_of(kind) == SIMDCLIP_F32) {
        call->options.algorithm = SIMDCLIP_SUTHERLAND_HODGMAN;
        call->options.keep = SIMDCLIP_KEEP_INSIDE;
    }
    if (!is_segments(kind) && kind != SIMDCLIP_WKB && draw_below(s, 3) == 0) {
        call->input = (simdclip_input){SIMDCLIP_LAYER, .layer = prepare(&call->features)};
    }
}

void for_each_call(size_t count, void (*check)(const test_call *call)) {
    static const window_kind shapes[] = {RECTANGLE, RECTANGLE, HEXAGON,   STAR,
                                         TILES,     BUFFERED,  DISTRICTS, FRUSTUM_GL};
    const char *seed = getenv("SIMDCLIP_TEST_SEED");
    sample s = {.count = count, .scale = 1, .random = seed ? strtoull(seed, NULL, 10) : 1};
    for (simdclip_input_kind kind = SIMDCLIP_SEGMENTS_F32; kind <= SIMDCLIP_WKB; kind++) {
        for (size_t i = 0; i < COUNT_OF(shapes); i++) {
            if ((kind == SIMDCLIP_SEGMENTS_I32 && shapes[i] != RECTANGLE) ||
                (shapes[i] == FRUSTUM_GL && kind >= SIMDCLIP_AREAS_F32)) {
                continue;
            }
            s.type = type_of(kind);
            test_call call;
            draw_call(&s, kind, shapes[i], &call);
            check(&call);
            if (call.input.kind == SIMDCLIP_LAYER) {
                simdclip_layer_destroy((simdclip_layer *)call.input.layer);
            }
            free_window(&call.window);
            free_blocks(&s);
        }
    }
}

static void hash_segment(sample *s, const simdclip_input *in, size_t i) {
    const simdclip_segments_f64 *all = &in->segments_f64;
    const bool integers = in->kind == SIMDCLIP_SEGMENTS_I32;
    const void *at[] = {all->x0, all->y0, all->x1, all->y1, all->z0, all->z1, all->w0, all->w1};
    const size_t stride = integers ? in->segments_i32.stride : all->stride;
    for (size_t column = 0; column < (integers ? 4 : 8) && at[column]; column++) {
        hash_numbers(s, (const char *)at[column] + i * stride * number_size(s), 1);
    }
}

static size_t hash_path(sample *s, const void *coordinates, size_t dimensions,
                        const int64_t *range) {
    const size_t count = (size_t)(range[1] - range[0]);
    hash_word(s, count);
    hash_numbers(s, (const char *)coordinates + (size_t)range[0] * dimensions * number_size(s),
                 count * dimensions);
    return count;
}

/* Returns its length, in the units of SIMDCLIP_MAX_BATCH. */
static size_t hash_geometry(sample *s, const simdclip_input *in, size_t i) {
    if (is_segments(in->kind)) {
        hash_segment(s, in, i);
        return 0;
    }
    if (in->kind == SIMDCLIP_WKB) {
        const size_t size = (size_t)(in->wkb.offsets[i + 1] - in->wkb.offsets[i]);
        hash_integers(s, in->wkb.bytes + in->wkb.offsets[i], size, 1);
        return size / 16;
    }
    if (!is_areas(in->kind)) {
        const simdclip_polylines_f64 *lines = &in->polylines_f64;
        return hash_path(s, lines->coordinates, lines->dimensions, lines->offsets + i);
    }
    const simdclip_areas_f64 *areas = &in->areas_f64;
    size_t vertices = 0;
    for (int64_t part = areas->offsets[i]; part < areas->offsets[i + 1]; part++) {
        hash_word(s, UINT64_MAX);
        for (int64_t ring = areas->part_offsets[part]; ring < areas->part_offsets[part + 1];
             ring++) {
            vertices +=
                hash_path(s, areas->coordinates, areas->dimensions, areas->ring_offsets + ring);
        }
    }
    return vertices;
}

/* Returns whether the pieces are few and short enough for one batch. */
static bool add_pieces(digest *sum, const simdclip_pieces *pieces) {
    const simdclip_type type = type_of(pieces->geometry.kind);
    sample s = {.hash = sum->hash};
    size_t total = 0, longest = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        s.type = type;
        const size_t length = hash_geometry(&s, &pieces->geometry, i);
        total += length;
        longest = length > longest ? length : longest;
        hash_word(&s, pieces->source[i]);
        hash_word(&s, pieces->flags ? pieces->flags[i] : 0);
        hash_word(&s, pieces->cell ? pieces->cell[i] : UINT64_MAX);
        s.type = type == SIMDCLIP_F32 ? type : SIMDCLIP_F64;
        if (pieces->t0) {
            hash_numbers(&s, (const char *)pieces->t0 + i * number_size(&s), 1);
            hash_numbers(&s, (const char *)pieces->t1 + i * number_size(&s), 1);
        }
    }
    *sum = (digest){s.hash, sum->pieces + pieces->count, sum->batches + 1};
    return pieces->count > 0 && pieces->count <= SIMDCLIP_MAX_BATCH &&
           (total <= SIMDCLIP_MAX_BATCH || longest > SIMDCLIP_MAX_BATCH / 2);
}

/* This may run on another thread than cmocka's, so it fails by stopping the call. */
bool digest_batch(void *sum, const simdclip_pieces *pieces) { return add_pieces(sum, pieces); }

digest digest_of(const simdclip_pieces *pieces) {
    digest sum = {0};
    add_pieces(&sum, pieces);
    return sum;
}

#define CLIP_AS(type, name, in, out)                                                               \
    simdclip_clip_##name##_##type(&call->window, (const void *)(in), (const void *)(out),          \
                                  &call->options, r)
#define CLIP(name, in, out)                                                                        \
    (s->type == SIMDCLIP_F32 ? CLIP_AS(f32, name, in, out) : CLIP_AS(f64, name, in, out))

static simdclip_status clip_segments(sample *s, const test_call *call, simdclip_pieces *p,
                                     simdclip_result *r) {
    const simdclip_input *in = &call->input;
    const bool is_indexed = in->kind >= SIMDCLIP_INDEXED_F32;
    const size_t axes = is_indexed ? in->indexed_f64.dimensions
                        : s->type == SIMDCLIP_I32
                            ? 2
                            : 2U + (in->segments_f64.z0 != NULL) + (in->segments_f64.w0 != NULL);
    void *at[8] = {0};
    for (size_t i = 0; i < 2 * axes; i++) {
        at[i] = block(s, p->count, number_size(s));
    }
    p->geometry = segments_at(is_indexed ? in->kind - 3 : in->kind, at, 1, p->count);
    const simdclip_segment_output_f64 out = {at[0],
                                             at[1],
                                             at[2],
                                             at[3],
                                             at[4],
                                             at[5],
                                             at[6],
                                             at[7],
                                             1,
                                             p->count,
                                             (size_t *)p->source,
                                             (double *)p->t0,
                                             (double *)p->t1,
                                             (uint8_t *)p->flags,
                                             (uint64_t *)p->cell,
                                             NULL};
    const simdclip_segment_output_i32 whole = {at[0],      at[1],  at[2],  at[3],     1,   p->count,
                                               out.source, out.t0, out.t1, out.flags, NULL};
    return is_indexed                ? CLIP(indexed, &in->indexed_f64, &out)
           : s->type == SIMDCLIP_I32 ? CLIP_AS(i32, segments, &in->segments_i32, &whole)
                                     : CLIP(segments, &in->segments_f64, &out);
}

/* Clips into arrays of the sizes in the result, and fills that in anew. */
static simdclip_status clip_to_arrays(sample *s, const test_call *call, bool with_t,
                                      simdclip_pieces *p, simdclip_result *r) {
    const simdclip_input *in = &call->features;
    const bool has_cells = call->window.grid || call->window.zones;
    size_t *source = block(s, r->count, sizeof *source);
    uint8_t *flags = is_segments(in->kind) && !with_t ? NULL : block(s, r->count, 1);
    uint64_t *cell = has_cells ? block(s, r->count, sizeof *cell) : NULL;
    int64_t *offsets = block(s, r->count + 1, sizeof *offsets);
    *p = (simdclip_pieces){{.kind = in->kind}, r->count, source, flags, .cell = cell};
    if (is_segments(in->kind)) {
        p->t0 = with_t ? block(s, r->count, sizeof(double)) : NULL;
        p->t1 = with_t ? block(s, r->count, sizeof(double)) : NULL;
        return clip_segments(s, call, p, r);
    }
    if (in->kind == SIMDCLIP_WKB) {
        uint8_t *bytes = block(s, r->byte_count, 1);
        p->geometry.wkb = (simdclip_wkb){bytes, r->byte_count, offsets, r->count};
        const simdclip_wkb_output out = {bytes,  r->byte_count, offsets, r->count,
                                         source, flags,         cell};
        return simdclip_clip_wkb(&call->window, &in->wkb, &out, &call->options, r);
    }
    const size_t dimensions = in->polylines_f64.dimensions;
    double *xy = block(s, r->vertex_count * dimensions, number_size(s));
    if (!is_areas(in->kind)) {
        p->geometry.polylines_f64 = (simdclip_polylines_f64){xy, 0, dimensions, offsets, r->count};
        const simdclip_polyline_output_f64 out = {xy,     r->vertex_count, offsets, r->count,
                                                  source, flags,           cell};
        return CLIP(polylines, &in->polylines_f64, &out);
    }
    int64_t *rings = block(s, r->ring_count + 1, 8), *parts = block(s, r->part_count + 1, 8);
    p->geometry.areas_f64 = (simdclip_areas_f64){xy, 0, dimensions, rings, 0, parts, 0, offsets, 0};
    const simdclip_area_output_f64 out = {xy,     r->vertex_count, rings,   r->ring_count,
                                          parts,  r->part_count,   offsets, r->count,
                                          source, flags,           cell};
    return CLIP(areas, &in->areas_f64, &out);
}

digest digest_of_fixed_call(const test_call *call, bool with_t, simdclip_result *result) {
    sample s = {.type = type_of(call->features.kind)};
    simdclip_pieces pieces;
    *result = (simdclip_result){0};
    if (clip_to_arrays(&s, call, with_t, &pieces, result) == SIMDCLIP_OUTPUT_TOO_SMALL) {
        clip_to_arrays(&s, call, with_t, &pieces, result);
    }
    assert_string_equal(result->message, "");
    const digest sum = digest_of(&pieces);
    free_blocks(&s);
    return sum;
}

/* Each block remembers its size in front. */
static void *reallocate(void *context, void *memory, size_t old_size, size_t new_size) {
    enum { FRONT = 16 / sizeof(size_t) };
    heap *h = context;
    size_t *start = memory ? (size_t *)memory - FRONT : NULL;
    if (old_size != (start ? *start : 0) || old_size + new_size == 0) {
        abort();
    }
    if (new_size > 0 &&
        __atomic_add_fetch(&h->requests, 1, __ATOMIC_RELAXED) == h->refused_request) {
        return NULL;
    }
    const size_t bytes = __atomic_add_fetch(&h->bytes, new_size - old_size, __ATOMIC_RELAXED);
    if (bytes > __atomic_load_n(&h->most_bytes, __ATOMIC_RELAXED)) {
        __atomic_store_n(&h->most_bytes, bytes, __ATOMIC_RELAXED);
    }
    /* The block always moves, so that a pointer which the library has kept is found out. */
    size_t *moved = new_size ? malloc(FRONT * sizeof *moved + new_size) : NULL;
    if (moved) {
        *moved = new_size;
    }
    if (moved && memory) {
        memcpy(moved + FRONT, memory, old_size < new_size ? old_size : new_size);
    }
    free(start);
    return moved ? moved + FRONT : NULL;
}

simdclip_answer_options options_with_heap(heap *accounts) {
    return (simdclip_answer_options){.allocator = {reallocate, accounts}};
}
