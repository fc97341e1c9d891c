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

/* Adds the part of the first listed ring, and returns how many of the list were its rings. */
static size_t add_part(const sc_near_rings *near, const sc_box *box, const uint32_t *listed,
                       size_t count) {
    sc_area_work *work = near->work;
    const sc_ring *rings = near->rings.items;
    const sc_part *own = (const sc_part *)near->parts.items + near->part_of[listed[0]];
    sc_part chosen = *own;
    chosen.first_ring = (uint32_t)work->rings.count;
    /* The shell says how the part winds. If it may be kept whole, so must each hole be. */
    const bool all = sc_box_contains(box, &rings[own->first_ring].run->box);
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

bool sc_near_rings_choose(sc_near_rings *near, sc_node_kernel *near_children, const sc_box *box) {
    sc_area_work *work = near->work;
    sc_box_tree_find(&near->tree, near_children, &(sc_query){.box = *box}, &near->found);
    work->rings.count = work->parts.count = 0;
    for (size_t i = 0; i < near->found.count;) {
        i += add_part(near, box, (const uint32_t *)near->found.items + i, near->found.count - i);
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
