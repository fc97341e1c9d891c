/* Clips areas by Sutherland and Hodgman, "Reentrant Polygon Clipping". Each ring passes by itself
 * through one stage for each edge of the convex window, and a stage keeps what is on the inner
 * side. */
#include "dispatch/kernels.h"
#include "write.h"

#include <math.h>

typedef struct ring_clipper {
    sc_area_batch *batch;
    const sc_window *window;
    const sc_kernels *kernels;
    size_t dimensions;
    real *buffers[2]; /* the stages write to them in turn */
    size_t capacities[2];
    bool failed;
} ring_clipper;

typedef struct ring {
    const real *vertices;
    size_t count;
} ring;

static sc_half_plane boundary_of(const sc_window *window, size_t i) {
    if (window->shape == SIMDCLIP_RECT) {
        const double *corner = i % 2 ? window->box.high : window->box.low;
        const real inward = i % 2 ? -1 : 1;
        return (sc_half_plane){i < 2 ? SC_FACING_X : SC_FACING_Y,
                               {(real)corner[0], (real)corner[1]},
                               {i < 2 ? inward : 0, i < 2 ? 0 : inward}};
    }
    const real *x = window->convex.x, *y = window->convex.y;
    return (sc_half_plane){SC_SLANTED, {x[i], y[i]}, {y[i] - y[i + 1], x[i + 1] - x[i]}};
}

/* Whether the box is wholly on the inner side, so that this stage would only copy its ring. */
static bool holds_box(const sc_half_plane *plane, const sc_box *box) {
    real depth = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const real inward = plane->inward[axis];
        const real worst = (real)(inward > 0 ? box->low : box->high)[axis];
        depth += inward == 0 ? 0 : inward * (worst - plane->on[axis]);
    }
    return depth >= 0;
}

/* False if a position is not finite. */
static bool find_box(const ring_clipper *c, ring given, sc_box *box) {
    *box = (sc_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t first = 0; first < given.count; first += SC_CHUNK_VERTICES) {
        const size_t left = given.count - first;
        sc_box chunk;
        if (!c->kernels->bounds(given.vertices + first * c->dimensions, c->dimensions,
                                left < SC_CHUNK_VERTICES ? left : SC_CHUNK_VERTICES, &chunk)) {
            return false;
        }
        sc_box_join(box, &chunk);
    }
    return true;
}

/* NULL if memory ran out, or the ring has more vertices than a kernel can number. */
static real *room_for_stage(ring_clipper *c, size_t turn, size_t count) {
    const size_t needed = count + count / 2, size = c->dimensions * sizeof(real);
    if (needed > c->capacities[turn]) {
        sc_pool *pool = c->batch->call->task->pool;
        sc_release(pool, c->buffers[turn]);
        c->buffers[turn] = count <= INT32_MAX ? sc_allocate(pool, needed, 2 * size) : NULL;
        c->capacities[turn] = c->buffers[turn] ? 2 * needed : 0;
        c->failed |= !c->buffers[turn];
    }
    return c->buffers[turn];
}

/* Neither ring repeats its first vertex. One that no stage changes comes back as itself. */
static ring clip_ring(ring_clipper *c, ring given, const sc_box *box) {
    const size_t stages = c->window->shape == SIMDCLIP_RECT ? 4 : c->window->convex.count;
    ring current = sc_boxes_meet(box, &c->window->box) ? given : (ring){0};
    for (size_t i = 0, turn = 0; i < stages && current.count >= 3; i++) {
        const sc_half_plane plane = boundary_of(c->window, i);
        if (holds_box(&plane, box)) {
            continue;
        }
        real *kept = room_for_stage(c, turn, current.count);
        if (!kept) {
            return (ring){0};
        }
        const size_t count = c->kernels->ring_sutherland_hodgman(
            &plane, current.vertices, current.count, c->dimensions, kept);
        if (count != current.count ||
            memcmp(kept, current.vertices, count * c->dimensions * sizeof(real)) != 0) {
            current = (ring){kept, count};
            turn = !turn;
        }
    }
    return current;
}

/* An area's size is not known until it is written, so no batch may go to a sink meanwhile. */
static bool has_room(sc_output *output, sc_counts more) {
    return sc_output_fits(output, more) ||
           (output->buffer && sc_output_make_room(output, &more, false));
}

/* If the ring `closes`, its first vertex is repeated at its end. */
static void add_ring(const ring_clipper *c, ring added, bool closes) {
    sc_output *output = c->batch->output;
    const sc_counts more = {.rings = 1, .vertices = added.count + closes};
    const bool fits = has_room(output, more);
    const size_t first = output->count.vertices, size = c->dimensions * sizeof(real);
    sc_counts_add(&output->count, more);
    if (fits && added.count > 0) {
        real *to = (real *)output->coordinates + first * c->dimensions;
        memcpy(to, added.vertices, added.count * size);
        memcpy(to + added.count * c->dimensions, added.vertices, closes * size);
    }
    if (fits) {
        output->ring_offsets[output->count.rings] = (int64_t)output->count.vertices;
    }
}

static ring ring_of(const sc_areas *input, int64_t index) {
    const int64_t *offsets = input->ring_offsets + index;
    return (ring){input->coordinates + (size_t)offsets[0] * input->dimensions,
                  (size_t)(offsets[1] - offsets[0])};
}

static bool is_closed(ring given, size_t dimensions) {
    const real *first = given.vertices;
    return given.count > 1 && first[0] == first[(given.count - 1) * dimensions] &&
           first[1] == first[(given.count - 1) * dimensions + 1];
}

/* Returns whether the part is kept whole. */
static bool clip_part(ring_clipper *c, size_t part) {
    const sc_areas *input = &c->batch->input;
    const int64_t first = input->part_offsets[part], past = input->part_offsets[part + 1];
    sc_output *output = c->batch->output;
    sc_counts *counts = &output->count;
    const sc_counts before = *counts;
    bool whole = first < past, has_open_ring = false;
    for (int64_t i = first; i < past; i++) {
        const ring given = ring_of(input, i);
        sc_box box;
        if (!find_box(c, given, &box)) {
            *counts = before;
            output->invalid++;
            return false;
        }
        const bool closed = is_closed(given, c->dimensions);
        const ring kept = clip_ring(c, (ring){given.vertices, given.count - closed}, &box);
        const bool untouched = kept.count >= 3 && kept.vertices == given.vertices;
        if (kept.count >= 3) {
            add_ring(c, untouched ? given : kept, !(untouched && closed));
        }
        whole &= untouched;
        has_open_ring |= !closed;
    }
    if (whole && has_open_ring) {
        *counts = before;
        for (int64_t i = first; i < past; i++) {
            add_ring(c, ring_of(input, i), false);
        }
    }
    if (counts->rings > before.rings) {
        if (has_room(output, (sc_counts){.parts = 1})) {
            output->part_offsets[counts->parts + 1] = (int64_t)counts->rings;
        }
        counts->parts++;
    }
    return whole;
}

static void clip_area(ring_clipper *c, size_t area) {
    sc_output *output = c->batch->output;
    const sc_areas *input = &c->batch->input;
    /* A batch may go to a sink only between areas, so it goes while an ordinary area would still
     * fit. */
    if (output->count.vertices > SIMDCLIP_MAX_BATCH / 2 && sc_output_has_sink(output)) {
        sc_output_make_room(output, &(sc_counts){.vertices = SIMDCLIP_MAX_BATCH / 2}, true);
    }
    sc_output_reserve(output, (sc_counts){.pieces = 1});
    const sc_counts before = output->count;
    bool whole = true;
    for (size_t part = sc_first_part(input, area); part < sc_first_part(input, area + 1); part++) {
        whole &= clip_part(c, part);
    }
    c->failed |= !sc_task_continues(output->task, sc_first_vertex(input, area + 1) -
                                                      sc_first_vertex(input, area));
    if (output->count.parts == before.parts) {
        return;
    }
    if (whole && c->window->whole_by_index) {
        output->count = before;
    }
    if (output->count.pieces < output->capacity.pieces) {
        sc_end_area_piece(output, area, 0, whole ? 0 : SC_BOTH_CUTS);
    } else {
        output->count.pieces++;
    }
}

bool SC_TYPED(sc_area_batch_clip_rings)(sc_area_batch *batch, size_t first, size_t past) {
    ring_clipper c = {batch, &batch->call->window, SC_TYPED(sc_kernels_for)(batch->call->isa),
                      .dimensions = batch->input.dimensions};
    for (size_t area = first; area < past && !c.failed; area++) {
        clip_area(&c, area);
    }
    sc_release(batch->call->task->pool, c.buffers[0]);
    sc_release(batch->call->task->pool, c.buffers[1]);
    return !c.failed;
}
