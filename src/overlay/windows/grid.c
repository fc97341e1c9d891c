/* Clips an area (a polygon or multipolygon) to every cell of a grid, in the order of the cells'
 * numbers.
 *
 * For each part (a shell with its holes), the block of cells under its box is halved recursively.
 * Each half is given the "runs" that meet it, which are nodes in the trees of boxes over the rings'
 * edges, so no vertex is cut or copied. Each half also learns whether the part contains its lower
 * left corner. Once no run is left, that says whether all of its cells are inside the part or
 * outside.
 *
 * This yields "visits", each a pair of a cell and a part. They are sorted by cell, and rect.c clips
 * the part to the cell. To bound the memory, visits are listed for one band of cells at a time. */
#include "window/grid/grid.h"
#include "overlay/piece.h"
#include "windows.h"

/* A cell that a part may overlap, and the part's runs there, which are in the work's
 * `cell_runs`. */
typedef struct visit {
    uint64_t cell;
    uint32_t part, first_run, run_count;
    bool contains_corner;
} visit;

/* A rectangular block of cells, and the runs of one part that meet it. */
typedef struct block {
    sc_cell_range cells;
    sc_box box;
    size_t first_run, past_run; /* among the work's `pending_runs` */
    bool contains_corner;
} block;

/* A range of cell numbers, which count along the rows. Its visits are listed and sorted together.
 */
typedef struct band {
    uint64_t first, last;
    ptrdiff_t first_row;
    int64_t room; /* for more visits and runs; the search gives up once it is negative */
    bool is_whole_grid;
    bool counts_only; /* if so, nothing is listed, and only visits take room */
} band;

/* The room of a band, beyond what one cell may need. Its lists then take about 25 MB at most. */
enum { BAND_ROOM = 1 << 18 };

static sc_ring_run pending(const sc_area_work *work, size_t index) {
    return ((const sc_ring_run *)work->pending_runs.items)[index];
}

/* The lower left corner, perturbed outwards by an infinitesimal so that it lies on no edge. */
static sc_probe low_corner(const sc_box *box) { return (sc_probe){box->low, {-1, -1}, NULL}; }

static double count_cells(const sc_cell_range *cells) {
    return ((double)(cells->last[0] - cells->first[0]) + 1) *
           ((double)(cells->last[1] - cells->first[1]) + 1);
}

static bool leaf_may_meet(const sc_run *leaf, const sc_box *box) {
    unsigned from = sc_box_outcode(box, leaf->first);
    for (size_t i = 0; i < leaf->edges; i++) {
        const double *a = sc_run_vertex(leaf, i), *b = a + leaf->stride;
        const unsigned to = sc_box_outcode(box, b);
        if (!(from & to) && (!from || !to || sc_edge_may_meet(a, b, box, 0))) {
            return true;
        }
        from = to;
    }
    return false;
}

/* Appends to `pending_runs` the sections of a run that meet a box, which has just been halved along
 * the axis. */
static void collect_runs(sc_area_work *work, const sc_run *run, uint32_t ring, const sc_box *box,
                         size_t axis) {
    if (!sc_boxes_meet(&run->box, box)) {
        return;
    }
    const bool within =
        run->box.low[axis] >= box->low[axis] && run->box.high[axis] <= box->high[axis];
    if (!within && run->half[0]) {
        collect_runs(work, run->half[0], ring, box, axis);
        collect_runs(work, run->half[1], ring, box, axis);
    } else if (within || leaf_may_meet(run, box)) {
        SC_APPEND(work, pending_runs, sc_ring_run, {run, ring});
    }
}

/* The first row in which the cells reach the start of the band. It may be beyond their last. */
static ptrdiff_t first_row_in(const simdclip_grid *grid, const band *within,
                              const sc_cell_range *cells) {
    const ptrdiff_t row = cells->first[1] > within->first_row ? cells->first[1] : within->first_row;
    return row + (sc_grid_cell(grid, cells->last[0], row) < within->first);
}

static bool meets_band(const simdclip_grid *grid, const band *within, const sc_cell_range *cells) {
    const ptrdiff_t row = first_row_in(grid, within, cells);
    return row <= cells->last[1] && sc_grid_cell(grid, cells->first[0], row) <= within->last;
}

/* Lists a visit to each cell of the block that is in the band. */
static void visit_all(sc_area_work *work, band *within, uint32_t part, const block *here) {
    const simdclip_grid *grid = work->call->window.grid;
    const sc_cell_range *cells = &here->cells;
    if (within->counts_only) {
        within->room -= (int64_t)count_cells(cells);
        return;
    }
    const uint32_t first_run = (uint32_t)work->cell_runs.count;
    const uint32_t run_count = (uint32_t)(here->past_run - here->first_run);
    within->room -= run_count;
    for (size_t i = here->first_run; i < here->past_run; i++) {
        SC_APPEND(work, cell_runs, sc_ring_run, pending(work, i));
    }
    for (ptrdiff_t row = first_row_in(grid, within, cells); row <= cells->last[1]; row++) {
        const uint64_t left = sc_grid_cell(grid, cells->first[0], row);
        const uint64_t right = sc_grid_cell(grid, cells->last[0], row);
        const uint64_t first = left > within->first ? left : within->first;
        const uint64_t last = right < within->last ? right : within->last;
        if (first > last) {
            return;
        }
        /* A row that overflows the band is listed only up to its first cell too many. */
        const uint64_t most = within->room > 0 ? (uint64_t)within->room : 0;
        const size_t count = (size_t)(last - first < most ? last - first : most) + 1;
        visit *added = sc_list_extend(&work->cells, count, sizeof *added);
        work->arena.failed |= !added;
        for (size_t i = 0; added && i < count; i++) {
            added[i] = (visit){first + i, part, first_run, run_count, here->contains_corner};
        }
        if ((within->room -= (int64_t)count) < 0) {
            return;
        }
    }
}

/* Whether the part's rings cross the line between the lower left corners of a block and its upper
 * half an odd number of times. */
static bool corners_differ(const sc_area_work *work, const block *whole, const sc_box *half,
                           size_t axis) {
    const sc_probe from = low_corner(&whole->box), to = low_corner(half);
    bool odd = false;
    int64_t budget = 0;
    for (size_t i = whole->first_run; i < whole->past_run; i++) {
        const sc_run *run = pending(work, i).run;
        if (run->box.low[1 - axis] <= half->low[1 - axis]) {
            odd ^= sc_run_crosses_ray(run, axis, &from, &budget) !=
                   sc_run_crosses_ray(run, axis, &to, &budget);
        }
    }
    return odd;
}

static bool run_may_meet(const sc_run *run, const sc_box *box) {
    return sc_boxes_meet(&run->box, box) &&
           (run->half[0] ? run_may_meet(run->half[0], box) || run_may_meet(run->half[1], box)
                         : leaf_may_meet(run, box));
}

/* With a wide buffer, all cells of a block may overlap. An edge that meets what they have in common
 * meets them all, so they can be counted at once. */
static bool has_edge_in_every_cell(const sc_area_work *work, const block *whole) {
    const sc_grid_axis *lines = work->call->window.grid->axis;
    sc_box common;
    for (size_t axis = 0; axis < 2; axis++) {
        common.low[axis] = sc_grid_low(&lines[axis], whole->cells.last[axis]);
        common.high[axis] = sc_grid_high(&lines[axis], whole->cells.first[axis]);
    }
    bool meets = false;
    for (size_t i = whole->first_run; !meets && i < whole->past_run; i++) {
        meets = sc_boxes_overlap(&common, &common) && run_may_meet(pending(work, i).run, &common);
    }
    return meets;
}

/* The recursion is no deeper than the numbers of columns and rows have bits together. */
static void subdivide(sc_area_work *work, band *within, uint32_t part, const block *whole) {
    const sc_cell_range *cells = &whole->cells;
    const size_t axis = cells->last[1] - cells->first[1] > cells->last[0] - cells->first[0];
    const bool no_runs = whole->first_run == whole->past_run;
    if (no_runs || cells->first[axis] == cells->last[axis] ||
        (within->counts_only && has_edge_in_every_cell(work, whole))) {
        if (!no_runs || whole->contains_corner) {
            visit_all(work, within, part, whole);
        }
        return;
    }
    const simdclip_grid *grid = work->call->window.grid;
    const sc_grid_axis *lines = &grid->axis[axis];
    const ptrdiff_t middle = cells->first[axis] + (cells->last[axis] - cells->first[axis]) / 2;
    sc_area_continues(work, 4 * (whole->past_run - whole->first_run));
    for (size_t upper = 0; upper < 2 && within->room >= 0 && !work->arena.failed; upper++) {
        block half = *whole;
        (upper ? half.cells.first : half.cells.last)[axis] = middle + (ptrdiff_t)upper;
        if (!within->is_whole_grid && !meets_band(grid, within, &half.cells)) {
            continue;
        }
        if (upper) {
            half.box.low[axis] = sc_grid_low(lines, middle + 1);
            half.contains_corner ^= corners_differ(work, whole, &half.box, axis);
        } else {
            half.box.high[axis] = sc_grid_high(lines, middle);
        }
        half.first_run = work->pending_runs.count;
        for (size_t i = whole->first_run; i < whole->past_run; i++) {
            collect_runs(work, pending(work, i).run, pending(work, i).ring, &half.box, axis);
        }
        half.past_run = work->pending_runs.count;
        subdivide(work, within, part, &half);
        work->pending_runs.count = half.first_run;
    }
}

/* The cells whose interiors the box may meet. False if there are none. */
static bool cells_under(const simdclip_grid *grid, const sc_box *box, sc_cell_range *cells) {
    for (size_t i = 0; i < 2; i++) {
        cells->first[i] = sc_grid_count_below(&grid->axis[i], true, box->low[i], true);
        cells->last[i] = sc_grid_count_below(&grid->axis[i], false, box->high[i], false) - 1;
        if (cells->first[i] > cells->last[i]) {
            return false;
        }
    }
    return true;
}

static void find_cells(sc_area_work *work, band *within, uint32_t part) {
    const simdclip_grid *grid = work->call->window.grid;
    const sc_part *own = sc_part_at(work, part);
    block all = {0};
    if (!cells_under(grid, &own->box, &all.cells) ||
        (!within->is_whole_grid && !meets_band(grid, within, &all.cells))) {
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        all.box.low[i] = sc_grid_low(&grid->axis[i], all.cells.first[i]);
        all.box.high[i] = sc_grid_high(&grid->axis[i], all.cells.last[i]);
    }
    const sc_probe corner = low_corner(&all.box);
    all.contains_corner = sc_part_contains(work, own, &corner);
    work->pending_runs.count = 0;
    for (uint32_t ring = own->first_ring; ring < own->past_ring; ring++) {
        SC_APPEND(work, pending_runs, sc_ring_run, {sc_ring_at(work, ring)->run, ring});
    }
    all.past_run = work->pending_runs.count;
    subdivide(work, within, part, &all);
}

/* Lists the visits of all parts to the band. False if they do not fit in its room. */
static bool list_visits(sc_area_work *work, band *within) {
    work->cells.count = work->cell_runs.count = 0;
    for (uint32_t part = 0;
         part < work->parts.count && within->room >= 0 && sc_area_continues(work, 4); part++) {
        find_cells(work, within, part);
    }
    return within->room >= 0;
}

/* Large blocks of cells are counted at once, so this is quick for all but long and thin areas. */
bool sc_has_too_many_cells(sc_area_work *work) {
    return !list_visits(work, &(band){.last = UINT64_MAX,
                                      .room = SIMDCLIP_MAX_INPUT_PIECES,
                                      .is_whole_grid = true,
                                      .counts_only = true});
}

/* Halfway between the least and the greatest cell that are listed. */
static uint64_t middle_listed_cell(const sc_area_work *work) {
    const visit *visits = work->cells.items;
    uint64_t least = UINT64_MAX, greatest = 0;
    for (size_t i = 0; i < work->cells.count; i++) {
        least = visits[i].cell < least ? visits[i].cell : least;
        greatest = visits[i].cell > greatest ? visits[i].cell : greatest;
    }
    return least + (greatest - least) / 2;
}

static int compare_visits(const void *first, const void *second) {
    const visit *a = first, *b = second;
    return a->cell != b->cell ? sc_compare_counts(a->cell, b->cell)
                              : sc_compare_counts(a->part, b->part);
}

/* Sorts the visits by cell, then by part. They were listed part by part, so a stable radix sort on
 * the cell is enough. NULL if memory ran out. */
static const visit *sort_visits(sc_area_work *work) {
    enum { FEW = 64, DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };
    const size_t count = work->cells.count;
    visit *from = work->cells.items;
    if (count <= FEW) {
        sc_sort(NULL, from, count, sizeof *from, compare_visits);
        return from;
    }
    visit *to = sc_arena_take(&work->arena, count, sizeof *to);
    uint32_t *start = sc_arena_take(&work->arena, DIGITS + 1, sizeof *start);
    if (!to || !start) {
        return NULL;
    }
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++) {
        differing |= from[i].cell ^ from->cell;
    }
    for (int shift = 0; shift < 64 && differing >> shift; shift += DIGIT_BITS) {
        memset(start, 0, (DIGITS + 1) * sizeof *start);
        for (size_t i = 0; i < count; i++) {
            start[(from[i].cell >> shift) % DIGITS + 1]++;
        }
        for (size_t digit = 1; digit < DIGITS; digit++) {
            start[digit] += start[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            to[start[(from[i].cell >> shift) % DIGITS]++] = from[i];
        }
        visit *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

/* Makes the result for the cell of the next visit, and returns the first visit to a later cell. */
static const visit *clip_to_cell(sc_area_work *work, const visit *next, const visit *past) {
    const simdclip_grid *grid = work->call->window.grid;
    const uint64_t cell = next->cell, columns = (uint64_t)grid->axis[0].cells;
    const sc_box box =
        sc_grid_cell_box(grid, (ptrdiff_t)(cell % columns), (ptrdiff_t)(cell / columns));
    const sc_arena_place before = work->arena.place;
    sc_piece_begin(work);
    if (next->run_count == 0 && (next + 1 == past || next[1].cell != cell)) {
        sc_piece_fill_box(work, next->part, &box, cell);
        work->arena.place = before;
        return next + 1;
    }
    for (; next < past && next->cell == cell; next++) {
        if (sc_box_contains(&box, &sc_part_at(work, next->part)->box)) {
            sc_piece_add_whole_part(work, next->part);
        } else if (sc_boxes_overlap(&box, &box)) {
            const sc_ring_run *runs = work->cell_runs.items;
            sc_clip_part_to_cell(work, next->part, &box,
                                 next->run_count ? runs + next->first_run : NULL, next->run_count,
                                 next->contains_corner);
        }
    }
    sc_piece_finish(work, cell);
    work->arena.place = before;
    return next;
}

static void clip_to_listed_cells(sc_area_work *work) {
    const sc_arena_place before = work->arena.place;
    const visit *next = work->cells.count ? sort_visits(work) : NULL;
    const visit *const past = next ? next + work->cells.count : NULL;
    while (next != past && !work->arena.failed) {
        next = clip_to_cell(work, next, past);
    }
    /* A cell that is cut has counted its own work, and a band of full cells takes little time. */
    sc_area_continues(work, work->cells.count);
    work->arena.place = before;
}

/* The first band is the whole grid, which is all that most areas need. A band that overflows is cut
 * short and listed again, and one with much room to spare makes the next twice as long. */
void sc_clip_to_grid(sc_area_work *work) {
    const simdclip_grid *grid = work->call->window.grid;
    const uint64_t last_cell = sc_grid_cell(grid, grid->axis[0].cells - 1, grid->axis[1].cells - 1);
    /* One cell has at most a visit for each part and a run for each leaf. So a band that overflows
     * has listed two different cells, and cutting it between them makes it shorter. */
    int64_t room = BAND_ROOM;
    for (size_t ring = 0; ring < work->rings.count; ring++) {
        room += 2 + sc_ring_at(work, ring)->run->edges / SC_LEAF_EDGES;
    }
    band next = {.last = last_cell, .is_whole_grid = true};
    for (; !work->arena.failed; next.is_whole_grid = false) {
        next.room = room;
        if (!list_visits(work, &next)) {
            next.last = middle_listed_cell(work);
            continue;
        }
        clip_to_listed_cells(work);
        if (next.last == last_cell) {
            return;
        }
        const uint64_t left = last_cell - next.last, length = next.last - next.first + 1;
        const unsigned doubles = next.room > room / 4 * 3;
        next.first = next.last + 1;
        next.first_row = (ptrdiff_t)(next.first / (uint64_t)grid->axis[0].cells);
        next.last += length > left >> doubles ? left : length << doubles;
    }
}
