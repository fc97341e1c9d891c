/* Builds the tree that finds the zones near any input. Its items are "tiles" of the zones: boxes or
 * trapezoids that together cover each zone, boundary included.
 *
 * Most zones are one tile, their box. A zone whose parts are scattered has a box for each part.
 * That fails where many zones are thin and their boxes overlap, as with contour bands or slanted
 * strips: every query would find most of them. Such zones are cut into trapezoids, and the tree
 * gets oriented bounding boxes, as in Ballard, "Strip Trees: A Hierarchical Representation for
 * Curves". */
#include "window/polygon/trapezoids.h"
#include "zones.h"

#include <math.h>

/* A zone is indexed part by part if its box is this many times as large as theirs together. */
enum { SCATTERED = 8 };

/* A zone is thin if its box is this many times as large as it is. */
enum { THIN = 4 };

/* Boxes are crowded if the centre of one lies, on average, in more than this many. */
enum { CROWDED = 12 };

typedef struct tiling {
    sc_list boxes, zones; /* an sc_box and a uint32_t for each tile */
    /* Only while trapezoids are listed: two sc_polygon_edge for each tile. Their ends are its
     * corners, and their mean direction is that of its long side. */
    sc_list diagonals;
    bool lists_diagonals, has_trapezoids;
    sc_list part_boxes, trapezoids; /* of the zone at hand */
} tiling;

static bool has_failed(const tiling *t) {
    return t->boxes.failed || t->zones.failed || t->diagonals.failed || t->part_boxes.failed ||
           t->boxes.count > SC_MOST_ITEMS;
}

/* The tile spans `bottom` at the box's low y, and `top` at its high y. */
static void add_tile(tiling *t, size_t zone, const sc_box *box, const double *bottom,
                     const double *top) {
    sc_box *own_box = sc_list_add(&t->boxes, sizeof *own_box);
    uint32_t *own_zone = sc_list_add(&t->zones, sizeof *own_zone);
    if (own_box && own_zone) {
        *own_box = *box;
        *own_zone = (uint32_t)zone;
    }
    sc_polygon_edge *diagonals =
        t->lists_diagonals ? sc_list_extend(&t->diagonals, 2, sizeof *diagonals) : NULL;
    for (size_t i = 0; diagonals && i < 2; i++) {
        diagonals[i] = (sc_polygon_edge){{bottom[i], box->low[1]}, .v = {top[!i], box->high[1]}};
    }
}

static void add_box(tiling *t, size_t zone, const sc_box *box) {
    const double span[] = {box->low[0], box->high[0]};
    add_tile(t, zone, box, span, span);
}

/* ---- Boxes ----------------------------------------------------------------------------------- */

static void add_boxes_of_polygon(tiling *t, size_t zone, const simdclip_polygon *polygon) {
    t->part_boxes.count = 0;
    for (size_t i = 0; i < polygon->edge_count; i++) {
        const size_t part = (size_t)polygon->edges[i].part;
        while (t->part_boxes.count <= part) {
            sc_box *added = sc_list_add(&t->part_boxes, sizeof *added);
            if (!added) {
                return;
            }
            *added = SC_EMPTY_BOX;
        }
        sc_box_include((sc_box *)t->part_boxes.items + part, polygon->edges[i].u);
    }
    const sc_box *boxes = t->part_boxes.items;
    double area = 0;
    for (size_t part = 0; part < t->part_boxes.count; part++) {
        area += boxes[part].low[0] <= boxes[part].high[0] ? sc_box_area(&boxes[part]) : 0;
    }
    if (SCATTERED * area >= sc_box_area(&polygon->box)) {
        add_box(t, zone, &polygon->box);
        return;
    }
    for (size_t part = 0; part < t->part_boxes.count; part++) {
        if (boxes[part].low[0] <= boxes[part].high[0]) {
            add_box(t, zone, &boxes[part]);
        }
    }
}

static void add_boxes(tiling *t, const simdclip_zones *zones, size_t zone) {
    if (!sc_zone_is_small(zones, zone)) {
        add_boxes_of_polygon(t, zone, zones->prepared[zone]);
        return;
    }
    sc_box box = SC_EMPTY_BOX;
    for (size_t i = zones->starts[zone]; i < zones->starts[zone + 1]; i++) {
        sc_box_include(&box, zones->points + 2 * i);
    }
    add_box(t, zone, &box);
}

/* ---- Trapezoids ------------------------------------------------------------------------------ */

/* Sets the least and the greatest x that the lines of the trapezoid's sides may have at a level.
 * With u = 2^-53, the move along a side is rounded six times and the sum once, where 16u of each is
 * allowed. The side's width covers a quotient that underflows. A horizontal trapezoid's sides are
 * points. */
static void span_at(const sc_trapezoid *trapezoid, double level, double *span) {
    span[0] = INFINITY;
    span[1] = -INFINITY;
    for (size_t i = 0; i < 2; i++) {
        const struct sc_trapezoid_side *side = i ? &trapezoid->right : &trapezoid->left;
        const double width = side->v[0] - side->u[0];
        const double move =
            width == 0 ? 0 : (level - side->u[1]) / (side->v[1] - side->u[1]) * width;
        const double x = side->u[0] + move;
        const double error = (fabs(side->u[0]) + fabs(move) + fabs(width)) * 0x1p-49 + DBL_MIN;
        span[0] = x - error < span[0] ? x - error : span[0];
        span[1] = x + error > span[1] ? x + error : span[1];
    }
}

/* Returns the trapezoid's area. A side reaches at most one unit in the last place beyond its edge,
 * so the numbers stay finite. */
static double add_trapezoid(tiling *t, size_t zone, const sc_trapezoid *trapezoid) {
    double bottom[2], top[2];
    span_at(trapezoid, trapezoid->bottom, bottom);
    span_at(trapezoid, trapezoid->top, top);
    const sc_box box = {{fmin(bottom[0], top[0]), trapezoid->bottom},
                        {fmax(bottom[1], top[1]), trapezoid->top}};
    add_tile(t, zone, &box, bottom, top);
    return (bottom[1] - bottom[0] + top[1] - top[0]) / 2 * (trapezoid->top - trapezoid->bottom);
}

/* False if trapezoids could overflow, or if the polygon is convex and plainly not thin. */
static bool may_gain_from_trapezoids(const simdclip_polygon *polygon) {
    const double *low = polygon->box.low, *high = polygon->box.high;
    if (fmax(fmax(-low[0], -low[1]), fmax(high[0], high[1])) > 0x1p500) {
        return false;
    }
    double doubled_area = 0;
    for (size_t i = 0; polygon->convex.count > 0 && i < polygon->edge_count; i++) {
        const sc_polygon_edge *edge = &polygon->edges[i];
        doubled_area += (edge->v[0] - edge->u[0]) * ((edge->u[1] - low[1]) + (edge->v[1] - low[1]));
    }
    return THIN * fabs(doubled_area) / 2 <= sc_box_area(&polygon->box);
}

/* Adds the polygon's trapezoids if it is thin and they are not too many, and else its boxes. False
 * if memory ran out. */
static bool add_tightest_tiles(tiling *t, size_t zone, const simdclip_polygon *polygon) {
    enum { STEPS_PER_EDGE = 8 };
    const size_t first = t->boxes.count;
    bool is_complete = false;
    t->trapezoids.count = 0;
    if (may_gain_from_trapezoids(polygon) &&
        !sc_polygon_list_some_trapezoids(polygon, STEPS_PER_EDGE * polygon->edge_count,
                                         &t->trapezoids, &is_complete)) {
        return false;
    }
    double area = 0;
    for (size_t i = 0; is_complete && i < t->trapezoids.count; i++) {
        area += add_trapezoid(t, zone, (const sc_trapezoid *)t->trapezoids.items + i);
    }
    if (!is_complete || THIN * area >= sc_box_area(&polygon->box)) {
        t->boxes.count = t->zones.count = first;
        t->diagonals.count = 2 * first;
        add_boxes_of_polygon(t, zone, polygon);
        return true;
    }
    /* A ring whose points are all the same has no trapezoid, but can still be touched. */
    for (size_t i = 0; i < polygon->edge_count; i++) {
        const double *u = polygon->edges[i].u, *v = polygon->edges[i].v;
        if (u[0] == v[0] && u[1] == v[1]) {
            const sc_box point = sc_box_around(u, v);
            add_box(t, zone, &point);
        }
    }
    t->has_trapezoids = true;
    return true;
}

/* ---- The tree -------------------------------------------------------------------------------- */

static bool list_tiles(tiling *t, const simdclip_zones *zones, sc_task *task) {
    t->boxes.count = t->zones.count = 0;
    for (size_t zone = 0; zone < zones->count; zone++) {
        const simdclip_polygon *polygon = zones->prepared[zone];
        const size_t edges =
            polygon ? polygon->edge_count : zones->starts[zone + 1] - zones->starts[zone];
        bool done = true;
        if (edges > 0 && t->lists_diagonals) {
            simdclip_polygon *small = polygon ? NULL : sc_make_small_zone(zones, zone);
            done = (polygon || small) && add_tightest_tiles(t, zone, polygon ? polygon : small);
            simdclip_polygon_destroy(small);
        } else if (edges > 0) {
            add_boxes(t, zones, zone);
        }
        if (!done || has_failed(t) ||
            !sc_task_continues(task, t->lists_diagonals ? 8 * edges : 1)) {
            return false;
        }
    }
    return true;
}

/* Judges by a sample of the boxes, which are the tree's items. */
static bool are_crowded(const sc_box_tree *tree, const sc_box *boxes) {
    enum { FEWEST_SAMPLES = 32, LONGEST_STRIDE = 127 };
    const size_t even_stride = tree->count / FEWEST_SAMPLES + 1;
    const size_t stride = even_stride < LONGEST_STRIDE ? even_stride : LONGEST_STRIDE;
    const size_t most = CROWDED * ((tree->count + stride - 1) / stride);
    size_t found = 0;
    for (size_t i = 0; tree->count > CROWDED && i < tree->count && found <= most; i += stride) {
        const sc_box *box = &boxes[tree->items[i]];
        const double centre[] = {box->low[0] / 2 + box->high[0] / 2,
                                 box->low[1] / 2 + box->high[1] / 2};
        const sc_query query = {.box = sc_box_around(centre, centre)};
        sc_tree_walk walk;
        for (sc_walk_begin(&walk, tree, sc_near_children, &query); sc_walk_next(&walk);) {
            if (walk.level > 0) {
                sc_walk_enter(&walk);
            } else {
                found++;
            }
        }
    }
    return found > most;
}

static bool fill_tilted_boxes(simdclip_zones *zones, const sc_polygon_edge *diagonals,
                              sc_task *task) {
    const sc_box_tree *tree = &zones->tree;
    const size_t count = tree->count;
    sc_polygon_edge *ordered = sc_allocate(NULL, count, 2 * sizeof *ordered);
    zones->tilted = sc_allocate(NULL, count + tree->node_count, sizeof *zones->tilted);
    zones->corners = sc_allocate(NULL, count, 2 * sizeof *zones->corners);
    bool done = ordered && zones->tilted && zones->corners;
    for (size_t i = 0; done && i < count; i++) {
        memcpy(&ordered[2 * i], &diagonals[2 * (size_t)tree->items[i]], 2 * sizeof *ordered);
        memcpy(&zones->corners[2 * i], ordered[2 * i].u, sizeof ordered->u);
        sc_tilt_box(&ordered[2 * i], 2, &zones->tilted[i]);
        done = sc_task_continues(task, 1);
    }
    for (size_t level = 0; level + 1 < tree->levels; level++) {
        const size_t span = sc_edges_under(level);
        for (size_t first = 0; done && first < count; first += span) {
            const size_t own = count - first < span ? count - first : span;
            sc_tilt_box(&ordered[2 * first], 2 * own,
                        &zones->tilted[count + tree->level_start[level] + first / span]);
            done = sc_task_continues(task, own);
        }
    }
    free(ordered);
    return done;
}

/* Until the end, the tree's items are the numbers of tiles. */
static bool build_tree(simdclip_zones *zones, tiling *t, sc_task *task) {
    sc_box_tree *tree = &zones->tree;
    if (!list_tiles(t, zones, task) ||
        !sc_box_tree_build(tree, NULL, t->boxes.items, t->boxes.count)) {
        return false;
    }
    for (size_t i = 0; i < t->boxes.count; i++) {
        sc_box_join(&zones->box, (const sc_box *)t->boxes.items + i);
    }
    /* Without trapezoids, the second list is the same as the first, and the tree stays. */
    t->lists_diagonals = are_crowded(tree, t->boxes.items);
    if (t->lists_diagonals && !list_tiles(t, zones, task)) {
        return false;
    }
    if (t->has_trapezoids) {
        sc_box_tree_free(tree);
        if (!sc_box_tree_build(tree, NULL, t->boxes.items, t->boxes.count) ||
            !fill_tilted_boxes(zones, t->diagonals.items, task)) {
            return false;
        }
    }
    for (size_t i = 0; i < tree->count; i++) {
        tree->items[i] = ((const uint32_t *)t->zones.items)[tree->items[i]];
    }
    return true;
}

bool sc_zones_build_index(simdclip_zones *zones, sc_task *task) {
    tiling t = {0};
    const bool done = sc_list_grow(&t.boxes, zones->count, sizeof(sc_box)) &&
                      sc_list_grow(&t.zones, zones->count, sizeof(uint32_t)) &&
                      build_tree(zones, &t, task);
    sc_list_free(&t.boxes);
    sc_list_free(&t.zones);
    sc_list_free(&t.diagonals);
    sc_list_free(&t.part_boxes);
    sc_list_free(&t.trapezoids);
    return done;
}
