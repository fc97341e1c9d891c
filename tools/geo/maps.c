/* What is known of the two maps. It is found by trying points, so no projection is a special case.
 */
#include "mover.h"

#include <stdio.h>
#include <string.h>

static const double TOLERANCE = 0.01;   /* metres */
static const double FAR_FROM_USE = 7e7; /* metres; beyond the largest false easting */

/* The two sides of a seam must give the same bits, or a hairline would open between them. */
static double within_one_period(double x, double period) {
    double reduced = remainder(x, period);
    return reduced == period / 2 ? -reduced : reduced;
}

void geo_transform(geo_mover *mover, geo_step step, const geo_point *from, geo_point *to,
                   size_t count) {
    memmove(to, from, count * sizeof *to);
    bool leaves_mask = step == GEO_MASK_TO_LAYER || step == GEO_MASK_TO_GLOBE;
    for (size_t i = 0; leaves_mask && mover->mask.period > 0 && i < count; i++) {
        to[i].x = within_one_period(to[i].x, mover->mask.period);
    }
    const geo_projection *projection = mover->projection;
    if (geo_ok(mover) && count > 0 &&
        !projection->transform(projection->context, step, to, count)) {
        mover->status = SIMDCLIP_BAD_ARGUMENT;
        snprintf(mover->result->message, sizeof mover->result->message, "the transform failed");
    }
    for (size_t i = 0; i < count; i++) {
        if (!geo_ok(mover) || !isfinite(to[i].x) || !isfinite(to[i].y)) {
            to[i] = (geo_point){NAN, NAN};
        }
    }
}

/* On a cylinder, x follows the longitude alone, and y the latitude. */
static void find_period(geo_mover *mover, geo_step from_globe, geo_map *map) {
    enum { COLUMNS = 36 };
    geo_point at[2][COLUMNS];
    for (int i = 0; i < COLUMNS; i++) {
        at[0][i] = (geo_point){360.0 / COLUMNS * i - 180, -20};
        at[1][i] = (geo_point){at[0][i].x, 50};
    }
    geo_transform(mover, from_globe, at[0], at[0], COLUMNS);
    geo_transform(mover, from_globe, at[1], at[1], COLUMNS);
    double period = 2 * fabs(at[0][3 * COLUMNS / 4].x - at[0][COLUMNS / 4].x);
    double low = INFINITY;
    for (int i = 0; i < COLUMNS; i++) {
        double error = fabs(at[0][i].x - at[1][i].x) + fabs(at[0][i].y - at[0][0].y) +
                       fabs(remainder(at[0][i].x - at[0][0].x, period / COLUMNS));
        if (!(error < 1e-3 * map->metre)) {
            return;
        }
        low = fmin(low, at[0][i].x);
    }
    map->period = period;
    map->low = low - 2 * period / COLUMNS;
    map->high = low + period + period / COLUMNS;
}

static geo_map describe(geo_mover *mover, geo_units units, geo_step from_globe) {
    geo_map map = {.in_angles = units.are_angles, .metre = 1 / units.size};
    if (!units.are_angles) {
        find_period(mover, from_globe, &map);
        return map;
    }
    double turn = 2 * GEO_PI / units.size;
    map.metre /= GEO_EARTH_RADIUS;
    map.period = fabs(turn - round(turn)) < 1e-6 ? round(turn) : turn;
    /* Longitudes run from -180 to 180, or from 0 to 360, and some stray a little further. */
    map.low = map.period * (-190.0 / 360);
    map.high = map.period * (370.0 / 360);
    return map;
}

void geo_describe_maps(geo_mover *mover) {
    mover->mask = describe(mover, mover->projection->mask, GEO_GLOBE_TO_MASK);
    mover->layer = describe(mover, mover->projection->layer, GEO_GLOBE_TO_LAYER);
}

double geo_ground_distance(geo_point a, geo_point b) {
    const double degree = GEO_PI / 180;
    double north = sin((a.y - b.y) * degree / 2);
    double east = sin((a.x - b.x) * degree / 2);
    double square = north * north + cos(a.y * degree) * cos(b.y * degree) * east * east;
    return 2 * GEO_EARTH_RADIUS * sqrt(fabs(square));
}

static bool is_beyond_end(const geo_map *map, geo_point point) {
    return hypot(point.x, point.y) > GEO_MAP_END * map->metre;
}

void geo_erase_off_map(geo_mover *mover, geo_step to_globe, geo_point *points, size_t count,
                       double slack) {
    bool of_mask = to_globe == GEO_MASK_TO_GLOBE;
    const geo_map *map = of_mask ? &mover->mask : &mover->layer;
    geo_point *back = mover->scratch;
    geo_transform(mover, to_globe, points, back, count);
    /* A cylinder has no seam to fall behind, and at a pole its longitudes need not come back. */
    if (map->period == 0) {
        geo_transform(mover, of_mask ? GEO_GLOBE_TO_MASK : GEO_GLOBE_TO_LAYER, back, back, count);
    }
    for (size_t i = 0; i < count; i++) {
        bool returns = map->period > 0 ? fabs(back[i].y) < 90.001
                                       : geo_distance(points[i], back[i]) <= slack * map->metre;
        if (!returns || is_beyond_end(map, points[i])) {
            points[i] = (geo_point){NAN, NAN};
        }
    }
}

void geo_place(geo_mover *mover, const geo_point *from, geo_point *to, size_t count) {
    geo_point *meant = mover->scratch;
    geo_point *reached = mover->scratch + GEO_BLOCK;
    geo_transform(mover, GEO_MASK_TO_GLOBE, from, meant, count);
    geo_transform(mover, GEO_MASK_TO_LAYER, from, to, count);
    geo_transform(mover, GEO_LAYER_TO_GLOBE, to, reached, count);
    for (size_t i = 0; i < count; i++) {
        if (!(geo_ground_distance(meant[i], reached[i]) < GEO_SLACK) ||
            is_beyond_end(&mover->layer, to[i])) {
            to[i] = (geo_point){NAN, NAN};
        }
    }
}

double geo_tolerance(const geo_mover *mover, geo_point point) {
    double metre = mover->layer.metre;
    double remoteness = hypot(point.x, point.y) / (FAR_FROM_USE * metre);
    return TOLERANCE * metre * fmax(1, remoteness * remoteness);
}

double geo_stray(const geo_mover *mover, geo_point point, geo_point a, geo_point b, double *along) {
    /* The answer must not depend on the direction, as neighbours run their border both ways. */
    bool swaps = b.y < a.y || (b.y == a.y && b.x < a.x);
    geo_point start = swaps ? b : a;
    geo_point end = swaps ? a : b;
    const geo_map *map = &mover->layer;
    double narrowing = map->in_angles ? cos(point.y * 2 * GEO_PI / map->period) : 1;
    geo_point edge = {(end.x - start.x) * narrowing, end.y - start.y};
    geo_point offset = {(point.x - start.x) * narrowing, point.y - start.y};
    double square = edge.x * edge.x + edge.y * edge.y;
    double tolerance = geo_tolerance(mover, point);
    *along = square <= tolerance * tolerance
                 ? 0.5
                 : fmin(1, fmax(0, (offset.x * edge.x + offset.y * edge.y) / square));
    return hypot(offset.x - *along * edge.x, offset.y - *along * edge.y);
}
