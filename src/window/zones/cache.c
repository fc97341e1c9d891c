/* The tree of cells that cache.h describes. A coordinate's "position" is a whole number of
 * POSITION_BITS bits, of which each level of the tree takes SIDE_BITS, from the top. */
#include "cache.h"

#include <math.h>

enum { SIDE_BITS = 3, SIDE = 1 << SIDE_BITS, CELLS = SIDE * SIDE, POSITION_BITS = 24 };

/* Among more zones than this, the cells that fit would nearly all be mixed. */
enum { MOST_ZONES = 8192 };

enum { FEWEST_NODES = 64, MOST_NODES = 8192, EDGES_PER_NODE = 16 };

/* A mixed cell is divided after this many boxes that would each fit in one of its children. */
enum { VISITS_TO_DIVIDE = 24 };

/* A cell holds a zone, SC_NO_ZONE, or one of these. */
#define DIVIDED UINT32_C(0x80000000) /* plus the number of its node */
#define MIXED UINT32_C(0xc0000000)   /* plus the visits so far */

typedef struct sc_zone_cache {
    double origin[2], scale;
    uint32_t capacity;
    _Atomic uint32_t used;
    _Atomic uint32_t root; /* the cell of all positions */
    _Atomic uint32_t nodes[][CELLS];
} zone_cache;

bool sc_zones_reserve_cache(simdclip_zones *zones) {
    const sc_box *box = &zones->box;
    const double scale =
        ((1 << POSITION_BITS) - 1) / fmax(box->high[0] - box->low[0], box->high[1] - box->low[1]);
    if (zones->count > MOST_ZONES || !(scale > 0 && scale <= DBL_MAX)) {
        return true;
    }
    size_t edges = zones->starts[zones->count];
    for (size_t zone = 0; zone < zones->count; zone++) {
        const simdclip_polygon *polygon = zones->prepared[zone];
        edges += polygon ? polygon->edge_count : 0;
    }
    const size_t wanted = FEWEST_NODES + edges / EDGES_PER_NODE;
    const size_t capacity = wanted < MOST_NODES ? wanted : MOST_NODES;
    zone_cache *cache = zones->cache = malloc(sizeof *cache + capacity * sizeof *cache->nodes);
    if (cache) {
        memcpy(cache->origin, box->low, sizeof cache->origin);
        cache->scale = scale;
        cache->capacity = (uint32_t)capacity;
        atomic_init(&cache->used, 0);
        atomic_init(&cache->root, MIXED);
    }
    return cache != NULL;
}

/* Before it is rounded down. It never falls as the coordinate rises. */
static double position_of(const zone_cache *cache, size_t axis, double coordinate) {
    return (coordinate - cache->origin[axis]) * cache->scale;
}

/* Where the cell with these positions is in its node, if `shift` bits lie below that node's. */
static uint32_t cell_at(const uint32_t *at, int shift) {
    return (at[1] >> shift) % SIDE * SIDE + (at[0] >> shift) % SIDE;
}

/* Finds a box around all points whose positions agree with `at` but for the last `shift` bits. No
 * error bound is needed, since it checks that the box's bounds have positions beyond the cell's.
 * False if they do not, as when the cell is finer than the doubles there. */
static bool bound_cell(const zone_cache *cache, const uint32_t *at, int shift, sc_box *box) {
    for (size_t axis = 0; axis < 2; axis++) {
        const double first = at[axis] >> shift << shift, past = first + (1 << shift);
        box->low[axis] = cache->origin[axis] + (first - 0.125) / cache->scale;
        box->high[axis] = cache->origin[axis] + (past + 0.125) / cache->scale;
        if (!isfinite(box->low[axis]) || !isfinite(box->high[axis]) ||
            position_of(cache, axis, box->low[axis]) >= first ||
            position_of(cache, axis, box->high[axis]) < past) {
            return false;
        }
    }
    return true;
}

static uint32_t classify_cell(const simdclip_zones *zones, sc_locator *locator, const uint32_t *at,
                              int shift) {
    enum { MOST_NEAR = 32 };
    uint32_t near[MOST_NEAR], sole = SC_NO_ZONE;
    sc_list found = SC_LIST_IN(near, NULL);
    sc_query query = {0};
    if (!bound_cell(zones->cache, at, shift, &query.box) ||
        !sc_zones_find(zones, locator->near_children, &query, MOST_NEAR, &found)) {
        return MIXED;
    }
    for (size_t i = 0; i < found.count; i++) {
        const sc_placement placement = sc_classify_box_in_zone(zones, near[i], locator, &query.box);
        if (placement == SC_UNDECIDED || (placement == SC_ALL_INSIDE && sole != SC_NO_ZONE)) {
            return MIXED;
        }
        sole = placement == SC_ALL_INSIDE ? near[i] : sole;
    }
    /* What a failing call has found may be wrong, and must not outlive it. */
    return locator->parts.failed || locator->task->status != SIMDCLIP_OK ? MIXED : sole;
}

/* Fills a square of a node's cells, which have `shift` bits of their own and start at `at`. It goes
 * by quarters, so that one test settles many cells, and the rest find the zones' edges in the
 * processor's cache. */
static void fill_cells(const simdclip_zones *zones, sc_locator *locator, _Atomic uint32_t *node,
                       const uint32_t *at, int shift, int side_bits) {
    const uint32_t held =
        side_bits == SIDE_BITS ? MIXED : classify_cell(zones, locator, at, shift + side_bits);
    if (held == MIXED && side_bits > 0) {
        const uint32_t half = UINT32_C(1) << (shift + side_bits - 1);
        for (uint32_t i = 0; i < 4; i++) {
            const uint32_t quarter[] = {at[0] + i % 2 * half, at[1] + i / 2 * half};
            fill_cells(zones, locator, node, quarter, shift, side_bits - 1);
        }
        return;
    }
    const uint32_t side = UINT32_C(1) << side_bits;
    for (uint32_t i = 0; i < side * side; i++) {
        atomic_store_explicit(&node[cell_at(at, shift) + i / side * SIDE + i % side], held,
                              memory_order_relaxed);
    }
}

/* Counts a visit to a mixed cell, whose children would have `shift` bits of their own. If another
 * thread changes the cell first, the visit is lost, which does no harm. The thread whose visit
 * completes the count divides the cell, and the others leave it alone meanwhile. */
SC_NO_INLINE void count_visit(const simdclip_zones *zones, sc_locator *locator,
                              _Atomic uint32_t *cell, uint32_t held, const uint32_t *at,
                              int shift) {
    zone_cache *cache = zones->cache;
    if (held == MIXED + VISITS_TO_DIVIDE || cache->used >= cache->capacity ||
        !atomic_compare_exchange_strong(cell, &held, held + 1) ||
        held + 1 < MIXED + VISITS_TO_DIVIDE) {
        return;
    }
    const uint32_t node = cache->used++;
    if (node < cache->capacity) {
        const uint32_t kept = UINT32_MAX << (shift + SIDE_BITS);
        fill_cells(zones, locator, cache->nodes[node],
                   (const uint32_t[]){at[0] & kept, at[1] & kept}, shift, SIDE_BITS);
        sc_task_count(locator->task, CELLS);
        *cell = DIVIDED + node;
    }
}

static uint32_t find_sole_zone(const simdclip_zones *zones, sc_locator *locator,
                               const sc_box *box) {
    zone_cache *cache = zones->cache;
    uint32_t at[2], differing = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const double low = position_of(cache, axis, box->low[axis]),
                     high = position_of(cache, axis, box->high[axis]);
        if (!(low >= 0 && high < (1 << POSITION_BITS))) {
            return sc_boxes_meet(box, &zones->box) ? SC_UNKNOWN_ZONE : SC_NO_ZONE;
        }
        at[axis] = (uint32_t)(int32_t)low;
        differing |= at[axis] ^ (uint32_t)(int32_t)high;
    }
    _Atomic uint32_t *cell = &cache->root;
    for (int shift = POSITION_BITS - SIDE_BITS;; shift -= SIDE_BITS) {
        const uint32_t held = atomic_load_explicit(cell, memory_order_acquire);
        if (held < DIVIDED || held == SC_NO_ZONE) {
            return held;
        }
        if (shift < 0 || differing >> shift != 0) {
            return SC_UNKNOWN_ZONE;
        }
        if (held >= MIXED) {
            count_visit(zones, locator, cell, held, at, shift);
            return SC_UNKNOWN_ZONE;
        }
        cell = &cache->nodes[held - DIVIDED][cell_at(at, shift)];
    }
}

void sc_find_sole_zones(const simdclip_zones *zones, sc_locator *locator, const sc_box *boxes,
                        size_t count, uint32_t *sole) {
    for (size_t i = 0; i < count; i++) {
        sole[i] = zones->cache ? find_sole_zone(zones, locator, &boxes[i]) : SC_UNKNOWN_ZONE;
    }
}
