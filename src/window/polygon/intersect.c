/* Splits one segment exactly into the sections that are inside and outside a polygon window. This
 * is the scalar path, which takes every case that the vector kernels leave undecided.
 *
 * It gathers an "event" for each place where the segment meets an edge, sorts those exactly, and
 * passes through them in order. A "locator" tracks which parts of the polygon contain the current
 * point. Each section goes to a visitor, and so, if it asks, does each point at which the segment
 * only touches the boundary. */
#include "core/sort.h"
#include "locator.h"

/* Whether each end of the segment lies on an edge. */
typedef struct contacts {
    bool start, end;
} contacts;

static void add_event(sc_locator *locator, const sc_segment *segment, sc_boundary boundary,
                      int32_t part, sc_event_kind kind) {
    sc_event *event = sc_list_add(&locator->events, sizeof *event);
    if (event) {
        *event = (sc_event){sc_cut_at(segment, boundary), segment, part, kind};
    }
}

/* For an edge on the segment's own line. */
static void meet_along(sc_locator *locator, const sc_segment *segment, const sc_polygon_edge *edge,
                       contacts *on) {
    const size_t axis = segment->start[0] == segment->end[0];
    const double way = segment->start[axis] < segment->end[axis] ? 1 : -1;
    const double start = way * segment->start[axis], end = way * segment->end[axis];
    const double first = fmin(way * edge->u[axis], way * edge->v[axis]);
    const double last = fmax(way * edge->u[axis], way * edge->v[axis]);
    on->start |= first <= start && start <= last;
    on->end |= first <= end && end <= last;
    if (last <= start || first >= end) {
        return;
    }
    if (first <= start) {
        sc_locator_apply(locator, edge->part, SC_JOIN_EDGE);
    } else {
        add_event(locator, segment, sc_level(axis, 1, way * first), edge->part, SC_JOIN_EDGE);
    }
    if (last < end) {
        add_event(locator, segment, sc_level(axis, 1, way * last), edge->part, SC_LEAVE_EDGE);
    }
}

static void meet_edge(sc_locator *locator, const sc_segment *segment, const sc_polygon_edge *edge,
                      contacts *on) {
    const int u_side = sc_orientation(segment->start, segment->end, edge->u);
    const int v_side = sc_orientation(segment->start, segment->end, edge->v);
    if (u_side == 0 && v_side == 0) {
        meet_along(locator, segment, edge, on);
    } else if (u_side != v_side) {
        const int start_side = sc_orientation(edge->u, edge->v, segment->start);
        const int end_side = sc_orientation(edge->u, edge->v, segment->end);
        on->start |= start_side == 0;
        on->end |= end_side == 0;
        if (start_side * end_side < 0) {
            add_event(locator, segment, sc_edge(edge->u, edge->v), edge->part,
                      (u_side > 0) != (v_side > 0) ? SC_CROSS : SC_TOUCH);
        }
    }
}

/* Lists the events. A segment of no length has none, and only notes the edges that it lies on. */
static contacts meet_edges(sc_locator *locator, const sc_segment *segment, const sc_box *box,
                           bool is_point) {
    const double *a = segment->start, *b = segment->end;
    contacts on = {false, false};
    sc_edge_search search;
    sc_search_begin(&search, locator->polygon, locator->near_children,
                    &(sc_query){*box, {a[0], a[1]}, {b[0] - a[0], b[1] - a[1]}});
    locator->events.count = 0;
    for (const sc_polygon_edge *edge; (edge = sc_search_next(&search));) {
        if (!is_point) {
            meet_edge(locator, segment, edge, &on);
        } else if (sc_orientation(edge->u, edge->v, a) == 0) {
            sc_locator_apply(locator, edge->part, SC_JOIN_EDGE);
            on.end = true;
        }
    }
    return on;
}

static int compare_events(const void *first, const void *second) {
    const sc_event *a = first, *b = second;
    return sc_cut_compare(a->segment, &a->cut, &b->cut);
}

/* Visits the section between two events, where NULL stands for an end of the segment. points[1]
 * carries the previous section's end over as this one's start. */
static void visit_between(const sc_visitor *visitor, const sc_event *from, const sc_event *to,
                          bool inside, double (*points)[SIMDCLIP_MAX_DIMENSIONS]) {
    if (from) {
        memcpy(points[0], points[1], sizeof points[0]);
    }
    visitor->visit(visitor->context, from ? points[0] : NULL,
                   to ? sc_cut_point(to->segment, &to->cut, points[1]) : NULL,
                   inside ? SC_INSIDE : SC_OUTSIDE);
}

/* Reports an end of the segment as an inside section of no length. */
static void visit_end_touch(const sc_visitor *visitor, const sc_segment *segment, bool at_end) {
    const size_t axis = segment->start[0] == segment->end[0];
    const sc_cut cut = {.boundary =
                            sc_level(axis, 1, (at_end ? segment->end : segment->start)[axis])};
    double point[SIMDCLIP_MAX_DIMENSIONS];
    sc_cut_point(segment, &cut, point);
    visitor->visit(visitor->context, at_end ? point : NULL, at_end ? NULL : point, SC_INSIDE);
}

/* Every event within an outside section is a touch. Events at one point are reported once. */
static void visit_touches(const sc_visitor *visitor, const sc_event *first, const sc_event *past) {
    for (const sc_event *event = first; event < past; event++) {
        if (event == first || compare_events(event - 1, event) != 0) {
            double point[SIMDCLIP_MAX_DIMENSIONS];
            sc_cut_point(event->segment, &event->cut, point);
            visitor->visit(visitor->context, point, point, SC_INSIDE);
        }
    }
}

/* Applies the sorted events, all those at one point together, and ends a section wherever the side
 * changes. */
static void sweep(sc_locator *locator, simdclip_edges edges, const sc_segment *segment, contacts on,
                  const sc_visitor *visitor) {
    const sc_event *next = locator->events.items, *const past = next + locator->events.count;
    double points[2][SIMDCLIP_MAX_DIMENSIONS] = {{0}};
    const sc_event *from = NULL;
    do {
        const bool inside = sc_locator_inside(locator, edges, segment);
        const sc_event *const first = next, *to = NULL;
        while (next < past && !to) {
            const sc_event *group = next;
            do {
                sc_locator_apply(locator, next->part, next->kind);
            } while (++next < past && compare_events(group, next) == 0);
            to = sc_locator_inside(locator, edges, segment) == inside ? NULL : group;
        }
        visit_between(visitor, from, to, inside, points);
        if (visitor->touches && edges == SIMDCLIP_EDGES_CLOSED && !inside) {
            if (!from && on.start) {
                visit_end_touch(visitor, segment, false);
            }
            visit_touches(visitor, first, to ? to : past);
            if (!to && on.end) {
                visit_end_touch(visitor, segment, true);
            }
        }
        from = to;
    } while (from);
}

void sc_locator_split(sc_locator *locator, simdclip_edges edges, const sc_segment *segment,
                      const sc_visitor *visitor) {
    const sc_box box = sc_box_around(segment->start, segment->end);
    const int32_t part = sc_raster_part(locator->polygon, &box);
    if (part != SC_UNKNOWN_PART) {
        sc_locator_set(locator, part);
        visitor->visit(visitor->context, NULL, NULL, part == SC_NO_PART ? SC_OUTSIDE : SC_INSIDE);
        return;
    }
    if (!locator->known) {
        sc_locator_find_parts(locator, segment->start, segment->end);
    }
    const contacts on =
        meet_edges(locator, segment, &box, box.low[0] == box.high[0] && box.low[1] == box.high[1]);
    if (locator->events.count > 1) {
        if (locator->task) {
            sc_task_count(locator->task, 4 * locator->events.count);
        }
        sc_sort(NULL, locator->events.items, locator->events.count, sizeof(sc_event),
                compare_events);
    }
    sweep(locator, edges, segment, on, visitor);
    /* On an edge, the parities depend on the way that the next segment leaves. */
    locator->known = !on.end;
}
