/* Walks a polygon's tree. */
#define SC_BITS 64
#include "geometry/line_misses.h"
#include "polygon.h"

unsigned sc_near_children(const sc_node *node, const sc_query *query) {
    unsigned near = 0;
    for (unsigned i = 0; i < SC_FAN_OUT; i++) {
        const sc_box box = sc_child_box(node, i);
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
    search->around = NULL;
    open_node(search);
}

static bool stands_for_chord(sc_edge_search *search, const sc_tilted_box *tilted, size_t child) {
    const double *p = search->around;
    if (!tilted->is_chain ||
        !sc_tilted_box_misses(tilted, &(sc_query){.box = sc_box_around(p, p)})) {
        return false;
    }
    const simdclip_polygon *polygon = search->polygon;
    const size_t span = sc_edges_under(search->level - 1), past = (child + 1) * span;
    const sc_polygon_edge *last =
        &polygon->edges[(past < polygon->edge_count ? past : polygon->edge_count) - 1];
    search->chord = polygon->edges[child * span];
    search->chord.v[0] = last->v[0];
    search->chord.v[1] = last->v[1];
    return true;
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
        if (search->polygon->tilted) {
            const sc_tilted_box *tilted =
                &search->polygon->tilted[search->polygon->level_start[search->level - 1] + child];
            if (search->around && stands_for_chord(search, tilted, child)) {
                return &search->chord;
            }
            if (!search->around && sc_tilted_box_misses(tilted, &search->query)) {
                continue;
            }
        }
        search->level--;
        search->node = child;
        open_node(search);
    }
    return NULL;
}
