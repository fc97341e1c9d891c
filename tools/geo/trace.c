/* Halves each edge until its halves are straight on the layer's map. Halving also finds where a
 * ring leaves that map or jumps across its seam. Edges wait in a queue, so that points are moved a
 * block at a time. */
#include "mover.h"

#include <stdlib.h>

/* Metres on the mask's map. A longer step could bend both ways and still have a straight middle. */
static const double LONGEST_STEP = 1e4;
static const double SHORTEST_STEP = 1e-4;
enum { SPARE_NODES = 1 << 23, NODES_FOR_EACH_VERTEX = 64 };

typedef struct tracer {
    geo_mover *mover;
    geo_node *nodes;
    size_t node_count, node_capacity, most_nodes;
    uint32_t *open; /* a stack of the nodes whose edge is still to be judged */
    size_t open_count, open_capacity;
    uint32_t edges[GEO_BLOCK]; /* those in hand */
    geo_point from[GEO_BLOCK], to[GEO_BLOCK], beside[GEO_BLOCK];
    bool on_meridian[GEO_BLOCK];
} tracer;

/* An edge along the layer's seam would be drawn on just one side of the map, perhaps the wrong
 * one. Without it, the ring is closed outside the map. Only a meridian can follow a seam. */
static void erase_on_seam(tracer *self, size_t count) {
    geo_mover *mover = self->mover;
    if (mover->mask.period == 0 || mover->layer.period > 0) {
        return;
    }
    for (int side = -1; side <= 1; side += 2) {
        size_t chosen = 0;
        for (size_t i = 0; i < count; i++) {
            self->beside[chosen] = self->from[i];
            self->beside[chosen].x += side * SHORTEST_STEP * mover->mask.metre;
            chosen += self->on_meridian[i];
        }
        geo_transform(mover, GEO_MASK_TO_LAYER, self->beside, self->beside, chosen);
        const geo_point *beside = self->beside;
        for (size_t i = 0; i < count; i++) {
            if (self->on_meridian[i] &&
                geo_distance(self->to[i], *beside++) > GEO_SLACK * mover->layer.metre) {
                self->to[i] = (geo_point){NAN, NAN};
            }
        }
    }
}

/* Fills `to` from `from`, with every check. */
static void place(tracer *self, size_t count) {
    for (size_t i = 0; i < count; i++) {
        self->to[i] = self->from[i];
    }
    geo_erase_off_map(self->mover, GEO_MASK_TO_GLOBE, self->to, count, GEO_SLACK);
    for (size_t i = 0; i < count; i++) {
        if (!geo_exists(self->to[i])) {
            geo_refuse(self->mover, "it reaches beyond the globe in its own CRS", self->from[i]);
        }
    }
    geo_place(self->mover, self->from, self->to, count);
    erase_on_seam(self, count);
}

static void reopen(tracer *self, size_t node) {
    self->open = geo_reserve(self->mover, self->open, &self->open_capacity, self->open_count + 1,
                             sizeof *self->open);
    if (geo_ok(self->mover)) {
        self->open[self->open_count++] = (uint32_t)node;
    }
}

static void add_node(tracer *self, geo_node node) {
    if (self->node_count >= self->most_nodes) {
        geo_refuse(self->mover, "its edges do not settle into curves in the other CRS", node.from);
    }
    self->nodes = geo_reserve(self->mover, self->nodes, &self->node_capacity, self->node_count + 1,
                              sizeof node);
    reopen(self, self->node_count);
    if (geo_ok(self->mover)) {
        self->nodes[self->node_count++] = node;
    }
}

static double step_length(const tracer *self, const geo_node *start) {
    return geo_distance(start->from, self->nodes[start->next].from) / self->mover->mask.metre;
}

static bool is_straight(const tracer *self, const geo_node *start, geo_point middle) {
    geo_point a = start->to;
    geo_point b = self->nodes[start->next].to;
    if (!geo_exists(a) || !geo_exists(b) || !geo_exists(middle) ||
        step_length(self, start) > LONGEST_STEP) {
        return false;
    }
    double period = self->mover->layer.period;
    if (period > 0) {
        a.x -= period * round((a.x - middle.x) / period);
        b.x -= period * round((b.x - middle.x) / period);
    }
    double along = 0;
    double stray = geo_stray(self->mover, middle, a, b, &along);
    /* Across a jump, the middle stays beside one end. The rest of the tolerance is close.c's. */
    return stray <= 0.75 * geo_tolerance(self->mover, middle) && fabs(along - 0.5) < 0.3;
}

/* Takes up to a block of the open edges that can still be halved, and finds their middles. */
static size_t take_edges(tracer *self) {
    size_t count = 0;
    while (count < GEO_BLOCK && self->open_count > 0) {
        uint32_t edge = self->open[--self->open_count];
        geo_node *start = &self->nodes[edge];
        const geo_node *end = &self->nodes[start->next];
        double length = step_length(self, start);
        if (length <= SHORTEST_STEP) {
            start->jumps = true;
        } else if (length > LONGEST_STEP || geo_exists(start->to) || geo_exists(end->to)) {
            self->edges[count] = edge;
            self->from[count++] =
                (geo_point){(start->from.x + end->from.x) / 2, (start->from.y + end->from.y) / 2};
        }
    }
    return count;
}

static void halve_edges(tracer *self) {
    size_t count = take_edges(self);
    /* Most edges are straight, and their middles need none of the checks. */
    geo_transform(self->mover, GEO_MASK_TO_LAYER, self->from, self->to, count);
    size_t bent = 0;
    for (size_t i = 0; i < count; i++) {
        const geo_node *start = &self->nodes[self->edges[i]];
        if (!is_straight(self, start, self->to[i])) {
            self->on_meridian[bent] = start->from.x == self->from[i].x;
            self->edges[bent] = self->edges[i];
            self->from[bent++] = self->from[i];
        }
    }
    place(self, bent);
    for (size_t i = 0; i < bent && geo_ok(self->mover); i++) {
        geo_node *start = &self->nodes[self->edges[i]];
        geo_node middle = {self->from[i], self->to[i], start->next, false};
        start->next = (uint32_t)self->node_count;
        add_node(self, middle);
        reopen(self, self->edges[i]);
    }
}

static void add_vertices(tracer *self, const geo_rings *strips) {
    for (size_t first = 0; first < strips->point_count; first += GEO_BLOCK) {
        size_t left = strips->point_count - first;
        size_t count = left < GEO_BLOCK ? left : GEO_BLOCK;
        for (size_t i = 0; i < count; i++) {
            const geo_point *at = strips->points + first + i;
            self->from[i] = *at;
            self->on_meridian[i] =
                first + i == 0 || i + 1 == left || at[-1].x == at->x || at[1].x == at->x;
        }
        place(self, count);
        for (size_t i = 0; i < count; i++) {
            add_node(self,
                     (geo_node){self->from[i], self->to[i], (uint32_t)(first + i + 1), false});
        }
    }
    for (size_t i = 0; self->nodes && i < strips->ring_count && geo_ok(self->mover); i++) {
        self->nodes[strips->ring_offsets[i + 1] - 1].next = (uint32_t)strips->ring_offsets[i];
    }
}

geo_node *geo_trace(geo_mover *mover, const geo_rings *strips) {
    size_t capacity = 0;
    tracer *self = geo_reserve(mover, NULL, &capacity, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->mover = mover;
    self->nodes = NULL;
    self->open = NULL;
    self->node_count = self->node_capacity = self->open_count = self->open_capacity = 0;
    self->most_nodes =
        (size_t)fmin(UINT32_MAX, SPARE_NODES + NODES_FOR_EACH_VERTEX * (double)strips->point_count);
    add_vertices(self, strips);
    while (geo_ok(mover) && self->open_count > 0) {
        halve_edges(self);
    }
    geo_node *nodes = self->nodes;
    free(self->open);
    free(self);
    return nodes;
}
