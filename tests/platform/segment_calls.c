#include "calls.h"

/* Columns of x0, y0, x1, y1, z0, z1, w0 and w1, in any type. */
typedef struct table {
    void *at[8];
    size_t stride, count;
} table;

typedef struct details {
    size_t *source;
    void *t0, *t1;
    uint8_t *flags;
    uint64_t *cell;
} details;

static table lay_out(const sample *s, char *numbers, size_t count, size_t axes, bool in_rows) {
    table t = {.stride = in_rows ? 2 * axes : 1, .count = count};
    for (size_t column = 0; column < 2 * axes; column++) {
        const size_t end = column < 4 ? column / 2 : column % 2;
        const size_t axis = column < 4 ? column % 2 : column / 2;
        t.at[column] = numbers + (in_rows ? end * axes + axis : column * count) * number_size(s);
    }
    return t;
}

static simdclip_status clip(const sample *s, const simdclip_window *window, const table *in,
                            const table *out, const details *d, const simdclip_options *options,
                            simdclip_result *result) {
#define PLANE(t) (t)->at[0], (t)->at[1], (t)->at[2], (t)->at[3]
#define SPACE(t) PLANE(t), (t)->at[4], (t)->at[5], (t)->at[6], (t)->at[7], (t)->stride, (t)->count
#define CLIP(type)                                                                                 \
    simdclip_clip_segments_##type(window, &(simdclip_segments_##type){SPACE(in)},                  \
                                  &(simdclip_segment_output_##type){SPACE(out), d->source, d->t0,  \
                                                                    d->t1, d->flags, d->cell,      \
                                                                    NULL},                         \
                                  options, result)
    if (s->type != SIMDCLIP_I32) {
        return s->type == SIMDCLIP_F64 ? CLIP(f64) : CLIP(f32);
    }
    return simdclip_clip_segments_i32(
        window, &(simdclip_segments_i32){PLANE(in), in->stride, in->count},
        &(simdclip_segment_output_i32){PLANE(out), out->stride, out->count, d->source,
                                       .flags = d->flags},
        options, result);
}

/* A detailed call has rows and asks for everything; the other has columns and asks for the ends. */
static void hash_call(sample *s, const simdclip_window *window, size_t axes, bool detailed,
                      const simdclip_options *options) {
    const table in = lay_out(s, draw_vertices(s, 2 * s->count, axes), s->count, axes, detailed);
    simdclip_result result;
    const simdclip_status status =
        clip(s, window, &in, &(table){.count = 0}, &(details){0}, options, &result);
    expect(status, result.count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &result);

    /* With a row for each input, the library takes its shortest path. */
    const size_t room = result.count > s->count ? result.count : s->count, size = number_size(s);
    char *numbers = block(s, 2 * axes * room, size);
    const table out = lay_out(s, numbers, room, axes, detailed);
    details d = {0};
    if (detailed) {
        d = (details){block(s, room, sizeof(size_t)), block(s, room, size), block(s, room, size),
                      block(s, room, 1), block(s, room, sizeof(uint64_t))};
    }
    expect(clip(s, window, &in, &out, &d, options, &result), SIMDCLIP_OK, &result);
    hash_counts(s, &result);
    hash_numbers(s, numbers, 2 * axes * room);
    hash_integers(s, d.source, result.count, sizeof(size_t));
    hash_numbers(s, d.t0, result.count);
    hash_numbers(s, d.t1, result.count);
    hash_integers(s, d.flags, result.count, 1);
    hash_integers(s, d.cell, result.count, sizeof(uint64_t));
    free_blocks(s);
}

void hash_segments(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options;
    for (size_t number = 0; choose_options(s, window, number, &options); number++) {
        hash_call(s, window, axes, false, &options);
        hash_call(s, window, s->type == SIMDCLIP_I32 || number == 1 ? axes : 4, true, &options);
    }
}

void hash_infinite_lines(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options = s->options;
    options.infinite = true;
    hash_call(s, window, axes, false, &options);
    hash_call(s, window, axes, true, &options);
}

void hash_named_algorithms(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options = s->options;
    const bool convex =
        window->shape != SIMDCLIP_POLYGON || simdclip_polygon_is_convex(window->polygon);
    while (simdclip_algorithm_name(++options.algorithm)) {
        for (int infinite = 0; infinite < 2; infinite++) {
            options.infinite = infinite;
            if (simdclip_algorithm_offered(options.algorithm, window->shape, s->type, infinite) &&
                (convex || options.algorithm == SIMDCLIP_LIANG_BARSKY)) {
                hash_call(s, window, axes, false, &options);
            }
        }
    }
}

void hash_single_segments(sample *s, const simdclip_window *window, size_t axes) {
    char *numbers = draw_vertices(s, 2 * s->count, axes);
    for (size_t row = 0; row < s->count; row++) {
        void *ends = numbers + row * 2 * axes * number_size(s);
        bool visible;
        expect(s->type == SIMDCLIP_F64 ? simdclip_clip_one_f64(window, ends, &visible, &s->options)
               : s->type == SIMDCLIP_F32
                   ? simdclip_clip_one_f32(window, ends, &visible, &s->options)
                   : simdclip_clip_one_i32(window, ends, &visible, &s->options),
               SIMDCLIP_OK, NULL);
        hash_word(s, visible);
        s->results += visible;
    }
    hash_numbers(s, numbers, 2 * axes * s->count);
    free_blocks(s);
}

void hash_indexed_segments(sample *s, const simdclip_window *window, size_t axes) {
    for (size_t bytes = 2; bytes <= 4; bytes += 2) {
        const size_t count = s->count, room = 4 * count, size = number_size(s);
        const void *vertices = draw_vertices(s, count, axes + 1);
        void *indices = block(s, 2 * count, bytes);
        for (size_t i = 0; i < 2 * count; i++) {
            const uint32_t index = draw_below(s, (uint32_t)count);
            if (bytes == 2) {
                ((uint16_t *)indices)[i] = (uint16_t)index;
            } else {
                ((uint32_t *)indices)[i] = index;
            }
        }
        char *numbers = block(s, 2 * axes * room, size);
        const table out = lay_out(s, numbers, room, axes, bytes == 2);
        size_t *source = block(s, room, sizeof(size_t));
        simdclip_result result;
#define CLIP_INDEXED(type)                                                                         \
    simdclip_clip_indexed_##type(                                                                  \
        window,                                                                                    \
        &(simdclip_indexed_##type){vertices, count, axes, (axes + 1) * size, indices, bytes,       \
                                   count},                                                         \
        &(simdclip_segment_output_##type){SPACE(&out), .source = source}, &s->options, &result)
        expect(s->type == SIMDCLIP_F64 ? CLIP_INDEXED(f64) : CLIP_INDEXED(f32), SIMDCLIP_OK,
               &result);
        hash_counts(s, &result);
        hash_numbers(s, numbers, 2 * axes * room);
        hash_integers(s, source, result.count, sizeof(size_t));
        free_blocks(s);
    }
}
