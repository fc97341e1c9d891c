/* A packed tree over the edges' boxes, in the order of their midpoints along a Hilbert curve, as
 * in Kamel and Faloutsos, "On Packing R-trees". */
#define SC_BITS 64
#include "core/line_misses.h"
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

bool sc_polygon_build_tree(simdclip_polygon *polygon) {
    size_t total = 0, count = polygon->edge_count;
    do {
        polygon->level_start[polygon->levels++] = total;
        count = parents_of(count);
        total += count;
    } while (count > 1);
    if (!sort_edges(polygon) || !(polygon->nodes = calloc(total, sizeof(sc_node)))) {
        return false;
    }
    count = polygon->edge_count;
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
    return true;
}

unsigned sc_near_children(const sc_node *node, const sc_query *query) {
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i++) {
        const sc_box box = {{node->low[0][i], node->low[1][i]},
                            {node->high[0][i], node->high[1][i]}};
        near |= (unsigned)(sc_boxes_meet(&box, &query->box) &&
                           !sc_line_misses(query->origin, query->step, box.low, box.high))
                << i;
    }
    return near;
}

static void open_node(sc_edge_search *search) {
    const simdclip_polygon *polygon = search->polygon;
    const sc_node *node = &polygon->nodes[polygon->level_start[search->level] + search->node];
    search->pending[search->level] = search->near_children(node, &search->query);
}

void sc_search_begin(sc_edge_search *search, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, const sc_query *query) {
    search->polygon = polygon;
    search->near_children = near_children;
    search->query = *query;
    search->level = polygon->levels - 1;
    search->node = 0;
    open_node(search);
}

const sc_polygon_edge *sc_search_next(sc_edge_search *search) {
    while (search->level < search->polygon->levels) {
        unsigned *pending = &search->pending[search->level];
        if (*pending == 0) {
            search->level++;
            search->node /= SC_FAN_OUT;
            continue;
        }
        const size_t child = search->node * SC_FAN_OUT + (size_t)__builtin_ctz(*pending);
        *pending &= *pending - 1;
        if (search->level == 0) {
            return &search->polygon->edges[child];
        }
        search->level--;
        search->node = child;
        open_node(search);
    }
    return NULL;
}
