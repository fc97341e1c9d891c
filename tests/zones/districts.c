#include "districts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Takes over the members. */
static districts join_members(simdclip_type type, scene *members, size_t count) {
    answer rings = {.dimensions = 2};
    int64_t *offsets = test_calloc(count + 1, sizeof(int64_t));
    for (size_t zone = 0; zone < count; zone++) {
        const answer *own = &members[zone].rings;
        offsets[zone + 1] = offsets[zone];
        for (size_t ring = 0; ring < own->count; ring++) {
            const size_t part = (size_t)offsets[zone] + own->pieces[ring].source;
            offsets[zone + 1] = (int64_t)part + 1;
            add_piece(&rings, part);
            for (size_t i = 0; i < own->pieces[ring].length; i++) {
                add_vertex(&rings, vertex_of(own, ring, i));
            }
        }
    }
    int64_t *ring_offsets = test_calloc(rings.count + 1, sizeof(int64_t));
    int64_t *part_offsets = test_calloc(rings.count + 1, sizeof(int64_t));
    for (size_t i = 0; i < rings.count; i++) {
        ring_offsets[i + 1] = (int64_t)(rings.pieces[i].first + rings.pieces[i].length);
        part_offsets[rings.pieces[i].source + 1] = (int64_t)i + 1;
    }
    const simdclip_rings given = {rings.coordinates, rings.vertex_count, ring_offsets,
                                  rings.count,       part_offsets,       (size_t)offsets[count]};
    simdclip_zones *zones;
    const simdclip_options options = {.threads = (uint32_t)uniform(0, 4)};
    assert_int_equal(simdclip_zones_create(type, &given, offsets, count, &options, &zones, NULL),
                     SIMDCLIP_OK);
    test_free(offsets);
    test_free(ring_offsets);
    test_free(part_offsets);
    free_answer(&rings);
    return (districts){{type, .window = {SIMDCLIP_ZONES, .zones = zones}}, members, count};
}

districts overlapping_districts(simdclip_type type, placement place) {
    enum { CONVEX = 5, COUNT = OTHER_POLYGONS + CONVEX + 2 };
    scene *members = test_calloc(COUNT, sizeof *members);
    for (size_t i = 0; i < OTHER_POLYGONS; i++) {
        members[i] = polygon_number(type, i, place);
    }
    for (size_t i = 0; i < CONVEX; i++) {
        members[OTHER_POLYGONS + 1 + i] = convex_number(type, i, place);
    }
    members[COUNT - 1] =
        polygon_scene(type, parse_rings("-5 -5 -4 -5 -4 -4;4 4 5 4 5 5 4 5;0 0 1 0 0 1",
                                        place.scale, place.offset));
    return join_members(type, members, COUNT);
}

/* The corners lie 3 apart, and those off the rim are moved by up to 1. */
static void add_corner(answer *ring, int reach, int x, int y) {
    const unsigned hash = (unsigned)(x * 7 + y * 13 + 1000) * 2654435761U >> 16;
    const double corner[] = {x + (abs(x) < reach ? (int)(hash % 2) : 0),
                             y + (abs(y) < reach ? (int)(hash / 2 % 2) : 0)};
    add_vertex(ring, corner);
}

districts tiling_districts(simdclip_type type, int reach) {
    static const int corners[5][2] = {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}};
    scene *members = test_calloc((size_t)reach * (size_t)reach, sizeof *members);
    size_t count = 0;
    for (int x = -reach; x < reach; x += 3) {
        for (int y = -reach; y < reach; y += 3) {
            const int halves = 1 + (uniform(0, 1) < 0.5);
            for (int half = 0; half < halves; half++) {
                answer ring = {.dimensions = 2};
                add_piece(&ring, 0);
                const int sides = 5 - halves, backwards = uniform(0, 1) < 0.5;
                for (int i = 0; i < sides; i++) {
                    const int *corner = corners[2 * half + (backwards ? sides - 1 - i : i)];
                    add_corner(&ring, reach, x + corner[0], y + corner[1]);
                }
                members[count++] = polygon_scene(type, ring);
            }
        }
    }
    return join_members(type, members, count);
}

static void add_placed(answer *ring, placement place, double x, double y) {
    add_vertex(ring,
               (const double[]){place.offset + place.scale * x, place.offset + place.scale * y});
}

static void add_polygon_around_origin(answer *rings, placement place, double radius) {
    enum { CORNERS = 20 };
    add_piece(rings, 0);
    for (size_t i = 0; i < CORNERS; i++) {
        const double angle = 8 * atan(1) * (double)i / CORNERS;
        add_placed(rings, place, radius * cos(angle), radius * sin(angle));
    }
}

districts thin_districts(simdclip_type type, placement place) {
    enum { BANDS = 24, STRIPS = 24, COUNT = BANDS + STRIPS + 3 };
    scene *members = test_calloc(COUNT, sizeof *members);
    for (size_t i = 0; i < BANDS + STRIPS; i++) {
        answer rings = {.dimensions = 2};
        if (i < BANDS) {
            add_polygon_around_origin(&rings, place, 2 + (double)(i + 1) / 8);
            add_polygon_around_origin(&rings, place, 2 + (double)i / 8);
        } else {
            /* Every third strip is twisted, so that its long edges cross. */
            const double x = (double)(i - BANDS) / 4 - 6, twist = i % 3 ? 0 : 0.25;
            add_piece(&rings, 0);
            add_placed(&rings, place, x, -5);
            add_placed(&rings, place, x + 0.25, -5);
            add_placed(&rings, place, x + 6.25 - twist, 5);
            add_placed(&rings, place, x + 6 + twist, 5);
        }
        members[i] = polygon_scene(type, rings);
    }
    const char *const odd_ones[] = {"-4 -4 4 4 0 0,1 -2 1 -2 1 -2 1 -2,-3 2 3 2 0 2",
                                    "-5 5 5 -4 5 -5;-5 4 4 -5 5 -5", "-3 -3 3 -3 3 3 -3 3"};
    for (size_t i = 0; i < 3; i++) {
        members[BANDS + STRIPS + i] =
            polygon_scene(type, parse_rings(odd_ones[i], place.scale, place.offset));
    }
    return join_members(type, members, COUNT);
}

static void free_members(districts *d) {
    for (size_t i = 0; i < d->count; i++) {
        free_scene(&d->members[i]);
    }
    test_free(d->members);
}

void free_districts(districts *d) {
    free_members(d);
    free_scene(&d->all);
}

static scene zone_set(simdclip_type type, size_t number, placement place) {
    (void)number;
    districts d = overlapping_districts(type, place);
    free_members(&d);
    return d.all;
}

const window_family zone_sets = {zone_set, 1, SIMDCLIP_F32, false};

void add_walk(answer *input, simdclip_type type, placement place, size_t length, double step) {
    double at[SIMDCLIP_MAX_DIMENSIONS] = {0}, vertex[SIMDCLIP_MAX_DIMENSIONS];
    const bool closes = length > 3 && uniform(0, 1) < 0.3;
    add_piece(input, input->count);
    for (size_t i = 0; i < length; i++) {
        for (size_t axis = 0; axis < input->dimensions; axis++) {
            at[axis] = i ? fmax(fmin(at[axis] + uniform(-step, step), 6), -6) : uniform(-6, 6);
            vertex[axis] = snap(type, place.offset + place.scale * at[axis]);
        }
        if (closes && i + 1 == length) {
            memcpy(vertex, vertex_of(input, input->count - 1, 0), 2 * sizeof *vertex);
        }
        add_vertex(input, vertex);
    }
}
