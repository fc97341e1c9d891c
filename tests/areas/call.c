/* Calls the library on one area, and converts between its arrays and the tests' own form. */
#include "areas.h"

#include <stdio.h>
#include <string.h>

static simdclip_status call(const scene *s, const simdclip_areas_f64 *in,
                            const simdclip_area_output_f64 *out, const simdclip_options *options,
                            simdclip_result *result) {
    if (s->type == SIMDCLIP_F64) {
        return simdclip_clip_areas_f64(&s->window, in, out, options, result);
    }
    /* The two types' structs differ only in what a pointer points to. */
    simdclip_areas_f32 from;
    simdclip_area_output_f32 to;
    memcpy(&from, in, sizeof from);
    memcpy(&to, out, sizeof to);
    return simdclip_clip_areas_f32(&s->window, &from, &to, options, result);
}

static answer read_piece(simdclip_type type, const simdclip_area_output_f64 *out, size_t index,
                         size_t dimensions) {
    answer area = {.dimensions = dimensions};
    for (int64_t part = out->offsets[index]; part < out->offsets[index + 1]; part++) {
        for (int64_t ring = out->part_offsets[part]; ring < out->part_offsets[part + 1]; ring++) {
            add_piece(&area, (size_t)(part - out->offsets[index]));
            for (int64_t i = out->ring_offsets[ring]; i < out->ring_offsets[ring + 1]; i++) {
                double vertex[SIMDCLIP_MAX_DIMENSIONS];
                for (size_t axis = 0, at = (size_t)i * dimensions; axis < dimensions;
                     axis++, at++) {
                    vertex[axis] = type == SIMDCLIP_F64
                                       ? out->coordinates[at]
                                       : ((const float *)(void *)out->coordinates)[at];
                }
                add_vertex(&area, vertex);
            }
        }
    }
    return area;
}

area_pieces clip_area(const scene *s, const answer *area, const simdclip_options *options) {
    const size_t dimensions = area->dimensions, size = s->type == SIMDCLIP_F64 ? 8 : 4;
    float *narrow = test_calloc(area->vertex_count * dimensions + 1, sizeof(float));
    int64_t *rings = test_calloc(area->count + 1, 8), *parts = test_calloc(area->count + 1, 8);
    int64_t offsets[2] = {0};
    for (size_t i = 0; i < area->vertex_count * dimensions; i++) {
        narrow[i] = (float)area->coordinates[i];
    }
    for (size_t i = 0; i < area->count; i++) {
        rings[i + 1] = rings[i] + (int64_t)area->pieces[i].length;
        offsets[1] = (int64_t)area->pieces[i].source + 1;
        parts[offsets[1]] = (int64_t)i + 1;
    }
    const simdclip_areas_f64 in = {size == 8 ? (void *)area->coordinates : (void *)narrow,
                                   area->vertex_count,
                                   dimensions,
                                   rings,
                                   area->count,
                                   parts,
                                   (size_t)offsets[1],
                                   offsets,
                                   1};
    simdclip_result r;
    const simdclip_status status = call(s, &in, &(simdclip_area_output_f64){0}, options, &r);
    assert_int_equal(status, r.count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK);
    area_pieces got = {test_calloc(r.count, sizeof(answer)), test_calloc(r.count, 1),
                       test_calloc(r.count, 8), r.count, r.invalid_count};
    const simdclip_area_output_f64 out = {test_calloc(r.vertex_count * dimensions, size),
                                          r.vertex_count,
                                          test_calloc(r.ring_count + 1, 8),
                                          r.ring_count,
                                          test_calloc(r.part_count + 1, 8),
                                          r.part_count,
                                          test_calloc(r.count + 1, 8),
                                          r.count,
                                          NULL,
                                          got.flags,
                                          got.cells};
    assert_int_equal(call(s, &in, &out, options, &r), SIMDCLIP_OK);
    assert_int_equal(r.vertex_count, out.vertex_capacity);
    for (size_t i = 0; i < got.count; i++) {
        got.areas[i] = read_piece(s->type, &out, i, dimensions);
    }
    void *const blocks[] = {narrow,           rings,      parts, out.coordinates, out.ring_offsets,
                            out.part_offsets, out.offsets};
    for (size_t i = 0; i < sizeof blocks / sizeof(void *); i++) {
        test_free(blocks[i]);
    }
    return got;
}

void free_pieces(area_pieces *pieces) {
    for (size_t i = 0; i < pieces->count; i++) {
        free_answer(&pieces->areas[i]);
    }
    test_free(pieces->areas);
    test_free(pieces->flags);
    test_free(pieces->cells);
}

bool same_area(const answer *a, const answer *b) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = a->pieces[i].source == b->pieces[i].source &&
               a->pieces[i].length == b->pieces[i].length;
    }
    return same && memcmp(a->coordinates, b->coordinates,
                          a->vertex_count * a->dimensions * sizeof(double)) == 0;
}

/* As parse_rings reads it. */
void print_area(const char *name, const answer *area) {
    printf("%s: ", name);
    for (size_t ring = 0; ring < area->count; ring++) {
        printf("%s", !ring                                                        ? ""
                     : area->pieces[ring].source == area->pieces[ring - 1].source ? ","
                                                                                  : ";");
        for (size_t i = 0; i < area->pieces[ring].length; i++) {
            printf("%s%.17g %.17g", i ? " " : "", vertex_of(area, ring, i)[0],
                   vertex_of(area, ring, i)[1]);
        }
    }
    printf("\n");
}
