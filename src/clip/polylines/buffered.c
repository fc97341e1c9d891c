/* Polylines against a grid whose cells overlap. A first pass along a line notes which of its
 * segments come near which cell, and a second clips those to one cell after another. */
#include "builder.h"
#include "core/list.h"
#include "window/grid/grid.h"

enum { MOST_RUN_VERTICES = 1 << 16 };

/* A chunk whose box meets more cells than this is followed segment by segment. */
enum { MOST_CHUNK_CELLS = 128 };

/* The segments between two vertices, which lie wholly in the cell unless `cut`. */
typedef struct stay {
    uint64_t cell;
    size_t first, last;
    bool cut;
} stay;

typedef struct notes {
    sc_list stays;
    size_t segment;
} notes;

static void note(notes *n, stay noted) {
    stay *slot = sc_list_add(&n->stays, sizeof *slot);
    if (slot) {
        *slot = noted;
    }
}

static void note_stretch(void *context, const double *from, const double *to, uint64_t cell) {
    notes *n = context;
    note(n, (stay){cell, n->segment, n->segment + 1, from || to});
}

static size_t count_cells(const sc_cell_range *cells) {
    const ptrdiff_t columns = cells->last[0] - cells->first[0] + 1,
                    rows = cells->last[1] - cells->first[1] + 1;
    return columns <= 0 || rows <= 0    ? 0
           : columns > MOST_CHUNK_CELLS ? (size_t)columns
                                        : (size_t)(columns * rows);
}

/* Notes segments that lie within `box`, in each of the cells. Where the last stays were in the same
 * cells, those grow instead. */
static void note_cells(const simdclip_grid *grid, notes *n, const sc_cell_range *cells,
                       const sc_box *box, size_t first, size_t last) {
    const size_t count = count_cells(cells);
    size_t earlier = n->stays.count >= count ? n->stays.count - count : SIZE_MAX;
    for (ptrdiff_t row = cells->first[1]; count && row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            const sc_box own = sc_grid_cell_box(grid, column, row);
            const stay next = {sc_grid_cell(grid, column, row), first, last,
                               !sc_box_holds(&own, box)};
            stay *before = earlier < n->stays.count ? (stay *)n->stays.items + earlier++ : NULL;
            if (before && before->cell == next.cell && before->last == first &&
                before->cut == next.cut) {
                before->last = last;
            } else {
                note(n, next);
            }
        }
    }
}

/* The cells that hold the point, and an open box in which they stay the same. */
static sc_cell_range find_region(const simdclip_grid *grid, const real *vertex, sc_box *region) {
    const double point[] = {vertex[0], vertex[1]};
    if (sc_box_beyond(&grid->box, point, region) || isnan(point[0]) || isnan(point[1])) {
        return (sc_cell_range){{0, 0}, {-1, -1}};
    }
    const sc_cell_range cells =
        sc_grid_cells_meeting(grid, &(sc_box){{point[0], point[1]}, {point[0], point[1]}});
    for (size_t i = 0; i < 2; i++) {
        const sc_grid_axis *axis = &grid->axis[i];
        const ptrdiff_t first = cells.first[i], last = cells.last[i];
        region->low[i] =
            fmax(sc_grid_low(axis, last), first > 0 ? sc_grid_high(axis, first - 1) : -INFINITY);
        region->high[i] = fmin(sc_grid_high(axis, first),
                               last + 1 < axis->cells ? sc_grid_low(axis, last + 1) : INFINITY);
    }
    return cells;
}

static void note_chunk(sc_builder *builder, notes *n, size_t first, size_t count) {
    const simdclip_grid *grid = builder->window->grid;
    sc_box box;
    if (builder->kernels->bounds(sc_vertex(builder, first), builder->input.dimensions, count,
                                 &box)) {
        const sc_cell_range cells = sc_grid_cells_meeting(grid, &box);
        if (count_cells(&cells) <= MOST_CHUNK_CELLS) {
            note_cells(grid, n, &cells, &box, first, first + count - 1);
            return;
        }
    }
    for (n->segment = first; n->segment + 1 < first + count; n->segment++) {
        sc_segment segment;
        if (SC_TYPED(sc_builder_read)(builder, n->segment, &segment)) {
            segment.dimensions = 2;
            sc_grid_split(grid, &segment, &(sc_visitor){note_stretch, n, false});
        }
    }
}

static void note_line(sc_builder *builder, notes *n) {
    const simdclip_grid *grid = builder->window->grid;
    for (size_t vertex = builder->line_first; vertex + 1 < builder->line_past;) {
        sc_box region;
        const real *from = sc_vertex(builder, vertex);
        const sc_cell_range cells = find_region(grid, from, &region);
        size_t left = builder->line_past - vertex;
        const size_t run = builder->kernels->run_in_box(
            from, builder->input.dimensions, left < MOST_RUN_VERTICES ? left : MOST_RUN_VERTICES,
            &region, (uintptr_t)from);
        if (run == left || run >= SC_CHUNK_VERTICES / 2) {
            note_cells(grid, n, &cells, &region, vertex, vertex + run - 1);
            vertex += run - 1;
            left -= run - 1;
        }
        if (left > 1) {
            const size_t count = left < SC_CHUNK_VERTICES ? left : SC_CHUNK_VERTICES;
            note_chunk(builder, n, vertex, count);
            vertex += count - 1;
        }
    }
}

static int compare_stays(const void *first, const void *second) {
    const stay *a = first, *b = second;
    return a->cell != b->cell ? (a->cell > b->cell) - (a->cell < b->cell)
                              : (a->first > b->first) - (a->first < b->first);
}

static void build_line(sc_builder *builder, const stay *stays, size_t count) {
    const sc_window *const grid_window = builder->window;
    const uint64_t columns = (uint64_t)grid_window->grid->axis[0].cells;
    sc_window cell = *grid_window;
    cell.shape = SIMDCLIP_RECT;
    cell.grid = NULL;
    builder->window = &cell;
    for (const stay *s = stays, *past = stays + count; s < past; s++) {
        builder->cell = s->cell;
        if (s->cut) {
            const size_t first = s->first;
            while (s + 1 < past && s[1].cut && s[1].cell == s->cell && s[1].first == s->last) {
                s++;
            }
            cell.box = sc_grid_cell_box(grid_window->grid, (ptrdiff_t)(s->cell % columns),
                                        (ptrdiff_t)(s->cell / columns));
            SC_TYPED(sc_trace_runs)(builder, first, s->last);
        } else {
            SC_TYPED(sc_builder_run)(builder, s->first, s->last, SC_INSIDE);
        }
        if (s + 1 == past || s[1].cell != s->cell) {
            SC_TYPED(sc_builder_end_line)(builder);
        }
    }
    builder->window = grid_window;
}

bool SC_TYPED(sc_trace_buffered)(sc_builder *builder, size_t first, size_t past) {
    notes n = {0};
    for (size_t line = first; line < past && !n.stays.failed; line++) {
        sc_builder_begin_line(builder, line);
        n.stays.count = 0;
        note_line(builder, &n);
        if (n.stays.count > 1) {
            qsort(n.stays.items, n.stays.count, sizeof(stay), compare_stays);
        }
        if (n.stays.count > 0) {
            build_line(builder, n.stays.items, n.stays.count);
        }
    }
    sc_list_free(&n.stays);
    return !n.stays.failed;
}
