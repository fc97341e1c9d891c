/* Turns traced rings, which may be torn or wind around a pole, into closed ones.
 *
 * Under an even-odd fill it does not matter how loose ends are joined, so long as the joins keep
 * off the map: any two ways give the same ground, or exactly the rest of it. */
#include "mover.h"

#include <stdlib.h>
#include <string.h>

/* A node that the layer's map shows. */
typedef struct stop {
    geo_point at;
    int turns;      /* periods to add to x, to follow on from the stop before */
    bool is_vertex; /* of the mask itself */
    bool ends;      /* the ring is torn between this stop and the next */
} stop;

typedef struct closer {
    geo_mover *mover;
    geo_rings *moved;
    stop *stops; /* of one ring */
    size_t count, capacity;
    int winding; /* turns that the ring makes around the poles */
    double widest_gap;
} closer;

static geo_point position(const closer *self, const stop *at, int turns) {
    return (geo_point){at->at.x + (at->turns + turns) * self->mover->layer.period, at->at.y};
}

static int turns_to_follow(const closer *self, const stop *before, geo_point point) {
    double period = self->mover->layer.period;
    return period > 0 ? before->turns + (int)round((before->at.x - point.x) / period) : 0;
}

/* Drops the stops between `first` and the last one, if a straight edge passes them all. */
static void straighten(closer *self, size_t first) {
    stop *stops = self->stops;
    size_t last = self->count - 1;
    geo_point a = position(self, &stops[first], 0);
    geo_point b = position(self, &stops[last], 0);
    for (size_t i = first; i < last; i++) {
        geo_point point = position(self, &stops[i], 0);
        double along = 0;
        if (stops[i].ends || (i > first && geo_stray(self->mover, point, a, b, &along) >
                                               0.2 * geo_tolerance(self->mover, point))) {
            return;
        }
    }
    stops[first + 1] = stops[last];
    self->count = first + 2;
}

static void add_stop(closer *self, const geo_node *node, bool is_vertex, size_t *last_vertex) {
    if (!geo_exists(node->to)) {
        if (self->count > 0) {
            self->stops[self->count - 1].ends = true;
        }
        return;
    }
    self->stops =
        geo_reserve(self->mover, self->stops, &self->capacity, self->count + 1, sizeof(stop));
    if (!geo_ok(self->mover)) {
        return;
    }
    int turns = self->count ? turns_to_follow(self, &self->stops[self->count - 1], node->to) : 0;
    self->stops[self->count++] = (stop){node->to, turns, is_vertex, node->jumps};
    if (is_vertex) {
        if (self->count - *last_vertex > 2 && self->stops[*last_vertex].is_vertex) {
            straighten(self, *last_vertex);
        }
        *last_vertex = self->count - 1;
    }
}

/* Where the map shows the ring's first node, it is both the first stop and the last. */
static void gather_stops(closer *self, const geo_node *nodes, size_t first, size_t vertex_count) {
    self->count = 0;
    size_t last_vertex = 0;
    size_t node = first;
    do {
        add_stop(self, &nodes[node], node < vertex_count, &last_vertex);
        node = nodes[node].next;
    } while (node != first);
    add_stop(self, &nodes[first], true, &last_vertex);
    self->winding =
        self->count ? turns_to_follow(self, &self->stops[self->count - 1], self->stops[0].at) : 0;
}

static bool is_same(geo_point a, geo_point b) { return a.x == b.x && a.y == b.y; }

/* A step straight back cancels the one before, as along a seam that the layer's map lacks. */
static void line_to(closer *self, geo_point point) {
    geo_rings *moved = self->moved;
    size_t count = moved->point_count - geo_open_ring(moved);
    if (count > 1 && is_same(moved->points[moved->point_count - 2], point)) {
        moved->point_count--;
    } else if (count == 0 || !is_same(moved->points[moved->point_count - 1], point)) {
        geo_add_point(self->mover, moved, point);
    }
}

static void end_ring(closer *self) {
    geo_rings *moved = self->moved;
    size_t start = geo_open_ring(moved);
    if (moved->point_count == start) {
        return;
    }
    line_to(self, moved->points[start]);
    geo_point *ring = moved->points + start;
    size_t count = moved->point_count - start;
    size_t spike = 0;
    while (2 * spike + 3 < count && is_same(ring[spike + 1], ring[count - 2 - spike])) {
        spike++;
    }
    count -= 2 * spike + 1;
    memmove(ring, ring + spike, count * sizeof *ring);
    moved->point_count = start + count;
    geo_end_ring(self->mover, moved);
}

static void add_box(closer *self, double west, double south, double east, double north) {
    line_to(self, (geo_point){west, south});
    line_to(self, (geo_point){east, south});
    line_to(self, (geo_point){east, north});
    line_to(self, (geo_point){west, north});
    end_ring(self);
}

static geo_point toward(geo_point start, double angle, double length) {
    return (geo_point){start.x + length * cos(angle), start.y + length * sin(angle)};
}

/* The direction in which a ray from the map's rim stays clear of the map. */
static double find_way_out(geo_mover *mover, geo_point start) {
    enum { RAYS = 32, STEPS = 48 };
    geo_point *probes = mover->scratch + (size_t)2 * GEO_BLOCK;
    for (int ray = 0; ray < RAYS; ray++) {
        for (int step = 0; step < STEPS; step++) {
            double metres = GEO_MAP_END * pow(1.3, -step);
            probes[ray * STEPS + step] =
                toward(start, 2 * GEO_PI * ray / RAYS, metres * mover->layer.metre);
        }
    }
    geo_erase_off_map(mover, GEO_LAYER_TO_GLOBE, probes, (size_t)RAYS * STEPS, GEO_SLACK);
    int hits[RAYS] = {0};
    for (int i = 0; i < RAYS * STEPS; i++) {
        hits[i / STEPS] += geo_exists(probes[i]);
    }
    /* A ray's own hits decide. Those of its neighbours pick the middle of a clear fan. */
    int best = 0;
    double least = INFINITY;
    for (int ray = 0; ray < RAYS; ray++) {
        double cost = 0;
        for (int apart = -RAYS / 2; apart < RAYS / 2; apart++) {
            cost += hits[(ray + apart + RAYS) % RAYS] * (apart ? 1.0 / (apart * apart) : 1e3);
        }
        best = cost < least ? ray : best;
        least = fmin(cost, least);
    }
    return 2 * GEO_PI * best / RAYS;
}

static double beyond_map(const closer *self) { return 4 * GEO_MAP_END * self->mover->layer.metre; }

/* Adds the corners of a way from a to b around the outside of the map. */
static void join(closer *self, geo_point a, geo_point b) {
    enum { CORNERS = 8 };
    double gap = geo_distance(a, b);
    if (gap <= GEO_SLACK * self->mover->layer.metre) {
        self->widest_gap = fmax(self->widest_gap, gap);
        return;
    }
    double out = find_way_out(self->mover, a);
    double in = find_way_out(self->mover, b);
    line_to(self, toward(a, out, beyond_map(self)));
    for (int i = 1; i < CORNERS; i++) {
        double angle = out + remainder(in - out, 2 * GEO_PI) * i / CORNERS;
        line_to(self, toward((geo_point){0, 0}, angle, beyond_map(self)));
    }
    line_to(self, toward(b, in, beyond_map(self)));
}

static void close_on_plane(closer *self) {
    for (size_t i = 0; i < self->count; i++) {
        line_to(self, self->stops[i].at);
        if (self->stops[i].ends) {
            join(self, self->stops[i].at, self->stops[(i + 1) % self->count].at);
        }
    }
    end_ring(self);
}

static double beyond_pole(const closer *self) {
    return self->mover->layer.in_angles ? self->mover->layer.period / 2 : beyond_map(self);
}

static void add_copy(closer *self, int turns) {
    for (size_t i = 0; i < self->count; i++) {
        line_to(self, position(self, &self->stops[i], turns));
    }
}

/* Copies of a winding ring, end to end, of which the westernmost is `lowest` turns away. */
static void add_curve(closer *self, int lowest, int count, double lid) {
    int start = self->winding > 0 ? lowest : lowest - (count - 1) * self->winding;
    for (int i = 0; i < count; i++) {
        add_copy(self, start + i * self->winding);
    }
    geo_point end = position(self, self->stops, start + count * self->winding);
    line_to(self, end);
    line_to(self, (geo_point){end.x, lid});
    line_to(self, (geo_point){position(self, self->stops, start).x, lid});
    end_ring(self);
}

/* Repeats the ring wherever the layer may have data. One that winds around the poles becomes a long
 * curve, closed along `lid`. A ring tears only at a pole or a datum's border, so it is joined up.
 */
static void close_on_cylinder(closer *self, double lid) {
    const geo_map *map = &self->mover->layer;
    double west = INFINITY;
    double east = -INFINITY;
    for (size_t i = 0; i < self->count; i++) {
        geo_point point = position(self, &self->stops[i], 0);
        west = fmin(west, point.x);
        east = fmax(east, point.x);
        double gap = geo_distance(point, position(self, &self->stops[(i + 1) % self->count], 0));
        if (self->stops[i].ends && gap <= GEO_SLACK * map->metre) {
            self->widest_gap = fmax(self->widest_gap, gap);
        }
    }
    int step = abs(self->winding);
    int first = (int)ceil((map->low - east) / map->period) - step;
    int last = (int)floor((map->high - west) / map->period) + step;
    for (int copy = first; copy <= last && (step == 0 || copy < first + step); copy++) {
        if (step == 0) {
            add_copy(self, copy);
            end_ring(self);
        } else {
            add_curve(self, copy, (last - copy) / step + 1, lid);
        }
    }
}

double geo_close_part(geo_mover *mover, const geo_rings *strips, const geo_node *nodes, size_t part,
                      bool inverted, geo_rings *moved) {
    closer self = {.mover = mover, .moved = moved};
    const geo_map *map = &mover->layer;
    size_t first_ring = moved->ring_count;
    for (int64_t ring = strips->part_offsets[part]; ring < strips->part_offsets[part + 1]; ring++) {
        gather_stops(&self, nodes, (size_t)strips->ring_offsets[ring], strips->point_count);
        if (map->period == 0) {
            close_on_plane(&self);
        } else if (self.count > 0) {
            bool goes_south = inverted && self.winding % 2 != 0;
            close_on_cylinder(&self, goes_south ? -beyond_pole(&self) : beyond_pole(&self));
            inverted = inverted && !goes_south;
        }
    }
    double far = 2 * beyond_map(&self);
    if (inverted && map->period > 0) {
        add_box(&self, map->low, -beyond_pole(&self), map->high, beyond_pole(&self));
    } else if (inverted) {
        add_box(&self, -far, -far, far, far);
    } else if (moved->ring_count == first_ring) {
        add_box(&self, far, far, 1.001 * far, 1.001 * far);
    }
    geo_end_part(mover, moved, strips->origins[part]);
    free(self.stops);
    return self.widest_gap;
}
