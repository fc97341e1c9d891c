/* A mask on a cylinder may wind more than once around the globe, reach past a pole, or meet itself
 * at the seam. Filled even-odd after the move, the first would cancel itself and the last would
 * leave a hairline. This stage removes all three. */
#include "mover.h"

#include <stdlib.h>

enum { MOST_TURNS = 4 }; /* either way; more is a sign of a wrong CRS */

/* Keeps the side of a line where `sign` * (x or y - `bound`) is not negative. */
typedef struct half_plane {
    bool of_y;
    double bound, sign;
} half_plane;

typedef struct cutter {
    geo_mover *mover;
    geo_rings ring, spare; /* only their points are used */
    geo_rings seam;        /* the same: the vertices on a seam, by rising y */
} cutter;

static double depth(half_plane side, geo_point point) {
    return side.sign * ((side.of_y ? point.y : point.x) - side.bound);
}

/* One pass of Sutherland and Hodgman's algorithm, whose bridges do no harm to an even-odd fill. */
static void keep_side(cutter *self, half_plane side) {
    const geo_rings from = self->ring;
    self->spare.point_count = 0;
    for (size_t i = 0; i < from.point_count; i++) {
        geo_point a = from.points[i];
        geo_point b = from.points[(i + 1) % from.point_count];
        if (depth(side, a) >= 0) {
            geo_add_point(self->mover, &self->spare, a);
        }
        if (depth(side, a) * depth(side, b) < 0) {
            geo_point in = depth(side, a) > 0 ? a : b;
            geo_point out = depth(side, a) > 0 ? b : a;
            double t = depth(side, in) / (depth(side, in) - depth(side, out));
            geo_add_point(self->mover, &self->spare,
                          side.of_y ? (geo_point){in.x + t * (out.x - in.x), side.bound}
                                    : (geo_point){side.bound, in.y + t * (out.y - in.y)});
        }
    }
    self->ring = self->spare;
    self->spare = from;
}

/* Seams lie at whole and half turns. Files miss them by a few units in the last place. */
static geo_point vertex_at(const geo_map *map, const simdclip_rings *given, int64_t index) {
    geo_point point = {given->coordinates[2 * index], given->coordinates[2 * index + 1]};
    double miss = map->period > 0 ? remainder(point.x, map->period / 2) : 0;
    point.x -= fabs(miss) < 1e-12 * map->period ? miss : 0;
    return point;
}

static void add_strip(cutter *self, const simdclip_rings *given, size_t part, double west,
                      double east, geo_rings *strips) {
    const geo_map *map = &self->mover->mask;
    /* Mercator has no pole, but is within a millimetre of it here. */
    double pole = map->in_angles ? map->period / 4 : 4 * map->period;
    const half_plane sides[] = {
        {false, west, 1}, {false, east, -1}, {true, -pole, 1}, {true, pole, -1}};
    for (int64_t ring = given->part_offsets[part]; ring < given->part_offsets[part + 1]; ring++) {
        self->ring.point_count = 0;
        for (int64_t i = given->ring_offsets[ring]; i < given->ring_offsets[ring + 1]; i++) {
            geo_add_point(self->mover, &self->ring, vertex_at(map, given, i));
        }
        for (size_t i = 0; map->period > 0 && i < sizeof sides / sizeof *sides; i++) {
            keep_side(self, sides[i]);
        }
        for (size_t i = 0; i < self->ring.point_count; i++) {
            geo_add_point(self->mover, strips, self->ring.points[i]);
        }
        geo_end_ring(self->mover, strips);
    }
    geo_end_part(self->mover, strips, part);
}

static void add_part(cutter *self, const simdclip_rings *given, size_t part, geo_rings *strips) {
    const geo_map *map = &self->mover->mask;
    double west = INFINITY;
    double east = -INFINITY;
    for (int64_t i = given->ring_offsets[given->part_offsets[part]];
         i < given->ring_offsets[given->part_offsets[part + 1]]; i++) {
        geo_point point = vertex_at(map, given, i);
        if (!isfinite(point.x) || !isfinite(point.y)) {
            geo_refuse(self->mover, "a vertex is not finite", point);
        } else if ((map->period > 0 && fabs(point.x) > MOST_TURNS * map->period) ||
                   (map->in_angles && fabs(point.y) > map->period / 2)) {
            geo_refuse(self->mover, "its coordinates are too large for the CRS that it names",
                       point);
        }
        west = fmin(west, point.x);
        east = fmax(east, point.x);
    }
    if (map->period == 0 || east - west <= map->period) {
        add_strip(self, given, part, -INFINITY, INFINITY, strips);
        return;
    }
    for (int turn = -MOST_TURNS; turn <= MOST_TURNS; turn++) {
        double low = (turn - 0.5) * map->period;
        double high = (turn + 0.5) * map->period;
        if (low < east && high > west) {
            add_strip(self, given, part, low, high, strips);
        }
    }
}

static bool is_on_seam(const geo_map *map, geo_point point) {
    return remainder(point.x, map->period / 2) == 0;
}

static int compare_y(const void *a, const void *b) {
    double first = ((const geo_point *)a)->y;
    double second = ((const geo_point *)b)->y;
    return (first > second) - (first < second);
}

/* The number of seam vertices below y. */
static size_t count_below(const geo_rings *seam, double y) {
    size_t low = 0;
    for (size_t high = seam->point_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (seam->points[middle].y < y) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Adds a, and then each seam vertex that lies between a and b. */
static void add_edge(cutter *self, geo_point a, geo_point b, geo_rings *welded) {
    geo_add_point(self->mover, welded, a);
    if (a.x != b.x || !is_on_seam(&self->mover->mask, a)) {
        return;
    }
    size_t low = count_below(&self->seam, fmin(a.y, b.y));
    size_t high = count_below(&self->seam, fmax(a.y, b.y));
    double last = a.y;
    for (size_t i = low; i < high; i++) {
        geo_point other = self->seam.points[a.y < b.y ? i : low + high - 1 - i];
        if (other.y != last && other.y != b.y &&
            remainder(other.x - a.x, self->mover->mask.period) == 0) {
            geo_add_point(self->mover, welded, (geo_point){a.x, other.y});
            last = other.y;
        }
    }
}

/* Gives the edges on both sides of a seam the same vertices. */
static void weld(cutter *self, geo_rings *strips) {
    for (size_t i = 0; i < strips->point_count; i++) {
        if (is_on_seam(&self->mover->mask, strips->points[i])) {
            geo_add_point(self->mover, &self->seam, strips->points[i]);
        }
    }
    if (self->seam.point_count == 0) {
        return;
    }
    qsort(self->seam.points, self->seam.point_count, sizeof(geo_point), compare_y);
    geo_rings welded = {0};
    for (size_t part = 0; part < strips->part_count; part++) {
        for (int64_t r = strips->part_offsets[part]; r < strips->part_offsets[part + 1]; r++) {
            const geo_point *ring = strips->points + strips->ring_offsets[r];
            size_t count = (size_t)(strips->ring_offsets[r + 1] - strips->ring_offsets[r]);
            for (size_t i = 0; i < count; i++) {
                add_edge(self, ring[i], ring[(i + 1) % count], &welded);
            }
            geo_end_ring(self->mover, &welded);
        }
        geo_end_part(self->mover, &welded, strips->origins[part]);
    }
    geo_rings_free(strips);
    *strips = welded;
}

void geo_cut_strips(geo_mover *mover, const simdclip_rings *given, geo_rings *strips) {
    cutter self = {.mover = mover};
    for (size_t part = 0; geo_ok(mover) && part < given->part_count; part++) {
        add_part(&self, given, part, strips);
    }
    if (geo_ok(mover) && mover->mask.period > 0) {
        weld(&self, strips);
    }
    geo_rings_free(&self.ring);
    geo_rings_free(&self.spare);
    geo_rings_free(&self.seam);
}
