/* Areas split by zones, and prepared layers of areas, against the plain call on one window. */
#include "districts.h"
#include "support/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Here each piece of an answer is a ring. Its source is its area, and t[0] says if it is a shell.
 * An area with no parts is one piece with a t[0] of NO_PARTS. */
enum { HOLE, SHELL, NEXT_SHELL, NO_PARTS };

/* In the layout of f64, but with coordinates of the scene's type. */
static simdclip_areas_f64 lay_out(simdclip_type type, const answer *rings) {
    void *coordinates = calloc(rings->vertex_count * rings->dimensions + 1, sizeof(double));
    for (size_t i = 0; i < rings->vertex_count * rings->dimensions; i++) {
        if (type == SIMDCLIP_F64) {
            ((double *)coordinates)[i] = rings->coordinates[i];
        } else {
            ((float *)coordinates)[i] = (float)rings->coordinates[i];
        }
    }
    int64_t *ring_offsets = calloc(3 * (rings->count + 1), sizeof(int64_t));
    int64_t *part_offsets = ring_offsets + rings->count + 1,
            *offsets = part_offsets + rings->count + 1;
    simdclip_areas_f64 areas = {coordinates,  rings->vertex_count,          rings->dimensions,
                                ring_offsets, .part_offsets = part_offsets, .offsets = offsets};
    for (const piece *p = rings->pieces; p < rings->pieces + rings->count; p++) {
        areas.count += p->t[0] == SHELL || p->t[0] == NO_PARTS;
        areas.part_count += p->t[0] == SHELL || p->t[0] == NEXT_SHELL;
        areas.ring_count += p->t[0] != NO_PARTS;
        ring_offsets[areas.ring_count] = (int64_t)(p->first + p->length);
        part_offsets[areas.part_count] = (int64_t)areas.ring_count;
        offsets[areas.count] = (int64_t)areas.part_count;
    }
    return areas;
}

static simdclip_status call(const scene *s, const simdclip_areas_f64 *in,
                            const simdclip_layer *layer, const simdclip_area_output_f64 *out,
                            const simdclip_options *options, simdclip_result *result) {
    if (s->type == SIMDCLIP_F64) {
        return layer ? simdclip_clip_layer_areas_f64(&s->window, layer, out, options, result)
                     : simdclip_clip_areas_f64(&s->window, in, out, options, result);
    }
    simdclip_areas_f32 from;
    simdclip_area_output_f32 to;
    memcpy(&from, in, sizeof from);
    memcpy(&to, out, sizeof to);
    return layer ? simdclip_clip_layer_areas_f32(&s->window, layer, &to, options, result)
                 : simdclip_clip_areas_f32(&s->window, &from, &to, options, result);
}

static void read_piece(const scene *s, const simdclip_area_output_f64 *out, size_t i,
                       answer *rings) {
    const int64_t *parts = out->part_offsets;
    const piece labels = {.source = out->source[i], .cell = out->cell[i], .flags = out->flags[i]};
    int64_t part = out->offsets[i], ring = parts[part];
    do {
        piece *p = add_piece(rings, labels.source);
        p->cell = labels.cell;
        p->flags = labels.flags;
        if (part == out->offsets[i + 1]) {
            p->t[0] = NO_PARTS;
            return;
        }
        p->t[0] = ring != parts[part] ? HOLE : part == out->offsets[i] ? SHELL : NEXT_SHELL;
        for (int64_t k = out->ring_offsets[ring]; k < out->ring_offsets[ring + 1]; k++) {
            double vertex[SIMDCLIP_MAX_DIMENSIONS];
            for (size_t axis = 0; axis < rings->dimensions; axis++) {
                const size_t at = (size_t)k * rings->dimensions + axis;
                vertex[axis] = s->type == SIMDCLIP_F64 ? out->coordinates[at]
                                                       : ((float *)out->coordinates)[at];
            }
            add_vertex(rings, vertex);
        }
        part += ++ring == parts[part + 1];
    } while (part < out->offsets[i + 1]);
}

static simdclip_layer *prepare(simdclip_type type, const simdclip_areas_f64 *in) {
    simdclip_layer *layer;
    simdclip_areas_f32 narrow;
    memcpy(&narrow, in, sizeof narrow);
    assert_int_equal(type == SIMDCLIP_F64
                         ? simdclip_layer_from_areas_f64(in, NULL, &layer, NULL)
                         : simdclip_layer_from_areas_f32(&narrow, NULL, &layer, NULL),
                     SIMDCLIP_OK);
    return layer;
}

static answer run_areas(const scene *s, const answer *input, bool prepared,
                        const simdclip_options *options) {
    const simdclip_areas_f64 in = lay_out(s->type, input);
    simdclip_layer *layer = prepared ? prepare(s->type, &in) : NULL;
    simdclip_result r;
    call(s, &in, layer, &(simdclip_area_output_f64){0}, options, &r);
    const simdclip_area_output_f64 out = {
        calloc(r.vertex_count * in.dimensions + 1, sizeof(double)),
        r.vertex_count,
        calloc(r.ring_count + 1, sizeof(int64_t)),
        r.ring_count,
        calloc(r.part_count + 1, sizeof(int64_t)),
        r.part_count,
        calloc(r.count + 1, sizeof(int64_t)),
        r.count,
        calloc(r.count + 1, sizeof(size_t)),
        calloc(r.count + 1, 1),
        calloc(r.count + 1, sizeof(uint64_t))};
    assert_int_equal(call(s, &in, layer, &out, options, &r), SIMDCLIP_OK);
    answer rings = {.dimensions = in.dimensions, .invalid = r.invalid_count};
    for (size_t i = 0; i < r.count; i++) {
        read_piece(s, &out, i, &rings);
    }
    simdclip_layer_destroy(layer);
    void *const arrays[] = {(void *)in.coordinates,
                            (void *)in.ring_offsets,
                            out.coordinates,
                            out.ring_offsets,
                            out.part_offsets,
                            out.offsets,
                            out.source,
                            out.flags,
                            out.cell};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        free(arrays[i]);
    }
    return rings;
}

typedef struct blob {
    double x, y, radius, roughness;
    size_t corners;
    bool closed;
} blob;

/* A ring that winds either way round its centre, and so does not cross itself. */
static void add_blob(answer *rings, simdclip_type type, placement place, blob b, int role) {
    add_piece(rings, rings->count)->t[0] = role;
    const double start = uniform(0, 7),
                 step = (uniform(0, 1) < 0.5 ? 8 : -8) * atan(1) / (double)b.corners;
    double first[3];
    for (size_t i = 0; i < b.corners; i++) {
        const double angle = start + step * (double)i;
        const double radius = b.radius * (1 - b.roughness * uniform(0, 1) - 0.1 * sin(7 * angle));
        const double vertex[] = {
            snap(type, place.offset + place.scale * (b.x + radius * cos(angle))),
            snap(type, place.offset + place.scale * (b.y + radius * sin(angle))),
            snap(type, uniform(0, 9))};
        add_vertex(rings, vertex);
        if (i == 0) {
            memcpy(first, vertex, sizeof first);
        }
    }
    if (b.closed) {
        add_vertex(rings, first);
    }
}

/* Small polygons; and large ones with a hole and an island in it, some with long rings. */
static answer draw_valid_areas(simdclip_type type, placement place, size_t small, size_t large) {
    answer rings = {.dimensions = uniform(0, 1) < 0.7 ? 2 : 3};
    for (size_t i = 0; i < small; i++) {
        const blob b = {uniform(-5.7, 5.7),    uniform(-5.7, 5.7),
                        uniform(0.01, 0.2),    0.3,
                        (size_t)uniform(3, 9), i % 8};
        add_blob(&rings, type, place, b, SHELL);
    }
    for (size_t i = 0; i < large; i++) {
        blob b = {uniform(-2, 2),
                  uniform(-2, 2),
                  uniform(1, 3.5),
                  0.01,
                  (size_t)uniform(8, i % 2 ? 40 : 3000),
                  true};
        for (size_t ring = 0; ring < 3; ring++, b.radius /= 2, b.corners = b.corners / 3 + 8) {
            add_blob(&rings, type, place, b, (int[]){SHELL, HOLE, NEXT_SHELL}[ring]);
        }
    }
    return rings;
}

/* One area of many rings: islands, and then lakes in a shell, a few of which lie outside it. */
static void add_archipelago(answer *rings, simdclip_type type, placement place) {
    for (size_t i = 0; i < 60; i++) {
        blob b = {uniform(-5, 5), uniform(-5, 5), uniform(0.05, 0.4), 0.2, 6, true};
        b.radius = i == 20 ? 4 : b.radius;
        add_blob(rings, type, place, b, i == 0 ? SHELL : i <= 20 || i == 57 ? NEXT_SHELL : HOLE);
    }
}

/* Also rings that cross themselves, lie on a lattice or are not finite, and an empty area. */
static answer draw_any_areas(const scene *s, placement place, size_t small, size_t large) {
    answer rings = draw_valid_areas(s->type, place, small, large);
    if (uniform(0, 1) < 0.2) {
        rings.coordinates[(rings.vertex_count - (size_t)uniform(1, 30)) * rings.dimensions] = NAN;
    }
    add_archipelago(&rings, s->type, place);
    add_piece(&rings, rings.count)->t[0] = NO_PARTS;
    for (size_t i = 0; i < small / 10; i++) {
        const size_t first = rings.count;
        add_random_lines(&rings, s, i % 4 ? LATTICE : NOT_FINITE, place, 1);
        rings.pieces[first].t[0] = i % 3 ? NEXT_SHELL : SHELL;
        /* Whether a mere scrap is kept unexamined depends on the size of a polygon's raster. */
        while (s->window.zones && rings.pieces[first].length < 4) {
            add_vertex(&rings, (const double[]){place.offset, place.offset, 0});
        }
    }
    return rings;
}

static void copy_ring(answer *to, const answer *from, size_t i, size_t length) {
    piece *p = add_piece(to, from->pieces[i].source);
    p->cell = from->pieces[i].cell;
    p->flags = from->pieces[i].flags;
    p->t[0] = from->pieces[i].t[0];
    for (size_t k = 0; k < length; k++) {
        add_vertex(to, vertex_of(from, i, k));
    }
}

/* What `whole_by_index` should make of an answer. */
static answer without_whole_areas(const answer *copied) {
    answer named = {.dimensions = copied->dimensions, .invalid = copied->invalid};
    for (size_t i = 0; i < copied->count; i++) {
        if (copied->pieces[i].flags & SIMDCLIP_FLAG_CUT_START) {
            copy_ring(&named, copied, i, copied->pieces[i].length);
        } else if (copied->pieces[i].t[0] == SHELL) {
            copy_ring(&named, copied, i, 0);
            named.pieces[named.count - 1].t[0] = NO_PARTS;
        }
    }
    return named;
}

static void assert_gives(const answer *input, const answer *want, answer got) {
    assert_same_answer(input, want, &got, true);
    free_answer(&got);
}

static void compare_calls(const scene *s, answer input, simdclip_options options) {
    answer copied = run_areas(s, &input, false, &(simdclip_options){.keep = options.keep});
    answer named = without_whole_areas(&copied);
    assert_gives(&input, &copied, run_areas(s, &input, true, &options));
    options.whole_by_index = true;
    assert_gives(&input, &named, run_areas(s, &input, uniform(0, 1) < 0.7, &options));
    free_answer(&copied);
    free_answer(&named);
    free_answer(&input);
}

static void check_layer(const scene *s, placement place) {
    const bool plain = place.scale == 1;
    if (s->type == SIMDCLIP_I32 || (!plain && uniform(0, 1) < 0.7)) {
        return;
    }
    simdclip_options options = {.isa =
                                    uniform(0, 1) < 0.3 ? SIMDCLIP_ISA_SCALAR : SIMDCLIP_ISA_AUTO};
    options.keep =
        s->window.grid || s->window.zones || uniform(0, 1) < 0.6 ? 0 : (simdclip_keep)uniform(1, 3);
    compare_calls(s, draw_any_areas(s, place, plain ? 300 : 20, plain ? 4 : 1), options);
}

static void layers_on_every_window(void **family) { for_each_window(*family, true, check_layer); }

/* Most of each ring is then far from the window, and is not read. */
static void small_windows_on_long_rings(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(40); i++) {
        answer input = draw_valid_areas(SIMDCLIP_F64, (placement){1, 0}, 0, 1);
        const double *at = vertex_of(&input, 0, (size_t)uniform(0, (double)input.pieces[0].length));
        const double reach = uniform(0.01, 0.6), x = at[0] - uniform(0, reach),
                     y = at[1] - uniform(0, reach);
        answer triangle = {.dimensions = 2};
        add_segment(&triangle, (const double[]){x + 2 * reach, y, x, y + 2 * reach});
        add_vertex(&triangle, i % 2 ? at : (const double[]){x, y});
        scene windows[] = {rect_scene(SIMDCLIP_F64, x, y, x + reach, y + reach),
                           polygon_scene(SIMDCLIP_F64, triangle),
                           grid_scene(SIMDCLIP_F64, (simdclip_axis){3, x, .size = reach / 3},
                                      (simdclip_axis){2, y, .size = reach / 2})};
        for (size_t k = 0; k < 3; k++) {
            answer want = run_areas(&windows[k], &input, false, NULL);
            assert_gives(&input, &want, run_areas(&windows[k], &input, true, NULL));
            free_answer(&want);
            free_scene(&windows[k]);
        }
        free_answer(&input);
    }
}

static void threads_change_nothing(void **state) {
    (void)state;
    districts d = tiling_districts(SIMDCLIP_F64, 6);
    compare_calls(&d.all, draw_valid_areas(SIMDCLIP_F64, (placement){1, 0}, 25000, 2),
                  (simdclip_options){.threads = 3});
    free_districts(&d);
}

static void each_zone_agrees_with_its_polygon(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 + scaled_count(7); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const placement place = placement_number(type, i < 4 ? 0 : (size_t)uniform(0, PLACEMENTS));
        districts d = i == 0 || i == 3   ? tiling_districts(type, 6)
                      : i == 1 || i == 4 ? thin_districts(type, place)
                                         : overlapping_districts(type, place);
        answer input = draw_any_areas(&d.all, place, 100, 2),
               want = {.dimensions = input.dimensions};
        for (size_t zone = 0; zone < d.count; zone++) {
            answer own = d.members[zone].rings.count
                             ? run_areas(&d.members[zone], &input, false, NULL)
                             : (answer){.invalid = want.invalid};
            want.invalid = own.invalid;
            for (size_t ring = 0; ring < own.count; ring++) {
                own.pieces[ring].cell = zone;
                copy_ring(&want, &own, ring, own.pieces[ring].length);
            }
            free_answer(&own);
        }
        sort_by_cell(&want);
        assert_gives(&input, &want, run_areas(&d.all, &input, false, NULL));
        free_answer(&want);
        free_answer(&input);
        free_districts(&d);
    }
}

/* A ring of two points is kept only where its box is known to be inside. That must not depend on
 * whether the polygon has yet filled its table of clearances. */
static void earlier_calls_change_nothing(void **state) {
    (void)state;
    scene s = polygon_scene(SIMDCLIP_F64, parse_rings("-5 -4 5 -5 1 0 4 5 -4 3", 1, 0));
    answer input = {.dimensions = 2};
    for (size_t i = 0; i < 200; i++) {
        const blob b = {uniform(-5, 5), uniform(-5, 5), uniform(0.01, 0.5), 0.3, 2 + i % 3, true};
        add_blob(&input, SIMDCLIP_F64, (placement){1, 0}, b, SHELL);
    }
    answer first = run_areas(&s, &input, false, NULL);
    for (size_t i = 0; i < 10; i++) {
        assert_gives(&input, &first, run_areas(&s, &input, false, NULL));
    }
    free_answer(&first);
    free_answer(&input);
    free_scene(&s);
}

static double total_area(const answer *rings) {
    double total = 0;
    for (size_t i = 0; i < rings->count; i++) {
        double twice = 0;
        for (size_t k = 0, count = rings->pieces[i].length; k < count; k++) {
            const double *a = vertex_of(rings, i, k), *b = vertex_of(rings, i, (k + 1) % count);
            twice += a[0] * b[1] - a[1] * b[0];
        }
        total += fabs(twice) / (rings->pieces[i].t[0] == HOLE ? -2 : 2);
    }
    return total;
}

static void areas_add_up_over_zones_that_tile_the_plane(void **state) {
    (void)state;
    districts d = tiling_districts(SIMDCLIP_F64, 6);
    answer input = draw_valid_areas(SIMDCLIP_F64, (placement){1, 0}, 500, 6);
    answer pieces = run_areas(&d.all, &input, false, NULL);
    assert_true(pieces.count > input.count + 50);
    assert_true(fabs(total_area(&pieces) - total_area(&input)) < 1e-10);
    free_answer(&input);
    free_answer(&pieces);
    free_districts(&d);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_zone_agrees_with_its_polygon),
        cmocka_unit_test(earlier_calls_change_nothing),
        cmocka_unit_test(areas_add_up_over_zones_that_tile_the_plane),
        {"layers on rectangles", layers_on_every_window, NULL, NULL, (void *)&rects},
        {"layers on convex polygons", layers_on_every_window, NULL, NULL, (void *)&convex_polygons},
        {"layers on other polygons", layers_on_every_window, NULL, NULL, (void *)&other_polygons},
        {"layers on grids", layers_on_every_window, NULL, NULL, (void *)&grids},
        {"layers on zones", layers_on_every_window, NULL, NULL, (void *)&zone_sets},
        cmocka_unit_test(small_windows_on_long_rings),
        cmocka_unit_test(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
