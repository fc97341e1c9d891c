#include "scene.h"

#include "oracle.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

double snap(simdclip_type type, double value) {
    if (type == SIMDCLIP_I32) {
        return fmin(fmax(floor(value + 0.5), INT32_MIN), INT32_MAX) + 0.0;
    }
    return type == SIMDCLIP_F32 ? (float)value : value;
}

scene rect_scene(simdclip_type type, double xmin, double ymin, double xmax, double ymax) {
    return (scene){.type = type,
                   .window = {.xmin = snap(type, xmin),
                              .ymin = snap(type, ymin),
                              .xmax = snap(type, xmax),
                              .ymax = snap(type, ymax)}};
}

scene volume_scene(simdclip_type type, simdclip_shape shape) {
    return (scene){.type = type, .window.shape = shape};
}

scene polygon_scene(simdclip_type type, answer rings) {
    for (size_t i = 0; i < 2 * rings.vertex_count; i++) {
        rings.coordinates[i] = snap(type, rings.coordinates[i]);
    }
    int64_t *ring_offsets = test_calloc(rings.count + 1, sizeof(int64_t));
    int64_t *part_offsets = test_calloc(rings.count + 1, sizeof(int64_t));
    size_t parts = 0;
    for (size_t i = 0; i < rings.count; i++) {
        ring_offsets[i + 1] = ring_offsets[i] + (int64_t)rings.pieces[i].length;
        parts = rings.pieces[i].source + 1;
        part_offsets[parts] = (int64_t)i + 1;
    }
    const simdclip_rings given = {rings.coordinates, rings.vertex_count, ring_offsets,
                                  rings.count,       part_offsets,       parts};
    simdclip_polygon *polygon;
    assert_int_equal(simdclip_polygon_create(type, &given, &polygon, NULL), SIMDCLIP_OK);
    test_free(ring_offsets);
    test_free(part_offsets);
    return (scene){
        .type = type, .window = {.shape = SIMDCLIP_POLYGON, .polygon = polygon}, .rings = rings};
}

answer parse_rings(const char *text, double scale, double offset) {
    answer rings = {.dimensions = 2};
    size_t part = 0;
    add_piece(&rings, part);
    while (*text) {
        if (*text == ',' || *text == ';') {
            part += *text++ == ';';
            add_piece(&rings, part);
        }
        char *rest;
        const double x = strtod(text, &rest), y = strtod(rest, &rest);
        add_vertex(&rings, (const double[]){offset + scale * x, offset + scale * y});
        text = rest;
    }
    return rings;
}

answer regular_ring(size_t corners, double radius) {
    answer ring = {.dimensions = 2};
    add_piece(&ring, 0);
    for (size_t i = 0; i < corners; i++) {
        const double angle = 8 * atan(1) * (double)i / (double)corners;
        add_vertex(&ring, (const double[]){radius * cos(angle), radius * sin(angle)});
    }
    return ring;
}

scene grid_scene(simdclip_type type, simdclip_axis x, simdclip_axis y) {
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(type, &x, &y, &grid, NULL), SIMDCLIP_OK);
    scene s = {.type = type, .window = {.shape = SIMDCLIP_GRID, .grid = grid}, .buffer = x.buffer};
    for (size_t index = 0; index < 2; index++) {
        const simdclip_axis *axis = index ? &y : &x;
        s.cells[index] = axis->cell_count;
        for (size_t i = 0; i <= axis->cell_count; i++) {
            s.lines[index][i] =
                axis->lines ? snap(type, axis->lines[i])
                            : oracle_multiply_add(type, (double)i, axis->size, axis->origin);
        }
    }
    return s;
}

size_t scene_dimensions(const scene *s) {
    const simdclip_shape shape = s->window.shape;
    return shape == SIMDCLIP_FRUSTUM_GL || shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE ? 4
           : shape == SIMDCLIP_PYRAMID || shape == SIMDCLIP_BOX                  ? 3
                                                                                 : 2;
}

void free_scene(scene *s) {
    simdclip_polygon_destroy((simdclip_polygon *)s->window.polygon);
    simdclip_grid_destroy((simdclip_grid *)s->window.grid);
    simdclip_zones_destroy((simdclip_zones *)s->window.zones);
    free_answer(&s->rings);
}
