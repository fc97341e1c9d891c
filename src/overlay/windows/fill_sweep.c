/* The sweep of fill_sweep.h. It visits the "sites" (vertices and crossings) in the order of x and
 * then y, as if the sweep line were tilted a little, so vertical edges need no special case.
 *
 * Sections of edges that lie on one line form one "bundle", whose weight is the sum of theirs. That
 * is how shared and repeated edges cancel. At each site, the bundles that pass through it and the
 * sections that open or close there are sorted by slope into a "fan". The fan's bundles then take
 * the place of the old ones. A bundle is boundary if just one of its sides is filled.
 *
 * Crossings are looked for between whole edges, so one may lie beyond the end of a section. The
 * sweep then stops at a site where nothing changes. Each site adds at most two such stops. */
#include "fill_sweep.h"

/* A bundle, or a change to one, that leaves the current site. */
typedef struct spoke {
    const sc_line *line; /* the bundle's edge, for the comparison that the sort calls */
    sc_bundle bundle;
    uint32_t boundary_edge; /* the edge with which it arrived as boundary, or SC_NO_EDGE */
} spoke;

/* The state of one sweep. Just one of `boundary` and `traced` is set. */
typedef struct pass {
    sc_fill_sweep *sweep;
    sc_fill_rule rule;
    sc_list *boundary;
    sc_traced_boundary *traced;
    bool failed;

    sc_site site;
    uint32_t below;  /* the highest node that passes below the site, or 0 */
    size_t arriving; /* how many nodes pass through the site */

    sc_site column_site; /* a site of the latest column */
    uint32_t joint_count;
} pass;

static sc_sweep_node *node_at(const pass *p, uint32_t index) {
    return sc_sweep_node_at(&p->sweep->line, index);
}

static uint32_t node_above(const pass *p, uint32_t index) {
    return node_at(p, index)->neighbour[SC_ABOVE];
}

/* Every list is numbered with 32 bits, so one that outgrows them counts as out of memory. */
static void *add_to(pass *p, sc_list *list, size_t item_size) {
    void *added = list->count < UINT32_MAX - 1 ? sc_list_add(list, item_size) : NULL;
    p->failed |= !added;
    return added;
}

/* ---- The crossings ahead, in a binary heap with the least on top */

static void push_crossing(pass *p, sc_site site) {
    sc_list *list = &p->sweep->crossings;
    if (!add_to(p, list, sizeof site)) {
        return;
    }
    sc_site *heap = list->items;
    size_t place = list->count - 1;
    for (; place > 0 && sc_compare_sites(p->sweep->edges, &site, &heap[(place - 1) / 2]) < 0;
         place = (place - 1) / 2) {
        heap[place] = heap[(place - 1) / 2];
    }
    heap[place] = site;
}

static void pop_crossing(sc_fill_sweep *sweep) {
    sc_site *heap = sweep->crossings.items;
    const size_t count = --sweep->crossings.count;
    size_t place = 0;
    for (size_t child; (child = 2 * place + 1) < count; place = child) {
        child +=
            child + 1 < count && sc_compare_sites(sweep->edges, &heap[child + 1], &heap[child]) < 0;
        if (sc_compare_sites(sweep->edges, &heap[count], &heap[child]) <= 0) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = heap[count];
}

/* The edges of a node and the one above it cross ahead if each ends beyond the other's line. */
static void look_for_crossing(pass *p, uint32_t lower) {
    const uint32_t upper = node_above(p, lower);
    if (!lower || !upper) {
        return;
    }
    const sc_line *edges = p->sweep->edges;
    const uint32_t a = node_at(p, lower)->bundle.edge, b = node_at(p, upper)->bundle.edge;
    if (sc_side_of_edge(&edges[b], edges[a].v) > 0 && sc_side_of_edge(&edges[a], edges[b].v) < 0) {
        push_crossing(p, sc_crossing_site(edges, a, b));
    }
}

/* ---- The fan at a site */

static int site_side(const pass *p, uint32_t node) {
    return sc_site_side(p->sweep->edges, node_at(p, node)->bundle.edge, &p->site);
}

static void find_arriving(pass *p) {
    p->below = 0;
    p->arriving = 0;
    uint32_t node = node_at(p, 0)->child[SC_ABOVE];
    for (int side; node && (side = site_side(p, node)) != 0;) {
        p->below = side > 0 ? node : p->below;
        node = node_at(p, node)->child[side > 0];
    }
    if (!node) {
        return;
    }
    uint32_t other = node;
    do {
        p->arriving++;
        other = node_at(p, other)->neighbour[SC_BELOW];
    } while (other != p->below && site_side(p, other) == 0);
    p->below = other;
    for (other = node_above(p, node); other && site_side(p, other) == 0;
         other = node_above(p, other)) {
        p->arriving++;
    }
}

static int compare_spokes(const void *first, const void *second) {
    const spoke *a = first, *b = second;
    return a->line == b->line ? 0 : sc_compare_slopes(a->line, b->line);
}

/* Of edges that reach equally far, the one with the lower number stands for the bundle. */
static void join_spokes(spoke *kept, const spoke *other) {
    kept->bundle.open += other->bundle.open;
    kept->bundle.weight += other->bundle.weight;
    const int order = sc_compare_places(other->line->v, kept->line->v);
    if (order > 0 || (order == 0 && other->line < kept->line)) {
        kept->line = other->line;
        kept->bundle.edge = other->bundle.edge;
    }
    if (other->boundary_edge != SC_NO_EDGE) {
        kept->boundary_edge = other->boundary_edge;
        kept->bundle.section = other->bundle.section;
        kept->bundle.level = other->bundle.level;
    }
}

/* Leaves the bundles that go on from the site in the sweep's fan, from bottom to top. */
static void gather_fan(pass *p, const sc_section_end *ends, size_t end_count) {
    enum { MOST_INSERTED = 8 };
    const sc_line *edges = p->sweep->edges;
    sc_list *list = &p->sweep->fan;
    list->count = 0;
    spoke *fan = sc_list_extend(list, p->arriving + end_count, sizeof *fan);
    if (!fan) {
        p->failed = true;
        return;
    }
    /* Lines that cross at the site leave it in the reverse order. */
    uint32_t node = p->below;
    for (size_t i = p->arriving; i-- > 0;) {
        node = node_above(p, node);
        const sc_bundle *own = &node_at(p, node)->bundle;
        fan[i] = (spoke){&edges[own->edge], *own, own->boundary ? own->edge : SC_NO_EDGE};
    }
    size_t count = p->arriving;
    for (const sc_section_end *end = ends; end < ends + end_count; end++) {
        /* At an ordinary vertex this spares the sort, since only one bundle is left. */
        if (p->arriving == 1 && end->open < 0) {
            fan[0].bundle.open += end->open;
            fan[0].bundle.weight += end->weight;
        } else {
            fan[count++] = (spoke){
                &edges[end->edge], {end->edge, end->open, .weight = end->weight}, SC_NO_EDGE};
        }
    }
    if (p->arriving == 1 && fan[0].bundle.open == 0) {
        fan[0] = fan[--count];
    }
    SC_SORT(NULL, fan, count, MOST_INSERTED, compare_spokes);
    list->count = 0;
    for (size_t first = 0, next; first < count; first = next) {
        for (next = first + 1; next < count && compare_spokes(&fan[first], &fan[next]) == 0;
             next++) {
            join_spokes(&fan[first], &fan[next]);
        }
        if (fan[first].bundle.open > 0) {
            fan[list->count++] = fan[first];
        }
    }
}

static bool is_filled(const pass *p, int32_t winding) {
    return p->rule == SC_RULE_ODD ? winding % 2 != 0 : winding > 0;
}

/* Gives each bundle of the fan its winding number, and returns how many are boundary. */
static size_t wind_fan(const pass *p) {
    spoke *fan = p->sweep->fan.items;
    int32_t winding = node_at(p, p->below)->bundle.winding;
    size_t leaving = 0;
    for (size_t i = 0; i < p->sweep->fan.count; i++) {
        sc_bundle *bundle = &fan[i].bundle;
        bundle->winding = winding + bundle->weight;
        bundle->boundary = is_filled(p, bundle->winding) - is_filled(p, winding);
        leaving += bundle->boundary != 0;
        winding = bundle->winding;
    }
    return leaving;
}

/* Puts the fan's bundles in the place of those that arrived. */
static void replace_nodes(pass *p) {
    sc_sweep_line *line = &p->sweep->line;
    const spoke *fan = p->sweep->fan.items;
    uint32_t node = p->below;
    for (size_t i = 0; i < p->sweep->fan.count; i++) {
        node = i < p->arriving ? node_above(p, node) : sc_sweep_line_insert(line, node);
        if (!node) {
            p->failed = true;
            return;
        }
        node_at(p, node)->bundle = fan[i].bundle;
    }
    for (size_t i = p->sweep->fan.count; i < p->arriving; i++) {
        sc_sweep_line_remove(line, node_above(p, node));
    }
    look_for_crossing(p, p->below);
    if (node != p->below) {
        look_for_crossing(p, node);
    }
}

/* ---- The boundary */

/* Opens or closes a section of the boundary at the site. It is the one at `place` among the `count`
 * that meet there, counted clockwise from below. */
static void end_section(pass *p, sc_bundle *bundle, bool opens, size_t place, size_t count) {
    if (!p->traced) {
        sc_section_end *end = add_to(p, p->boundary, sizeof *end);
        const int open = opens ? 1 : -1;
        if (end) {
            *end = (sc_section_end){p->site, bundle->edge, (int16_t)open,
                                    (int16_t)(open * bundle->boundary)};
        }
        return;
    }
    sc_list *sections = &p->traced->sections;
    if (opens) {
        sc_traced_section *added = add_to(p, sections, sizeof *added);
        if (!added) {
            return;
        }
        *added = (sc_traced_section){.edge = bundle->edge, .level = bundle->level};
        bundle->section = (uint32_t)sections->count - 1;
    }
    sc_traced_section *section = (sc_traced_section *)sections->items + bundle->section;
    /* Filled and empty corners alternate around the site. */
    const size_t shifted = place + is_filled(p, node_at(p, p->below)->bundle.winding);
    section->end[!opens] = p->site;
    section->joint[!opens] = p->joint_count + 1 + (uint32_t)(shifted < count ? shifted / 2 : 0);
    section->column[!opens] = (uint32_t)p->traced->column_count - 1;
    section->touches |= count > 2;
}

/* Gives the fan's bundles their "levels". These form a linked list that nothing ever leaves, and a
 * new one goes right after that of the bundle below it. So any two bundles that the sweep line
 * crosses together are in the list from bottom to top. A section that goes on keeps its level. */
static void add_levels(pass *p, size_t going_on) {
    sc_list *list = &p->sweep->next_levels;
    spoke *fan = p->sweep->fan.items;
    uint32_t level = node_at(p, p->below)->bundle.level;
    for (size_t i = 0; i < p->sweep->fan.count; i++) {
        sc_bundle *own = &fan[i].bundle;
        if (i != going_on && add_to(p, list, sizeof level)) {
            uint32_t *next = list->items;
            own->level = (uint32_t)list->count - 1;
            next[own->level] = next[level];
            next[level] = own->level;
        }
        level = own->level;
    }
}

/* Ends every section of the boundary at the site, unless just one passes straight through it. */
static void record_boundary(pass *p, size_t leaving) {
    spoke *fan = p->sweep->fan.items, *const past = fan + p->sweep->fan.count;
    size_t count = leaving;
    for (uint32_t i = 0, node = p->below; i < p->arriving; i++) {
        node = node_above(p, node);
        count += node_at(p, node)->bundle.boundary != 0;
    }
    size_t going_on = SIZE_MAX;
    for (size_t i = 0; count == 2 && i < p->sweep->fan.count; i++) {
        if (fan[i].bundle.boundary && fan[i].boundary_edge == fan[i].bundle.edge) {
            going_on = i;
        }
    }
    if (p->traced) {
        add_levels(p, going_on);
    }
    if (count == 0 || going_on != SIZE_MAX) {
        return;
    }
    if (p->traced && (p->traced->column_count == 0 ||
                      sc_compare_sites_on(p->sweep->edges, &p->column_site, &p->site, 0) != 0)) {
        p->traced->column_count++;
        p->column_site = p->site;
    }
    for (uint32_t i = 0, place = 0, node = p->below; i < p->arriving; i++) {
        node = node_above(p, node);
        if (node_at(p, node)->bundle.boundary) {
            end_section(p, &node_at(p, node)->bundle, false, place++, count);
        }
    }
    size_t place = count;
    for (spoke *own = fan; own < past; own++) {
        if (own->bundle.boundary) {
            end_section(p, &own->bundle, true, --place, count);
        }
    }
    p->joint_count += (uint32_t)(count / 2);
}

/* ---- The sweep */

/* Moves to the next site, and returns how many of the ends lie there. A site that is known both as
 * a vertex and as a crossing is taken as the vertex, which needs no rounding. */
static size_t next_site(pass *p, const sc_section_end *ends, size_t count) {
    sc_fill_sweep *sweep = p->sweep;
    const sc_site *crossing = sweep->crossings.items;
    size_t here = 0;
    if (sweep->crossings.count && sc_compare_sites(sweep->edges, crossing, &ends->site) < 0) {
        p->site = *crossing;
    } else {
        p->site = ends->site;
        for (here = 1;
             here < count && sc_compare_sites(sweep->edges, &ends[here].site, &p->site) == 0;
             here++) {
            if (!sc_site_is_exact(&p->site)) {
                p->site = ends[here].site;
            }
        }
    }
    while (sweep->crossings.count && sc_compare_sites(sweep->edges, crossing, &p->site) == 0) {
        pop_crossing(sweep);
    }
    return here;
}

static bool run(pass *p, const sc_section_end *ends, size_t count) {
    enum { WORK_PER_LINE = 2 };
    p->sweep->crossings.count = 0;
    p->failed |= !sc_sweep_line_clear(&p->sweep->line);
    for (size_t first = 0, here; first < count && !p->failed; first += here) {
        here = next_site(p, ends + first, count - first);
        find_arriving(p);
        if (here > 0 || p->arriving > 1) {
            gather_fan(p, ends + first, here);
            if (!p->failed) {
                record_boundary(p, wind_fan(p));
                replace_nodes(p);
            }
        }
        p->failed |= !sc_task_continues(p->sweep->task, WORK_PER_LINE * (1 + here + p->arriving));
    }
    SC_ASSERT(p->failed || node_above(p, 0) == 0);
    return !p->failed;
}

bool sc_fill_sweep_reduce(sc_fill_sweep *sweep, const sc_section_end *ends, size_t count,
                          sc_fill_rule rule, sc_list *boundary) {
    return run(&(pass){sweep, rule, .boundary = boundary}, ends, count);
}

bool sc_fill_sweep_trace(sc_fill_sweep *sweep, const sc_section_end *ends, size_t count,
                         sc_fill_rule rule, sc_traced_boundary *traced) {
    pass p = {sweep, rule, .traced = traced};
    sweep->next_levels.count = 0;
    uint32_t *next = add_to(&p, &sweep->next_levels, sizeof *next);
    if (!next) {
        return false;
    }
    *next = 0;
    if (!run(&p, ends, count)) {
        return false;
    }
    /* Each link of the list of levels is replaced by its rank, which the sections then take. */
    next = sweep->next_levels.items;
    traced->level_count = sweep->next_levels.count;
    for (uint32_t rank = 0, level = 0; rank < traced->level_count; rank++) {
        const uint32_t following = next[level];
        next[level] = rank;
        level = following;
    }
    sc_traced_section *sections = traced->sections.items;
    for (size_t i = 0; i < traced->sections.count; i++) {
        sections[i].level = next[sections[i].level];
    }
    return true;
}

void sc_fill_sweep_free(sc_fill_sweep *sweep) {
    sc_list_free(&sweep->line.nodes);
    sc_list_free(&sweep->crossings);
    sc_list_free(&sweep->fan);
    sc_list_free(&sweep->next_levels);
}
