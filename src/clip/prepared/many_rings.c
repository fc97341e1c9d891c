/* Clips an area of a prepared layer that has many rings, such as an ocean with its islands. The
 * layer has a tree of those rings' boxes, and the polygon engine is given only the rings near the
 * window. The others add nothing to what is inside it, so the piece is the same. */
#include "many_rings.h"

#include "overlay/area.h"

/* Rings are numbered within the area. */
typedef struct loader {
    sc_area_batch *batch;
    const sc_ringed_area *ringed;
    const int64_t *parts; /* the area's entries in the input's `part_offsets` */
    const int64_t *rings; /* and in its `ring_offsets` */
    size_t part_count;
    sc_list chosen; /* of uint32_t: the rings to load, in rising order */
} loader;

static size_t first_ring(const loader *l, size_t part) {
    return (size_t)(l->parts[part] - l->parts[0]);
}

static size_t part_of(const loader *l, size_t ring) {
    size_t least = 0, most = l->part_count - 1;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if (first_ring(l, middle + 1) <= ring) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

static void choose(loader *l, size_t ring) {
    uint32_t *slot = sc_list_add(&l->chosen, sizeof *slot);
    if (slot) {
        *slot = (uint32_t)ring;
    }
}

/* Each part with a ring near the window needs its shell too, which says how it winds. If the shell
 * lies within the window's box, the part may be kept whole, and that is for all its rings to
 * decide: in invalid input, a hole may lie elsewhere. */
static void choose_rings(loader *l, const uint32_t *near, size_t count) {
    for (size_t i = 0; i < count;) {
        const size_t part = part_of(l, near[i]), past = first_ring(l, part + 1);
        const sc_shell *shell = &l->ringed->shells[part];
        const bool all = sc_box_contains(&l->batch->call->window.box, &shell->box);
        const size_t past_sure = all ? past : shell->ring + 1;
        for (size_t ring = shell->ring; ring < past_sure; ring++) {
            choose(l, ring);
        }
        for (; i < count && near[i] < past; i++) {
            if (near[i] >= past_sure) {
                choose(l, near[i]);
            }
        }
    }
}

/* Copies the chosen rings into the engine's arena as closed rings of doubles. Returns their
 * offsets, or NULL if memory ran out. */
static const int64_t *copy_rings(const loader *l, sc_area_work *work) {
    const uint32_t *chosen = l->chosen.items;
    size_t most = 0;
    for (size_t i = 0; i < l->chosen.count; i++) {
        most += (size_t)(l->rings[chosen[i] + 1] - l->rings[chosen[i]]) + 1;
    }
    int64_t *offsets = sc_arena_take(&work->arena, l->chosen.count + 1, sizeof *offsets);
    double *const points = sc_arena_take(&work->arena, most, 2 * sizeof(double)), *next = points;
    if (!offsets || !points) {
        return NULL;
    }
    offsets[0] = 0;
    for (size_t i = 0; i < l->chosen.count; i++) {
        const real *from = sc_areas_vertex(&l->batch->input, (size_t)l->rings[chosen[i]]);
        const real *past = sc_areas_vertex(&l->batch->input, (size_t)l->rings[chosen[i] + 1]);
        const double *start = next;
        while (from < past) {
            *next++ = *from++;
        }
        if (next > start && !sc_same_place(start, next - 2)) {
            *next++ = start[0];
            *next++ = start[1];
        }
        offsets[i + 1] = (next - points) / 2;
    }
    work->coordinates = points;
    return offsets;
}

/* The engine takes a part as consecutive rings. So a hole is added as a part of its own, which
 * this then joins to the part before it. */
static void make_last_part_a_hole(sc_area_work *work) {
    const sc_part *hole = sc_part_at(work, --work->parts.count);
    sc_part *part = sc_part_at(work, work->parts.count - 1);
    sc_ring_at(work, hole->first_ring)->is_hole = true;
    sc_box_join(&part->box, &hole->box);
    part->past_ring = hole->past_ring;
}

static bool load(loader *l) {
    sc_area_batch *batch = l->batch;
    sc_area_work *work = batch->work =
        batch->work ? batch->work : sc_area_work_create(batch->call->task->pool);
    if (!work) {
        return false;
    }
    sc_area_begin(work, batch->call, batch->input.dimensions);
    const int64_t *copied = NULL;
    if (l->ringed->is_closed_f64) {
        work->coordinates = (const void *)sc_areas_vertex(&batch->input, (size_t)l->rings[0]);
        work->known_runs = batch->runs;
    } else if (!(copied = copy_rings(l, work))) {
        return false;
    }
    const uint32_t *chosen = l->chosen.items;
    for (size_t i = 0, part = 0; i < l->chosen.count && !work->arena.failed; i++) {
        const bool is_shell = i == 0 || chosen[i] >= first_ring(l, part + 1);
        const size_t before = work->parts.count;
        part = is_shell ? part_of(l, chosen[i]) : part;
        sc_area_add_part(work, part, copied ? copied + i : l->rings + chosen[i], 1,
                         copied ? 0 : l->rings[0]);
        if (!is_shell && work->parts.count > before) {
            make_last_part_a_hole(work);
        }
    }
    batch->loaded = l->ringed->area;
    batch->lost_a_part = work->parts.count < l->ringed->shell_count;
    return !work->arena.failed;
}

bool SC_TYPED(sc_gains_from_ring_tree)(const sc_area_batch *batch, const sc_ringed_area *ringed) {
    const sc_call *call = batch->call;
    /* The Z or M that a window's vertex gets may come from a ring far outside the window. */
    return call->window.keep == SIMDCLIP_KEEP_INSIDE && !call->window.zones &&
           batch->input.dimensions == 2 && !sc_box_contains(&call->window.box, &ringed->box);
}

bool SC_TYPED(sc_clip_near_rings)(sc_area_batch *batch, const sc_ringed_area *ringed) {
    const sc_areas *input = &batch->input;
    const sc_call *call = batch->call;
    const size_t first_part = sc_first_part(input, ringed->area);
    uint32_t first_near[16], first_chosen[16];
    sc_list near = SC_LIST_IN(first_near, call->task->pool);
    loader l = {batch,
                ringed,
                input->part_offsets + first_part,
                input->ring_offsets + input->part_offsets[first_part],
                sc_first_part(input, ringed->area + 1) - first_part,
                SC_LIST_IN(first_chosen, call->task->pool)};
    sc_box_tree_find(&ringed->rings, call->near_children, &(sc_query){.box = call->window.box},
                     &near);
    choose_rings(&l, near.items, near.count);
    const bool done =
        !near.failed && !l.chosen.failed &&
        (l.chosen.count == 0 || (load(&l) && SC_TYPED(sc_area_batch_cut)(batch, call)));
    sc_list_free(&near);
    sc_list_free(&l.chosen);
    return done;
}
