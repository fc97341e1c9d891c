/* Draws seeded random areas, of kinds that are hard to clip. areas.h describes each kind. */
#include "areas.h"

#include <math.h>

typedef struct drawing {
    answer area;
    simdclip_type type;
    placement place;
    unsigned jitter; /* if not 0, it seeds how each lattice point is moved */
    bool repeats;    /* whether some vertices come several times in a row */
} drawing;

static int whole(int low, int high) { return (int)floor(uniform(low, high + 1)); }

static double ulp_of(simdclip_type type) { return type == SIMDCLIP_F64 ? 0x1p-52 : 0x1p-23; }

/* Takes the ring back if it makes the area invalid, unless that is wanted. */
static void add_ring(drawing *d, size_t part, const double *xy, size_t count, bool any) {
    add_piece(&d->area, part);
    const bool backwards = whole(0, 1);
    for (size_t i = 0; i <= count; i++) {
        const double *from = xy + 2 * ((backwards ? count - i : i) % count);
        double vertex[2];
        for (size_t axis = 0; axis < 2; axis++) {
            const unsigned key = (unsigned)(int)(from[0] * 62 + from[1] * 2046) + (unsigned)axis;
            const double steps = d->jitter ? (double)((key * d->jitter >> 16) % 5) - 2 : 0;
            const double value = d->place.offset + d->place.scale * from[axis];
            vertex[axis] = snap(d->type, value * (1 + steps * ulp_of(d->type)));
        }
        for (int copies = d->repeats && whole(0, 2) == 0 ? whole(2, 5) : 1; copies > 0; copies--) {
            add_vertex(&d->area, vertex);
        }
    }
    if (!any && !is_valid(&d->area, d->place)) {
        drop_last_piece(&d->area);
    }
}

static size_t next_part(const answer *area) {
    return area->count ? area->pieces[area->count - 1].source + 1 : 0;
}

static void draw_mosaic(drawing *d) {
    static const double shears[][4] = {
        {1, 0, 0, 1}, {1, 0.5, -0.5, 1}, {1.5, 0.5, 0.5, 1}, {1, -0.5, 0.5, 1}};
    const double *m = shears[whole(0, 3)];
    const bool as_holes = whole(0, 2);
    for (int attempt = 0; attempt < 14; attempt++) {
        double xy[8] = {-3, -3, 3, -3, 3, 3, -3, 3};
        const bool is_shell = as_holes && d->area.count == 0;
        const int x = whole(-2, 2), y = whole(-2, 2);
        for (size_t i = 0; i < 8; i += 2) {
            const double u = is_shell ? xy[i] : x + whole(-1, 1),
                         v = is_shell ? xy[i + 1] : y + whole(-1, 1);
            xy[i] = m[0] * u + m[1] * v;
            xy[i + 1] = m[2] * u + m[3] * v;
        }
        add_ring(d, as_holes ? 0 : next_part(&d->area), xy, is_shell ? 4 : 3, false);
    }
}

static void draw_slivers(drawing *d) {
    const double ends[] = {uniform(-5, -1), uniform(-5, 5), uniform(1, 5), uniform(-5, 5)};
    const double step = 4 * ulp_of(d->type);
    for (int i = 0, at = 0; i < 4; i++) {
        const double share = uniform(0, 1), low = (at += whole(0, 2)) * step,
                     high = (at += whole(1, 3)) * step;
        const double xy[] = {ends[0],
                             ends[1] + low,
                             ends[2],
                             ends[3] + low,
                             ends[0] + share * (ends[2] - ends[0]),
                             ends[1] + share * (ends[3] - ends[1]) + high};
        add_ring(d, next_part(&d->area), xy, 3, false);
    }
}

static void draw_star_of_holes(drawing *d) {
    enum { MOST = 40 };
    for (int ring = 0; ring < 4; ring++) {
        const size_t count = (size_t)(ring ? whole(3, 5) : whole(5, MOST));
        const double x = ring ? uniform(-2, 2) : 0, y = ring ? uniform(-2, 2) : 0;
        double xy[2 * MOST] = {0};
        for (size_t i = 0; i < count; i++) {
            const double angle = 8 * atan(1) * (double)i / (double)count;
            const double radius = ring ? uniform(0.1, 1) : uniform(2, 5);
            xy[2 * i] = x + radius * cos(angle);
            xy[2 * i + 1] = y + radius * sin(angle);
        }
        add_ring(d, 0, xy, count, false);
    }
}

static void draw_tangle(drawing *d) {
    const bool on_lattice = whole(0, 1);
    for (int rings = whole(1, 3), part = 0; rings > 0; rings--, part += whole(0, 1)) {
        double xy[14];
        const double reach = whole(1, 5), shift = whole(0, 5 - (int)reach);
        for (size_t i = 0; i < 14; i++) {
            xy[i] = shift + (on_lattice ? whole((int)-reach, (int)reach) : uniform(-reach, reach));
        }
        add_ring(d, (size_t)part, xy, (size_t)whole(3, 7), true);
    }
}

answer random_bundle(simdclip_type type) {
    /* Between 4 and 8, an ulp is 4 times ulp_of. So this is a lattice on which nothing is finer. */
    drawing d = {{.dimensions = 2}, type, {4 * ulp_of(type), 6}, 0, false};
    const double slope = uniform(-1, 1);
    for (int attempt = 0; attempt < 60; attempt++) {
        const double level = uniform(-4, 4);
        double xy[6];
        for (size_t i = 0; i < 6; i += 2) {
            xy[i] = whole(-60, 60);
            xy[i + 1] = round(level + slope * xy[i]);
        }
        add_ring(&d, next_part(&d.area), xy, 3, false);
    }
    return d.area;
}

answer random_pinwheel(simdclip_type type, size_t triangles, bool from_centre) {
    drawing d = {{.dimensions = 2}, type, {1, 6}, 0, false};
    const double ulp = 4 * ulp_of(type);
    const bool is_one_part = whole(0, 3) == 0;
    for (size_t i = 0; i < triangles; i++) {
        const double back = from_centre ? 0 : uniform(0.5, 1);
        double xy[6];
        for (size_t axis = 0; axis < 2; axis++) {
            xy[axis] = uniform(-1.9, 1.9);
            xy[2 + axis] = -back * xy[axis] + uniform(-0.7, 0.7) * ulp;
            xy[4 + axis] = uniform(-1.9, 1.9);
        }
        add_ring(&d, is_one_part ? 0 : i, xy, 3, true);
    }
    return d.area;
}

answer random_mask_of_many_parts(simdclip_type type) {
    drawing d = {{.dimensions = 2}, type, {1, 0}, 0, whole(0, 2) == 0};
    const bool on_lattice = whole(0, 1);
    double xy[8] = {0};
    size_t corners = 0;
    for (int parts = whole(6, 20); parts > 0; parts--) {
        if (corners == 0 || whole(0, 4) > 0) {
            const double x = on_lattice ? whole(-4, 2) : uniform(-4, 2), width = whole(1, 3);
            const double y = on_lattice ? whole(-4, 2) : uniform(-4, 2), height = whole(1, 3);
            for (size_t i = 0; i < 4; i++) {
                xy[2 * i] = i == 1 || i == 2 ? x + width : x;
                xy[2 * i + 1] = i >= 2 ? y + height : y;
            }
            corners = (size_t)whole(3, 4);
        }
        add_ring(&d, next_part(&d.area), xy, corners, true);
    }
    return d.area;
}

answer fan_of_slivers(size_t triangles) {
    answer area = {.dimensions = 2};
    const double ulp = 0x1p-52, step = 0.26 / (double)(2 * triangles - 1);
    for (size_t i = 0; i <= triangles; i++) {
        const bool is_last = i == triangles;
        const double tip[] = {is_last ? -0.8 * ulp : 0.4 * ulp, is_last ? 1 + ulp : 1};
        const double slope = is_last ? 0.2 : 0.92 + 2 * (double)i * step;
        add_piece(&area, i);
        add_vertex(&area, tip);
        add_vertex(&area, (const double[]){-1, 1 + slope});
        add_vertex(&area, (const double[]){-1, 1 + slope + (is_last ? 0.2 : step)});
        add_vertex(&area, tip);
    }
    return area;
}

answer slanted_comb(size_t teeth, double grown) {
    answer area = {.dimensions = 2};
    const double size = (double)teeth;
    add_piece(&area, 0);
    for (size_t i = 0; i < teeth; i++) {
        add_vertex(&area, (const double[]){(double)i + grown, grown});
        add_vertex(&area, (const double[]){(double)i + size + 2 * grown, size + 2 * grown});
    }
    add_vertex(&area, (const double[]){size + grown, -1 - grown});
    add_vertex(&area, (const double[]){-grown, -1 - grown});
    add_vertex(&area, (const double[]){grown, grown});
    return area;
}

answer random_area(simdclip_type type, area_kind kind, placement place) {
    static void (*const draw[AREA_KINDS])(drawing *) = {draw_mosaic, draw_mosaic, draw_slivers,
                                                        draw_star_of_holes, draw_tangle};
    drawing d = {
        {.dimensions = 2}, type, place, kind == NEAR_TIES ? (unsigned)uniform(1e8, 4e9) : 0, false};
    d.repeats = whole(0, 2) == 0;
    draw[kind](&d);
    if (d.area.count == 0) {
        add_ring(&d, 0, (const double[]){-4, -4, 4, -3, 0, 4}, 3, true);
    }
    return d.area;
}
