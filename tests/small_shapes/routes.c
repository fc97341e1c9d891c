/* Clips shapes by both of the library's routes, and compares the pieces; see routes.h. */
#include "routes.h"

#include <stdlib.h>
#include <string.h>

/* Each array has just its size, so that a sanitiser sees any access past its end. */
static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        abort();
    }
    return memory;
}

static void *count_request(void *requests, void *memory, size_t old_size, size_t new_size) {
    (void)old_size;
    if (new_size == 0) {
        free(memory);
        return NULL;
    }
    *(size_t *)requests += memory == NULL;
    return realloc(memory, new_size);
}

/* The structs for f32 differ from those for f64 only in what a pointer points to. */
static const char *find_difference(const simdclip_pieces *got, const simdclip_pieces *expected,
                                   size_t vertex_size) {
    const simdclip_areas_f64 *a = &got->geometry.areas_f64, *b = &expected->geometry.areas_f64;
    const size_t count = got->count;
    if (count != expected->count || a->part_count != b->part_count ||
        a->vertex_count != b->vertex_count) {
        return "the numbers of pieces, parts or vertices differ";
    }
    if (count == 0) {
        return NULL;
    }
    if (memcmp(got->source, expected->source, count * sizeof(size_t)) != 0 ||
        memcmp(got->flags, expected->flags, count) != 0 ||
        (expected->cell && memcmp(got->cell, expected->cell, count * sizeof(uint64_t)) != 0) ||
        memcmp(a->offsets, b->offsets, (count + 1) * sizeof(int64_t)) != 0) {
        return "the labels or offsets of the pieces differ";
    }
    for (size_t part = 0; part < a->part_count; part++) {
        const int64_t rings = a->part_offsets[part + 1] - a->part_offsets[part];
        const int64_t *other = b->ring_offsets + b->part_offsets[part];
        const int64_t other_rings = b->part_offsets[part + 1] - b->part_offsets[part];
        if (rings != other_rings - (other[other_rings] == other[other_rings - 1]) ||
            memcmp(a->ring_offsets + a->part_offsets[part], other,
                   (size_t)(rings + 1) * sizeof(int64_t)) != 0) {
            return "the rings differ";
        }
    }
    return a->vertex_count &&
                   memcmp(a->coordinates, b->coordinates, a->vertex_count * vertex_size) != 0
               ? "the vertices differ"
               : NULL;
}

static simdclip_status clip_to_arrays(const simdclip_window *window, const simdclip_input *input,
                                      const simdclip_area_output_f64 *out,
                                      const simdclip_options *options, simdclip_result *result) {
    if (input->kind == SIMDCLIP_AREAS_F64) {
        return simdclip_clip_areas_f64(window, &input->areas_f64, out, options, result);
    }
    simdclip_area_output_f32 narrow;
    memcpy(&narrow, out, sizeof narrow);
    return simdclip_clip_areas_f32(window, &input->areas_f32, &narrow, options, result);
}

/* Measures the pieces, and then clips into just that room. */
static const char *compare_in_arrays(const simdclip_window *window, const simdclip_input *input,
                                     const simdclip_options *options,
                                     const simdclip_pieces *expected, size_t vertex_size) {
    simdclip_result r, again;
    clip_to_arrays(window, input, &(simdclip_area_output_f64){0}, options, &r);
    const simdclip_area_output_f64 out = {allocate(r.vertex_count, vertex_size),
                                          r.vertex_count,
                                          allocate(r.ring_count + 1, 8),
                                          r.ring_count,
                                          allocate(r.part_count + 1, 8),
                                          r.part_count,
                                          allocate(r.count + 1, 8),
                                          r.count,
                                          allocate(r.count, sizeof(size_t)),
                                          allocate(r.count, 1),
                                          allocate(r.count, 8)};
    const simdclip_pieces got = {
        {.areas_f64 = {out.coordinates, r.vertex_count, 0, out.ring_offsets, r.ring_count,
                       out.part_offsets, r.part_count, out.offsets, r.count}},
        r.count,
        out.source,
        out.flags,
        .cell = out.cell};
    const char *fault = clip_to_arrays(window, input, &out, options, &again) != SIMDCLIP_OK
                            ? "the measured room is not enough"
                            : find_difference(&got, expected, vertex_size);
    void *const arrays[] = {out.coordinates, out.ring_offsets, out.part_offsets, out.offsets,
                            out.source,      out.flags,        out.cell};
    for (size_t i = 0; i < sizeof arrays / sizeof(void *); i++) {
        free(arrays[i]);
    }
    return fault;
}

typedef struct counted_answer {
    simdclip_answer *answer;
    size_t requests;
    simdclip_result result;
} counted_answer;

static bool clip_to_new_answer(const simdclip_window *window, const simdclip_input *input,
                               const simdclip_options *options, counted_answer *made) {
    const simdclip_answer_options settings = {.allocator = {count_request, &made->requests}};
    return simdclip_answer_create(&settings, &made->answer, NULL) == SIMDCLIP_OK &&
           simdclip_clip(window, input, made->answer, options, &made->result) == SIMDCLIP_OK;
}

static route_comparison compare_inputs(const simdclip_window *window, const simdclip_input *plain,
                                       const simdclip_input *holed, simdclip_options options,
                                       size_t vertex_size) {
    counted_answer engine = {0};
    options.isa = SIMDCLIP_ISA_SCALAR;
    route_comparison found = {.avoided_engine = true};
    found.fault = clip_to_new_answer(window, holed, &options, &engine) ? NULL : "the engine failed";
    found.pieces = engine.result.count;
    for (; !found.fault && simdclip_isa_name(options.isa); options.isa++) {
        if (simdclip_isa_resolve(options.isa, NULL, NULL) != SIMDCLIP_OK) {
            continue;
        }
        const simdclip_pieces *expected = simdclip_answer_pieces(engine.answer);
        counted_answer fast = {0};
        found.fault =
            !clip_to_new_answer(window, plain, &options, &fast) ? "the fast route failed"
            : fast.result.invalid_count != engine.result.invalid_count
                ? "the counts of invalid shapes differ"
                : find_difference(simdclip_answer_pieces(fast.answer), expected, vertex_size);
        found.avoided_engine &= fast.requests < engine.requests;
        simdclip_answer_destroy(fast.answer);
        if (!found.fault) {
            found.fault = compare_in_arrays(window, plain, &options, expected, vertex_size);
        }
    }
    simdclip_answer_destroy(engine.answer);
    return found;
}

route_comparison compare_routes(const simdclip_window *window, const shape_list *shapes,
                                simdclip_options options) {
    const size_t count = shapes->count, vertices = (size_t)shapes->starts[count];
    const size_t dimensions = shapes->dimensions;
    const bool is_f32 = shapes->type == SIMDCLIP_F32;
    const size_t vertex_size = dimensions * (is_f32 ? sizeof(float) : sizeof(double));
    void *numbers = allocate(vertices, vertex_size);
    for (size_t i = 0; i < vertices * dimensions; i++) {
        if (is_f32) {
            ((float *)numbers)[i] = (float)shapes->coordinates[i];
        } else {
            ((double *)numbers)[i] = shapes->coordinates[i];
        }
    }
    int64_t *ones = allocate(count + 1, 8), *twos = allocate(count + 1, 8);
    int64_t *holed_starts = allocate(2 * count + 1, 8);
    for (size_t i = 1; i <= count; i++) {
        ones[i] = (int64_t)i;
        twos[i] = 2 * (int64_t)i;
        holed_starts[2 * i - 1] = holed_starts[2 * i] = shapes->starts[i];
    }
    const simdclip_input_kind kind = is_f32 ? SIMDCLIP_AREAS_F32 : SIMDCLIP_AREAS_F64;
    const simdclip_input plain = {kind, .areas_f64 = {numbers, vertices, dimensions, shapes->starts,
                                                      count, ones, .part_count = count}};
    const simdclip_input holed = {kind, .areas_f64 = {numbers, vertices, dimensions, holed_starts,
                                                      2 * count, twos, .part_count = count}};
    const route_comparison found = compare_inputs(window, &plain, &holed, options, vertex_size);
    free(numbers);
    free(ones);
    free(twos);
    free(holed_starts);
    return found;
}
