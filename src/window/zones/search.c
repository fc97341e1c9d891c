/* Finds the zones near a box, a segment or an area, in the tree that index.c builds. Its items are
 * boxes or trapezoids that cover the zones. Where it has tilted boxes (oriented bounding boxes),
 * what lies under a child is within both its upright and its tilted box. */
#include "window/polygon/box_test.h"
#include "zones.h"

/* For a child of a node on that level. */
static const sc_tilted_box *tilted_box_of(const simdclip_zones *zones, size_t level, size_t child) {
    const sc_box_tree *tree = &zones->tree;
    return &zones->tilted[level ? tree->count + tree->level_start[level - 1] + child : child];
}

/* Neighbouring items often belong to one zone, which is then listed once. */
static void add_zone(sc_list *found, uint32_t zone) {
    if (found->count == 0 || ((const uint32_t *)found->items)[found->count - 1] != zone) {
        uint32_t *slot = sc_list_add(found, sizeof *slot);
        if (slot) {
            *slot = zone;
        }
    }
}

bool sc_zones_find(const simdclip_zones *zones, sc_node_kernel *near_children,
                   const sc_query *query, size_t most, sc_list *found) {
    found->count = 0;
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, &zones->tree, near_children, query); sc_walk_next(&walk);) {
        if (zones->tilted &&
            sc_tilted_box_misses(tilted_box_of(zones, walk.level, walk.child), query)) {
            continue;
        }
        if (walk.level > 0) {
            sc_walk_enter(&walk);
        } else if (most-- > 0) {
            add_zone(found, zones->tree.items[walk.child]);
        } else {
            return false;
        }
    }
    sc_sort_distinct(found);
    return true;
}

typedef struct area_search {
    const simdclip_zones *zones;
    sc_node_kernel *near_children;
    sc_query around; /* the area's box */
    const sc_polygon_edge *edges;
    size_t edge_count;
    sc_list near; /* for each node on the way down, the numbers of the edges that may meet it */
    sc_list *found;
} area_search;

/* Whether any part contains the point, which is on no edge, by the even-odd rule. */
static bool area_contains(const area_search *s, const double *point) {
    bool odd = false;
    for (const sc_polygon_edge *edge = s->edges; edge < s->edges + s->edge_count; edge++) {
        if (odd && edge->part != edge[-1].part) {
            return true;
        }
        odd ^= sc_edge_crosses_ray(edge->u, edge->v, point);
    }
    return odd;
}

/* Of the listed edges from `first` on, lists again those that may meet both of a child's boxes. */
static void list_edges_near(area_search *s, size_t first, const sc_box *box,
                            const sc_tilted_box *tilted) {
    for (size_t i = first, past = s->near.count; i < past; i++) {
        const uint32_t number = ((const uint32_t *)s->near.items)[i];
        const sc_query query = sc_query_along(s->edges[number].u, s->edges[number].v);
        if (sc_boxes_meet(&query.box, box) && !sc_tilted_box_misses(tilted, &query)) {
            uint32_t *slot = sc_list_add(&s->near, sizeof *slot);
            if (slot) {
                *slot = number;
            }
        }
    }
}

/* The common part of a child's two boxes is convex. If no edge meets it, it lies wholly inside or
 * outside the area, and a corner of any item under it tells which. */
static void search_node(area_search *s, size_t level, size_t node, size_t first_edge) {
    const sc_box_tree *tree = &s->zones->tree;
    const sc_node *own = &tree->nodes[tree->level_start[level] + node];
    const size_t past_edge = s->near.count, span = sc_edges_under(level) / SC_FAN_OUT;
    for (unsigned left = s->near_children(own, &s->around); left; left &= left - 1) {
        const size_t place = (size_t)__builtin_ctz(left), child = node * SC_FAN_OUT + place;
        const sc_box box = sc_child_box(own, place);
        list_edges_near(s, first_edge, &box, tilted_box_of(s->zones, level, child));
        const bool is_met = s->near.count > past_edge;
        if (is_met && level > 0) {
            search_node(s, level - 1, child, past_edge);
        } else if (is_met || area_contains(s, &s->zones->corners[2 * child * span])) {
            for (size_t i = child * span; i < (child + 1) * span && i < tree->count; i++) {
                add_zone(s->found, tree->items[i]);
            }
        }
        s->near.count = past_edge;
    }
}

void sc_zones_find_near_area(const simdclip_zones *zones, sc_node_kernel *near_children,
                             const sc_polygon_edge *edges, size_t count, const sc_box *box,
                             sc_list *found) {
    uint32_t first_near[256];
    area_search s = {zones, near_children, {.box = *box},
                     edges, count,         SC_LIST_IN(first_near, found->pool),
                     found};
    found->count = 0;
    uint32_t *all = sc_list_extend(&s.near, count, sizeof *all);
    if (all) {
        for (uint32_t i = 0; i < count; i++) {
            all[i] = i;
        }
        search_node(&s, zones->tree.levels - 1, 0, 0);
    }
    sc_sort_distinct(found);
    found->failed |= s.near.failed;
    sc_list_free(&s.near);
}
