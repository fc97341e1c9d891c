/* Any bytes as a window, options and coordinates: every vector kernel must equal its reference. */
#include <simdclip/simdclip.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERS = 512, MOST_RESULTS = 2048, HEADER_BYTES = 4, CORNERS = 5 };

typedef struct outcome {
    simdclip_status status;
    size_t count, vertex_count, invalid;
    union {
        double f64[8 * MOST_RESULTS];
        float f32[8 * MOST_RESULTS];
    } numbers;
    size_t source[MOST_RESULTS];
    int64_t offsets[MOST_RESULTS + 1];
} outcome;

typedef struct trial {
    simdclip_type type;
    simdclip_window window;
    bool polylines, indexed, in_columns;
    size_t dimensions, count;
    double f64[MOST_NUMBERS];
    float f32[MOST_NUMBERS];
} trial;

/* Small integers make ties likely, and raw bits reach every exponent. */
static void read_numbers(trial *t, bool small, const uint8_t *bytes, size_t size) {
    const size_t width = small ? 1 : t->type == SIMDCLIP_F32 ? sizeof(float) : sizeof(double);
    for (; t->count < MOST_NUMBERS && size >= width; t->count++, bytes += width, size -= width) {
        double value = (*bytes % 32 - 16) / 2.0;
        if (width == sizeof(float)) {
            float narrow;
            memcpy(&narrow, bytes, width);
            value = narrow;
        } else if (width == sizeof(double)) {
            memcpy(&value, bytes, width);
        }
        t->f64[t->count] = value;
        t->f32[t->count] = (float)value;
    }
}

static simdclip_status clip_segments(const trial *t, const simdclip_options *options, outcome *o,
                                     simdclip_result *result) {
    const size_t width = 2 * t->dimensions, count = t->count / width;
    const void *in[8] = {0};
    void *out[8] = {0};
    const size_t stride = t->in_columns ? 1 : width;
    for (size_t i = 0; i < width; i++) {
        const size_t from = t->in_columns ? i * count : i,
                     to = t->in_columns ? i * MOST_RESULTS : i;
        in[i] = t->type == SIMDCLIP_F32 ? (const void *)&t->f32[from] : &t->f64[from];
        out[i] = t->type == SIMDCLIP_F32 ? (void *)&o->numbers.f32[to] : &o->numbers.f64[to];
    }
    if (t->type == SIMDCLIP_F32) {
        return simdclip_clip_segments_f32(
            &t->window,
            &(simdclip_segments_f32){in[0], in[1], in[2], in[3], in[4], in[5], in[6], in[7], stride,
                                     count},
            &(simdclip_segment_output_f32){out[0], out[1], out[2], out[3], out[4], out[5], out[6],
                                           out[7], stride, MOST_RESULTS, .source = o->source},
            options, result);
    }
    return simdclip_clip_segments_f64(
        &t->window,
        &(simdclip_segments_f64){in[0], in[1], in[2], in[3], in[4], in[5], in[6], in[7], stride,
                                 count},
        &(simdclip_segment_output_f64){out[0], out[1], out[2], out[3], out[4], out[5], out[6],
                                       out[7], stride, MOST_RESULTS, .source = o->source},
        options, result);
}

/* The input's own bits serve as the indices, a few of them out of range. */
static simdclip_status clip_indexed(const trial *t, const simdclip_options *options, outcome *o,
                                    simdclip_result *result) {
    const size_t vertices = t->count / t->dimensions;
    uint16_t indices[MOST_NUMBERS];
    for (size_t i = 0; i < t->count; i++) {
        uint32_t bits;
        memcpy(&bits, &t->f32[i], sizeof bits);
        indices[i] = (uint16_t)(bits % 251 % (vertices + t->count % 2 + !vertices));
    }
#define CLIP(type, n)                                                                              \
    simdclip_clip_indexed_##type(                                                                  \
        &t->window,                                                                                \
        &(simdclip_indexed_##type){t->type, vertices, t->dimensions, 0, indices, 2, t->count / 2}, \
        &(simdclip_segment_output_##type){n, (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, \
                                          (n) + 7, 8, MOST_RESULTS, .source = o->source},          \
        options, result)
    return t->type == SIMDCLIP_F32 ? CLIP(f32, o->numbers.f32) : CLIP(f64, o->numbers.f64);
}

static simdclip_status clip_polylines(const trial *t, const simdclip_options *options, outcome *o,
                                      simdclip_result *result) {
    const size_t count = t->count / t->dimensions;
    const int64_t offsets[] = {0, (int64_t)count / 3, (int64_t)count};
    if (t->type == SIMDCLIP_F32) {
        return simdclip_clip_polylines_f32(
            &t->window, &(simdclip_polylines_f32){t->f32, count, t->dimensions, offsets, 2},
            &(simdclip_polyline_output_f32){o->numbers.f32, MOST_RESULTS, o->offsets, MOST_RESULTS,
                                            .source = o->source},
            options, result);
    }
    return simdclip_clip_polylines_f64(
        &t->window, &(simdclip_polylines_f64){t->f64, count, t->dimensions, offsets, 2},
        &(simdclip_polyline_output_f64){o->numbers.f64, MOST_RESULTS, o->offsets, MOST_RESULTS,
                                        .source = o->source},
        options, result);
}

/* What lies past the last piece is not part of the answer. */
static void forget_spare_room(const trial *t, outcome *o) {
    const size_t number_size = t->type == SIMDCLIP_F32 ? sizeof(float) : sizeof(double);
    const bool fits = o->status == SIMDCLIP_OK;
    const size_t used = fits ? o->vertex_count * t->dimensions * number_size : 0;
    memset((char *)&o->numbers + used, 0, sizeof o->numbers - used);
    for (size_t i = fits ? o->count : 0; i < MOST_RESULTS; i++) {
        o->offsets[i + 1] = 0;
    }
}

static void compare_instruction_sets(const trial *t, simdclip_options options) {
    static outcome outcomes[2];
    for (options.isa = SIMDCLIP_ISA_SCALAR; simdclip_isa_name(options.isa); options.isa++) {
        if (simdclip_isa_resolve(options.isa, NULL, NULL) != SIMDCLIP_OK) {
            continue;
        }
        outcome *o = memset(&outcomes[options.isa != SIMDCLIP_ISA_SCALAR], 0, sizeof *o);
        simdclip_result result;
        o->status = (t->polylines ? clip_polylines
                     : t->indexed ? clip_indexed
                                  : clip_segments)(t, &options, o, &result);
        o->count = result.count;
        o->vertex_count = result.vertex_count;
        o->invalid = result.invalid_count;
        if (t->polylines) {
            forget_spare_room(t, o);
        }
        if (memcmp((const char *)o, (const char *)outcomes, sizeof *o) != 0) {
            abort();
        }
    }
}

/* A small polygon makes a table of where its edges are once it has tested enough rows. */
static void use_heavily(const trial *t) {
    static outcome unused;
    simdclip_result result;
    for (size_t i = 0; i < 256; i++) {
        clip_segments(t, NULL, &unused, &result);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size < HEADER_BYTES) {
        return 0;
    }
    const uint8_t bits = bytes[0];
    trial t = {.type = bits & 1 ? SIMDCLIP_F32 : SIMDCLIP_F64,
               .polylines = bits & 2,
               .indexed = bytes[3] >= 192,
               .in_columns = bytes[3] & 8,
               .dimensions = 2 + bytes[1] / 8 % 3};
    read_numbers(&t, bits & 4, bytes + HEADER_BYTES, size - HEADER_BYTES);
    const double *n = t.f64;
    t.window = (simdclip_window){
        (simdclip_shape)(bytes[1] % 8 % 7), n[0], n[1], n[2], n[3], .zmin = n[4], .zmax = n[5]};
    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    if (t.window.shape == SIMDCLIP_POLYGON) {
        simdclip_polygon_create(t.type,
                                &(simdclip_rings){n, CORNERS, (int64_t[]){0, CORNERS}, 1, NULL, 0},
                                &polygon, NULL);
    } else if (t.window.shape == SIMDCLIP_GRID) {
        simdclip_grid_create(t.type, &(simdclip_axis){3, n[0], n[2], NULL, bits & 8 ? n[4] : 0},
                             &(simdclip_axis){2, n[1], n[3], NULL, 0}, &grid, NULL);
    }
    t.window.polygon = polygon;
    t.window.grid = grid;
    if (polygon && bytes[2] == 0) {
        use_heavily(&t);
    }
    compare_instruction_sets(
        &t,
        (simdclip_options){.algorithm = (simdclip_algorithm)(bytes[2] < 128 ? 0 : bytes[2] % 17),
                           .keep = (simdclip_keep)(bytes[3] % 4 % 3),
                           .edges = (simdclip_edges)(bits >> 4 & 1),
                           .infinite = bits >> 5 == 7,
                           .join_rings = bytes[3] & 4});
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    return 0;
}
