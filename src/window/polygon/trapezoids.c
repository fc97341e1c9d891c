/* Cuts a polygon window into trapezoids with horizontal tops and bottoms, for algorithms that can
 * clip only to convex shapes.
 *
 * This is Bentley and Ottmann's sweep, going upwards through one part of the polygon at a time. A
 * "level" is a value of y, and a level edge is a horizontal one. The edges that meet the sweep's
 * level are kept in their exact order from the left. By the even-odd rule, each edge at an even
 * position bounds a trapezoid together with the next edge, its "partner". The trapezoid ends when
 * the partner changes. */
#include "trapezoids.h"

#include "exact/cut.h"

#include <math.h>

typedef struct rising_edge rising_edge;

struct rising_edge {
    const double *u, *v;
    const rising_edge *partner; /* the right side of its open trapezoid, or NULL */
    double since, bottom;       /* the level at which that opened, and the same rounded outwards */
};

/* The lower end of an edge, or, if `starting` is NULL, the upper end of one. */
typedef struct corner {
    const double *at;
    rising_edge *starting;
    int32_t part;
    size_t number;      /* breaks ties in sorting */
    size_t first, past; /* the places of the edges that leave this point, once it is passed */
} corner;

typedef struct crossing {
    double level;
    bool above_level; /* the true level is higher than the rounded one */
    rising_edge *left, *right;
} crossing;

typedef struct sweep {
    simdclip_type type;
    rising_edge **active;
    size_t count;
    sc_list crossings; /* a heap, lowest first */
    sc_list *trapezoids;
    double level, level_down, level_up;
    size_t steps_left; /* a step is a crossing, or a change of partner */
} sweep;

static void count_step(sweep *s) { s->steps_left -= s->steps_left > 0; }

/* ---- Crossings ------------------------------------------------------------------------------- */

static bool is_lower(const crossing *a, const crossing *b) {
    return a->level < b->level || (a->level == b->level && a->above_level < b->above_level);
}

static void push_crossing(sc_list *heap, crossing added) {
    if (sc_list_add(heap, sizeof added)) {
        crossing *items = heap->items;
        size_t at = heap->count - 1;
        for (; at > 0 && is_lower(&added, &items[(at - 1) / 2]); at = (at - 1) / 2) {
            items[at] = items[(at - 1) / 2];
        }
        items[at] = added;
    }
}

static crossing pop_crossing(sc_list *heap) {
    crossing *items = heap->items;
    const crossing lowest = items[0], moved = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && is_lower(&items[child + 1], &items[child]);
        if (!is_lower(&items[child], &moved)) {
            break;
        }
        items[at] = items[child];
    }
    items[at] = moved;
    return lowest;
}

/* Neighbours cross if they have changed places by the time that the first of them ends. */
static void look_for_crossing(sweep *s, rising_edge *left, rising_edge *right) {
    const bool cross = left->v[1] <= right->v[1] ? sc_orientation(right->u, right->v, left->v) < 0
                                                 : sc_orientation(left->u, left->v, right->v) > 0;
    if (cross) {
        const sc_segment along = {{left->u[0], left->u[1]}, {left->v[0], left->v[1]}, 2, s->type};
        const sc_cut cut = sc_cut_at(&along, sc_edge(right->u, right->v));
        double point[SIMDCLIP_MAX_DIMENSIONS];
        const double level = sc_cut_point(&along, &cut, point)[1];
        const sc_cut at_level = sc_cut_at(&along, sc_level(1, 1, level));
        const bool above = sc_cut_compare(&along, &cut, &at_level) > 0;
        push_crossing(&s->crossings, (crossing){level, above, left, right});
    }
}

/* ---- Trapezoids ------------------------------------------------------------------------------ */

static struct sc_trapezoid_side side_along(const double *u, const double *v) {
    return (struct sc_trapezoid_side){{u[0], u[1]}, {v[0], v[1]}};
}

static void add_trapezoid(sc_list *trapezoids, sc_trapezoid trapezoid) {
    sc_trapezoid *added = sc_list_add(trapezoids, sizeof *added);
    if (added) {
        *added = trapezoid;
    }
}

/* Ends the edge's open trapezoid and begins another, unless nothing has changed. */
static bool change_partner(sweep *s, rising_edge *edge, const rising_edge *partner) {
    const rising_edge *old = edge->partner;
    if (old == partner) {
        return false;
    }
    count_step(s);
    if (old && edge->since < s->level) {
        add_trapezoid(s->trapezoids,
                      (sc_trapezoid){edge->bottom, s->level_up, side_along(edge->u, edge->v),
                                     side_along(old->u, old->v)});
    }
    edge->partner = partner;
    edge->since = s->level;
    edge->bottom = s->level_down;
    return true;
}

/* Renews the partners after a change to positions [first, past), and looks for new crossings. A
 * horizontal edge changes the parity of all the edges that it crosses, so this goes on to the right
 * for as long as partners change. */
static void pair_again(sweep *s, size_t first, size_t past) {
    for (size_t at = first ? first - 1 : 0; at < s->count; at++) {
        rising_edge *edge = s->active[at], *next = at + 1 < s->count ? s->active[at + 1] : NULL;
        if (at < past && next) {
            look_for_crossing(s, edge, next);
        }
        if (!change_partner(s, edge, at % 2 ? NULL : next) && at >= past) {
            break;
        }
    }
}

/* ---- Events ---------------------------------------------------------------------------------- */

static double next_value(simdclip_type type, double value, double towards) {
    return type == SIMDCLIP_F32 ? nextafterf((float)value, (float)towards)
                                : nextafter(value, towards);
}

static void pass_crossings_up_to(sweep *s, double level) {
    const crossing limit = {.level = level};
    while (s->steps_left > 0 && s->crossings.count > 0 && !is_lower(&limit, s->crossings.items)) {
        count_step(s);
        const crossing c = pop_crossing(&s->crossings);
        size_t at = 0;
        while (at + 1 < s->count && s->active[at] != c.left) {
            at++;
        }
        if (at + 1 < s->count && s->active[at + 1] == c.right) {
            s->active[at] = c.right;
            s->active[at + 1] = c.left;
            s->level = c.level;
            s->level_down = next_value(s->type, c.level, -INFINITY);
            s->level_up = next_value(s->type, c.level, INFINITY);
            pair_again(s, at, at + 2);
        }
    }
}

static size_t count_left_of(const sweep *s, const double *point) {
    size_t low = 0, high = s->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sc_orientation(s->active[middle]->u, s->active[middle]->v, point) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* For edges through one point: the one that leans further left comes first. */
static int compare_directions(const void *first, const void *second) {
    const rising_edge *a = *(rising_edge *const *)first, *b = *(rising_edge *const *)second;
    const int sign = sc_cross_sign(a->u, a->v, b->u, b->v);
    return sign ? sign : (a > b) - (a < b);
}

/* Takes out the edges that end at the point of these corners, and puts in those that start. */
static void pass_point(sweep *s, corner *corners, size_t count) {
    const double *point = corners->at;
    const size_t first = count_left_of(s, point);
    size_t kept = first, past = first, starting = 0;
    for (; past < s->count && sc_orientation(s->active[past]->u, s->active[past]->v, point) == 0;
         past++) {
        if (s->active[past]->v[1] == s->level) {
            change_partner(s, s->active[past], NULL);
        } else {
            s->active[kept++] = s->active[past];
        }
    }
    for (size_t i = 0; i < count; i++) {
        starting += corners[i].starting != NULL;
    }
    if (kept + starting != past) {
        memmove(s->active + kept + starting, s->active + past,
                (s->count - past) * sizeof(rising_edge *));
        s->count = s->count - past + kept + starting;
    }
    for (size_t i = 0; i < count; i++) {
        if (corners[i].starting) {
            s->active[kept++] = corners[i].starting;
        }
    }
    qsort(s->active + first, kept - first, sizeof(rising_edge *), compare_directions);
    corners->first = first;
    corners->past = kept;
}

static size_t count_at_point(const corner *corners, size_t count) {
    size_t same = 1;
    while (same < count && corners[same].at[0] == corners->at[0]) {
        same++;
    }
    return same;
}

/* The corners of one part at one level, from the left. */
static void pass_level(sweep *s, corner *corners, size_t count) {
    pass_crossings_up_to(s, corners->at[1]);
    if (s->steps_left == 0) {
        return;
    }
    s->level = s->level_down = s->level_up = corners->at[1];
    for (size_t i = 0, same; i < count; i += same) {
        same = count_at_point(corners + i, count - i);
        pass_point(s, corners + i, same);
    }
    for (size_t i = 0; i < count; i += count_at_point(corners + i, count - i)) {
        pair_again(s, corners[i].first, corners[i].past);
    }
}

static int compare_places(int32_t a_part, const double *a, int32_t b_part, const double *b) {
    if (a_part != b_part) {
        return a_part < b_part ? -1 : 1;
    }
    const size_t axis = a[1] != b[1];
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

static int compare_corners(const void *first, const void *second) {
    const corner *a = first, *b = second;
    const int order = compare_places(a->part, a->at, b->part, b->at);
    return order ? order : (a->number > b->number) - (a->number < b->number);
}

static bool sweep_rising_edges(const simdclip_polygon *polygon, size_t *steps,
                               sc_list *trapezoids) {
    const size_t total = polygon->edge_count;
    rising_edge *edges = calloc(total, sizeof *edges);
    corner *corners = calloc(total, 2 * sizeof *corners);
    sweep s = {polygon->type, calloc(total, sizeof(rising_edge *)), .trapezoids = trapezoids,
               .steps_left = *steps};
    const bool ready = edges && corners && s.active;
    size_t count = 0;
    for (size_t i = 0; ready && i < total; i++) {
        const sc_polygon_edge *edge = &polygon->edges[i];
        const bool rises = edge->u[1] < edge->v[1];
        if (edge->u[1] != edge->v[1]) {
            edges[i] = (rising_edge){rises ? edge->u : edge->v, .v = rises ? edge->v : edge->u};
            corners[count++] = (corner){edges[i].u, &edges[i], edge->part, .number = 2 * i};
            corners[count++] = (corner){edges[i].v, NULL, edge->part, .number = 2 * i + 1};
        }
    }
    if (count > 0) {
        qsort(corners, count, sizeof *corners, compare_corners);
    }
    for (size_t first = 0, past = 0; first < count && !s.crossings.failed && !trapezoids->failed;
         first = past) {
        while (past < count && corners[past].part == corners[first].part &&
               corners[past].at[1] == corners[first].at[1]) {
            past++;
        }
        pass_level(&s, corners + first, past - first);
    }
    *steps = s.steps_left;
    sc_list_free(&s.crossings);
    free(s.active);
    free(corners);
    free(edges);
    return ready && !s.crossings.failed;
}

/* ---- Level edges ----------------------------------------------------------------------------- */

static int compare_starts(const void *first, const void *second) {
    const sc_polygon_edge *a = first, *b = second;
    const int order = compare_places(a->part, a->u, b->part, b->u);
    return order ? order : compare_places(a->part, a->v, b->part, b->v);
}

/* A level edge borders a trapezoid, except where another of its part runs along it. There it
 * becomes a trapezoid of no height. */
static bool add_doubled_level_edges(const simdclip_polygon *polygon, sc_list *trapezoids) {
    sc_polygon_edge *level = calloc(polygon->edge_count, sizeof *level);
    if (!level) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < polygon->edge_count; i++) {
        const sc_polygon_edge *e = &polygon->edges[i];
        if (e->u[1] == e->v[1] && e->u[0] != e->v[0]) {
            level[count++] = (sc_polygon_edge){{fmin(e->u[0], e->v[0]), e->u[1]},
                                               {fmax(e->u[0], e->v[0]), e->u[1]},
                                               e->part,
                                               e->number};
        }
    }
    qsort(level, count, sizeof *level, compare_starts);
    double reach = -INFINITY;
    for (const sc_polygon_edge *e = level; e < level + count; e++) {
        if (e > level && (e[-1].part != e->part || e[-1].u[1] != e->u[1])) {
            reach = -INFINITY;
        }
        if (e->u[0] < reach) {
            add_trapezoid(trapezoids, (sc_trapezoid){e->u[1], e->u[1], side_along(e->u, e->u),
                                                     side_along(e->v, e->v)});
        }
        reach = fmax(reach, e->v[0]);
    }
    free(level);
    return true;
}

bool sc_polygon_list_some_trapezoids(const simdclip_polygon *polygon, size_t steps,
                                     sc_list *trapezoids, bool *is_complete) {
    const bool done = polygon->edge_count == 0 ||
                      (sweep_rising_edges(polygon, &steps, trapezoids) &&
                       add_doubled_level_edges(polygon, trapezoids) && !trapezoids->failed);
    *is_complete = steps > 0;
    return done;
}

bool sc_polygon_list_trapezoids(const simdclip_polygon *polygon, sc_list *trapezoids) {
    bool is_complete;
    return sc_polygon_list_some_trapezoids(polygon, SIZE_MAX, trapezoids, &is_complete) &&
           is_complete;
}
