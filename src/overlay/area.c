/* The entry to the polygon engine. It indexes the rings of an area (a polygon or multipolygon) as
 * they are added, and then hands each part (a shell with its holes) to the code for the call's kind
 * of window. "Work" is the state of one such clip, and a "piece" is the multipolygon that results
 * for one side of the window or one grid cell; see work.h. */
#define SC_BITS 64
#include "area.h"

#include "attributes.h"
#include "dispatch/kernels.h"
#include "known_runs.h"
#include "overlay/windows/windows.h"
#include "piece.h"

/* The addresses of all the lists of a work. */
#define LISTS_OF(work)                                                                             \
    {                                                                                              \
        &(work)->rings, &(work)->parts, &(work)->crossings, &(work)->chains, &(work)->loops,       \
            &(work)->clipped_parts, &(work)->answer, &(work)->cells, &(work)->cell_runs,           \
            &(work)->pending_runs, &(work)->sweep_edges, &(work)->bends, &(work)->fan              \
    }

sc_area_work *sc_area_work_create(sc_pool *pool) {
    sc_area_work *work = sc_allocate_zeroed(pool, 1, sizeof *work);
    if (!work) {
        return NULL;
    }
    sc_list *const lists[] = LISTS_OF(work);
    for (size_t i = 0; i < sizeof lists / sizeof(sc_list *); i++) {
        lists[i]->pool = pool;
    }
    work->arena.pool = work->surface_arena.pool = pool;
    return work;
}

void sc_area_work_destroy(sc_area_work *work) {
    if (!work) {
        return;
    }
    sc_list *const lists[] = LISTS_OF(work);
    for (size_t i = 0; i < sizeof lists / sizeof(sc_list *); i++) {
        sc_list_free(lists[i]);
    }
    sc_arena_free(&work->arena);
    sc_arena_free(&work->surface_arena);
    sc_release(work->arena.pool, work);
}

void sc_area_begin(sc_area_work *work, const sc_call *call, size_t dimensions) {
    work->call = call;
    work->bounds = sc_kernels_for_f64(call->isa)->bounds;
    work->dimensions = dimensions;
    work->known_runs = NULL;
    work->arena.place = work->surface_arena.place = (sc_arena_place){0};
    work->rings.count = work->parts.count = 0;
}

bool sc_area_add_part(sc_area_work *work, size_t source, const int64_t *ring_offsets,
                      size_t ring_count, int64_t origin) {
    sc_part part = {
        .box = SC_EMPTY_BOX, .first_ring = (uint32_t)work->rings.count, .source = source};
    for (size_t i = 0; i < ring_count; i++) {
        const size_t count = (size_t)(ring_offsets[i + 1] - ring_offsets[i]);
        const double *first = sc_area_vertex(work, (size_t)(ring_offsets[i] - origin));
        sc_box box = SC_EMPTY_BOX;
        const sc_run *run = NULL;
        /* A prepared layer already has boxes over its long rings, so less has to be read. */
        if (work->known_runs && count >= SC_LONG_LINE) {
            run = sc_run_build_known(work, first, (size_t)ring_offsets[i],
                                     (size_t)ring_offsets[i + 1] - 1);
        } else if (count > 3) {
            run = sc_run_build(&work->arena, work->bounds, first, count - 1, work->dimensions);
        }
        sc_area_continues(work, count);
        if (run) {
            SC_APPEND(work, rings, sc_ring, {run, work->rings.count > part.first_ring});
            part.box = sc_box_of_both(&part.box, &run->box);
        } else if (count > 3 || (count && !work->bounds(first, work->dimensions, count, &box))) {
            work->rings.count = part.first_ring;
            return false;
        }
    }
    part.past_ring = (uint32_t)work->rings.count;
    if (part.past_ring > part.first_ring) {
        if (work->dimensions > 2) {
            part.surface = sc_surface_create(work, ring_offsets, ring_count, origin);
        }
        SC_APPEND(work, parts, sc_part, part);
    }
    return true;
}

bool sc_area_check_cell_limit(sc_area_work *work, bool *exceeds) {
    *exceeds = sc_has_too_many_cells(work);
    return !work->arena.failed;
}

/* Makes the piece that lies inside, or outside, a rectangle or polygon. */
static void clip_side(sc_area_work *work, bool inside) {
    const sc_window *window = &work->call->window;
    const sc_arena_place before = work->arena.place;
    sc_piece_begin(work);
    for (uint32_t part = 0; part < work->parts.count && sc_area_continues(work, 1); part++) {
        if (window->shape == SIMDCLIP_RECT) {
            sc_clip_part_to_rect(work, part, &window->box, inside);
        } else {
            sc_clip_part_to_polygon(work, part, inside);
        }
    }
    sc_piece_finish(work, inside ? SC_INSIDE : SC_OUTSIDE);
    work->arena.place = before;
}

bool sc_area_clip(sc_area_work *work) {
    const sc_window *window = &work->call->window;
    if (window->shape == SIMDCLIP_GRID) {
        sc_clip_to_grid(work);
    } else {
        for (int inside = 1; inside >= 0; inside--) {
            if (sc_window_keeps(window, inside)) {
                clip_side(work, inside);
            }
        }
    }
    return !work->arena.failed;
}
