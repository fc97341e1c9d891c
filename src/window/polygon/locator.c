/* Point-in-polygon for a window of many parts, each filled by the even-odd rule. A locator keeps a
 * list of the parts that contain its point, or whose edges it is moving along. The list is mostly
 * short, and gets a hash table where many parts overlap.
 *
 * The point is perturbed symbolically, by an infinitesimal step along its segment and a far smaller
 * one to the left, so it never lies on an edge. Its state is found by casting a ray towards +x. The
 * ray ends at an "anchor", the nearest place for which the polygon's raster (a coarse grid) already
 * knows the answer. */
#include "locator.h"

void sc_locator_init(sc_locator *locator, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, sc_task *task) {
    sc_pool *pool = task ? task->pool : NULL;
    locator->task = task;
    locator->polygon = polygon;
    locator->near_children = near_children;
    locator->known = false;
    locator->edge_tests = 0;
    locator->parts = SC_LIST_IN(locator->first_parts, pool);
    locator->slots = (sc_list){.pool = pool};
    locator->events = SC_LIST_IN(locator->first_events, pool);
}

bool sc_locator_finish(sc_locator *locator) {
    sc_list_free(&locator->parts);
    sc_list_free(&locator->slots);
    sc_list_free(&locator->events);
    return !locator->parts.failed && !locator->slots.failed && !locator->events.failed;
}

void sc_locator_set(sc_locator *locator, int32_t part) {
    *(sc_part_state *)locator->parts.items = (sc_part_state){part, 0, true};
    locator->parts.count = part != SC_NO_PART;
    locator->slots.count = 0;
    locator->known = true;
}

int32_t sc_locator_sole_part(const sc_locator *locator) {
    const sc_part_state *first = locator->parts.items;
    return locator->parts.count == 0   ? SC_NO_PART
           : locator->parts.count == 1 ? first->part
                                       : SC_UNKNOWN_PART;
}

/* The hash table uses linear probing. Its size is a power of two, and it is at most half full. A
 * slot holds one more than an index among the parts, or 0 if it is free. */
enum { MOST_UNHASHED_PARTS = 16 };

static sc_part_state *state_at(const sc_locator *locator, size_t index) {
    return (sc_part_state *)locator->parts.items + index;
}

/* The slot that holds the part, or the free one that is to hold it. */
static uint32_t *slot_of(const sc_locator *locator, int32_t part) {
    uint32_t *slots = locator->slots.items;
    const size_t mask = locator->slots.count - 1;
    size_t place = (size_t)((uint64_t)part * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (slots[place] && state_at(locator, slots[place] - 1)->part != part) {
        place = (place + 1) & mask;
    }
    return &slots[place];
}

/* If memory runs out there is no table, and the list is searched. */
static void grow_table(sc_locator *locator) {
    size_t size = MOST_UNHASHED_PARTS;
    while (size / 4 < locator->parts.count) {
        size *= 2;
    }
    locator->slots.count = 0;
    uint32_t *slots = sc_list_extend(&locator->slots, size, sizeof *slots);
    if (slots) {
        memset(slots, 0, size * sizeof *slots);
        for (uint32_t i = 0; i < locator->parts.count; i++) {
            *slot_of(locator, state_at(locator, i)->part) = i + 1;
        }
    }
}

/* Frees a slot. The entries after it may have probed past it, so each is entered again. */
static void free_slot(sc_locator *locator, uint32_t *slot) {
    uint32_t *slots = locator->slots.items;
    const size_t mask = locator->slots.count - 1;
    *slot = 0;
    for (size_t i = (size_t)(slot + 1 - slots) & mask; slots[i]; i = (i + 1) & mask) {
        const uint32_t entry = slots[i];
        slots[i] = 0;
        *slot_of(locator, state_at(locator, entry - 1)->part) = entry;
    }
}

void sc_locator_apply(sc_locator *locator, int32_t part, sc_event_kind kind) {
    size_t index = locator->parts.count;
    if (index > MOST_UNHASHED_PARTS && 2 * index >= locator->slots.count &&
        !locator->slots.failed) {
        grow_table(locator);
    }
    uint32_t *slot = locator->slots.count ? slot_of(locator, part) : NULL;
    index = slot ? *slot : index;
    while (index > 0 && state_at(locator, index - 1)->part != part) {
        index--;
    }
    sc_part_state *state =
        index ? state_at(locator, index - 1) : sc_list_add(&locator->parts, sizeof *state);
    if (!state) {
        return;
    }
    if (!index) {
        *state = (sc_part_state){part, 0, false};
        index = locator->parts.count;
    }
    if (slot) {
        *slot = (uint32_t)index;
    }
    state->odd ^= kind == SC_CROSS;
    state->along += (kind == SC_JOIN_EDGE) - (kind == SC_LEAVE_EDGE);
    if (!state->odd && state->along == 0) {
        const sc_part_state *last = state_at(locator, --locator->parts.count);
        if (slot) {
            free_slot(locator, slot);
        }
        if (slot && last != state) {
            *slot_of(locator, last->part) = (uint32_t)index;
        }
        *state = *last;
    }
}

bool sc_locator_inside(const sc_locator *locator, simdclip_edges edges, const sc_segment *segment) {
    const sc_part_state *states = locator->parts.items;
    for (size_t i = 0; i < locator->parts.count; i++) {
        if (edges == SIMDCLIP_EDGES_CLOSED || states[i].along == 0) {
            return true;
        }
        /* The parity is that of the segment's left side. The right side differs if the segment runs
         * along an odd number of edges. */
        const bool differs = states[i].along % 2 && !sc_owner_is_left(segment->start, segment->end);
        if (edges == SIMDCLIP_EDGES_HALF_OPEN && states[i].odd != differs) {
            return true;
        }
    }
    return false;
}

/* Starts from the anchor's part, and flips a part's parity for each of its edges between the point
 * and the anchor. */
void sc_locator_find_parts(sc_locator *locator, const double *start, const double *end) {
    const bool is_point = start[0] == end[0] && start[1] == end[1];
    /* Whether the perturbation takes the point below its own y. */
    const bool below = end[1] < start[1] || (end[1] == start[1] && end[0] < start[0]);
    int32_t part;
    double anchor[] = {sc_raster_anchor(locator->polygon, start, &part), start[1]};
    sc_locator_set(locator, part);
    if (anchor[0] == start[0]) {
        return;
    }
    /* With tilted boxes, the search may replace a chain of edges by the chord between its ends.
     * That keeps the parity only for an endless ray, since an anchor might lie between chain and
     * chord. */
    const bool by_chords = locator->polygon->tilted;
    if (by_chords) {
        anchor[0] = INFINITY;
        sc_locator_set(locator, SC_NO_PART);
    }
    sc_edge_search search;
    sc_search_begin(&search, locator->polygon, locator->near_children,
                    &(sc_query){.box = sc_box_around(start, anchor)});
    search.around = by_chords ? start : NULL;
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search)); locator->edge_tests++) {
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
            sc_locator_apply(locator, edge->part, SC_CROSS);
        }
    }
}

void sc_locator_move_to(sc_locator *locator, const double *start, const double *end) {
    const sc_point_index *index = locator->polygon->outline.made;
    if (!index || !index->contains) {
        sc_locator_find_parts(locator, start, end);
        return;
    }
    sc_locator_set(locator, index->contains(index->context, start, end) ? 0 : SC_NO_PART);
    locator->known = false;
}
