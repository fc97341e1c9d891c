/* Tests masks of many parts, which are united by plane sweeps, and prepared areas of many rings. A
 * small mask is sent to the sweeps by repeating some of it, which leaves its region as it was, so
 * exact arithmetic can still judge the result. */
#include "areas.h"
#include "support/run.h"

#include <math.h>

#ifdef HAVE_HEAP_HOOKS
#include "support/heap.h"
#endif

static const placement plain = {1, 0};

/* So many copies of a triangle meet too often for any other method. The number is odd. */
enum { COPIES = 11 };

static size_t part_count(const answer *area) {
    return area->count ? area->pieces[area->count - 1].source + 1 : 0;
}

static void copy_ring(answer *to, size_t part, const answer *from, size_t ring) {
    add_piece(to, part);
    for (size_t i = 0; i < from->pieces[ring].length; i++) {
        add_vertex(to, vertex_of(from, ring, i));
    }
}

static void append_parts(answer *to, const answer *from) {
    const size_t first = part_count(to);
    for (size_t ring = 0; ring < from->count; ring++) {
        copy_ring(to, first + from->pieces[ring].source, from, ring);
    }
}

static void add_box(answer *to, size_t part, double x, double y, double width, double height) {
    add_piece(to, part);
    for (size_t i = 0; i < 4; i++) {
        add_vertex(to, (const double[]){x + (i == 1 || i == 2) * width, y + (i > 1) * height});
    }
    add_vertex(to, (const double[]){x, y});
}

static void add_disc(answer *to, double x, double y, double radius, size_t corners) {
    answer disc = regular_ring(corners, radius);
    for (size_t i = 0; i < corners; i++) {
        disc.coordinates[2 * i] += x;
        disc.coordinates[2 * i + 1] += y;
    }
    append_parts(to, &disc);
    free_answer(&disc);
}

/* Clips by the scene's mask, and judges both sides by `region`, which fills the same. */
static void check_mask(const scene *s, const answer *region, const answer *given, placement place) {
    const bool valid = is_valid(given, place);
    area_pieces got = clip_area(s, given, &(simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    size_t next = 0;
    for (int outside = 0; outside < 2; outside++) {
        const bool found = next < got.count && got.flags[next] / SIMDCLIP_FLAG_OUTSIDE == outside;
        const answer *side = found ? &got.areas[next++] : &(answer){.dimensions = 2};
        const char *fault =
            valid && !is_valid(side, place)                            ? "it is not valid"
            : wrong_region(s->type, given, region, !outside, side) > 1 ? "it fills the wrong region"
            : !has_only_known_vertices(s->type, given, region, side)   ? "a vertex is new"
                                                                       : NULL;
        if (fault) {
            print_area("given", given);
            print_area("mask", region);
            print_area("got", side);
            fail_msg("type %d, the %s: %s", s->type, outside ? "outside" : "inside", fault);
        }
    }
    free_pieces(&got);
}

/* Repeats all the parts, or each ring within its part, or only a triangle that is added apart from
 * the rest. Takes over both areas. */
static void check_swept(simdclip_type type, answer region, answer given, placement place) {
    const int way = (int)uniform(0, 4);
    answer mask = {.dimensions = 2};
    if (way == 0) {
        for (size_t i = 0; i < COPIES; i++) {
            append_parts(&mask, &region);
        }
    } else if (way == 1) {
        for (size_t i = 0; i < COPIES * region.count; i++) {
            copy_ring(&mask, region.pieces[i / COPIES].source, &region, i / COPIES);
        }
    } else {
        answer triangle = parse_rings("-7 -7 -6 -7 -7 -6", place.scale, place.offset);
        for (size_t i = 0; i < 2 * triangle.vertex_count; i++) {
            triangle.coordinates[i] = snap(type, triangle.coordinates[i]);
        }
        append_parts(&region, &triangle);
        append_parts(&mask, &region);
        for (size_t i = 0; i < COPIES; i++) {
            append_parts(&mask, &triangle);
        }
        free_answer(&triangle);
    }
    scene s = polygon_scene(type, mask);
    check_mask(&s, &region, &given, place);
    free_scene(&s);
    free_answer(&region);
    free_answer(&given);
}

static area_kind random_kind(void) { return (area_kind)uniform(0, AREA_KINDS); }

static void random_masks_of_every_kind(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(80); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const placement place =
            i % 16 < 14 ? plain : placement_number(type, (size_t)uniform(0, PLACEMENTS));
        answer region = random_area(type, random_kind(), place);
        check_swept(type, region, random_area(type, random_kind(), place), place);
    }
}

/* Parts on a small lattice share stretches of edges, and three or more edges cross at one point
 * that doubles cannot hold. */
static void parts_that_overlap_on_a_lattice(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(100); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        answer region = {.dimensions = 2};
        for (size_t part = 0; part < 2 + i % 7; part++) {
            add_piece(&region, part);
            for (size_t corners = uniform(0, 1) < 0.7 ? 3 : 4; corners > 0; corners--) {
                const double x = floor(uniform(0, 5)), y = floor(uniform(0, 5));
                add_vertex(&region, (const double[]){x, y});
            }
        }
        check_swept(type, region, random_area(type, i % 3 ? MOSAIC : STAR_OF_HOLES, plain), plain);
    }
}

/* Different crossings round to one point, so only exact arithmetic can order them. */
static void edges_that_cross_near_one_point(void **state) {
    (void)state;
    for (size_t i = 0; i < scaled_count(80); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        answer region = random_pinwheel(type, 3 + i / 2 % 3, false);
        check_swept(type, region, random_pinwheel(type, 1, true), plain);
    }
}

static answer overlapping_discs(size_t count, size_t corners) {
    answer discs = {.dimensions = 2};
    for (size_t i = 0; i < count; i++) {
        const double x = uniform(-2, 2), y = uniform(-2, 2);
        add_disc(&discs, x, y, 3, corners);
    }
    return discs;
}

static void many_overlapping_discs(void **state) {
    (void)state;
    for (size_t i = 0; i < 2; i++) {
        scene s = polygon_scene(i ? SIMDCLIP_F32 : SIMDCLIP_F64, overlapping_discs(18, 5));
        answer given = parse_rings("-9 -5 9 -1 0 4 -9 -5", 1, 0);
        check_mask(&s, &s.rings, &given, plain);
        free_answer(&given);
        free_scene(&s);
    }
}

/* Points lie in dozens of parts here. Once an area has been clipped, the mask also has an index,
 * which says whether some part contains a point but not which. */
static void lines_against_many_overlapping_discs(void **state) {
    (void)state;
    scene s = polygon_scene(SIMDCLIP_F64, overlapping_discs(70, 4));
    answer lines = {.dimensions = 2}, area = parse_rings("-9 -5 9 -1 0 4 -9 -5", 1, 0);
    add_random_lines(&lines, &s, SHORT, plain, 3);
    add_random_lines(&lines, &s, UNIFORM, plain, 1);
    check_polylines(&s, &lines, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    area_pieces got = clip_area(&s, &area, NULL);
    check_polylines(&s, &lines, (simdclip_options){.keep = SIMDCLIP_KEEP_BOTH});
    free_pieces(&got);
    free_answer(&lines);
    free_answer(&area);
    free_scene(&s);
}

static double area_of(const area_pieces *pieces) {
    double twice = 0;
    for (const answer *area = pieces->areas; area < pieces->areas + pieces->count; area++) {
        for (size_t ring = 0; ring < area->count; ring++) {
            for (size_t i = 0; i + 1 < area->pieces[ring].length; i++) {
                const double *a = vertex_of(area, ring, i), *b = vertex_of(area, ring, i + 1);
                twice += a[0] * b[1] - a[1] * b[0];
            }
        }
    }
    return twice / 2;
}

/* The boxes have their corners on the mask's vertices and edges, and within its cells. */
static void boxes_on_random_raster_cells(void **state) {
    (void)state;
    enum { SIDE = 24 };
    bool filled[SIDE][SIDE];
    answer cells = {.dimensions = 2};
    for (size_t row = 0; row < SIDE; row++) {
        for (size_t column = 0; column < SIDE; column++) {
            filled[row][column] = uniform(0, 1) < 0.55;
            if (filled[row][column]) {
                add_box(&cells, cells.count, 2 * (double)column, 2 * (double)row, 2, 2);
            }
        }
    }
    scene s = polygon_scene(SIMDCLIP_F64, cells);
    for (size_t i = 0; i < 300; i++) {
        const size_t x = (size_t)uniform(0, 40), y = (size_t)uniform(0, 40), side = 1 + i % 8;
        size_t wanted = 0;
        for (size_t k = 0; k < side * side; k++) {
            wanted += filled[(y + k / side) / 2][(x + k % side) / 2];
        }
        answer box = {.dimensions = 2};
        add_box(&box, 0, (double)x, (double)y, (double)side, (double)side);
        area_pieces got = clip_area(&s, &box, NULL);
        assert_true(area_of(&got) == (double)wanted);
        assert_true(got.count == 0 || is_valid(got.areas, plain));
        free_pieces(&got);
        free_answer(&box);
    }
    free_scene(&s);
}

/* The band between radii r and r + 1/2 as r grows by 1 with each turn. */
static answer spiral(size_t turns, size_t edges_per_turn) {
    const size_t half = turns * edges_per_turn;
    answer ring = {.dimensions = 2};
    add_piece(&ring, 0);
    for (size_t i = 0; i < 2 * half; i++) {
        const double turn = (double)(i < half ? i : 2 * half - 1 - i) / (double)edges_per_turn;
        const double radius = turn + (i < half ? 1.5 : 1), angle = 8 * atan(1) * turn;
        add_vertex(&ring, (const double[]){radius * cos(angle), radius * sin(angle)});
    }
    return ring;
}

/* Swapping the roles of area and window gives the same region without the mask's indexes. */
static void small_boxes_on_a_spiral(void **state) {
    (void)state;
    scene s = polygon_scene(SIMDCLIP_F64, spiral(60, 16));
    for (size_t i = 0; i < 200; i++) {
        const double x = uniform(-50, 50), y = uniform(-50, 50), side = uniform(0.01, 1);
        const scene rect = rect_scene(SIMDCLIP_F64, x, y, x + side, y + side);
        answer box = {.dimensions = 2};
        add_box(&box, 0, x, y, side, side);
        area_pieces got = clip_area(&s, &box, NULL), wanted = clip_area(&rect, &s.rings, NULL);
        assert_true(fabs(area_of(&got) - area_of(&wanted)) < 1e-9);
        free_pieces(&got);
        free_pieces(&wanted);
        free_answer(&box);
    }
    free_scene(&s);
}

/* ---- Whole calls, with an answer */

enum { MOST_RINGS = 256, MOST_NUMBERS = 8192 };

/* Two copies of one area as input, with the arrays that it points to. */
typedef struct held_input {
    simdclip_input input;
    int64_t rings[2 * MOST_RINGS + 1], parts[2 * MOST_RINGS + 1], areas[3];
    double wide[2 * MOST_NUMBERS];
    float narrow[2 * MOST_NUMBERS];
} held_input;

static const simdclip_input *hold(simdclip_type type, const answer *area) {
    static held_input held;
    const size_t numbers = area->vertex_count * area->dimensions, parts = part_count(area);
    assert_true(area->count <= MOST_RINGS && numbers <= MOST_NUMBERS);
    for (size_t copy = 0; copy < 2; copy++) {
        for (size_t i = 0; i < numbers; i++) {
            held.wide[copy * numbers + i] = area->coordinates[i];
            held.narrow[copy * numbers + i] = (float)area->coordinates[i];
        }
        for (size_t i = 0, ring = copy * area->count; i < area->count; i++, ring++) {
            held.rings[ring + 1] = held.rings[ring] + (int64_t)area->pieces[i].length;
            held.parts[copy * parts + area->pieces[i].source + 1] = (int64_t)ring + 1;
        }
        held.areas[copy + 1] = (int64_t)((copy + 1) * parts);
    }
    held.input = (simdclip_input){SIMDCLIP_AREAS_F64,
                                  .areas_f64 = {held.wide, 2 * area->vertex_count, area->dimensions,
                                                held.rings, 2 * area->count, held.parts, 2 * parts,
                                                held.areas, 2}};
    if (type == SIMDCLIP_F32) {
        held.input.kind = SIMDCLIP_AREAS_F32;
        held.input.areas_f32.coordinates = held.narrow;
    }
    return &held.input;
}

static simdclip_status prepare(const simdclip_input *input, simdclip_layer **layer) {
    return input->kind == SIMDCLIP_AREAS_F32
               ? simdclip_layer_from_areas_f32(&input->areas_f32, NULL, layer, NULL)
               : simdclip_layer_from_areas_f64(&input->areas_f64, NULL, layer, NULL);
}

static void assert_same_pieces(const simdclip_answer *first, const simdclip_answer *second) {
    const simdclip_pieces *a = simdclip_answer_pieces(first), *b = simdclip_answer_pieces(second);
    const simdclip_areas_f64 *own = &a->geometry.areas_f64, *other = &b->geometry.areas_f64;
    assert_int_equal(a->count, b->count);
    assert_int_equal(own->part_count, other->part_count);
    assert_int_equal(own->ring_count, other->ring_count);
    assert_int_equal(own->vertex_count, other->vertex_count);
    if (a->count > 0) {
        const size_t size = a->geometry.kind == SIMDCLIP_AREAS_F32 ? 4 : 8;
        assert_memory_equal(a->source, b->source, a->count * sizeof *a->source);
        assert_memory_equal(a->flags, b->flags, a->count);
        assert_memory_equal(own->part_offsets, other->part_offsets, (own->part_count + 1) * 8);
        assert_memory_equal(own->ring_offsets, other->ring_offsets, (own->ring_count + 1) * 8);
        assert_memory_equal(own->coordinates, other->coordinates,
                            own->vertex_count * own->dimensions * size);
    }
}

static simdclip_result result;

static simdclip_answer *new_answer(void) {
    simdclip_answer *made;
    assert_int_equal(simdclip_answer_create(NULL, &made, NULL), SIMDCLIP_OK);
    return made;
}

/* A long shell with a hundred holes, and then islands, some in those holes. One island has a hole
 * far outside it, one begins with a ring of no area, and one part has only such a ring. */
static answer ocean(bool closed, size_t dimensions) {
    answer flat = {.dimensions = 2}, area = {.dimensions = dimensions};
    add_disc(&flat, 10, 10, 16, 600);
    if (closed) {
        add_vertex(&flat, (const double[]){26, 10});
    }
    for (size_t i = 0; i < 100; i++) {
        add_box(&flat, 0, 2 * floor((double)i / 10), 2 * (double)(i % 10), 1.5, 1.5);
    }
    for (size_t part = 1; part < 10; part++) {
        if (part == 3 || part == 4) {
            add_piece(&flat, part);
            add_vertex(&flat, (const double[]){7, 7});
        }
        if (part != 4) {
            add_box(&flat, part, 2 * (double)part + 0.25, 2 * (double)part + 0.25, 1, 1);
        }
        if (part == 5) {
            add_box(&flat, part, 2.25, 16.25, 1, 1);
        }
    }
    for (size_t ring = 0; ring < flat.count; ring++) {
        add_piece(&area, flat.pieces[ring].source);
        for (size_t i = 0; i < flat.pieces[ring].length; i++) {
            const double *p = vertex_of(&flat, ring, i);
            add_vertex(&area, (const double[]){p[0], p[1], p[0] * p[1]});
        }
    }
    free_answer(&flat);
    return area;
}

static scene random_window(simdclip_type type, size_t number) {
    const double x = floor(uniform(-40, 100)) / 4, y = floor(uniform(-40, 100)) / 4;
    const double side = ceil(uniform(0, number % 5 ? 16 : 160)) / 4;
    if (number % 3 == 0) {
        return rect_scene(type, x, y, x + side, y + side);
    }
    if (number % 3 == 1) {
        return grid_scene(type, (simdclip_axis){2, x, .size = side / 2},
                          (simdclip_axis){2, y, .size = side / 2});
    }
    answer disc = {.dimensions = 2};
    add_disc(&disc, x, y, side, 5);
    return polygon_scene(type, disc);
}

static void a_layer_of_many_rings_gives_the_plain_pieces(void **state) {
    (void)state;
    simdclip_answer *wanted = new_answer(), *got = new_answer();
    for (size_t variant = 0; variant < 8; variant++) {
        const simdclip_type type = variant & 1 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        answer area = ocean(variant & 2, variant & 4 ? 3 : 2);
        const simdclip_input *input = hold(type, &area);
        simdclip_layer *layer;
        assert_int_equal(prepare(input, &layer), SIMDCLIP_OK);
        for (size_t i = 0; i < scaled_count(300); i++) {
            scene s = random_window(type, i);
            const simdclip_options options = {.keep = i % 21 ? SIMDCLIP_KEEP_INSIDE
                                                             : SIMDCLIP_KEEP_BOTH};
            assert_int_equal(simdclip_clip(&s.window, input, wanted, &options, &result),
                             SIMDCLIP_OK);
            assert_int_equal(simdclip_clip(&s.window,
                                           &(simdclip_input){SIMDCLIP_LAYER, .layer = layer}, got,
                                           &options, &result),
                             SIMDCLIP_OK);
            assert_same_pieces(wanted, got);
            free_scene(&s);
        }
        simdclip_layer_destroy(layer);
        free_answer(&area);
    }
    simdclip_answer_destroy(wanted);
    simdclip_answer_destroy(got);
}

#ifdef HAVE_HEAP_HOOKS
/* The mask needs several levels of sweeps, and its spiral a tree of its own. */
static void every_allocation_may_fail(void **state) {
    (void)state;
    answer mask = overlapping_discs(24, 8), coil = spiral(12, 8), area = ocean(false, 2);
    append_parts(&mask, &coil);
    const simdclip_input *input = hold(SIMDCLIP_F64, &area);
    simdclip_answer *wanted = NULL;
    for (size_t failing = 0, used = 0; failing <= used; failing++) {
        answer copy = {.dimensions = 2};
        append_parts(&copy, &mask);
        scene s = polygon_scene(SIMDCLIP_F64, copy);
        simdclip_answer *got = new_answer();
        simdclip_layer *layer;
        allocations = 0;
        failing_allocation = failing;
        simdclip_status status = prepare(input, &layer);
        const simdclip_input prepared = {SIMDCLIP_LAYER, .layer = layer};
        status = status ? status : simdclip_clip(&s.window, &prepared, got, NULL, &result);
        used = failing ? used : allocations;
        failing_allocation = 0;
        if (status != SIMDCLIP_OK) {
            assert_int_equal(status, SIMDCLIP_OUT_OF_MEMORY);
            assert_int_equal(simdclip_clip(&s.window, input, got, NULL, &result), SIMDCLIP_OK);
        }
        if (wanted) {
            assert_same_pieces(wanted, got);
            simdclip_answer_destroy(got);
        } else {
            assert_true(used > 40);
            wanted = got;
        }
        simdclip_layer_destroy(layer);
        free_scene(&s);
    }
    simdclip_answer_destroy(wanted);
    free_answer(&mask);
    free_answer(&coil);
    free_answer(&area);
}
#endif

static bool count_poll(void *polls) {
    ++*(size_t *)polls;
    return false;
}

/* A call polls its interrupt after each fixed amount of work, so the polls measure the work. */
static void work_grows_gently_with_overlapping_discs(void **state) {
    (void)state;
    answer given = parse_rings("-9 -5 9 -1 0 4 -9 -5", 1, 0);
    simdclip_answer *got = new_answer();
    size_t polls[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        scene s = polygon_scene(SIMDCLIP_F64, overlapping_discs(i ? 2000 : 250, 32));
        const simdclip_options options = {.interrupt =
                                              &(simdclip_interrupt){count_poll, &polls[i]}};
        assert_int_equal(
            simdclip_clip(&s.window, hold(SIMDCLIP_F64, &given), got, &options, &result),
            SIMDCLIP_OK);
        free_scene(&s);
    }
    assert_in_range(polls[1], polls[0] + 1, 16 * polls[0]);
    simdclip_answer_destroy(got);
    free_answer(&given);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_masks_of_every_kind),
        cmocka_unit_test(parts_that_overlap_on_a_lattice),
        cmocka_unit_test(edges_that_cross_near_one_point),
        cmocka_unit_test(many_overlapping_discs),
        cmocka_unit_test(lines_against_many_overlapping_discs),
        cmocka_unit_test(boxes_on_random_raster_cells),
        cmocka_unit_test(small_boxes_on_a_spiral),
        cmocka_unit_test(work_grows_gently_with_overlapping_discs),
        cmocka_unit_test(a_layer_of_many_rings_gives_the_plain_pieces),
#ifdef HAVE_HEAP_HOOKS
        cmocka_unit_test(every_allocation_may_fail),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
