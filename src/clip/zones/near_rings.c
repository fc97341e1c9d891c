/* When one area with many rings is clipped to many zones, this indexes the rings by their boxes.
 * For each zone it then shows the polygon engine (the "work") only the rings near that zone. */
#include "near_rings.h"

bool sc_near_rings_begin(sc_near_rings *near, sc_area_work *work) {
    const size_t count = work->rings.count;
    sc_pool *pool = work->arena.pool;
    *near = (sc_near_rings){work, work->rings, work->parts,
                            .part_of = sc_allocate(pool, count, sizeof(uint32_t)),
                            .found = {.pool = pool}};
    sc_box *boxes = sc_allocate_zeroed(pool, count, sizeof *boxes);
    bool done = boxes && near->part_of;
    for (uint32_t part = 0; done && part < work->parts.count; part++) {
        const sc_part *own = sc_part_at(work, part);
        for (size_t ring = own->first_ring; ring < own->past_ring; ring++) {
            boxes[ring] = sc_ring_at(work, ring)->run->box;
            near->part_of[ring] = part;
        }
    }
    done = done && sc_box_tree_build(&near->tree, pool, boxes, count);
    sc_release(pool, boxes);
    work->rings = work->parts = (sc_list){.pool = pool};
    return done;
}

/* The second test matters for a zone that is scattered or hollow, whose box contains much that it
 * does not. */
static bool may_contain(sc_locator *locator, const sc_run *ring) {
    const sc_box vertex = sc_box_around(ring->first, ring->first);
    return sc_box_contains(&locator->polygon->box, &ring->box) &&
           sc_classify_box_in_polygon(locator, &vertex) != SC_ALL_OUTSIDE;
}

/* Adds the part of the first listed ring, and returns how many of the list were its rings. */
static size_t add_part(const sc_near_rings *near, sc_locator *locator, const uint32_t *listed,
                       size_t count) {
    sc_area_work *work = near->work;
    const sc_ring *rings = near->rings.items;
    const sc_part *own = (const sc_part *)near->parts.items + near->part_of[listed[0]];
    sc_part chosen = *own;
    chosen.first_ring = (uint32_t)work->rings.count;
    /* The shell says how the part winds. If it may be kept whole, so must each hole be. */
    const bool all =
        own->past_ring - own->first_ring > 1 && may_contain(locator, rings[own->first_ring].run);
    const size_t past_sure = all ? own->past_ring : own->first_ring + 1;
    for (size_t ring = own->first_ring; ring < past_sure; ring++) {
        SC_APPEND(work, rings, sc_ring, rings[ring]);
    }
    size_t used = 0;
    for (; used < count && listed[used] < own->past_ring; used++) {
        if (listed[used] >= past_sure) {
            SC_APPEND(work, rings, sc_ring, rings[listed[used]]);
        }
    }
    chosen.past_ring = (uint32_t)work->rings.count;
    SC_APPEND(work, parts, sc_part, chosen);
    return used;
}

/* Skips the branches of the tree that lie outside the polygon, and not only outside its box. */
static void find_rings(sc_near_rings *near, sc_locator *locator) {
    const sc_query query = {.box = locator->polygon->box};
    near->found.count = 0;
    sc_tree_walk walk;
    for (sc_walk_begin(&walk, &near->tree, locator->near_children, &query); sc_walk_next(&walk);) {
        if (walk.level > 0) {
            const sc_box box = sc_walk_box(&walk);
            if (sc_box_contains(&box, &query.box) ||
                sc_classify_box_in_polygon(locator, &box) != SC_ALL_OUTSIDE) {
                sc_walk_enter(&walk);
            }
            continue;
        }
        uint32_t *slot = sc_list_add(&near->found, sizeof *slot);
        if (slot) {
            *slot = near->tree.items[walk.child];
        }
    }
    sc_sort_distinct(&near->found);
}

bool sc_near_rings_choose(sc_near_rings *near, sc_locator *locator) {
    sc_area_work *work = near->work;
    find_rings(near, locator);
    work->rings.count = work->parts.count = 0;
    for (size_t i = 0; i < near->found.count;) {
        i +=
            add_part(near, locator, (const uint32_t *)near->found.items + i, near->found.count - i);
    }
    return !near->found.failed && !work->arena.failed;
}

void sc_near_rings_end(sc_near_rings *near) {
    sc_list_free(&near->work->rings);
    sc_list_free(&near->work->parts);
    near->work->rings = near->rings;
    near->work->parts = near->parts;
    sc_release(near->work->arena.pool, near->part_of);
    sc_box_tree_free(&near->tree);
    sc_list_free(&near->found);
}
