#include "containment.h"

void sc_cover_init(sc_cover *cover, const simdclip_polygon *polygon,
                   sc_node_kernel *near_children) {
    cover->polygon = polygon;
    cover->near_children = near_children;
    cover->known = false;
    cover->edge_tests = 0;
    cover->parts = (sc_list){.items = cover->first_parts,
                             .capacity = sizeof cover->first_parts / sizeof(sc_part_state)};
    cover->events = (sc_list){.items = cover->first_events,
                              .capacity = sizeof cover->first_events / sizeof(sc_event)};
}

bool sc_cover_finish(sc_cover *cover) {
    sc_list_free(&cover->parts);
    sc_list_free(&cover->events);
    return !cover->parts.failed && !cover->events.failed;
}

void sc_cover_set(sc_cover *cover, int32_t part) {
    *(sc_part_state *)cover->parts.items = (sc_part_state){part, 0, true};
    cover->parts.count = part != SC_NO_PART;
    cover->known = true;
}

int32_t sc_cover_sole_part(const sc_cover *cover) {
    const sc_part_state *first = cover->parts.items;
    return cover->parts.count == 0   ? SC_NO_PART
           : cover->parts.count == 1 ? first->part
                                     : SC_UNKNOWN_PART;
}

void sc_cover_apply(sc_cover *cover, int32_t part, sc_event_kind kind) {
    size_t index = cover->parts.count;
    while (index > 0 && ((sc_part_state *)cover->parts.items)[index - 1].part != part) {
        index--;
    }
    sc_part_state *state = index ? (sc_part_state *)cover->parts.items + index - 1
                                 : sc_list_add(&cover->parts, sizeof *state);
    if (!state) {
        return;
    }
    if (!index) {
        *state = (sc_part_state){part, 0, false};
    }
    state->odd ^= kind == SC_CROSS;
    state->along += (kind == SC_JOIN_EDGE) - (kind == SC_LEAVE_EDGE);
    if (!state->odd && state->along == 0) {
        *state = ((sc_part_state *)cover->parts.items)[--cover->parts.count];
    }
}

bool sc_cover_inside(const sc_cover *cover, simdclip_edges edges, const sc_segment *segment) {
    const sc_part_state *states = cover->parts.items;
    for (size_t i = 0; i < cover->parts.count; i++) {
        if (edges == SIMDCLIP_EDGES_CLOSED || states[i].along == 0) {
            return true;
        }
        /* The parity is that of the left side. Each edge run along makes the right one differ. */
        const bool differs = states[i].along % 2 && !sc_owner_is_left(segment->start, segment->end);
        if (edges == SIMDCLIP_EDGES_HALF_OPEN && states[i].odd != differs) {
            return true;
        }
    }
    return false;
}

/* Counts the edges that a ray crosses on its way right to a point whose cover is known. */
void sc_cover_locate(sc_cover *cover, const double *start, const double *end) {
    const bool is_point = start[0] == end[0] && start[1] == end[1];
    const bool below = end[1] < start[1] || (end[1] == start[1] && end[0] < start[0]);
    int32_t part;
    double anchor[] = {sc_raster_anchor(cover->polygon, start, &part), start[1]};
    sc_cover_set(cover, part);
    if (anchor[0] == start[0]) {
        return;
    }
    /* A chord stands for its chain only if the ray has no second end to lie between them. */
    const bool by_chords = cover->polygon->tilted;
    if (by_chords) {
        anchor[0] = INFINITY;
        sc_cover_set(cover, SC_NO_PART);
    }
    sc_edge_search search;
    sc_search_begin(&search, cover->polygon, cover->near_children,
                    &(sc_query){.box = sc_box_around(start, anchor)});
    search.around = by_chords ? start : NULL;
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search)); cover->edge_tests++) {
        const bool u_above = below ? edge->u[1] >= start[1] : edge->u[1] > start[1];
        const bool v_above = below ? edge->v[1] >= start[1] : edge->v[1] > start[1];
        if (u_above == v_above) {
            continue;
        }
        const double *low = u_above ? edge->v : edge->u, *high = u_above ? edge->u : edge->v;
        int side = sc_orientation(low, high, start);
        side = side ? side : is_point ? -1 : sc_orientation(low, high, end);
        side = side ? side : sc_sign(end[1] - start[1]);
        if (side > 0 && (isinf(anchor[0]) || sc_orientation(low, high, anchor) < 0)) {
            sc_cover_apply(cover, edge->part, SC_CROSS);
        }
    }
}
