/* Polylines against a grid with a buffer, whose cells overlap. This is the first pass of
 * cell_spans.h: it lists which segments of a line lie in, or come near, which cells.
 *
 * The cells' sides cut the plane into "regions", open boxes in which the same cells hold every
 * point. A line is followed from one region to the next for as long as it crosses one side at a
 * time. Where it does not, a chunk of its segments is listed for every cell that their box meets.
 */
#include "cell_spans.h"
#include "window/grid/grid.h"

/* The scan for a run of vertices in one region goes on into later lines, but not so far that they
 * leave the cache before they are used. */
enum { MOST_RUN_VERTICES = 256 };

/* A chunk whose box meets more cells than this is listed segment by segment. */
enum { MOST_CHUNK_CELLS = 128 };

/* A line is not followed through a region that lies in more cells than this. */
enum { MOST_OPEN_SPANS = 16 };

/* After this many runs in a row of at most SHORT_RUN vertices, clipping chunks in vectors costs
 * less than following the line. */
enum { SHORT_RUN = 4, MOST_SHORT_RUNS = 8 };

typedef struct region {
    sc_box box;
    sc_cell_range cells;
} region;

/* Goes along the builder's lines, in their order. */
typedef struct follower {
    sc_builder *builder;
    const simdclip_grid *grid;
    size_t past; /* the vertex where the lines end */
    region region;
    size_t run_past; /* the vertices from the last one looked at up to this are in the region */
    sc_list spans;
} follower;

typedef struct listed_segment {
    sc_list *spans;
    size_t vertex;
} listed_segment;

static void list_stretch(void *context, const double *from, const double *to, uint64_t cell) {
    const listed_segment *n = context;
    sc_add_cell_span(n->spans,
                     (sc_cell_span){cell, n->vertex, n->vertex + 1, .need_clipping = from || to});
}

static size_t count_cells(const sc_cell_range *cells) {
    const ptrdiff_t columns = cells->last[0] - cells->first[0] + 1,
                    rows = cells->last[1] - cells->first[1] + 1;
    return columns <= 0 || rows <= 0    ? 0
           : columns > MOST_CHUNK_CELLS ? (size_t)columns
                                        : (size_t)columns * (size_t)rows;
}

/* Lists segments that lie within `box`, for each of the cells. */
static void list_cells(const simdclip_grid *grid, sc_list *spans, const sc_cell_range *cells,
                       const sc_box *box, size_t first, size_t last) {
    const size_t count = count_cells(cells), fresh = spans->count;
    for (ptrdiff_t row = cells->first[1]; count && row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            const sc_box own = sc_grid_cell_box(grid, column, row);
            sc_add_cell_span(spans, (sc_cell_span){sc_grid_cell(grid, column, row), first, last,
                                                   .need_clipping = !sc_box_contains(&own, box)});
        }
    }
    SC_TYPED(sc_merge_cell_spans)(spans, fresh);
}

static void list_chunk(sc_builder *builder, const simdclip_grid *grid, sc_list *spans, size_t first,
                       size_t count) {
    sc_box box;
    if (builder->kernels->bounds(sc_vertex(builder, first), builder->input.dimensions, count,
                                 &box)) {
        const sc_cell_range cells = sc_grid_cells_meeting(grid, &box);
        if (count_cells(&cells) <= MOST_CHUNK_CELLS) {
            list_cells(grid, spans, &cells, &box, first, first + count - 1);
            return;
        }
    }
    for (listed_segment n = {spans, first}; n.vertex + 1 < first + count; n.vertex++) {
        sc_segment segment;
        if (SC_TYPED(sc_builder_read)(builder, n.vertex, &segment)) {
            segment.dimensions = 2;
            sc_grid_split(grid, &segment, &(sc_visitor){list_stretch, &n, false},
                          builder->call->task);
        }
    }
}

static bool holds_along(const region *r, size_t axis, double value) {
    return r->box.low[axis] < value && value < r->box.high[axis];
}

/* Sets the box along one axis from the cells, of which there must be some. */
static void bound_region(const simdclip_grid *grid, size_t index, region *r) {
    const sc_grid_axis *axis = &grid->axis[index];
    const ptrdiff_t first = r->cells.first[index], last = r->cells.last[index];
    const double low = sc_grid_low(axis, last), high = sc_grid_high(axis, first);
    const double before = first > 0 ? sc_grid_high(axis, first - 1) : low;
    const double after = last + 1 < axis->cells ? sc_grid_low(axis, last + 1) : high;
    r->box.low[index] = before > low ? before : low;
    r->box.high[index] = after < high ? after : high;
}

/* The region holds the vertex, unless that is on a bound or not finite. */
static void find_region(const simdclip_grid *grid, const real *vertex, region *r) {
    const double point[] = {vertex[0], vertex[1]};
    const bool had_cells = count_cells(&r->cells) > 0;
    sc_box side;
    if (sc_box_beyond(&grid->box, point, &side) || isnan(point[0]) || isnan(point[1])) {
        *r = (region){side, SC_NO_CELLS};
        return;
    }
    for (size_t i = 0; i < 2; i++) {
        if (!had_cells || !holds_along(r, i, point[i])) {
            r->cells.first[i] = sc_grid_count_below(&grid->axis[i], true, point[i], false);
            r->cells.last[i] = sc_grid_count_below(&grid->axis[i], false, point[i], true) - 1;
            bound_region(grid, i, r);
        }
    }
}

/* Moves the region over one of its sides. False, with it unchanged, unless the vertex is then in
 * it. */
static bool step_to(const simdclip_grid *grid, const real *vertex, region *r,
                    sc_side_crossing *crossing) {
    const size_t index = holds_along(r, 0, vertex[0]);
    const sc_grid_axis *axis = &grid->axis[index];
    const bool rises = vertex[index] > r->box.low[index];
    const double level = (rises ? r->box.high : r->box.low)[index];
    region next = *r;
    ptrdiff_t *const first = &next.cells.first[index], *const last = &next.cells.last[index];
    if (rises) {
        *first += sc_grid_high(axis, *first) == level;
        *last += *last + 1 < axis->cells && sc_grid_low(axis, *last + 1) == level;
    } else {
        *last -= sc_grid_low(axis, *last) == level;
        *first -= *first > 0 && sc_grid_high(axis, *first - 1) == level;
    }
    if (*first > *last || count_cells(&next.cells) > MOST_OPEN_SPANS) {
        return false;
    }
    bound_region(grid, index, &next);
    if (!holds_along(&next, 0, vertex[0]) || !holds_along(&next, 1, vertex[1])) {
        return false;
    }
    *r = next;
    *crossing = (sc_side_crossing){true, (uint8_t)index, (real)level};
    return true;
}

/* A span for each cell of the current region. Their ends are not known yet. */
typedef struct open_spans {
    sc_cell_span span[MOST_OPEN_SPANS];
    ptrdiff_t place[MOST_OPEN_SPANS][2];
    size_t count;
} open_spans;

static bool has_cell(const sc_cell_range *cells, const ptrdiff_t *place) {
    return place[0] >= cells->first[0] && place[0] <= cells->last[0] &&
           place[1] >= cells->first[1] && place[1] <= cells->last[1];
}

/* Opens one for each of the cells that is not among those `before`. */
static void open_cells(const simdclip_grid *grid, const sc_cell_range *cells,
                       const sc_cell_range *before, size_t vertex, sc_side_crossing crossing,
                       open_spans *open) {
    for (ptrdiff_t row = cells->first[1]; row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            if (!has_cell(before, (const ptrdiff_t[]){column, row})) {
                SC_ASSERT(open->count < MOST_OPEN_SPANS);
                open->place[open->count][0] = column;
                open->place[open->count][1] = row;
                open->span[open->count++] =
                    (sc_cell_span){sc_grid_cell(grid, column, row), vertex, .entry = crossing};
            }
        }
    }
}

/* Closes all but those in the cells that are `kept`. */
static void close_cells(const sc_cell_range *kept, size_t vertex, sc_side_crossing crossing,
                        open_spans *open, sc_list *spans) {
    size_t count = 0;
    for (size_t i = 0; i < open->count; i++) {
        if (has_cell(kept, open->place[i])) {
            open->place[count][0] = open->place[i][0];
            open->place[count][1] = open->place[i][1];
            open->span[count++] = open->span[i];
        } else if (open->span[i].first < vertex || open->span[i].entry.exists || crossing.exists) {
            open->span[i].last = vertex;
            open->span[i].exit = crossing;
            sc_add_cell_span(spans, open->span[i]);
        }
    }
    open->count = count;
}

/* The vertex past those of the line, from this one on, that are in the region. */
static size_t end_of_run(follower *f, size_t vertex) {
    const sc_builder *builder = f->builder;
    const size_t dimensions = builder->input.dimensions;
    const bool is_kept = builder->output->coordinates && f->region.cells.last[0] >= 0;
    f->run_past = f->run_past > vertex ? f->run_past : vertex;
    while (f->run_past < builder->line_past) {
        const real *from = sc_vertex(builder, f->run_past);
        const size_t ahead = (f->run_past - builder->line_first) * dimensions * sizeof(real);
        const uintptr_t destination =
            is_kept ? sc_next_output_address(builder) + ahead : (uintptr_t)from;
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
static size_t begin_run(follower *f, size_t vertex) {
    if (vertex >= f->run_past) {
        find_region(f->grid, sc_vertex(f->builder, vertex), &f->region);
    }
    return end_of_run(f, vertex);
}

/* Follows the line from a run of vertices, and returns the vertex that it has reached. */
static size_t follow(follower *f, size_t first, size_t past) {
    const sc_cell_range none = SC_NO_CELLS;
    region *const r = &f->region;
    const size_t cells = count_cells(&r->cells);
    if (cells == 0 || cells > MOST_OPEN_SPANS) {
        list_cells(f->grid, &f->spans, &r->cells, &r->box, first, past - 1);
        return past - 1;
    }
    open_spans open;
    open.count = 0;
    open_cells(f->grid, &r->cells, &none, first, (sc_side_crossing){0}, &open);
    for (size_t short_runs = 0;; first = past, past = end_of_run(f, first)) {
        const sc_cell_range before = r->cells;
        sc_side_crossing crossing;
        short_runs = past - first <= SHORT_RUN ? short_runs + 1 : 0;
        if (past == f->builder->line_past || short_runs > MOST_SHORT_RUNS ||
            !step_to(f->grid, sc_vertex(f->builder, past), r, &crossing)) {
            close_cells(&none, past - 1, (sc_side_crossing){0}, &open, &f->spans);
            return past - 1;
        }
        close_cells(&r->cells, past - 1, crossing, &open, &f->spans);
        open_cells(f->grid, &r->cells, &before, past, crossing, &open);
    }
}

/* Lists the spans of the builder's line, in no order. */
static void list_spans(follower *f) {
    const size_t line_past = f->builder->line_past;

    /* While the line changes region often, only a long run is worth following. */
    bool is_busy = false;
    for (size_t vertex = f->builder->line_first;
         vertex + 1 < line_past && sc_task_continues(f->builder->call->task, SC_CHUNK_VERTICES);) {
        const size_t first = vertex;
        const size_t past = first == f->builder->line_first && f->run_past > first
                                ? f->run_past
                                : begin_run(f, first);
        if (past - first > (is_busy ? 2 * SHORT_RUN : 0)) {
            vertex = follow(f, first, past);
        }
        /* After a long run, the segment that could not be followed is likely to be the only one. */
        is_busy = vertex - first < (size_t)2 * SHORT_RUN;
        const size_t left = line_past - vertex, most = is_busy ? SC_CHUNK_VERTICES : 2;
        if (left > 1) {
            const size_t count = left < most ? left : most;
            list_chunk(f->builder, f->grid, &f->spans, vertex, count);
            vertex += count - 1;
        }
    }
}

/* A line that lies in one region is whole in each of its cells, which come in order. */
static void copy_line(sc_builder *builder, const simdclip_grid *grid, const sc_cell_range *cells) {
    const size_t work =
        (size_t)(cells->last[0] - cells->first[0] + 1) * (builder->line_past - builder->line_first);
    for (ptrdiff_t row = cells->first[1];
         row <= cells->last[1] && sc_task_continues(builder->call->task, work); row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            builder->cell = sc_grid_cell(grid, column, row);
            SC_TYPED(sc_builder_run)
            (builder, builder->line_first, builder->line_past - 1, SC_INSIDE);
        }
    }
}

bool SC_TYPED(sc_clip_lines_to_buffered_grid)(sc_builder *builder, size_t first, size_t past) {
    sc_task *task = builder->call->task;
    follower f = {builder, builder->window->grid, (size_t)builder->input.offsets[past],
                  .region = {SC_EMPTY_BOX, SC_NO_CELLS}, .spans.pool = task->pool};
    sc_deferred_cuts deferred;
    sc_begin_deferring(builder, (size_t)builder->input.offsets[first], false, &deferred);
    for (size_t line = first; line < past && !f.spans.failed; line++) {
        sc_builder_begin_line(builder, line);
        const size_t length = builder->line_past - builder->line_first;
        if (!sc_task_continues(task, length)) {
            break;
        }
        if (length < 2) {
            continue;
        }
        if (begin_run(&f, builder->line_first) == builder->line_past) {
            copy_line(builder, f.grid, &f.region.cells);
        } else {
            list_spans(&f);
            SC_TYPED(sc_clip_cell_spans)(builder, &f.spans, NULL, &deferred);
        }
    }
    sc_end_deferring(builder, &deferred);
    sc_list_free(&f.spans);
    return !f.spans.failed;
}
