#include "run.h"

#include "oracle.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { POISON = 0xa5, MOST_MAPPINGS = 32 };

typedef struct arena {
    bool guard_before;
    size_t count, length[MOST_MAPPINGS];
    char *base[MOST_MAPPINGS];
} arena;

static void *guarded(arena *a, size_t bytes) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), usable = (bytes + page - 1) / page * page;
    char *base = mmap(NULL, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (base == MAP_FAILED ||
        (usable && mprotect(base + page, usable, PROT_READ | PROT_WRITE) != 0)) {
        abort();
    }
    a->base[a->count] = base;
    a->length[a->count++] = usable + 2 * page;
    return memset(base + page + (a->guard_before ? 0 : usable - bytes), POISON, bytes);
}

static void unmap(arena *a) {
    for (size_t i = 0; i < a->count; i++) {
        munmap(a->base[i], a->length[i]);
    }
}

static bool has_cells(const scene *s) { return s->window.grid || s->window.zones; }

/* A shape of release 0.1.0 comes in a struct as short as it was then, which ends at a guard page.
 */
static const simdclip_window *window_of(const scene *s) {
    const size_t old_size = offsetof(simdclip_window, grid) + sizeof(void *);
    static _Thread_local void *copy;
    if (s->window.shape > SIMDCLIP_FRUSTUM_ZERO_TO_ONE) {
        return &s->window;
    }
    copy = copy ? copy : guarded(&(arena){0}, old_size);
    return memcpy(copy, &s->window, old_size);
}

static size_t size_of(simdclip_type type) { return type == SIMDCLIP_F64 ? 8 : 4; }

static void put(simdclip_type type, void *array, size_t index, double value) {
    if (type == SIMDCLIP_F64) {
        ((double *)array)[index] = value;
    } else if (type == SIMDCLIP_F32) {
        ((float *)array)[index] = (float)value;
    } else {
        ((int32_t *)array)[index] = (int32_t)value;
    }
}

static double get(simdclip_type type, const void *array, size_t index) {
    return type == SIMDCLIP_F64   ? ((const double *)array)[index]
           : type == SIMDCLIP_F32 ? (double)((const float *)array)[index]
                                  : (double)((const int32_t *)array)[index];
}

typedef struct table {
    void *at[2][4]; /* by end and axis */
    size_t stride, rows, dimensions;
    const simdclip_indexed_f64 *indexed; /* in place of `at`, whatever the type */
} table;

static table make_table(arena *a, simdclip_type type, layout shape, size_t dimensions,
                        size_t rows) {
    table t = {.stride = shape == COLUMNS ? 1 : 2 * dimensions + (shape == GAPPED),
               .rows = rows,
               .dimensions = dimensions};
    char *base = shape == COLUMNS
                     ? NULL
                     : guarded(a, (rows * t.stride - (rows && shape == GAPPED)) * size_of(type));
    for (size_t end = 0; end < 2; end++) {
        for (size_t axis = 0; axis < dimensions; axis++) {
            t.at[end][axis] = base ? base + (end * dimensions + axis) * size_of(type)
                                   : guarded(a, rows * size_of(type));
        }
    }
    return t;
}

typedef struct extras {
    size_t *source;
    void *t0, *t1;
    uint8_t *flags, *visible;
    uint64_t *cell;
} extras;

static simdclip_status call_segments(const scene *s, const table *i, const table *o,
                                     const extras *e, const simdclip_options *options,
                                     simdclip_result *result) {
    void *const *a = i->at[0], *const *b = i->at[1], *const *c = o->at[0], *const *d = o->at[1];
    const simdclip_segment_output_f64 wide = {
        c[0],      c[1],    d[0],      d[1],  c[2],  d[2],     c[3],    d[3],
        o->stride, o->rows, e->source, e->t0, e->t1, e->flags, e->cell, e->visible};
    const simdclip_segment_output_f32 narrow = {
        c[0],      c[1],    d[0],      d[1],  c[2],  d[2],     c[3],    d[3],
        o->stride, o->rows, e->source, e->t0, e->t1, e->flags, e->cell, e->visible};
    const simdclip_indexed_f64 *m = i->indexed;
    if (m) {
        return s->type == SIMDCLIP_F64
                   ? simdclip_clip_indexed_f64(window_of(s), m, &wide, options, result)
                   : simdclip_clip_indexed_f32(
                         window_of(s),
                         &(simdclip_indexed_f32){(const void *)m->vertices, m->vertex_count,
                                                 m->dimensions, m->stride_bytes, m->indices,
                                                 m->index_bytes, m->count},
                         &narrow, options, result);
    }
    if (s->type == SIMDCLIP_F64) {
        return simdclip_clip_segments_f64(window_of(s),
                                          &(simdclip_segments_f64){a[0], a[1], b[0], b[1], a[2],
                                                                   b[2], a[3], b[3], i->stride,
                                                                   i->rows},
                                          &wide, options, result);
    }
    if (s->type == SIMDCLIP_F32) {
        return simdclip_clip_segments_f32(window_of(s),
                                          &(simdclip_segments_f32){a[0], a[1], b[0], b[1], a[2],
                                                                   b[2], a[3], b[3], i->stride,
                                                                   i->rows},
                                          &narrow, options, result);
    }
    return simdclip_clip_segments_i32(
        window_of(s), &(simdclip_segments_i32){a[0], a[1], b[0], b[1], i->stride, i->rows},
        &(simdclip_segment_output_i32){c[0], c[1], d[0], d[1], o->stride, o->rows, e->source, e->t0,
                                       e->t1, e->flags, e->visible},
        options, result);
}

static void assert_status(simdclip_status got, simdclip_status want,
                          const simdclip_result *result) {
    if (got != want) {
        fail_msg("status %d, not %d: %s", got, want, result->message);
    }
}

static void read_row(const scene *s, const table *t, const extras *e, size_t row, answer *output) {
    piece *p = add_piece(output, e->source ? e->source[row] : 0);
    for (size_t end = 0; end < 2; end++) {
        double vertex[4];
        for (size_t axis = 0; axis < t->dimensions; axis++) {
            vertex[axis] = get(s->type, t->at[end][axis], row * t->stride);
        }
        add_vertex(output, vertex);
        p->t[end] =
            e->t0 ? get(s->type == SIMDCLIP_F32 ? s->type : SIMDCLIP_F64, end ? e->t1 : e->t0, row)
                  : 0;
    }
    p->flags = e->flags ? e->flags[row] : 0;
    p->cell = e->cell ? e->cell[row] : 0;
}

static void check_hidden_row(const answer *input, answer *output, bool detailed) {
    const piece *p = &output->pieces[output->count - 1];
    assert_memory_equal(vertex_of(output, output->count - 1, 0), vertex_of(input, p->source, 0),
                        2 * input->dimensions * sizeof(double));
    assert_true(!detailed || (p->flags == SIMDCLIP_FLAG_OUTSIDE && p->t[0] == 0 && p->t[1] == 1));
    drop_last_piece(output);
}

static void assert_untouched_from(simdclip_type type, const table *t, size_t first) {
    for (size_t i = 0; i < 2 * t->dimensions; i++) {
        const uint8_t *column = t->at[i % 2][i / 2];
        for (size_t row = first; row < t->rows; row++) {
            assert_int_equal(column[row * t->stride * size_of(type)], POISON);
        }
    }
}

/* All the ends, then all the starts, each in reverse order. */
static simdclip_indexed_f64 make_indexed(arena *a, simdclip_type type, const table *t,
                                         call_style style) {
    const size_t size = size_of(type), count = 2 * t->rows;
    const size_t spare = style.layout == GAPPED ? 3 : style.layout == ROWS ? size : 0;
    const size_t stride = t->dimensions * size + spare;
    char *vertices = guarded(a, count ? (count * stride - spare + size - 1) / size * size : 0);
    void *indices = guarded(a, count * style.index_bytes);
    for (size_t i = 0; i < count; i++) {
        const size_t vertex = count - 1 - (i % 2 * t->rows + i / 2);
        for (size_t axis = 0; axis < t->dimensions; axis++) {
            memcpy(vertices + vertex * stride + axis * size,
                   (const char *)t->at[i % 2][axis] + i / 2 * t->stride * size, size);
        }
        if (style.index_bytes == 2) {
            ((uint16_t *)indices)[i] = (uint16_t)vertex;
        } else {
            ((uint32_t *)indices)[i] = (uint32_t)vertex;
        }
    }
    return (simdclip_indexed_f64){
        (const void *)vertices, count,  t->dimensions, spare ? stride : 0, indices,
        style.index_bytes,      t->rows};
}

answer run_segments(const scene *s, const answer *input, const simdclip_options *options,
                    call_style style) {
    arena a = {.guard_before = style.guard_before};
    const size_t dimensions = input->dimensions;
    table given = make_table(&a, s->type, style.layout, dimensions, input->count);
    for (size_t row = 0; row < input->count; row++) {
        for (size_t axis = 0; axis < dimensions; axis++) {
            put(s->type, given.at[0][axis], row * given.stride, vertex_of(input, row, 0)[axis]);
            put(s->type, given.at[1][axis], row * given.stride, vertex_of(input, row, 1)[axis]);
        }
    }
    simdclip_indexed_f64 indexed;
    if (style.index_bytes) {
        indexed = make_indexed(&a, s->type, &given, style);
        given.indexed = &indexed;
    }
    simdclip_result result;
    size_t rows = input->count;
    if (!style.in_place && !style.masked && !style.roomy) {
        const simdclip_status status =
            call_segments(s, &given, &(table){.rows = 0}, &(extras){0}, options, &result);
        rows = result.count;
        assert_status(status, rows ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &result);
    }
    const table clipped =
        style.in_place ? given : make_table(&a, s->type, style.layout, dimensions, rows);
    const size_t t_bytes = rows * (s->type == SIMDCLIP_F32 ? 4 : 8);
    const bool with_t = style.detailed && !style.without_t;
    const extras e = {style.anonymous ? NULL : guarded(&a, rows * sizeof(size_t)),
                      with_t ? guarded(&a, t_bytes) : NULL,
                      with_t ? guarded(&a, t_bytes) : NULL,
                      style.detailed ? guarded(&a, rows) : NULL,
                      style.masked ? guarded(&a, rows) : NULL,
                      has_cells(s) ? guarded(&a, rows * sizeof(uint64_t)) : NULL};
    assert_status(call_segments(s, &given, &clipped, &e, options, &result), SIMDCLIP_OK, &result);
    assert_true((style.in_place || style.roomy) && !style.masked ? result.count <= rows
                                                                 : result.count == rows);
    if (!style.in_place) {
        assert_untouched_from(s->type, &clipped, result.count);
    }
    answer output = {.dimensions = dimensions, .invalid = result.invalid_count};
    for (size_t row = 0; row < result.count; row++) {
        read_row(s, &clipped, &e, row, &output);
        if (e.visible && !e.visible[row]) {
            check_hidden_row(input, &output, with_t);
        }
        if (style.layout == GAPPED && row > 0) {
            assert_int_equal(
                ((uint8_t *)clipped.at[0][0])[row * clipped.stride * size_of(s->type) - 1], POISON);
        }
    }
    unmap(&a);
    return output;
}

static simdclip_status call_polylines(const scene *s, const simdclip_polylines_f64 *i,
                                      bool prepared, const simdclip_polyline_output_f64 *o,
                                      const simdclip_options *options, simdclip_result *result) {
    const bool wide = s->type == SIMDCLIP_F64;
    const simdclip_polylines_f32 narrow_input = {(const void *)i->coordinates, i->vertex_count,
                                                 i->dimensions, i->offsets, i->count};
    const simdclip_polyline_output_f32 narrow_output = {(void *)o->coordinates,
                                                        o->vertex_capacity,
                                                        o->offsets,
                                                        o->capacity,
                                                        o->source,
                                                        o->flags,
                                                        o->cell};
    if (!prepared) {
        return wide ? simdclip_clip_polylines_f64(window_of(s), i, o, options, result)
                    : simdclip_clip_polylines_f32(window_of(s), &narrow_input, &narrow_output,
                                                  options, result);
    }
    simdclip_layer *layer;
    assert_status(wide ? simdclip_layer_from_polylines_f64(i, options, &layer, result)
                       : simdclip_layer_from_polylines_f32(&narrow_input, options, &layer, result),
                  SIMDCLIP_OK, result);
    const simdclip_status status =
        wide ? simdclip_clip_layer_polylines_f64(window_of(s), layer, o, options, result)
             : simdclip_clip_layer_polylines_f32(window_of(s), layer, &narrow_output, options,
                                                 result);
    simdclip_layer_destroy(layer);
    return status;
}

static answer run_lines(const scene *s, const answer *input, bool prepared,
                        const simdclip_options *options) {
    arena a = {0};
    const size_t dimensions = input->dimensions, vertex_bytes = dimensions * size_of(s->type);
    void *coordinates = guarded(&a, input->vertex_count * vertex_bytes);
    int64_t *offsets = guarded(&a, (input->count + 1) * sizeof(int64_t));
    for (size_t i = 0; i < input->vertex_count * dimensions; i++) {
        put(s->type, coordinates, i, input->coordinates[i]);
    }
    for (size_t i = 0; i <= input->count; i++) {
        offsets[i] = (int64_t)(i < input->count ? input->pieces[i].first : input->vertex_count);
    }
    const simdclip_polylines_f64 lines = {coordinates, input->vertex_count, dimensions, offsets,
                                          input->count};
    simdclip_result result;
    const simdclip_status status =
        call_polylines(s, &lines, prepared, &(simdclip_polyline_output_f64){0}, options, &result);
    const size_t count = result.count;
    assert_status(status, count ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK, &result);
    const simdclip_polyline_output_f64 o = {guarded(&a, result.vertex_count * vertex_bytes),
                                            result.vertex_count,
                                            guarded(&a, (count + 1) * sizeof(int64_t)),
                                            count,
                                            guarded(&a, count * sizeof(size_t)),
                                            guarded(&a, count),
                                            guarded(&a, count * sizeof(uint64_t))};
    assert_status(call_polylines(s, &lines, prepared, &o, options, &result), SIMDCLIP_OK, &result);
    answer output = {.dimensions = dimensions, .invalid = result.invalid_count};
    for (size_t i = 0; i < result.count; i++) {
        piece *p = add_piece(&output, o.source[i]);
        p->flags = o.flags[i];
        p->cell = has_cells(s) ? o.cell[i] : 0;
        for (size_t index = (size_t)o.offsets[i]; index < (size_t)o.offsets[i + 1]; index++) {
            double vertex[SIMDCLIP_MAX_DIMENSIONS];
            for (size_t axis = 0; axis < dimensions; axis++) {
                vertex[axis] = get(s->type, o.coordinates, index * dimensions + axis);
            }
            add_vertex(&output, vertex);
        }
    }
    assert_int_equal(output.vertex_count, o.vertex_capacity);
    unmap(&a);
    return output;
}

answer run_polylines(const scene *s, const answer *input, const simdclip_options *options) {
    return run_lines(s, input, false, options);
}

answer run_prepared_polylines(const scene *s, const answer *input,
                              const simdclip_options *options) {
    return run_lines(s, input, true, options);
}

answer run_one_by_one(const scene *s, const answer *input, const simdclip_options *options) {
    arena a = {0};
    answer output = {.dimensions = input->dimensions};
    const size_t numbers = 2 * input->dimensions;
    void *ends = guarded(&a, numbers * size_of(s->type));
    for (size_t row = 0; row < input->count; row++) {
        for (size_t i = 0; i < numbers; i++) {
            put(s->type, ends, i, vertex_of(input, row, 0)[i]);
        }
        bool visible = false;
        assert_int_equal(s->type == SIMDCLIP_F64
                             ? simdclip_clip_one_f64(window_of(s), ends, &visible, options)
                         : s->type == SIMDCLIP_F32
                             ? simdclip_clip_one_f32(window_of(s), ends, &visible, options)
                             : simdclip_clip_one_i32(window_of(s), ends, &visible, options),
                         SIMDCLIP_OK);
        double clipped[8];
        for (size_t i = 0; i < numbers; i++) {
            clipped[i] = get(s->type, ends, i);
        }
        add_segment(&output, clipped);
        output.pieces[output.count - 1].source = row;
        if (!visible) {
            check_hidden_row(input, &output, false);
        }
    }
    unmap(&a);
    return output;
}

simdclip_isa next_isa(simdclip_isa isa) {
    while (simdclip_isa_name(++isa)) {
        if (simdclip_isa_resolve(isa, NULL, NULL) == SIMDCLIP_OK) {
            return isa;
        }
    }
    return SIMDCLIP_ISA_AUTO;
}

static void compare(const scene *s, const answer *input, const answer *want, answer got,
                    bool detailed) {
    if (s->window.grid) {
        sort_by_cell(&got);
    }
    assert_same_answer(input, want, &got, detailed);
    free_answer(&got);
}

void check_segments(const scene *s, const answer *input, simdclip_options options) {
    answer want = oracle_segments(s, input, &options);
    while ((options.isa = next_isa(options.isa))) {
        for (int detailed = 0; detailed < 2; detailed++) {
            compare(s, input, &want,
                    run_segments(s, input, &options, (call_style){.detailed = detailed}), detailed);
        }
    }
    free_answer(&want);
}

void check_polylines(const scene *s, const answer *input, simdclip_options options) {
    answer want = oracle_polylines(s, input, &options);
    while ((options.isa = next_isa(options.isa))) {
        compare(s, input, &want, run_polylines(s, input, &options), true);
    }
    free_answer(&want);
}
