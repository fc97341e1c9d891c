#include "sample.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *block(sample *s, size_t count, size_t item_size) {
    void *memory = calloc(count + 1, item_size);
    if (!memory || s->block_count == MOST_BLOCKS) {
        abort();
    }
    return s->blocks[s->block_count++] = memory;
}

void free_blocks(sample *s) {
    while (s->block_count > 0) {
        free(s->blocks[--s->block_count]);
    }
}

size_t number_size(const sample *s) { return s->type == SIMDCLIP_F64 ? 8 : 4; }

void store_number(const sample *s, void *numbers, size_t index, double value) {
    if (s->type == SIMDCLIP_F64) {
        ((double *)numbers)[index] = value;
    } else if (s->type == SIMDCLIP_F32) {
        ((float *)numbers)[index] = (float)value;
    } else {
        ((int32_t *)numbers)[index] = fabs(value) < INT32_MAX ? (int32_t)value : INT32_MIN;
    }
}

static uint64_t draw_bits(sample *s) {
    s->random = s->random * 6364136223846793005U + 1442695040888963407U;
    return (s->random ^ s->random >> 32) * 0xd6e8feb86659fd93U;
}

uint32_t draw_below(sample *s, uint32_t limit) { return (uint32_t)(draw_bits(s) >> 32) % limit; }

double draw_between(sample *s, double low, double high) {
    return low + (high - low) * ((double)(int64_t)(draw_bits(s) >> 11) * 0x1p-53);
}

typedef enum run_kind { LATTICE, GRAZING, SPREAD, STEPS, LONG_STEPS, EXTREME, FAULTY } run_kind;

static double draw_number(sample *s, run_kind kind, double previous) {
    const bool narrow = s->type == SIMDCLIP_F32;
    const double whole = (double)draw_below(s, 11) - 5, spread = draw_between(s, -6, 6);
    const int top = narrow ? 120 : 1000;
    switch (kind) {
    case LATTICE:
        return whole;
    case GRAZING:
        return whole * (1 + ((double)draw_below(s, 5) - 2) * (narrow ? FLT_EPSILON : DBL_EPSILON));
    case STEPS:
    case LONG_STEPS:
        return fabs(previous) < 6 ? previous + spread / (kind == STEPS ? 100 : 8) : spread;
    case EXTREME:
        return draw_below(s, 4) ? spread : ldexp(spread, (int)draw_below(s, 2 * top) - top);
    case FAULTY:
        return draw_below(s, 16) ? spread : (double[]){NAN, INFINITY, -INFINITY}[draw_below(s, 3)];
    default:
        return spread;
    }
}

void *draw_vertices(sample *s, size_t count, size_t dimensions) {
    void *numbers = block(s, count * dimensions, number_size(s));
    double last[SIMDCLIP_MAX_DIMENSIONS] = {0};
    for (size_t vertex = 0; vertex < count;) {
        const run_kind kind = (run_kind)draw_below(s, FAULTY + 1);
        /* Rare numbers are slow to clip, and the others need runs that fill many vectors. */
        size_t run = 1 + draw_below(s, kind >= EXTREME ? 16 : 200);
        for (; run > 0 && vertex < count; run--, vertex++) {
            for (size_t axis = 0; axis < dimensions; axis++) {
                last[axis] = draw_number(s, kind, last[axis]);
                store_number(s, numbers, vertex * dimensions + axis,
                             s->offset + s->scale * last[axis]);
            }
        }
    }
    return numbers;
}

int64_t *draw_offsets(sample *s, size_t vertex_count, size_t least, size_t *count) {
    int64_t *offsets = block(s, vertex_count + 1, sizeof *offsets);
    *count = 0;
    for (size_t end = 0; *count < vertex_count;) {
        const uint32_t longest = draw_below(s, 8) ? 8 : 150;
        end += least + draw_below(s, longest);
        if (end > vertex_count) {
            break;
        }
        offsets[++*count] = (int64_t)end;
    }
    return offsets;
}

/* Adds a ring about (x, 0) whose corners lie at the two radii in turn. Its two halves are points
 * of the circle's rational form, which needs no sine. */
static double *add_ring(const sample *s, double *to, size_t corners, double x,
                        const double radii[2]) {
    const size_t half = corners / 2;
    for (size_t i = 0; i < corners; i++) {
        const double t = 2 * (double)(i % half) / (double)half - 1;
        const double radius = (i < half ? 1 : -1) * radii[i % 2] / (1 + t * t);
        *to++ = s->offset + s->scale * (x + radius * (1 - t * t));
        *to++ = s->offset + s->scale * (radius * 2 * t);
    }
    return to;
}

static simdclip_window make_polygons(sample *s, window_kind kind) {
    const size_t corners = kind == HEXAGON ? 6 : kind == ROUND ? 100 : kind == STAR ? 10 : 280;
    double *coordinates = block(s, corners + 20, 2 * sizeof(double));
    const double inner = kind == STAR ? 1.5 : kind >= ISLANDS ? 3.75 : 4;
    double *next = add_ring(s, coordinates, corners, 0, (const double[]){4, inner});
    next = add_ring(s, next, 4, 0, (const double[]){2, 2});
    add_ring(s, next, 16, 2, (const double[]){3, 1});

    const int64_t end = (int64_t)corners, rings[] = {0, end, end + 4, end + 20},
                  parts[] = {0, 2, 3};
    const bool islands = kind == ISLANDS;
    const simdclip_rings given = {coordinates,     corners + 20,           rings,
                                  islands ? 3 : 1, islands ? parts : NULL, 2};
    simdclip_result result;
    if (kind == DISTRICTS) {
        const simdclip_rings apart = {
            coordinates, corners + 20, rings, 3, (int64_t[]){0, 1, 2, 3}, 3};
        simdclip_zones *zones;
        expect(simdclip_zones_create(s->type, &apart, NULL, 0, &s->options, &zones, &result),
               SIMDCLIP_OK, &result);
        return (simdclip_window){.shape = SIMDCLIP_ZONES, .zones = zones};
    }
    simdclip_polygon *polygon;
    expect(simdclip_polygon_create(s->type, &given, &polygon, &result), SIMDCLIP_OK, &result);
    return (simdclip_window){.shape = SIMDCLIP_POLYGON, .polygon = polygon};
}

static const simdclip_grid *make_grid(const sample *s, double buffer) {
    const double origin = s->offset - 4 * s->scale;
    const simdclip_axis x = {4, origin, 2 * s->scale, .buffer = buffer * s->scale};
    const simdclip_axis y = {7, origin, 1.1 * s->scale, .buffer = buffer * s->scale};
    simdclip_grid *grid;
    simdclip_result result;
    expect(simdclip_grid_create(s->type, &x, &y, &grid, &result), SIMDCLIP_OK, &result);
    return grid;
}

simdclip_window make_window(sample *s, window_kind kind) {
    switch (kind) {
    case RECTANGLE:
        return (simdclip_window){.xmin = s->offset - 3 * s->scale,
                                 .ymin = s->offset - 2 * s->scale,
                                 .xmax = s->offset + 4 * s->scale,
                                 .ymax = s->offset + 3 * s->scale};
    case TILES:
    case BUFFERED:
        return (simdclip_window){.shape = SIMDCLIP_GRID,
                                 .grid = make_grid(s, kind == BUFFERED ? 0.3 : 0)};
    case BOX:
        return (simdclip_window){SIMDCLIP_BOX, -3 * s->scale,           -2 * s->scale, 4 * s->scale,
                                 3 * s->scale, .zmin = -2.5 * s->scale, .zmax = 0};
    case PYRAMID:
        return (simdclip_window){.shape = SIMDCLIP_PYRAMID};
    case FRUSTUM_GL:
        return (simdclip_window){.shape = SIMDCLIP_FRUSTUM_GL};
    case FRUSTUM_ZERO_TO_ONE:
        return (simdclip_window){.shape = SIMDCLIP_FRUSTUM_ZERO_TO_ONE};
    default:
        return make_polygons(s, kind);
    }
}

void free_window(simdclip_window *window) {
    simdclip_polygon_destroy((simdclip_polygon *)window->polygon);
    simdclip_grid_destroy((simdclip_grid *)window->grid);
    simdclip_zones_destroy((simdclip_zones *)window->zones);
}

size_t axes_of(window_kind kind) { return kind < BOX ? 2 : kind < FRUSTUM_GL ? 3 : 4; }

void expect(simdclip_status status, simdclip_status expected, const simdclip_result *result) {
    if (status != expected) {
        printf("status %d, not %d: %s\n", (int)status, (int)expected,
               result ? result->message : simdclip_status_message(status));
        exit(1);
    }
}

void hash_word(sample *s, uint64_t word) {
    s->hash = (s->hash ^ word) * 0x9e3779b97f4a7c15U + 1;
    s->hash ^= s->hash >> 29;
}

void hash_numbers(sample *s, const void *numbers, size_t count) {
    for (size_t i = 0; numbers && i < count; i++) {
        const double value = s->type == SIMDCLIP_F64   ? ((const double *)numbers)[i]
                             : s->type == SIMDCLIP_F32 ? (double)((const float *)numbers)[i]
                                                       : (double)((const int32_t *)numbers)[i];
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash_word(s, value == value ? bits : 1);
    }
}

void hash_integers(sample *s, const void *integers, size_t count, size_t width) {
    for (size_t i = 0; integers && i < count; i++) {
        hash_word(s, width == 1   ? ((const uint8_t *)integers)[i]
                     : width == 4 ? ((const uint32_t *)integers)[i]
                                  : ((const uint64_t *)integers)[i]);
    }
}

void hash_counts(sample *s, const simdclip_result *result) {
    const size_t counts[] = {result->count, result->vertex_count, result->byte_count,
                             result->invalid_count};
    hash_integers(s, counts, COUNT_OF(counts), sizeof(size_t));
    s->results += result->count;
}
