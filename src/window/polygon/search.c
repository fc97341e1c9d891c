/* Finds the edges of a prepared polygon that lie near a box or a segment, by walking the tree of
 * their boxes. Where the tree's nodes also have tilted boxes (oriented bounding boxes), those rule
 * out more of them. */
#include "polygon.h"

void sc_search_begin(sc_edge_search *search, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, const sc_query *query) {
    search->polygon = polygon;
    search->query = *query;
    search->around = NULL;
    sc_walk_begin(&search->walk, &polygon->tree, near_children, &search->query);
}

/* Tries to replace the edges under the walk's child by their chord, the one edge from their first
 * vertex to their last. They must form a connected chain, and the point `around` must lie outside
 * their tilted box. Chain and chord then make a closed curve that does not enclose the point, so a
 * ray from it crosses both with the same parity. */
static bool replace_by_chord(sc_edge_search *search, const sc_tilted_box *tilted) {
    const double *p = search->around;
    if (!tilted->is_chain ||
        !sc_tilted_box_misses(tilted, &(sc_query){.box = sc_box_around(p, p)})) {
        return false;
    }
    const simdclip_polygon *polygon = search->polygon;
    const size_t span = sc_edges_under(search->walk.level - 1);
    const size_t first = search->walk.child * span, past = first + span;
    const sc_polygon_edge *last =
        &polygon->edges[(past < polygon->edge_count ? past : polygon->edge_count) - 1];
    search->chord = polygon->edges[first];
    search->chord.v[0] = last->v[0];
    search->chord.v[1] = last->v[1];
    return true;
}

const sc_polygon_edge *sc_search_next(sc_edge_search *search) {
    sc_tree_walk *walk = &search->walk;
    while (sc_walk_next(walk)) {
        const simdclip_polygon *polygon = search->polygon;
        if (walk->level == 0) {
            return &polygon->edges[walk->child];
        }
        if (polygon->tilted) {
            const sc_tilted_box *tilted =
                &polygon->tilted[polygon->tree.level_start[walk->level - 1] + walk->child];
            if (search->around && replace_by_chord(search, tilted)) {
                return &search->chord;
            }
            if (!search->around && sc_tilted_box_misses(tilted, &search->query)) {
                continue;
            }
        }
        sc_walk_enter(walk);
    }
    return NULL;
}
