/* Makes an area and a window from bytes. Every instruction set must give the scalar path's bits,
 * no vertex outside the area's box, and no Z outside the area's range. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <simdclip/simdclip.h>

enum { HEADER_BYTES = 2, MOST_VERTICES = 96, MOST_RESULTS = 1 << 15, MOST_AXES = 3 };

static void check(bool condition) {
    if (!condition) {
        abort();
    }
}

typedef struct shape {
    double xy[MOST_AXES * MOST_VERTICES];
    int64_t rings[MOST_VERTICES + 1], parts[MOST_VERTICES + 1];
    size_t dimensions, vertex_count, ring_count, part_count;
} shape;

/* A vertex takes a byte for each axis, which is a lattice point and some ulps, and a third that may
 * begin a ring or a part, scale the vertex, or repeat the one before. Z is made of the first two.
 */
static void read_shape(shape *s, const uint8_t *bytes, size_t size, simdclip_type type,
                       size_t dimensions) {
    const double ulp = type == SIMDCLIP_F32 ? 0x1p-23 : 0x1p-52;
    const double far = type == SIMDCLIP_F32 ? 0x1p124 : 0x1p1020;
    const double scales[] = {far, 1 / far / 256, 0.1, INFINITY};
    *s = (shape){.dimensions = dimensions,
                 .vertex_count = size / 3 < MOST_VERTICES ? size / 3 : MOST_VERTICES};
    for (size_t i = 0; i < s->vertex_count; i++, bytes += 3) {
        for (size_t axis = 0; axis < 2; axis++) {
            const int steps = bytes[axis] / 32 - 3;
            const double value = (bytes[axis] % 16 - 7) *
                                 (1 + (bytes[axis] & 16 ? steps : 0) * ulp) *
                                 (bytes[2] >= 252 ? scales[bytes[2] % 4] : 1);
            s->xy[dimensions * i + axis] = type == SIMDCLIP_F32 ? (float)value : value;
        }
        if (dimensions > 2) {
            s->xy[dimensions * i + 2] = bytes[0] ^ bytes[1];
        }
        if (i > 0 && bytes[2] % 16 == 2) {
            memcpy(s->xy + dimensions * i, s->xy + dimensions * (i - 1),
                   dimensions * sizeof(double));
        }
        s->ring_count += i == 0 || bytes[2] % 16 < 2;
        s->part_count += i == 0 || bytes[2] % 16 == 0;
        s->rings[s->ring_count] = (int64_t)i + 1;
        s->parts[s->part_count] = (int64_t)s->ring_count;
    }
}

typedef struct outcome {
    union {
        double f64[MOST_AXES * MOST_RESULTS];
        float f32[MOST_AXES * MOST_RESULTS];
    } xy;
    int64_t rings[MOST_RESULTS + 1], parts[MOST_RESULTS + 1], pieces[MOST_RESULTS + 1];
    uint8_t flags[MOST_RESULTS];
    simdclip_result result;
} outcome;

static simdclip_status clip(const simdclip_window *window, simdclip_type type, const shape *s,
                            const simdclip_options *options, outcome *o) {
    const int64_t offsets[] = {0, (int64_t)s->part_count};
    float narrow[MOST_AXES * MOST_VERTICES];
    for (size_t i = 0; i < s->dimensions * s->vertex_count; i++) {
        narrow[i] = (float)s->xy[i];
    }
#define CLIP(type, numbers)                                                                        \
    simdclip_clip_areas_##type(                                                                    \
        window,                                                                                    \
        &(simdclip_areas_##type){numbers, s->vertex_count, s->dimensions, s->rings, s->ring_count, \
                                 s->parts, s->part_count, offsets, 1},                             \
        &(simdclip_area_output_##type){o->xy.type, MOST_RESULTS, o->rings, MOST_RESULTS, o->parts, \
                                       MOST_RESULTS, o->pieces, MOST_RESULTS, .flags = o->flags},  \
        options, &o->result)
    return type == SIMDCLIP_F32 ? CLIP(f32, narrow) : CLIP(f64, s->xy);
}

static void check_within(const outcome *o, simdclip_type type, const shape *s) {
    for (size_t axis = 0; axis < s->dimensions; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < s->vertex_count; i++) {
            low = fmin(low, s->xy[s->dimensions * i + axis]);
            high = fmax(high, s->xy[s->dimensions * i + axis]);
        }
        for (size_t i = axis; i < s->dimensions * o->result.vertex_count; i += s->dimensions) {
            const double value = type == SIMDCLIP_F32 ? o->xy.f32[i] : o->xy.f64[i];
            check(isfinite(value) && low <= value && value <= high);
        }
    }
}

static void compare_instruction_sets(const simdclip_window *window, simdclip_type type,
                                     const shape *s, simdclip_options options) {
    static outcome scalar, other;
    options.isa = SIMDCLIP_ISA_SCALAR;
    const simdclip_status status = clip(window, type, s, &options, &scalar);
    check(status == SIMDCLIP_OK || status == SIMDCLIP_OUTPUT_TOO_SMALL);
    if (status != SIMDCLIP_OK) {
        return;
    }
    check_within(&scalar, type, s);
    const simdclip_result *r = &scalar.result;
    while (simdclip_isa_name(++options.isa)) {
        if (simdclip_isa_resolve(options.isa, NULL, NULL) == SIMDCLIP_OK) {
            check(clip(window, type, s, &options, &other) == SIMDCLIP_OK);
            check(other.result.vertex_count == r->vertex_count && other.result.count == r->count);
            check(!memcmp(&scalar.xy, &other.xy,
                          r->vertex_count * s->dimensions * (type == SIMDCLIP_F32 ? 4 : 8)));
            check(!memcmp(scalar.rings, other.rings, (r->ring_count + 1) * sizeof(int64_t)));
            check(!memcmp(scalar.parts, other.parts, (r->part_count + 1) * sizeof(int64_t)));
            check(!memcmp(scalar.flags, other.flags, r->count));
        }
    }
}

/* The first byte picks the type, window, side and dimensions, and the second how much is the
 * window's. A mask may be long enough to have many parts. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const size_t window_size =
        size < HEADER_BYTES ? 0 : 3 * (size_t)(bytes[1] % 24 + 3 + (bytes[1] >= 192 ? 48 : 0));
    if (size <= HEADER_BYTES + window_size) {
        return 0;
    }
    const simdclip_type type = bytes[0] & 1 ? SIMDCLIP_F32 : SIMDCLIP_F64;
    shape mask, area;
    read_shape(&mask, bytes + HEADER_BYTES, window_size, type, 2);
    read_shape(&area, bytes + HEADER_BYTES + window_size, size - HEADER_BYTES - window_size, type,
               2 + bytes[0] / 128);
    const double *n = mask.xy;
    simdclip_window window = {SIMDCLIP_RECT, n[0], n[1], n[2], .ymax = n[3]};
    simdclip_options options = {.keep = (simdclip_keep)(bytes[0] / 8 % 3)};
    simdclip_polygon *polygon = NULL;
    simdclip_grid *grid = NULL;
    bool usable = n[0] <= n[2] && n[1] <= n[3];
    if (bytes[0] & 2) {
        const simdclip_rings rings = {n,          mask.vertex_count, mask.rings, mask.ring_count,
                                      mask.parts, mask.part_count};
        usable = simdclip_polygon_create(type, &rings, &polygon, NULL) == SIMDCLIP_OK;
        window = (simdclip_window){.shape = SIMDCLIP_POLYGON, .polygon = polygon};
    } else if (bytes[0] & 4) {
        const simdclip_axis x = {5, n[0], n[2], NULL, fmax(n[4], 0)},
                            y = {3, n[1], n[3], NULL, fmax(n[5], 0)};
        usable = simdclip_grid_create(type, &x, &y, &grid, NULL) == SIMDCLIP_OK;
        window = (simdclip_window){.shape = SIMDCLIP_GRID, .grid = grid};
        options.keep = SIMDCLIP_KEEP_INSIDE;
    }
    if (usable) {
        compare_instruction_sets(&window, type, &area, options);
    }
    simdclip_polygon_destroy(polygon);
    simdclip_grid_destroy(grid);
    return 0;
}
