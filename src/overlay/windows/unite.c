/* Unites the parts of a polygon window by divide and conquer. One sweep over all of them would stop
 * at every crossing, and n overlapping discs have n^2 of those, nearly all deep inside the union.
 * So the parts are split into two halves by position, each half is united, and a sweep unites the
 * two boundaries. An edge that is covered drops out at the first level that covers it.
 *
 * A region is a sorted list of the ends of its "sections", which are parts of the window's own
 * edges between exact points (fill_sweep.h). Nothing is rounded on the way. The lists of the
 * regions that wait for their union lie on one stack. */
#include "unite.h"

typedef struct part {
    sc_box box;
    double key; /* by which it is being split from the others */
    uint32_t first_ring, past_ring;
} part;

typedef struct uniter {
    const sc_window_rings *rings;
    sc_line *edges;
    sc_fill_sweep sweep;
    sc_list stack, scratch; /* of sc_section_end */
    sc_list chain_starts;   /* of size_t: places on the stack */
    bool failed;
} uniter;

static const double *vertex_at(const uniter *u, size_t number) {
    return u->rings->points + 2 * number;
}

/* Whether the edge leads towards greater x or, if it is vertical, greater y. */
static bool leads_forward(const uniter *u, size_t edge) {
    return sc_compare_places(vertex_at(u, edge), vertex_at(u, edge + 1)) < 0;
}

static bool continues(uniter *u, size_t work) {
    u->failed |= !sc_task_continues(u->sweep.task, work);
    return !u->failed;
}

/* Copies [first, past) of the stack aside. NULL if that is empty, or if the work must end. */
static const sc_section_end *set_aside(uniter *u, size_t first, size_t past) {
    if (!continues(u, past - first) || first == past) {
        return NULL;
    }
    u->scratch.count = 0;
    sc_section_end *copy = sc_list_extend(&u->scratch, past - first, sizeof *copy);
    u->failed |= !copy;
    return copy ? memcpy(copy, (sc_section_end *)u->stack.items + first,
                         (past - first) * sizeof *copy)
                : NULL;
}

/* Merges two sorted ranges of the stack that meet at `middle`. */
static void merge(uniter *u, size_t first, size_t middle, size_t past) {
    const sc_section_end *early = set_aside(u, first, middle);
    if (!early) {
        return;
    }
    const sc_section_end *const early_past = early + (middle - first);
    sc_section_end *const stack = u->stack.items, *to = stack + first;
    const sc_section_end *late = stack + middle;
    while (early < early_past && late < stack + past) {
        *to++ = sc_compare_sites(u->edges, &late->site, &early->site) < 0 ? *late++ : *early++;
    }
    memcpy(to, early, (size_t)(early_past - early) * sizeof *to);
}

/* Replaces the stack from `first` on by the boundary of the region that it describes. */
static void reduce(uniter *u, size_t first, sc_fill_rule rule) {
    const size_t count = u->stack.count - first;
    const sc_section_end *ends = set_aside(u, first, u->stack.count);
    if (ends) {
        u->stack.count = first;
        u->failed |= !sc_fill_sweep_reduce(&u->sweep, ends, count, rule, &u->stack);
    }
}

/* ---- One part */

/* 1 if the part is one strictly convex ring that winds counter-clockwise, -1 if it is one that
 * winds clockwise, and otherwise 0. A ring that always turns one way is convex if it goes round
 * once, and it then reverses its direction along x just twice. */
static int convex_winding(const uniter *u, const part *own) {
    const size_t first = u->rings->starts[own->first_ring];
    const size_t past = u->rings->starts[own->first_ring + 1] - 1;
    if (own->past_ring - own->first_ring > 1) {
        return 0;
    }
    int winding = 0, reversals = 0;
    for (size_t before = past - 1, edge = first; edge < past; before = edge++) {
        const int turn =
            sc_orientation(vertex_at(u, before), vertex_at(u, edge), vertex_at(u, edge + 1));
        reversals += leads_forward(u, before) != leads_forward(u, edge);
        if (turn == 0 || turn == -winding || reversals > 2) {
            return 0;
        }
        winding = turn;
    }
    return winding;
}

static void note_chain_start(uniter *u) {
    size_t *start = sc_list_add(&u->chain_starts, sizeof *start);
    u->failed |= !start;
    if (start) {
        *start = u->stack.count;
    }
}

/* Pushes the ends of a monotone chain: edges [first, past), which all lead the same way. */
static void push_chain(uniter *u, uint32_t first, uint32_t past, int winding) {
    sc_section_end *end = sc_list_extend(&u->stack, 2 * (size_t)(past - first), sizeof *end);
    if (!end) {
        u->failed = true;
        return;
    }
    const bool forward = leads_forward(u, first);
    const int16_t weight = (int16_t)(forward ? winding : -winding);
    for (uint32_t i = 0; i < past - first; i++) {
        const uint32_t edge = forward ? first + i : past - 1 - i;
        const double *low = vertex_at(u, edge + !forward), *high = vertex_at(u, edge + forward);
        u->edges[edge] = (sc_line){{low[0], low[1]}, {high[0], high[1]}};
        *end++ = (sc_section_end){sc_exact_site(low), edge, 1, weight};
        *end++ = (sc_section_end){sc_exact_site(high), edge, -1, (int16_t)-weight};
    }
}

/* A merge sort of chains, each of which is sorted already. */
static void merge_chains(uniter *u, const size_t *starts, size_t count) {
    if (count > 1) {
        merge_chains(u, starts, count / 2);
        merge_chains(u, starts + count / 2, count - count / 2);
        merge(u, starts[0], starts[count / 2], starts[count]);
    }
}

/* Pushes the sorted ends of a part's edges. An edge that leads forward gets the given weight. */
static void push_edges(uniter *u, const part *own, int winding) {
    u->chain_starts.count = 0;
    note_chain_start(u);
    for (uint32_t ring = own->first_ring; ring < own->past_ring; ring++) {
        const uint32_t end = u->rings->starts[ring + 1] - 1;
        for (uint32_t first = u->rings->starts[ring], past; first < end && !u->failed;
             first = past) {
            const bool forward = leads_forward(u, first);
            for (past = first + 1; past < end && leads_forward(u, past) == forward;) {
                past++;
            }
            push_chain(u, first, past, winding);
            note_chain_start(u);
        }
    }
    if (!u->failed) {
        merge_chains(u, u->chain_starts.items, u->chain_starts.count - 1);
    }
}

/* Pushes a part with weights that make its winding number 1 inside and 0 outside. */
static void push_part(uniter *u, const part *own) {
    const size_t first = u->stack.count;
    const int winding = convex_winding(u, own);
    push_edges(u, own, winding ? winding : 1);
    if (!winding) {
        reduce(u, first, SC_RULE_ODD);
    }
}

/* ---- Many parts */

/* One of the four numbers of a box, halved so that no difference overflows. */
static double box_number(const sc_box *box, size_t which) {
    return (which < 2 ? box->low : box->high)[which % 2] / 2;
}

static int compare_parts(const void *first, const void *second) {
    const part *a = first, *b = second;
    return a->key != b->key ? sc_compare(a->key, b->key)
                            : sc_compare_counts(a->first_ring, b->first_ring);
}

/* Reorders the parts into two groups, and returns the size of the first. As in a k-d tree, it
 * splits on whichever number of the boxes varies most. Unlike their centres, those numbers also
 * tell nested parts apart. Each group gets at least a quarter, which bounds the recursion. */
static size_t split_parts(sc_task *task, part *parts, size_t count) {
    size_t widest = 0;
    double extent = 0, middle = 0;
    for (size_t which = 0; which < 4; which++) {
        double least = INFINITY, most = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            const double number = box_number(&parts[i].box, which);
            least = number < least ? number : least;
            most = sc_larger(number, most);
        }
        if (most - least > extent) {
            widest = which;
            extent = most - least;
            middle = least + extent / 2;
        }
    }
    if (extent == 0) {
        return count / 2;
    }
    size_t early = 0;
    for (size_t i = 0; i < count; i++) {
        parts[i].key = box_number(&parts[i].box, widest);
        if (parts[i].key < middle) {
            const part moved = parts[i];
            parts[i] = parts[early];
            parts[early++] = moved;
        }
    }
    if (early > count / 4 && count - early > count / 4) {
        return early;
    }
    sc_sort(task, parts, count, sizeof *parts, compare_parts);
    return count / 2;
}

/* Pushes the parts as a region whose winding number is positive just in their union, and joins
 * their boxes to `box`.
 *
 * Winding numbers add up, so any level may leave its sweep to a later one. It does so while the
 * regions that it has merged hardly overlap, since a sweep would then drop few edges. That is
 * judged by the sum of the areas of their boxes, which it returns. The last sweep is always the
 * caller's. */
static double push_union(uniter *u, part *parts, size_t count, bool is_last, sc_box *box) {
    if (!continues(u, count)) {
        return 0;
    }
    if (count == 1) {
        push_part(u, parts);
        sc_box_join(box, &parts->box);
        return sc_box_area(&parts->box);
    }
    const size_t early = split_parts(u->sweep.task, parts, count), first = u->stack.count;
    sc_box own = SC_EMPTY_BOX;
    double areas = push_union(u, parts, early, false, &own);
    const size_t middle = u->stack.count;
    areas += push_union(u, parts + early, count - early, false, &own);
    merge(u, first, middle, u->stack.count);
    sc_box_join(box, &own);
    if (is_last || areas < 1.25 * sc_box_area(&own)) {
        return areas;
    }
    reduce(u, first, SC_RULE_POSITIVE);
    return sc_box_area(&own);
}

static size_t list_parts(const sc_window_rings *rings, part *parts) {
    size_t count = 0;
    for (uint32_t ring = 0; ring < rings->count; ring++) {
        if (ring == 0 || rings->part[rings->starts[ring]] != rings->part[rings->starts[ring - 1]]) {
            parts[count++] = (part){SC_EMPTY_BOX, .first_ring = ring};
        }
        parts[count - 1].past_ring = ring + 1;
        for (size_t i = rings->starts[ring]; i < rings->starts[ring + 1]; i++) {
            sc_box_include(&parts[count - 1].box, rings->points + 2 * i);
        }
    }
    return count;
}

const sc_line *sc_unite_parts(const sc_window_rings *rings, sc_task *task, sc_arena *arena,
                              sc_traced_boundary *traced) {
    sc_line *edges = sc_arena_take(arena, rings->starts[rings->count], sizeof *edges);
    part *parts = sc_arena_take(arena, rings->count, sizeof *parts);
    if (!edges || !parts) {
        return NULL;
    }
    uniter u = {rings, edges, .sweep = {edges, .task = task}};
    const size_t count = list_parts(rings, parts);
    if (count == 1) {
        push_edges(&u, parts, 1);
    } else if (count > 1) {
        sc_box box = SC_EMPTY_BOX;
        push_union(&u, parts, count, true, &box);
    }
    sc_list_free(&u.scratch);
    sc_list_free(&u.chain_starts);
    const bool done =
        !u.failed && sc_fill_sweep_trace(&u.sweep, u.stack.items, u.stack.count,
                                         count == 1 ? SC_RULE_ODD : SC_RULE_POSITIVE, traced);
    sc_list_free(&u.stack);
    sc_fill_sweep_free(&u.sweep);
    return done ? edges : NULL;
}
