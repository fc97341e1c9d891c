/* A line is followed from one region to the next, for as long as each step crosses just one bound.
 * Elsewhere, a chunk of its segments is noted for every cell that their box meets. */
#include "visits.h"

/* A run is scanned past the end of its line, but not so far that it leaves the cache. */
enum { MOST_RUN_VERTICES = 256 };

/* A chunk whose box meets more cells than this is followed segment by segment. */
enum { MOST_CHUNK_CELLS = 128 };

/* A region in more cells than this is not stepped out of. */
enum { MOST_OPEN_STAYS = 16 };

/* Once steps have come so soon so many times in a row, clipping chunks in vectors costs less. */
enum { SHORT_RUN = 4, MOST_SHORT_RUNS = 8 };

static void note(sc_list *stays, sc_stay noted) {
    sc_stay *slot = sc_list_add(stays, sizeof *slot);
    if (slot) {
        *slot = noted;
    }
}

typedef struct noted_segment {
    sc_list *stays;
    size_t vertex;
} noted_segment;

static void note_stretch(void *context, const double *from, const double *to, uint64_t cell) {
    const noted_segment *n = context;
    note(n->stays, (sc_stay){cell, n->vertex, n->vertex + 1, .cut = from || to});
}

static size_t count_cells(const sc_cell_range *cells) {
    const ptrdiff_t columns = cells->last[0] - cells->first[0] + 1,
                    rows = cells->last[1] - cells->first[1] + 1;
    return columns <= 0 || rows <= 0    ? 0
           : columns > MOST_CHUNK_CELLS ? (size_t)columns
                                        : (size_t)columns * (size_t)rows;
}

/* Notes segments that lie within `box`, in each of the cells. Where the last stays were in the same
 * cells, those grow instead. */
static void note_cells(const simdclip_grid *grid, sc_list *stays, const sc_cell_range *cells,
                       const sc_box *box, size_t first, size_t last) {
    const size_t count = count_cells(cells);
    size_t earlier = stays->count >= count ? stays->count - count : SIZE_MAX;
    for (ptrdiff_t row = cells->first[1]; count && row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            const sc_box own = sc_grid_cell_box(grid, column, row);
            const sc_stay next = {sc_grid_cell(grid, column, row), first, last,
                                  .cut = !sc_box_holds(&own, box)};
            sc_stay *before = earlier < stays->count ? (sc_stay *)stays->items + earlier++ : NULL;
            if (before && before->cell == next.cell && before->last == first &&
                before->cut == next.cut) {
                before->last = last;
            } else {
                note(stays, next);
            }
        }
    }
}

static void note_chunk(sc_builder *builder, const simdclip_grid *grid, sc_list *stays, size_t first,
                       size_t count) {
    sc_box box;
    if (builder->kernels->bounds(sc_vertex(builder, first), builder->input.dimensions, count,
                                 &box)) {
        const sc_cell_range cells = sc_grid_cells_meeting(grid, &box);
        if (count_cells(&cells) <= MOST_CHUNK_CELLS) {
            note_cells(grid, stays, &cells, &box, first, first + count - 1);
            return;
        }
    }
    for (noted_segment n = {stays, first}; n.vertex + 1 < first + count; n.vertex++) {
        sc_segment segment;
        if (SC_TYPED(sc_builder_read)(builder, n.vertex, &segment)) {
            segment.dimensions = 2;
            sc_grid_split(grid, &segment, &(sc_visitor){note_stretch, &n, false});
        }
    }
}

static bool spans(const sc_region *r, size_t axis, double value) {
    return r->box.low[axis] < value && value < r->box.high[axis];
}

/* Sets the box along one axis from the cells, of which there must be some. */
static void bound_region(const simdclip_grid *grid, size_t index, sc_region *r) {
    const sc_grid_axis *axis = &grid->axis[index];
    const ptrdiff_t first = r->cells.first[index], last = r->cells.last[index];
    const double low = sc_grid_low(axis, last), high = sc_grid_high(axis, first);
    const double before = first > 0 ? sc_grid_high(axis, first - 1) : low;
    const double after = last + 1 < axis->cells ? sc_grid_low(axis, last + 1) : high;
    r->box.low[index] = before > low ? before : low;
    r->box.high[index] = after < high ? after : high;
}

/* The region holds the vertex, unless that is on a bound or not finite. */
static void find_region(const simdclip_grid *grid, const real *vertex, sc_region *r) {
    const double point[] = {vertex[0], vertex[1]};
    const bool had_cells = count_cells(&r->cells) > 0;
    sc_box side;
    if (sc_box_beyond(&grid->box, point, &side) || isnan(point[0]) || isnan(point[1])) {
        *r = (sc_region){side, SC_NO_CELLS};
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        if (!had_cells || !spans(r, i, point[i])) {
            r->cells.first[i] = sc_grid_count_below(&grid->axis[i], true, point[i], false);
            r->cells.last[i] = sc_grid_count_below(&grid->axis[i], false, point[i], true) - 1;
            bound_region(grid, i, r);
        }
    }
}

/* Moves the region over one of its sides. False, with it unchanged, unless the vertex is then in
 * it. */
static bool step_to(const simdclip_grid *grid, const real *vertex, sc_region *r, sc_doorway *door) {
    const size_t index = spans(r, 0, vertex[0]);
    const sc_grid_axis *axis = &grid->axis[index];
    const bool rises = vertex[index] > r->box.low[index];
    const double level = (rises ? r->box.high : r->box.low)[index];
    sc_region next = *r;
    ptrdiff_t *const first = &next.cells.first[index], *const last = &next.cells.last[index];
    if (rises) {
        *first += sc_grid_high(axis, *first) == level;
        *last += *last + 1 < axis->cells && sc_grid_low(axis, *last + 1) == level;
    } else {
        *last -= sc_grid_low(axis, *last) == level;
        *first -= *first > 0 && sc_grid_high(axis, *first - 1) == level;
    }
    if (*first > *last || count_cells(&next.cells) > MOST_OPEN_STAYS) {
        return false;
    }
    bound_region(grid, index, &next);
    if (!spans(&next, 0, vertex[0]) || !spans(&next, 1, vertex[1])) {
        return false;
    }
    *r = next;
    *door = (sc_doorway){true, (uint8_t)index, (real)level};
    return true;
}

/* The stays in the cells of a region, whose ends are not known yet. */
typedef struct open_stays {
    sc_stay stay[MOST_OPEN_STAYS];
    ptrdiff_t place[MOST_OPEN_STAYS][2];
    size_t count;
} open_stays;

static bool has_cell(const sc_cell_range *cells, const ptrdiff_t *place) {
    return place[0] >= cells->first[0] && place[0] <= cells->last[0] &&
           place[1] >= cells->first[1] && place[1] <= cells->last[1];
}

/* Opens one for each of the cells that is not among those `before`. */
static void open_cells(const simdclip_grid *grid, const sc_cell_range *cells,
                       const sc_cell_range *before, size_t vertex, sc_doorway door,
                       open_stays *open) {
    for (ptrdiff_t row = cells->first[1]; row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            if (!has_cell(before, (const ptrdiff_t[]){column, row})) {
                SC_ASSERT(open->count < MOST_OPEN_STAYS);
                open->place[open->count][0] = column;
                open->place[open->count][1] = row;
                open->stay[open->count++] =
                    (sc_stay){sc_grid_cell(grid, column, row), vertex, .entry = door};
            }
        }
    }
}

/* Closes all but those in the cells that are `kept`. */
static void close_cells(const sc_cell_range *kept, size_t vertex, sc_doorway door, open_stays *open,
                        sc_list *stays) {
    size_t count = 0;
    for (size_t i = 0; i < open->count; i++) {
        if (has_cell(kept, open->place[i])) {
            open->place[count][0] = open->place[i][0];
            open->place[count][1] = open->place[i][1];
            open->stay[count++] = open->stay[i];
        } else if (open->stay[i].first < vertex || open->stay[i].entry.exists || door.exists) {
            open->stay[i].last = vertex;
            open->stay[i].exit = door;
            note(stays, open->stay[i]);
        }
    }
    open->count = count;
}

/* The vertex past those of the line, from this one on, that are in the region. */
static size_t end_of_run(sc_follower *f, size_t vertex) {
    const sc_builder *builder = f->builder;
    const size_t dimensions = builder->input.dimensions;
    const bool is_kept = builder->output.coordinates && f->region.cells.last[0] >= 0;
    f->run_past = f->run_past > vertex ? f->run_past : vertex;
    while (f->run_past < builder->line_past) {
        const real *from = sc_vertex(builder, f->run_past);
        const size_t written = builder->vertex_count + (f->run_past - builder->line_first);
        const uintptr_t destination =
            is_kept ? (uintptr_t)builder->output.coordinates + written * dimensions * sizeof(real)
                    : (uintptr_t)from;
        const size_t left = f->past - f->run_past;
        const size_t most = left < MOST_RUN_VERTICES ? left : MOST_RUN_VERTICES;
        const size_t run =
            builder->kernels->run_in_box(from, dimensions, most, &f->region.box, destination);
        f->run_past += run;
        if (run < most) {
            break;
        }
    }
    return f->run_past < builder->line_past ? f->run_past : builder->line_past;
}

/* Moves the region to a vertex, and returns the end of the run from there. */
static size_t begin_run(sc_follower *f, size_t vertex) {
    if (vertex >= f->run_past) {
        find_region(f->grid, sc_vertex(f->builder, vertex), &f->region);
    }
    return end_of_run(f, vertex);
}

/* Follows the line from a run of vertices, and returns the vertex that it has reached. */
static size_t follow(sc_follower *f, size_t first, size_t past) {
    const sc_cell_range none = SC_NO_CELLS;
    sc_region *const r = &f->region;
    const size_t cells = count_cells(&r->cells);
    if (cells == 0 || cells > MOST_OPEN_STAYS) {
        note_cells(f->grid, &f->stays, &r->cells, &r->box, first, past - 1);
        return past - 1;
    }
    open_stays open;
    open.count = 0;
    open_cells(f->grid, &r->cells, &none, first, (sc_doorway){0}, &open);
    for (size_t short_runs = 0;; first = past, past = end_of_run(f, first)) {
        const sc_cell_range before = r->cells;
        sc_doorway door;
        short_runs = past - first <= SHORT_RUN ? short_runs + 1 : 0;
        if (past == f->builder->line_past || short_runs > MOST_SHORT_RUNS ||
            !step_to(f->grid, sc_vertex(f->builder, past), r, &door)) {
            close_cells(&none, past - 1, (sc_doorway){0}, &open, &f->stays);
            return past - 1;
        }
        close_cells(&r->cells, past - 1, door, &open, &f->stays);
        open_cells(f->grid, &r->cells, &before, past, door, &open);
    }
}

bool SC_TYPED(sc_line_has_one_region)(sc_follower *f) {
    return begin_run(f, f->builder->line_first) == f->builder->line_past;
}

void SC_TYPED(sc_list_stays)(sc_follower *f) {
    const size_t line_past = f->builder->line_past;
    f->stays.count = 0;
    /* While the line is busy, only a long run is worth following. */
    bool is_busy = false;
    for (size_t vertex = f->builder->line_first; vertex + 1 < line_past;) {
        const size_t first = vertex;
        const size_t past = first == f->builder->line_first && f->run_past > first
                                ? f->run_past
                                : begin_run(f, first);
        if (past - first > (is_busy ? 2 * SHORT_RUN : 0)) {
            vertex = follow(f, first, past);
        }
        /* After a long way, a segment that is no step is likely to be alone. */
        is_busy = vertex - first < (size_t)2 * SHORT_RUN;
        const size_t left = line_past - vertex, most = is_busy ? SC_CHUNK_VERTICES : 2;
        if (left > 1) {
            const size_t count = left < most ? left : most;
            note_chunk(f->builder, f->grid, &f->stays, vertex, count);
            vertex += count - 1;
        }
    }
}
