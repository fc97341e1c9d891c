/* Sorts areas by their bounding boxes. One whose box lies wholly inside the window, outside it or
 * in one cell is copied or dropped, and only the others go to the polygon engine. */
#include "batch.h"

#include "dispatch/kernels.h"
#include "exact/cut.h"
#include "index/run_boxes.h"
#include "overlay/area.h"
#include "window/grid/grid.h"

/* The place of an area whose box does not decide it. */
#define UNDECIDED (SC_OUTSIDE - 1)

/* Extends the box over vertices [first, past). False if one of them is not finite. */
static bool join_vertices(const sc_area_batch *batch, size_t first, size_t past, sc_box *all) {
    sc_bounds_kernel *bounds = SC_TYPED(sc_kernels_for)(batch->call->isa)->bounds;
    for (; first < past; first += SC_CHUNK_VERTICES) {
        const size_t count = past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
        sc_box box;
        if (!bounds(sc_areas_vertex(&batch->input, first), batch->input.dimensions, count, &box)) {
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

/* The one cell that holds the box, if there is one. */
static uint64_t sole_cell(const simdclip_grid *grid, const sc_box *box) {
    const sc_cell_range cells = sc_grid_cells_meeting(grid, box);
    if (cells.first[0] != cells.last[0] || cells.first[1] != cells.last[1]) {
        return UNDECIDED;
    }
    const sc_box cell = sc_grid_cell_box(grid, cells.first[0], cells.first[1]);
    return sc_box_contains(&cell, box) ? sc_grid_cell(grid, cells.first[0], cells.first[1])
                                       : UNDECIDED;
}

SC_INLINE uint64_t place_of_box(const sc_window *window, const sc_box *box) {
    if (window->shape == SIMDCLIP_RECT && sc_box_contains(&window->box, box)) {
        return SC_INSIDE;
    }
    if (!sc_boxes_meet(&window->box, box)) {
        return SC_OUTSIDE;
    }
    if (window->shape == SIMDCLIP_POLYGON) {
        const int32_t part = sc_raster_part(window->polygon, box);
        return part == SC_UNKNOWN_PART ? UNDECIDED : part == SC_NO_PART ? SC_OUTSIDE : SC_INSIDE;
    }
    return window->shape == SIMDCLIP_GRID ? sole_cell(window->grid, box) : UNDECIDED;
}

/* The place of vertices [first, past). It stops reading as soon as their box is undecided. */
static uint64_t place_of(const sc_area_batch *batch, const sc_kernels *kernels, size_t first,
                         size_t past) {
    enum { CHUNKS_PER_LOOK = 8 };
    sc_box all = SC_EMPTY_BOX;
    uint64_t place = SC_OUTSIDE;
    while (first < past && place != UNDECIDED) {
        for (size_t i = 0; i < CHUNKS_PER_LOOK && first < past; i++, first += SC_CHUNK_VERTICES) {
            const size_t count =
                past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
            sc_box box;
            if (!kernels->bounds(sc_areas_vertex(&batch->input, first), batch->input.dimensions,
                                 count, &box)) {
                return UNDECIDED;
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
               : UNDECIDED;
}

/* For an area that the block's boxes left undecided. Only small areas have such a box, so a large
 * one is bounded here first. */
SC_NO_INLINE bool clip_area(sc_area_batch *batch, size_t area, size_t start, size_t end) {
    const sc_kernels *kernels = SC_TYPED(sc_kernels_for)(batch->call->isa);
    const uint64_t place = end - start <= SC_CHUNK_VERTICES ? UNDECIDED
                           : batch->runs && end - start >= SC_LONG_LINE
                               ? place_in_layer(batch, area)
                               : place_of(batch, kernels, start, end);
    if (place == UNDECIDED) {
        return start == end || (sc_task_continues(batch->call->task, end - start) &&
                                SC_TYPED(sc_area_batch_load)(batch, area, NULL) &&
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

/* Prefetches the cache lines that a small area will be copied to, some way ahead. */
static void prefetch_output(const sc_area_batch *batch) {
    enum { AHEAD_BYTES = 2048, LINE_BYTES = 64, LINES = 3 };
    const uintptr_t next = (uintptr_t)batch->output->coordinates +
                           batch->output->count.vertices * batch->input.dimensions * sizeof(real);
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
            boxes[i].high[0] > DBL_MAX ? UNDECIDED : place_of_box(window, &boxes[i]);
        if (place == UNDECIDED) {
            if (!clip_area(batch, first + i, starts[i], starts[i + 1])) {
                return false;
            }
        } else if (sc_window_keeps(window, place != SC_OUTSIDE)) {
            prefetch_output(batch);
            SC_TYPED(sc_area_batch_keep_whole)(batch, first + i, place);
        }
    }
    return sc_task_continues(batch->call->task, starts[count] - starts[0]);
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

bool SC_TYPED(sc_clip_area_range)(const void *shared, const sc_call *call, size_t first,
                                  size_t past, sc_output *output) {
    sc_area_batch batch = *(const sc_area_batch *)shared;
    batch.call = call;
    batch.output = output;
    const bool done = batch.selection ? SC_TYPED(sc_area_batch_clip_selected)(&batch, first, past)
                                      : SC_TYPED(sc_area_batch_clip)(&batch, first, past);
    sc_area_work_destroy(batch.work);
    return done;
}
