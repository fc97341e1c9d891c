/* Polylines against a grid whose cells overlap. A first pass along a line notes which of its
 * segments lie in which cell, and a second builds the pieces of one cell after another. */
#include "builder.h"
#include "core/list.h"
#include "window/grid/grid.h"

enum { MOST_RUN_VERTICES = 1 << 16 };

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

static void note_line(sc_builder *builder, notes *n) {
    const simdclip_grid *grid = builder->call->window.grid;
    for (size_t vertex = builder->line_first; vertex + 1 < builder->line_past;) {
        sc_box region;
        const real *from = sc_vertex(builder, vertex);
        const sc_cell_range cells = find_region(grid, from, &region);
        const size_t left = builder->line_past - vertex;
        const size_t run = builder->kernels->run_in_box(
            from, builder->input.dimensions, left < MOST_RUN_VERTICES ? left : MOST_RUN_VERTICES,
            &region, (uintptr_t)from);
        if (run < 2) {
            sc_segment segment;
            n->segment = vertex++;
            if (SC_TYPED(sc_builder_read)(builder, n->segment, &segment)) {
                segment.dimensions = 2;
                sc_grid_split(grid, &segment, &(sc_visitor){note_stretch, n, false});
            }
            continue;
        }
        for (ptrdiff_t row = cells.first[1]; row <= cells.last[1]; row++) {
            for (ptrdiff_t column = cells.first[0]; column <= cells.last[0]; column++) {
                note(n, (stay){sc_grid_cell(grid, column, row), vertex, vertex + run - 1, false});
            }
        }
        vertex += run - 1;
    }
}

static int compare_stays(const void *first, const void *second) {
    const stay *a = first, *b = second;
    return a->cell != b->cell ? (a->cell > b->cell) - (a->cell < b->cell)
                              : (a->first > b->first) - (a->first < b->first);
}

static void build_line(sc_builder *builder, const stay *stays, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sc_segment segment;
        if (!stays[i].cut) {
            SC_TYPED(sc_builder_run)(builder, stays[i].first, stays[i].last, stays[i].cell);
        } else if (SC_TYPED(sc_builder_read)(builder, stays[i].first, &segment)) {
            sc_grid_split_cell(builder->call->window.grid, stays[i].cell, &segment,
                               &(sc_visitor){SC_TYPED(sc_builder_visit), builder, false});
        }
        if (i + 1 == count || stays[i + 1].cell != stays[i].cell) {
            SC_TYPED(sc_builder_end_line)(builder);
        }
    }
}

bool SC_TYPED(sc_trace_buffered)(sc_builder *builder, size_t first, size_t past) {
    notes n = {0};
    for (size_t line = first; line < past && !n.stays.failed; line++) {
        SC_TYPED(sc_builder_begin_line)(builder, line);
        n.stays.count = 0;
        note_line(builder, &n);
        if (n.stays.count > 1) {
            qsort(n.stays.items, n.stays.count, sizeof(stay), compare_stays);
        }
        build_line(builder, n.stays.items, n.stays.count);
    }
    sc_list_free(&n.stays);
    return !n.stays.failed;
}
