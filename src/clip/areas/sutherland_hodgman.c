/* Takes each ring of an area through Sutherland and Hodgman's stages, one for each boundary. */
#include "batch.h"
#include "dispatch/kernels.h"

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

/* Such a stage would only copy its ring. */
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
        free(c->buffers[turn]);
        c->buffers[turn] =
            count <= INT32_MAX && needed <= SIZE_MAX / 2 / size ? malloc(2 * needed * size) : NULL;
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

static void end_item(int64_t *offsets, size_t capacity, size_t *count, size_t end) {
    if (++*count <= capacity) {
        offsets[*count] = (int64_t)end;
    }
}

static void add_ring(const ring_clipper *c, ring added, bool closes) {
    const sc_area_output *out = &c->batch->output;
    sc_area_counts *counts = &c->batch->counts;
    const size_t first = counts->vertices, size = c->dimensions * sizeof(real);
    counts->vertices += added.count + closes;
    if (added.count > 0 && counts->vertices <= out->vertex_capacity) {
        real *to = out->coordinates + first * c->dimensions;
        memcpy(to, added.vertices, added.count * size);
        memcpy(to + added.count * c->dimensions, added.vertices, closes * size);
    }
    end_item(out->ring_offsets, out->ring_capacity, &counts->rings, counts->vertices);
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
    sc_area_counts *counts = &c->batch->counts;
    const sc_area_counts before = *counts;
    bool whole = first < past, has_open_ring = false;
    for (int64_t i = first; i < past; i++) {
        const ring given = ring_of(input, i);
        sc_box box;
        if (!find_box(c, given, &box)) {
            *counts = before;
            counts->invalid++;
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
        const sc_area_output *out = &c->batch->output;
        end_item(out->part_offsets, out->part_capacity, &counts->parts, counts->rings);
    }
    return whole;
}

static void clip_area(ring_clipper *c, size_t area) {
    const sc_area_output *out = &c->batch->output;
    const sc_areas *input = &c->batch->input;
    sc_area_counts *counts = &c->batch->counts;
    const sc_area_counts before = *counts;
    bool whole = true;
    for (size_t part = sc_first_part(input, area); part < sc_first_part(input, area + 1); part++) {
        whole &= clip_part(c, part);
    }
    if (counts->parts == before.parts) {
        return;
    }
    if (whole && c->window->whole_by_index) {
        *counts = before;
    }
    end_item(out->offsets, out->capacity, &counts->pieces, counts->parts);
    if (out->source && counts->pieces <= out->capacity) {
        out->source[before.pieces] = area;
    }
    if (out->flags && counts->pieces <= out->capacity) {
        out->flags[before.pieces] = whole ? 0 : SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END;
    }
}

bool SC_TYPED(sc_area_batch_clip_rings)(sc_area_batch *batch, size_t first, size_t past) {
    ring_clipper c = {batch, &batch->call->window, SC_TYPED(sc_kernels_for)(batch->call->isa),
                      .dimensions = batch->input.dimensions};
    for (size_t area = first; area < past && !c.failed; area++) {
        clip_area(&c, area);
    }
    free(c.buffers[0]);
    free(c.buffers[1]);
    return !c.failed;
}
