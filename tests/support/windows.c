#include "windows.h"

static double placed(placement place, double value) { return place.offset + place.scale * value; }

scene rect_number(simdclip_type type, size_t number, placement place) {
    static const double bounds[RECTS][4] = {
        {-2, -1, 3, 2}, {-1.7, 0.1, 2.3, 1.9}, {0, 0, 2, 2}, {1, -2, 1, 2}, {1, 1, 1, 1}};
    const double *b = bounds[number];
    return rect_scene(type, placed(place, b[0]), placed(place, b[1]), placed(place, b[2]),
                      placed(place, b[3]));
}

scene convex_number(simdclip_type type, size_t number, placement place) {
    static const char *const rings[] = {
        "-3 -1 1 -3 3 0 1 3 -2 2", "-2 2 1 3 3 0 1 -3 -3 -1", /* clockwise */
        "0 0 0 0 2 0 4 0 4 3 4 3 2 3 0 3 0 1",                /* repeated and collinear vertices */
        "-4 -4 4 4 4 4.0625",                                 /* a sliver */
        "-2.7 -1.3 3.1 -2.9 0.3 3.7"};
    if (number < 5) {
        return polygon_scene(type, parse_rings(rings[number], place.scale, place.offset));
    }
    /* One that is walked and one that is searched; too small an f32 copy is no longer convex. */
    answer ring = regular_ring(number == 5 ? 9 : 67, 4);
    for (size_t i = 0; i < 2 * ring.vertex_count; i++) {
        ring.coordinates[i] = placed(place, ring.coordinates[i]);
    }
    return polygon_scene(type, ring);
}

scene polygon_number(simdclip_type type, size_t number, placement place) {
    static const char *const rings[OTHER_POLYGONS] = {
        "-4 -3 4 -3 4 3 2 3 2 -1 0 3 -1 0 -2 3 -4 3,-3 -2 -2 -2 -2 0", /* a comb with a hole */
        "-3 -3 3 3 3 -3 -3 3",                                         /* a bow tie */
        "-3 -2 0 -2 0 2 -3 2;0 -2 3 -2 0 2;-2 2 1 3 3 0 1 -3 -3 -1", /* parts that touch and overlap
                                                                      */
        "0 4 2 -3 -4 1 4 1 -2 -3",                                   /* a pentagram */
        "-3 0 3 0 1 0;0 -2 0 2 0 2 0 4 2 2 0 2;1 1 1 1 1 1 1 1",     /* no area, a spike, a point */
        "-4 -4 4 -4 4 4 -4 4,-4 -4 4 -4 4 4 -4 4;-1 -1 1 -1 1 1 -1 1", /* a ring twice over */
        "-3.3 -2.1 0.1 -0.7 3.9 -3.1 1.3 0.2 2.9 3.3 -0.1 1.1 -3.7 2.6 -1.2 0.3"};
    return polygon_scene(type, parse_rings(rings[number], place.scale, place.offset));
}

scene volume_number(simdclip_type type, size_t number, placement place) {
    if (number < 3) {
        return volume_scene(type, (simdclip_shape)(SIMDCLIP_PYRAMID + number));
    }
    /* Boxes: one with faces at 0 and on the lattice, an inexact one, and a flat one. */
    static const double depths[][2] = {{-1, 1}, {-2.1, 3.3}, {0, 0}};
    scene s = rect_number(type, 5 - number, place);
    s.window.shape = SIMDCLIP_BOX;
    s.window.zmin = snap(type, placed(place, depths[number - 3][0]));
    s.window.zmax = snap(type, placed(place, depths[number - 3][1]));
    return s;
}

scene grid_number(simdclip_type type, size_t number, placement place) {
    const double uneven[] = {placed(place, -4), placed(place, -1), placed(place, -0.5),
                             placed(place, 0), placed(place, 3)};
    const bool inexact = number == 1 || number == 4;
    const double buffer = place.scale * (number == 3 ? 1 : number == 4 ? 1.3 : 0);
    const simdclip_axis x = {3, placed(place, inexact ? -3.3 : -4),
                             place.scale * (inexact ? 1.7 : 2), NULL, buffer};
    const simdclip_axis y = {number == 2 ? 4 : 3, placed(place, inexact ? -2.1 : -3),
                             place.scale * (inexact ? 1.1 : 2), number == 2 ? uneven : NULL,
                             buffer};
    return grid_scene(type, x, y);
}

const window_family rects = {rect_number, RECTS, SIMDCLIP_I32, true};
const window_family convex_polygons = {convex_number, CONVEX_POLYGONS, SIMDCLIP_F32, true};
const window_family other_polygons = {polygon_number, OTHER_POLYGONS, SIMDCLIP_F32, false};
const window_family volumes = {volume_number, VOLUMES, SIMDCLIP_F32, true};
const window_family grids = {grid_number, GRIDS, SIMDCLIP_F32, false};

void for_each_window(const window_family *family, bool everywhere,
                     void (*check)(const scene *s, placement place)) {
    for (size_t position = 0; position < (everywhere ? PLACEMENTS : 1); position++) {
        for (simdclip_type type = SIMDCLIP_F64; type <= family->last_type; type++) {
            for (size_t number = 0; number < family->count; number++) {
                if (position > 0 && !sampled()) {
                    continue;
                }
                const placement place = placement_number(type, position);
                scene s = family->make(type, number, place);
                check(&s, place);
                free_scene(&s);
            }
        }
    }
}
