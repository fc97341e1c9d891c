/* Builds the R-tree over the edges of a polygon window. The edges themselves are sorted by their
 * midpoints along a Hilbert curve, so the tree needs no list of items. A few edges stay in the
 * order of their rings.
 *
 * Long, slanted edges that lie side by side, as in a star, have upright boxes that overlap a lot.
 * Such a polygon's nodes also get tilted (oriented) boxes, and its edges stay in the order of their
 * rings if that makes those boxes tight. */
#include "index/hilbert.h"
#include "polygon.h"

#include <math.h>
#include <stdlib.h>

static bool sort_edges(simdclip_polygon *polygon) {
    const size_t count = polygon->edge_count;
    double *middles = calloc(count, 2 * sizeof *middles);
    uint32_t *order = calloc(count, sizeof *order);
    sc_polygon_edge *sorted = calloc(count, sizeof *sorted);
    bool done = middles && order && sorted;
    for (size_t i = 0; done && i < count; i++) {
        order[i] = (uint32_t)i;
        for (size_t axis = 0; axis < 2; axis++) {
            middles[2 * i + axis] = polygon->edges[i].u[axis] / 2 + polygon->edges[i].v[axis] / 2;
        }
    }
    done = done && sc_order_along_curve(NULL, middles, order, count);
    for (size_t i = 0; done && i < count; i++) {
        sorted[i] = polygon->edges[order[i]];
    }
    free(middles);
    free(order);
    free(polygon->edges);
    polygon->edges = sorted;
    return done;
}

/* Looks at groups of 64 consecutive edges. True if, in about an eighth of them or more, the areas
 * of the edges' boxes add up to over 8 times that of the group's box. */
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
        crowded += area > MANY_TIMES * sc_box_area(&all);
    }
    return crowded * RUN * FAIR_SHARE > polygon->edge_count;
}

/* Returns whether the boxes are tight, so that a typical point lies in only a few on each level. */
static bool fill_tilted_boxes(simdclip_polygon *polygon) {
    enum { FEW = 16 };
    double area = 0;
    for (size_t level = 0; level + 1 < polygon->tree.levels; level++) {
        sc_tilted_box *tilted = polygon->tilted + polygon->tree.level_start[level];
        const size_t span = sc_edges_under(level);
        for (size_t first = 0; first < polygon->edge_count; first += span) {
            const size_t left = polygon->edge_count - first;
            area += sc_tilt_box(polygon->edges + first, left < span ? left : span, tilted++);
        }
    }
    return area <= FEW * (double)polygon->tree.levels * sc_box_area(&polygon->box);
}

/* Allocates the nodes, and puts the edges in the order of the tree. False if memory ran out. */
static bool order_many_edges(simdclip_polygon *polygon) {
    sc_box_tree *tree = &polygon->tree;
    if (!sc_box_tree_allocate_nodes(tree)) {
        return false;
    }
    const bool tilts = boxes_overlap_much(polygon);
    if (tilts && !(polygon->tilted = calloc(tree->node_count, sizeof(sc_tilted_box)))) {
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
    return true;
}

bool sc_polygon_build_tree(simdclip_polygon *polygon) {
    sc_box_tree *tree = &polygon->tree;
    tree->count = polygon->edge_count;
    if (polygon->edge_count <= SC_FEW_EDGES) {
        sc_box_tree_count_nodes(tree);
    } else if (!order_many_edges(polygon)) {
        return false;
    }
    for (size_t i = 0; i < polygon->edge_count; i++) {
        const sc_box box = sc_box_around(polygon->edges[i].u, polygon->edges[i].v);
        sc_set_child_box(tree->nodes, i, &box);
    }
    sc_box_tree_fill_upper_levels(tree);
    return true;
}
