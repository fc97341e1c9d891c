/* A packed tree over the edges' boxes, in the order of their midpoints along a Hilbert curve, as
 * in Kamel and Faloutsos, "On Packing R-trees". Edges whose boxes overlap much get tilted boxes
 * too, and stay in the order of their rings if that makes those tight. */
#define SC_BITS 64
#include "core/real.h"
#include "polygon.h"

#include <math.h>
#include <stdlib.h>

enum { CURVE_BITS = 24 };

static uint64_t curve_position(const sc_box *bounds, const sc_polygon_edge *edge) {
    uint32_t cell[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double low = bounds->low[axis] / 2, middle = edge->u[axis] / 4 + edge->v[axis] / 4;
        const double share = (middle - low) / (bounds->high[axis] / 2 - low);
        cell[axis] = (uint32_t)(real_clamp(share, 0, 1) * ((1 << CURVE_BITS) - 1));
    }
    uint64_t position = 0;
    uint32_t x = cell[0], y = cell[1];
    for (int bit = CURVE_BITS - 1; bit >= 0; bit--) {
        const uint32_t right = x >> bit & 1, up = y >> bit & 1;
        position = position << 2 | ((3 * right) ^ up);
        /* The lower quadrants hold the curve transposed, the right one also reversed. */
        const uint32_t lower = up - 1, change = ((x ^ y) ^ (0 - right)) & lower;
        x ^= change;
        y ^= change;
    }
    return position;
}

static bool sort_edges(simdclip_polygon *polygon) {
    const size_t count = polygon->edge_count;
    uint64_t *positions = calloc(count, sizeof *positions);
    size_t *order = calloc(count, sizeof *order);
    sc_polygon_edge *sorted = calloc(count, sizeof *sorted);
    bool done = positions && order && sorted;
    for (size_t i = 0; done && i < count; i++) {
        positions[i] = curve_position(&polygon->box, &polygon->edges[i]);
    }
    done = done && simdclip_order_by_cell(positions, count, order, NULL) == SIMDCLIP_OK;
    for (size_t i = 0; done && i < count; i++) {
        sorted[i] = polygon->edges[order[i]];
    }
    free(positions);
    free(order);
    free(polygon->edges);
    polygon->edges = sorted;
    return done;
}

static sc_box box_of_node(const sc_node *node) {
    sc_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t child = 0; child < SC_FAN_OUT; child++) {
        sc_box_include(&box, (const double[]){node->low[0][child], node->low[1][child]});
        sc_box_include(&box, (const double[]){node->high[0][child], node->high[1][child]});
    }
    return box;
}

static size_t parents_of(size_t children) { return (children + SC_FAN_OUT - 1) / SC_FAN_OUT; }

static void fill_nodes(simdclip_polygon *polygon) {
    size_t count = polygon->edge_count;
    for (size_t level = 0; level < polygon->levels; level++, count = parents_of(count)) {
        for (size_t child = 0; child < parents_of(count) * SC_FAN_OUT; child++) {
            sc_box box = {{NAN, NAN}, {NAN, NAN}};
            if (child < count) {
                box = level ? box_of_node(&polygon->nodes[polygon->level_start[level - 1] + child])
                            : sc_box_around(polygon->edges[child].u, polygon->edges[child].v);
            }
            sc_node *node = &polygon->nodes[polygon->level_start[level] + child / SC_FAN_OUT];
            for (size_t axis = 0; axis < 2; axis++) {
                node->low[axis][child % SC_FAN_OUT] = box.low[axis];
                node->high[axis][child % SC_FAN_OUT] = box.high[axis];
            }
        }
    }
}

static double area_of(const sc_box *box) {
    return (box->high[0] - box->low[0]) * (box->high[1] - box->low[1]);
}

/* Whether, in a fair share of runs of edges, their boxes cover the run's own many times over. */
static bool boxes_overlap_much(const simdclip_polygon *polygon) {
    enum { RUN = 64, MANY_TIMES = 8, FAIR_SHARE = 8 };
    size_t crowded = 0;
    for (size_t first = 0; first + RUN <= polygon->edge_count; first += RUN) {
        sc_box all = sc_box_around(polygon->edges[first].u, polygon->edges[first].u);
        double area = 0;
        for (const sc_polygon_edge *edge = polygon->edges + first;
             edge < polygon->edges + first + RUN; edge++) {
            area += fabs((edge->v[0] - edge->u[0]) * (edge->v[1] - edge->u[1]));
            sc_box_include(&all, edge->v);
        }
        crowded += area > MANY_TIMES * area_of(&all);
    }
    return crowded * RUN * FAIR_SHARE > polygon->edge_count;
}

/* Returns whether they are tight: a point lies in only a few on each level. */
static bool fill_tilted_boxes(simdclip_polygon *polygon) {
    enum { FEW = 16 };
    double area = 0;
    for (size_t level = 0; level + 1 < polygon->levels; level++) {
        sc_tilted_box *tilted = polygon->tilted + polygon->level_start[level];
        const size_t span = sc_edges_under(level);
        for (size_t first = 0; first < polygon->edge_count; first += span) {
            const size_t left = polygon->edge_count - first;
            area += sc_tilt_box(polygon->edges + first, left < span ? left : span, tilted++);
        }
    }
    return area <= FEW * (double)polygon->levels * area_of(&polygon->box);
}

bool sc_polygon_build_tree(simdclip_polygon *polygon) {
    size_t total = 0, count = polygon->edge_count;
    do {
        polygon->level_start[polygon->levels++] = total;
        count = parents_of(count);
        total += count;
    } while (count > 1);
    const bool tilts = boxes_overlap_much(polygon);
    if (tilts && !(polygon->tilted = calloc(total, sizeof(sc_tilted_box)))) {
        return false;
    }
    if (!tilts || !fill_tilted_boxes(polygon)) {
        if (!sort_edges(polygon)) {
            return false;
        }
        if (tilts) {
            fill_tilted_boxes(polygon);
        }
    }
    polygon->nodes = calloc(total, sizeof(sc_node));
    if (polygon->nodes) {
        fill_nodes(polygon);
    }
    return polygon->nodes;
}
