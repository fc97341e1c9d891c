#define SC_BITS 64
#include "classify_box.h"

#include "geometry/line_misses.h"
#include "window/zones/zones.h"

static sc_verdict search_edges(sc_cover *cover, const sc_box *box) {
    sc_edge_search search;
    sc_search_begin(&search, cover->polygon, cover->near_children, &(sc_query){.box = *box});
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search));) {
        const double step[] = {edge->v[0] - edge->u[0], edge->v[1] - edge->u[1]};
        if (!sc_line_misses(edge->u, step, box->low, box->high)) {
            return SC_UNDECIDED;
        }
    }
    sc_cover_locate(cover, box->low, box->low);
    cover->known = false;
    return cover->parts.count ? SC_ALL_INSIDE : SC_ALL_OUTSIDE;
}

sc_verdict sc_polygon_verdict(sc_cover *cover, const sc_box *box) {
    const int32_t part = sc_raster_part(cover->polygon, box);
    return part == SC_UNKNOWN_PART ? search_edges(cover, box)
           : part == SC_NO_PART    ? SC_ALL_OUTSIDE
                                   : SC_ALL_INSIDE;
}

static sc_verdict search_zones(const simdclip_zones *zones, sc_node_kernel *near_children,
                               const sc_box *box) {
    const sc_query query = {.box = *box};
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, &zones->tree, near_children, &query); sc_walk_next(&walk);) {
        if (walk.level > 0) {
            sc_walk_enter(&walk);
        } else if (sc_raster_part(zones->polygons[zones->tree.items[walk.child]], box) !=
                   SC_NO_PART) {
            return SC_UNDECIDED;
        }
    }
    return SC_ALL_OUTSIDE;
}

sc_verdict sc_full_verdict(const sc_window *window, sc_cover *cover, const sc_box *box) {
    const sc_verdict quick = sc_quick_verdict(window, box);
    if (quick != SC_UNDECIDED || box->high[0] > DBL_MAX) {
        return quick;
    }
    return window->polygon ? search_edges(cover, box)
           : window->zones ? search_zones(window->zones, cover->near_children, box)
                           : SC_UNDECIDED;
}

size_t sc_judge_run(const sc_window *window, sc_cover *cover, const sc_run_boxes *runs,
                    size_t first, size_t last, sc_verdict *verdict) {
    size_t end;
    for (size_t level = sc_top_run_level(runs, first, last); level > 0; level--) {
        *verdict = sc_full_verdict(window, cover, sc_run_box(runs, level, first, last, &end));
        if (*verdict != SC_UNDECIDED) {
            return end;
        }
    }
    *verdict = sc_quick_verdict(window, sc_run_box(runs, 0, first, last, &end));
    return end;
}
