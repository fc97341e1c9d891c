#include "calls.h"

#include <string.h>

static simdclip_polylines_f32 narrow(const simdclip_polylines_f64 *in) {
    return (simdclip_polylines_f32){(const void *)in->coordinates, in->vertex_count, in->dimensions,
                                    in->offsets, in->count};
}

/* Both structs stand for those of the sample's type. */
static simdclip_status clip(const sample *s, const simdclip_window *window,
                            const simdclip_polylines_f64 *in,
                            const simdclip_polyline_output_f64 *out,
                            const simdclip_options *options, simdclip_result *result) {
    if (s->type == SIMDCLIP_F64) {
        return s->layer ? simdclip_clip_layer_polylines_f64(window, s->layer, out, options, result)
                        : simdclip_clip_polylines_f64(window, in, out, options, result);
    }
    const simdclip_polylines_f32 from = narrow(in);
    const simdclip_polyline_output_f32 to = {(void *)out->coordinates,
                                             out->vertex_capacity,
                                             out->offsets,
                                             out->capacity,
                                             out->source,
                                             out->flags,
                                             out->cell};
    return s->layer ? simdclip_clip_layer_polylines_f32(window, s->layer, &to, options, result)
                    : simdclip_clip_polylines_f32(window, &from, &to, options, result);
}

static void hash_call(sample *s, const simdclip_window *window, const simdclip_polylines_f64 *in,
                      const simdclip_options *options) {
    simdclip_result result;
    const simdclip_status status =
        clip(s, window, in, &(simdclip_polyline_output_f64){0}, options, &result);
    const size_t count = result.count, numbers = result.vertex_count * in->dimensions;
    expect(status, count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &result);
    const simdclip_polyline_output_f64 out = {
        block(s, numbers, number_size(s)),    result.vertex_count,
        block(s, count + 1, sizeof(int64_t)), count,
        block(s, count, sizeof(size_t)),      block(s, count, 1),
        block(s, count, sizeof(uint64_t))};
    expect(clip(s, window, in, &out, options, &result), SIMDCLIP_OK, &result);
    size_t *order = block(s, count, sizeof(size_t));
    expect(simdclip_order_by_cell(out.cell, count, order, NULL), SIMDCLIP_OK, NULL);
    hash_counts(s, &result);
    hash_numbers(s, out.coordinates, numbers);
    hash_integers(s, out.offsets, count + 1, sizeof(int64_t));
    hash_integers(s, out.source, count, sizeof(size_t));
    hash_integers(s, out.flags, count, 1);
    hash_integers(s, out.cell, count, sizeof(uint64_t));
    hash_integers(s, order, count, sizeof(size_t));
    free_blocks(s);
}

static simdclip_polylines_f64 draw_lines(sample *s, size_t dimensions, size_t least_length) {
    simdclip_polylines_f64 lines = {.vertex_count = s->count, .dimensions = dimensions};
    lines.coordinates = draw_vertices(s, s->count, dimensions);
    lines.offsets = draw_offsets(s, s->count, least_length, &lines.count);
    return lines;
}

void hash_polylines(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options;
    for (size_t number = 0; choose_options(s, window, number, &options); number++) {
        const size_t with_attributes[] = {axes + 1, axes + 2, SIMDCLIP_MAX_DIMENSIONS};
        simdclip_polylines_f64 lines = draw_lines(s, axes, 0);
        hash_call(s, window, &lines, &options);
        options.join_rings = true;
        lines = draw_lines(s, with_attributes[number], 0);
        hash_call(s, window, &lines, &options);
    }
}

void hash_prepared_lines(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options;
    for (size_t number = 0; choose_options(s, window, number, &options); number++) {
        const simdclip_polylines_f64 lines = draw_lines(s, axes, number ? 0 : s->count / 4);
        const simdclip_polylines_f32 lines_f32 = narrow(&lines);
        simdclip_result result;
        expect(s->type == SIMDCLIP_F64
                   ? simdclip_layer_from_polylines_f64(&lines, &options, &s->layer, &result)
                   : simdclip_layer_from_polylines_f32(&lines_f32, &options, &s->layer, &result),
               SIMDCLIP_OK, &result);
        options.whole_by_index = number != 1;
        options.edges = number == 2 ? SIMDCLIP_EDGES_HALF_OPEN : options.edges;
        hash_call(s, window, &lines, &options);
        simdclip_layer_destroy(s->layer);
        s->layer = NULL;
    }
}

/* A line along the x axis of a fine grid is cut at each of its lines, which shows their bits. */
void hash_grid_lines(sample *s, const simdclip_window *unused, size_t axes) {
    (void)unused;
    for (size_t turn = 0; turn <= s->count / 1000; turn++) {
        simdclip_axis x = {.cell_count = 1000};
        x.origin = s->scale * draw_between(s, -4, 4);
        x.size = s->scale * draw_between(s, 0.004, 0.008);
        const simdclip_axis y = {1, -s->scale, 2 * s->scale, .buffer = 0};
        simdclip_grid *grid;
        simdclip_result result;
        expect(simdclip_grid_create(s->type, &x, &y, &grid, &result), SIMDCLIP_OK, &result);
        simdclip_window window = {.shape = SIMDCLIP_GRID, .grid = grid};
        void *ends = block(s, 2 * axes, number_size(s));
        store_number(s, ends, 0, -4 * s->scale);
        store_number(s, ends, axes, 12 * s->scale);
        hash_call(s, &window, &(simdclip_polylines_f64){ends, 2, axes, (int64_t[]){0, 2}, 1},
                  &s->options);
        free_window(&window);
    }
}

static uint8_t *put_bytes(uint8_t *to, uint64_t value, size_t width, bool little_endian) {
    for (size_t i = 0; i < width; i++) {
        to[little_endian ? i : width - 1 - i] = (uint8_t)(value >> 8 * i);
    }
    return to + width;
}

/* LineStrings in either byte order. */
static simdclip_wkb encode(sample *s, const simdclip_polylines_f64 *lines) {
    enum { HEADER_BYTES = 9, LINE_STRING = 2 };
    const size_t numbers = lines->vertex_count * lines->dimensions;
    uint8_t *bytes = block(s, HEADER_BYTES * lines->count + sizeof(double) * numbers, 1),
            *to = bytes;
    int64_t *offsets = block(s, lines->count + 1, sizeof(int64_t));
    for (size_t line = 0; line < lines->count; line++) {
        const size_t first = (size_t)lines->offsets[line], end = (size_t)lines->offsets[line + 1];
        const bool little_endian = line % 3 != 0;
        *to++ = little_endian;
        to = put_bytes(to, LINE_STRING, 4, little_endian);
        to = put_bytes(to, end - first, 4, little_endian);
        for (size_t i = 2 * first; i < 2 * end; i++) {
            uint64_t bits;
            memcpy(&bits, &lines->coordinates[i], sizeof bits);
            to = put_bytes(to, bits, sizeof bits, little_endian);
        }
        offsets[line + 1] = to - bytes;
    }
    return (simdclip_wkb){bytes, (size_t)(to - bytes), offsets, lines->count};
}

void hash_wkb(sample *s, const simdclip_window *window, size_t axes) {
    simdclip_options options;
    for (size_t number = 0; choose_options(s, window, number, &options); number++) {
        const simdclip_polylines_f64 lines = draw_lines(s, axes, 2);
        const simdclip_wkb in = encode(s, &lines);
        simdclip_result result;
        const simdclip_status status =
            simdclip_clip_wkb(window, &in, &(simdclip_wkb_output){0}, &options, &result);
        const size_t count = result.count;
        expect(status, count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &result);
        const simdclip_wkb_output out = {.bytes = block(s, result.byte_count, 1),
                                         .byte_capacity = result.byte_count,
                                         .offsets = block(s, count + 1, sizeof(int64_t)),
                                         .capacity = count,
                                         .source = block(s, count, sizeof(size_t))};
        expect(simdclip_clip_wkb(window, &in, &out, &options, &result), SIMDCLIP_OK, &result);
        hash_counts(s, &result);
        hash_integers(s, out.bytes, result.byte_count, 1);
        hash_integers(s, out.offsets, count + 1, sizeof(int64_t));
        hash_integers(s, out.source, count, sizeof(size_t));
        free_blocks(s);
    }
}
