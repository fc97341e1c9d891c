/* Places areas (filled multipolygons) against the window by their bounds alone. One that lies
 * wholly inside it, outside it or in one cell of a grid needs no cut. block.h defines a "place". */
#include "block.h"
#include "dispatch/kernels.h"
#include "geometry/small_shapes.h"
#include "index/run_boxes.h"
#include "window/grid/grid.h"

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

/* The one cell that holds the box, if there is one. A box that touches a second cell has none. */
SC_INLINE uint64_t sole_cell(const simdclip_grid *grid, const sc_box *box) {
    if (!grid->buffered) {
        ptrdiff_t cell[2];
        bool is_sole = true;
        for (size_t i = 0; i < 2; i++) {
            double low, high;
            cell[i] = sc_grid_cell_at(&grid->axis[i], box->low[i], false, &low, &high);
            const bool is_last = cell[i] + 1 == grid->axis[i].cells;
            is_sole &=
                (low <= box->low[i]) & ((box->high[i] < high) | (is_last & (box->high[i] == high)));
        }
        return is_sole ? sc_grid_cell(grid, cell[0], cell[1]) : SC_UNDECIDED_PLACE;
    }
    const sc_cell_range cells = sc_grid_cells_meeting(grid, box);
    if (cells.first[0] != cells.last[0] || cells.first[1] != cells.last[1]) {
        return SC_UNDECIDED_PLACE;
    }
    const sc_box cell = sc_grid_cell_box(grid, cells.first[0], cells.first[1]);
    return sc_box_contains(&cell, box) ? sc_grid_cell(grid, cells.first[0], cells.first[1])
                                       : SC_UNDECIDED_PLACE;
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
        return part == SC_UNKNOWN_PART ? SC_UNDECIDED_PLACE
               : part == SC_NO_PART    ? SC_OUTSIDE
                                       : SC_INSIDE;
    }
    return window->shape == SIMDCLIP_GRID ? sole_cell(window->grid, box) : SC_UNDECIDED_PLACE;
}

/* The place of vertices [first, past). It stops reading as soon as their box is undecided. */
static uint64_t place_of(const sc_area_batch *batch, const sc_kernels *kernels, size_t first,
                         size_t past) {
    enum { CHUNKS_PER_LOOK = 8 };
    sc_box all = SC_EMPTY_BOX;
    uint64_t place = SC_OUTSIDE;
    while (first < past && place != SC_UNDECIDED_PLACE) {
        for (size_t i = 0; i < CHUNKS_PER_LOOK && first < past; i++, first += SC_CHUNK_VERTICES) {
            const size_t count =
                past - first < SC_CHUNK_VERTICES ? past - first : SC_CHUNK_VERTICES;
            sc_box box;
            if (!kernels->bounds(sc_areas_vertex(&batch->input, first), batch->input.dimensions,
                                 count, &box)) {
                return SC_UNDECIDED_PLACE;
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
               : SC_UNDECIDED_PLACE;
}

uint64_t SC_TYPED(sc_area_block_place_long)(const sc_area_batch *batch, const sc_area_block *block,
                                            size_t i) {
    const size_t start = block->starts[i], end = block->starts[i + 1];
    if (end - start <= (block->has_boxes ? SC_CHUNK_VERTICES : SC_MOST_PLACED_VERTICES)) {
        return SC_UNDECIDED_PLACE;
    }
    return batch->runs && end - start >= SC_LONG_LINE
               ? place_in_layer(batch, block->first + i)
               : place_of(batch, SC_TYPED(sc_kernels_for)(batch->call->isa), start, end);
}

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

static void place_by_boxes(const sc_area_batch *batch, const sc_kernels *kernels,
                           sc_area_block *block) {
    const sc_window *window = &batch->call->window;
    uint8_t near[SC_BLOCK_AREAS] = {0};
    kernels->small_boxes(batch->input.coordinates, batch->input.dimensions, block->starts,
                         block->count, block->boxes);
    for (size_t k = 0, count = list_near(window, block->boxes, block->count, near); k < count;
         k++) {
        const size_t i = near[k];
        const sc_box *box = &block->boxes[i];
        const uint64_t place = block->place[i] =
            box->high[0] > DBL_MAX ? SC_UNDECIDED_PLACE : place_of_box(window, box);
        const uint64_t is_undecided = place == SC_UNDECIDED_PLACE;
        block->undecided[i / 64] |= is_undecided << i % 64;
        block->kept[i / 64] |= (~is_undecided & sc_window_keeps(window, place != SC_OUTSIDE))
                               << i % 64;
    }
}

/* A rectangle needs no boxes. False if the kernel has given up. */
static bool place_by_sides(const sc_area_batch *batch, const sc_kernels *kernels,
                           sc_area_block *block) {
    const sc_window *window = &batch->call->window;
    for (size_t word = 0; 64 * word < block->count; word++) {
        const size_t count = block->count - 64 * word < 64 ? block->count - 64 * word : 64;
        sc_placing shapes = {
            batch->input.coordinates, block->starts + 64 * word, count, block->shortest,
            block->longest,           .box = &window->box};
        if (!kernels->place_shapes(&shapes)) {
            return false;
        }
        block->outside[word] = shapes.beyond;
        block->undecided[word] = ~(shapes.within | shapes.beyond) & UINT64_MAX >> (64 - count);
        block->kept[word] = (sc_window_keeps(window, true) ? shapes.within & ~shapes.beyond : 0) |
                            (sc_window_keeps(window, false) ? shapes.beyond & ~shapes.within : 0);
    }
    return true;
}

static void prefetch_offsets(const sc_areas *input, size_t area) {
    enum { AHEAD_BYTES = 2048, LINE_BYTES = 64 };
    const int64_t *part = input->part_offsets + sc_first_part(input, area);
    for (size_t at = 0; at < SC_BLOCK_AREAS * sizeof *part; at += LINE_BYTES) {
        sc_prefetch((uintptr_t)part + AHEAD_BYTES + at);
        sc_prefetch((uintptr_t)(input->ring_offsets + *part) + AHEAD_BYTES + at);
    }
}

/* Whether each of `count` items has just one item on the level below. */
SC_INLINE bool has_one_each(const int64_t *offsets, size_t count) {
    int64_t differences = 0;
    for (size_t i = 0; i < count; i++) {
        differences |= (offsets[i + 1] - offsets[i]) ^ 1;
    }
    return differences == 0;
}

/* Usually every area is one ring, and then these loops are vectorised. The bits that all lengths
 * share, and those that any has, give bounds that are exact if the lengths are equal. */
static void find_starts(const sc_areas *given, sc_area_block *block) {
    const sc_areas input = *given;
    const size_t first = block->first, count = block->count;
    const int64_t *parts = input.part_offsets + sc_first_part(&input, first);
    size_t *restrict starts = block->starts;
    size_t all = SIZE_MAX, any = 0;
    starts[0] = (size_t)input.ring_offsets[*parts];
    if ((!input.offsets || has_one_each(input.offsets + first, count)) &&
        has_one_each(parts, count)) {
        const int64_t *rings = input.ring_offsets + *parts;
        for (size_t i = 0; i < count; i++) {
            starts[i + 1] = (size_t)rings[i + 1];
            all &= (size_t)(rings[i + 1] - rings[i]);
            any |= (size_t)(rings[i + 1] - rings[i]);
        }
        memset(block->one_ring, 0xff, sizeof block->one_ring);
    } else {
        memset(block->one_ring, 0, sizeof block->one_ring);
        for (size_t i = 0; i < count; i++) {
            const int64_t *past = input.part_offsets + sc_first_part(&input, first + i + 1);
            starts[i + 1] = (size_t)input.ring_offsets[*past];
            all &= starts[i + 1] - starts[i];
            any |= starts[i + 1] - starts[i];
            block->one_ring[i / 64] |= (uint64_t)((past - parts == 1) & (*past - *parts == 1))
                                       << i % 64;
            parts = past;
        }
    }
    block->shortest = all;
    block->longest = any;
}

static void clear_places(sc_area_block *block, bool has_boxes) {
    memset(block->undecided, 0, sizeof block->undecided);
    memset(block->kept, 0, sizeof block->kept);
    block->has_boxes = has_boxes;
}

void SC_TYPED(sc_area_block_place)(const sc_area_batch *batch, sc_area_block *block) {
    const sc_kernels *kernels = SC_TYPED(sc_kernels_for)(batch->call->isa);
    find_starts(&batch->input, block);
    if (block->count == SC_BLOCK_AREAS) {
        prefetch_offsets(&batch->input, block->first);
    }
    clear_places(block, false);
    if (block->longest == 0 ||
        (batch->call->window.shape == SIMDCLIP_RECT && batch->input.dimensions == 2 &&
         place_by_sides(batch, kernels, block))) {
        return;
    }
    clear_places(block, true);
    place_by_boxes(batch, kernels, block);
}
