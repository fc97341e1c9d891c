/* Hands one area to the polygon engine, which works on closed rings of doubles. */
#include "overlay/area.h"
#include "write.h"

static bool is_open(const sc_areas *input, const int64_t *ring) {
    if (ring[0] == ring[1]) {
        return false;
    }
    const real *first = sc_areas_vertex(input, (size_t)ring[0]),
               *last = sc_areas_vertex(input, (size_t)ring[1] - 1);
    return first[0] != last[0] || first[1] != last[1];
}

/* Points the engine at the rings. They are copied, closed and widened unless they are closed rings
 * of doubles already. Returns their offsets, or NULL if memory ran out. */
static const int64_t *give_rings(const sc_areas *input, sc_area_work *work, const int64_t *rings,
                                 size_t count) {
    const size_t dimensions = input->dimensions, vertices = (size_t)(rings[count] - rings[0]);
    if (vertices + count > INT32_MAX) {
        return NULL;
    }
    bool usable = SC_BITS == 64;
    for (size_t i = 0; usable && i < count; i++) {
        usable = !is_open(input, rings + i);
    }
    if (usable) {
        work->coordinates = (const void *)sc_areas_vertex(input, (size_t)rings[0]);
        return rings;
    }
    int64_t *offsets = sc_arena_take(&work->arena, count + 1, sizeof *offsets);
    double *next = sc_arena_take(&work->arena, vertices + count, dimensions * sizeof(double));
    if (!offsets || !next) {
        return NULL;
    }
    work->coordinates = next;
    offsets[0] = 0;
    for (size_t i = 0; i < count; i++) {
        const real *from = sc_areas_vertex(input, (size_t)rings[i]);
        const size_t length = (size_t)(rings[i + 1] - rings[i]), added = is_open(input, rings + i);
        for (size_t k = 0; k < length * dimensions; k++) {
            next[k] = from[k];
        }
        memcpy(next + length * dimensions, next, added * dimensions * sizeof(double));
        next += (length + added) * dimensions;
        offsets[i + 1] = offsets[i] + (int64_t)(length + added);
    }
    return offsets;
}

bool SC_TYPED(sc_area_batch_load)(sc_area_batch *batch, size_t area, sc_box *box) {
    const sc_areas *input = &batch->input;
    sc_area_work *work = batch->work =
        batch->work ? batch->work : sc_area_work_create(batch->call->task->pool);
    if (!work) {
        return false;
    }
    sc_area_begin(work, batch->call, input->dimensions);
    const int64_t *parts = input->part_offsets + sc_first_part(input, area);
    const size_t part_count = sc_first_part(input, area + 1) - sc_first_part(input, area);
    const int64_t *rings = give_rings(input, work, input->ring_offsets + parts[0],
                                      (size_t)(parts[part_count] - parts[0]));
    if (!rings) {
        return false;
    }
    /* A layer's boxes describe its own vertices, and let the engine skip only what is not kept. */
    if (rings == input->ring_offsets + parts[0] &&
        batch->call->window.keep == SIMDCLIP_KEEP_INSIDE) {
        work->known_runs = batch->runs;
    }
    batch->loaded = area;
    batch->lost_a_part = false;
    for (size_t i = 0; i < part_count; i++) {
        if (!sc_area_add_part(work, i, rings + (parts[i] - parts[0]),
                              (size_t)(parts[i + 1] - parts[i]), rings[0])) {
            batch->lost_a_part = true;
            batch->output->invalid++;
        }
    }
    if (box) {
        *box = SC_EMPTY_BOX;
        for (size_t i = 0; i < work->parts.count; i++) {
            sc_box_join(box, &sc_part_at(work, i)->box);
        }
    }
    return !work->arena.failed;
}

bool SC_TYPED(sc_area_batch_cut)(sc_area_batch *batch, const sc_call *call) {
    sc_area_work *work = batch->work;
    work->call = call;
    work->sink = SC_TYPED(sc_write_area_piece);
    work->context = batch;
    return sc_area_clip(work);
}
