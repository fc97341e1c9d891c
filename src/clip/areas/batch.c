#include "batch.h"

#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "index/run_boxes.h"
#include "overlay/area.h"
#include "window/grid/grid.h"

enum { BOTH_CUTS = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

/* The place of an area that may lie in more than one. */
#define UNSETTLED (SC_OUTSIDE - 1)

static const real *vertex_at(const sc_areas *input, size_t number) {
    return input->coordinates + number * input->dimensions;
}

/* Appends `count` offsets, each moved by `shift`, if they fit. */
static void append_offsets(int64_t *to, size_t *used, size_t capacity, const int64_t *from,
                           size_t count, int64_t shift) {
    if (count == 1 && *used < capacity) {
        to[*used + 1] = from[1] + shift;
    } else if (*used + count <= capacity) {
        for (size_t i = 1; i <= count; i++) {
            to[*used + i] = from[i] + shift;
        }
    }
    *used += count;
}

static void end_offset(int64_t *offsets, size_t *used, size_t capacity, size_t end) {
    if (++*used <= capacity) {
        offsets[*used] = (int64_t)end;
    }
}

SC_INLINE void copy_parts(sc_area_batch *batch, size_t first, size_t past) {
    const sc_areas *input = &batch->input;
    const sc_area_output *output = &batch->output;
    sc_area_counts *counts = &batch->counts;
    const int64_t *parts = input->part_offsets + first, *rings = input->ring_offsets + parts[0];
    const size_t ring_count = (size_t)(parts[past - first] - parts[0]);
    const size_t vertex_count = (size_t)(rings[ring_count] - rings[0]);
    append_offsets(output->part_offsets, &counts->parts, output->part_capacity, parts, past - first,
                   (int64_t)counts->rings - parts[0]);
    append_offsets(output->ring_offsets, &counts->rings, output->ring_capacity, rings, ring_count,
                   (int64_t)counts->vertices - rings[0]);
    if (counts->vertices + vertex_count <= output->vertex_capacity) {
        memcpy(output->coordinates + counts->vertices * input->dimensions,
               vertex_at(input, (size_t)rings[0]), vertex_count * input->dimensions * sizeof(real));
    }
    counts->vertices += vertex_count;
}

SC_INLINE void end_piece(sc_area_batch *batch, size_t area, uint64_t place, unsigned flags) {
    const sc_area_output *output = &batch->output;
    const size_t piece = batch->counts.pieces;
    end_offset(output->offsets, &batch->counts.pieces, output->capacity, batch->counts.parts);
    if (piece >= output->capacity) {
        return;
    }
    if (output->source) {
        output->source[piece] = area;
    }
    if (output->flags) {
        output->flags[piece] = (uint8_t)(flags | (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
    }
    if (output->cell && sc_shape_has_cells(batch->call->window.shape)) {
        output->cell[piece] = batch->cell + place;
    }
}

void SC_TYPED(sc_area_batch_keep_whole)(sc_area_batch *batch, size_t area, uint64_t place) {
    if (!batch->call->window.whole_by_index) {
        copy_parts(batch, sc_first_part(&batch->input, area),
                   sc_first_part(&batch->input, area + 1));
    }
    end_piece(batch, area, place, 0);
}

/* Writes all but the last vertex of a run, or backwards all but the first. */
static real *write_run(real *to, const sc_run *run, bool backwards) {
    const size_t stride = run->stride, numbers = run->edges * stride;
    if (!backwards && SC_BITS == 64) {
        memcpy(to, run->first, numbers * sizeof(real));
        return to + numbers;
    }
    for (size_t i = 0; i < numbers; i += stride) {
        const double *from = run->first + (backwards ? numbers - i : i);
        to[i] = (real)from[0];
        to[i + 1] = (real)from[1];
        for (size_t axis = 2; axis < stride; axis++) {
            to[i + axis] = (real)from[axis];
        }
    }
    return to + numbers;
}

static void write_loop(sc_area_batch *batch, const sc_area_work *work, const sc_loop *loop) {
    const sc_area_output *output = &batch->output;
    sc_area_counts *counts = &batch->counts;
    const sc_chain *chains = sc_chain_at(work, loop->first_chain);
    const size_t count = loop->past_chain - loop->first_chain, start = counts->vertices++;
    for (size_t i = 0; i < count; i++) {
        counts->vertices += chains[i].run->edges;
    }
    end_offset(output->ring_offsets, &counts->rings, output->ring_capacity, counts->vertices);
    if (counts->vertices <= output->vertex_capacity) {
        real *const first = output->coordinates + start * work->dimensions, *next = first;
        for (size_t i = 0; i < count; i++) {
            const sc_chain *chain = &chains[loop->reversed ? count - 1 - i : i];
            next = write_run(next, chain->run, chain->reversed != loop->reversed);
        }
        memcpy(next, first, work->dimensions * sizeof(real));
    }
}

static void write_piece(void *context, const sc_area_work *work, uint64_t place) {
    sc_area_batch *batch = context;
    const sc_entry *entries = work->answer.items;
    const size_t count = work->answer.count,
                 first_part = sc_first_part(&batch->input, batch->loaded);
    size_t whole_parts = 0;
    for (size_t i = 0; i < count; i++) {
        whole_parts += entries[i].is_part;
    }
    if (whole_parts == work->parts.count && !batch->lost_a_part) {
        SC_TYPED(sc_area_batch_keep_whole)(batch, batch->loaded, place);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (entries[i].is_part) {
            copy_parts(batch, first_part + entries[i].index, first_part + entries[i].index + 1);
            continue;
        }
        write_loop(batch, work, sc_loop_at(work, entries[i].index));
        if (i + 1 == count || entries[i + 1].starts_part) {
            end_offset(batch->output.part_offsets, &batch->counts.parts,
                       batch->output.part_capacity, batch->counts.rings);
        }
    }
    end_piece(batch, batch->loaded, place, BOTH_CUTS);
}

static bool is_open(const sc_areas *input, const int64_t *ring) {
    if (ring[0] == ring[1]) {
        return false;
    }
    const real *first = vertex_at(input, (size_t)ring[0]),
               *last = vertex_at(input, (size_t)ring[1] - 1);
    return first[0] != last[0] || first[1] != last[1];
}

/* Gives the work the rings as closed rings of doubles, copied unless they are so already. Returns
 * their offsets, or NULL if memory ran out. */
static const int64_t *lend_rings(const sc_areas *input, sc_area_work *work, const int64_t *rings,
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
        work->coordinates = (const void *)vertex_at(input, (size_t)rings[0]);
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
        const real *from = vertex_at(input, (size_t)rings[i]);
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
    const int64_t *rings = lend_rings(input, work, input->ring_offsets + parts[0],
                                      (size_t)(parts[part_count] - parts[0]));
    if (!rings) {
        return false;
    }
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
            batch->counts.invalid++;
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
    work->sink = write_piece;
    work->context = batch;
    return sc_area_clip(work);
}

static bool join_vertices(const sc_area_batch *batch, size_t first, size_t past, sc_box *all) {
    sc_bounds_kernel *bounds = SC_TYPED(sc_kernels_for)(batch->call->isa)->bounds;
    for (; first < past; first += SC_CHUNK_VERTICES) {
        const size_t count = past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
        sc_box box;
        if (!bounds(vertex_at(&batch->input, first), batch->input.dimensions, count, &box)) {
            return false;
        }
        sc_box_join(all, &box);
    }
    return true;
}

bool SC_TYPED(sc_area_batch_bound)(const sc_area_batch *batch, size_t area, sc_box *box) {
    const sc_areas *input = &batch->input;
    const int64_t *ring = input->ring_offsets + input->part_offsets[sc_first_part(input, area)];
    const int64_t *end = input->ring_offsets + input->part_offsets[sc_first_part(input, area + 1)];
    size_t unread = (size_t)ring[0];
    bool finite = true;
    *box = SC_EMPTY_BOX;
    for (; batch->runs && ring < end; ring++) {
        const size_t first = (size_t)ring[0], past = (size_t)ring[1];
        if (past - first >= SC_LONG_LINE) {
            const sc_box own = sc_bound_runs(batch->runs, first, past - 1, past - 1);
            finite = finite && own.high[0] <= DBL_MAX && join_vertices(batch, unread, first, box);
            sc_box_join(box, &own);
            unread = past;
        }
    }
    return finite && join_vertices(batch, unread, (size_t)*end, box);
}

static uint64_t sole_cell(const simdclip_grid *grid, const sc_box *box) {
    const sc_cell_range cells = sc_grid_cells_meeting(grid, box);
    if (cells.first[0] != cells.last[0] || cells.first[1] != cells.last[1]) {
        return UNSETTLED;
    }
    const sc_box cell = sc_grid_cell_box(grid, cells.first[0], cells.first[1]);
    return sc_box_holds(&cell, box) ? sc_grid_cell(grid, cells.first[0], cells.first[1])
                                    : UNSETTLED;
}

SC_INLINE uint64_t place_of_box(const sc_window *window, const sc_box *box) {
    if (window->shape == SIMDCLIP_RECT && sc_box_holds(&window->box, box)) {
        return SC_INSIDE;
    }
    if (!sc_boxes_meet(&window->box, box)) {
        return SC_OUTSIDE;
    }
    if (window->shape == SIMDCLIP_POLYGON) {
        const int32_t part = sc_raster_part(window->polygon, box);
        return part == SC_UNKNOWN_PART ? UNSETTLED : part == SC_NO_PART ? SC_OUTSIDE : SC_INSIDE;
    }
    return window->shape == SIMDCLIP_GRID ? sole_cell(window->grid, box) : UNSETTLED;
}

/* Reads on only while the box of the vertices so far has one place. */
static uint64_t place_of(const sc_area_batch *batch, const sc_kernels *kernels, size_t first,
                         size_t past) {
    enum { CHUNKS_PER_LOOK = 8 };
    sc_box all = SC_EMPTY_BOX;
    uint64_t place = SC_OUTSIDE;
    while (first < past && place != UNSETTLED) {
        for (size_t i = 0; i < CHUNKS_PER_LOOK && first < past; i++, first += SC_CHUNK_VERTICES) {
            const size_t count =
                past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
            sc_box box;
            if (!kernels->bounds(vertex_at(&batch->input, first), batch->input.dimensions, count,
                                 &box)) {
                return UNSETTLED;
            }
            all = sc_box_of_both(&all, &box);
        }
        place = place_of_box(&batch->call->window, &all);
    }
    return place;
}

static uint64_t place_in_layer(const sc_area_batch *batch, size_t area) {
    sc_box box;
    return SC_TYPED(sc_area_batch_bound)(batch, area, &box)
               ? place_of_box(&batch->call->window, &box)
               : UNSETTLED;
}

/* For an area whose box is not known to have one place. */
SC_NO_INLINE bool clip_area(sc_area_batch *batch, size_t area, size_t start, size_t end) {
    const sc_kernels *kernels = SC_TYPED(sc_kernels_for)(batch->call->isa);
    const uint64_t place = end - start <= SC_CHUNK_VERTICES ? UNSETTLED
                           : batch->runs && end - start >= SC_LONG_LINE
                               ? place_in_layer(batch, area)
                               : place_of(batch, kernels, start, end);
    if (place == UNSETTLED) {
        return start == end || (SC_TYPED(sc_area_batch_load)(batch, area, NULL) &&
                                SC_TYPED(sc_area_batch_cut)(batch, batch->call));
    }
    if (sc_window_keeps(&batch->call->window, place != SC_OUTSIDE)) {
        SC_TYPED(sc_area_batch_keep_whole)(batch, area, place);
    }
    return true;
}

enum { BLOCK_AREAS = 64 };

/* Lists the boxes that meet the window's, or all if the outside is kept. It does not branch on
 * them, since small areas may come in any order. */
static size_t list_near(const sc_window *window, const sc_box *boxes, size_t count, uint8_t *near) {
    const sc_box own = sc_window_keeps(window, false) ? SC_WHOLE_PLANE : window->box;
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        near[listed] = (uint8_t)i;
        listed += (size_t)(boxes[i].low[0] <= own.high[0]) & (boxes[i].low[1] <= own.high[1]) &
                  (own.low[0] <= boxes[i].high[0]) & (own.low[1] <= boxes[i].high[1]);
    }
    return listed;
}

/* Fetches the lines that a small area will be copied to, some way ahead. */
static void prefetch_output(const sc_area_batch *batch) {
    enum { AHEAD_BYTES = 2048, LINE_BYTES = 64, LINES = 3 };
    const uintptr_t next = (uintptr_t)batch->output.coordinates +
                           batch->counts.vertices * batch->input.dimensions * sizeof(real);
    for (size_t line = 0; line < LINES; line++) {
        sc_prefetch(next + AHEAD_BYTES + line * LINE_BYTES);
    }
}

static void prefetch_offsets(const sc_areas *input, size_t area) {
    enum { AHEAD_BYTES = 1024, LINE_BYTES = 64 };
    const int64_t *part = input->part_offsets + sc_first_part(input, area);
    for (size_t at = 0; at < BLOCK_AREAS * sizeof *part; at += LINE_BYTES) {
        sc_prefetch((uintptr_t)part + AHEAD_BYTES + at);
        sc_prefetch((uintptr_t)(input->ring_offsets + *part) + AHEAD_BYTES + at);
    }
}

static bool clip_block(sc_area_batch *batch, size_t first, size_t count) {
    const sc_areas *input = &batch->input;
    const sc_window *window = &batch->call->window;
    size_t starts[BLOCK_AREAS + 1];
    sc_box boxes[BLOCK_AREAS];
    uint8_t near[BLOCK_AREAS] = {0};
    for (size_t i = 0; i <= count; i++) {
        starts[i] = sc_first_vertex(input, first + i);
    }
    prefetch_offsets(input, first);
    if (starts[0] == starts[count]) {
        return true;
    }
    SC_TYPED(sc_kernels_for)
    (batch->call->isa)->small_boxes(input->coordinates, input->dimensions, starts, count, boxes);
    for (size_t k = 0, listed = list_near(window, boxes, count, near); k < listed; k++) {
        const size_t i = near[k];
        const uint64_t place =
            boxes[i].high[0] > DBL_MAX ? UNSETTLED : place_of_box(window, &boxes[i]);
        if (place == UNSETTLED) {
            if (!clip_area(batch, first + i, starts[i], starts[i + 1])) {
                return false;
            }
        } else if (sc_window_keeps(window, place != SC_OUTSIDE)) {
            prefetch_output(batch);
            SC_TYPED(sc_area_batch_keep_whole)(batch, first + i, place);
        }
    }
    return true;
}

bool SC_TYPED(sc_area_batch_clip)(sc_area_batch *batch, size_t first, size_t past) {
    if (batch->call->window.zones) {
        return SC_TYPED(sc_area_batch_split)(batch, first, past);
    }
    if (batch->call->algorithm == SIMDCLIP_SUTHERLAND_HODGMAN) {
        return SC_TYPED(sc_area_batch_clip_rings)(batch, first, past);
    }
    for (; first < past; first += BLOCK_AREAS) {
        if (!clip_block(batch, first, past - first < BLOCK_AREAS ? past - first : BLOCK_AREAS)) {
            return false;
        }
    }
    return true;
}

void SC_TYPED(sc_area_batch_free)(sc_area_batch *batch) {
    sc_area_work_destroy(batch->work);
    batch->work = NULL;
}
