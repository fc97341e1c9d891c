/* Polylines against a grid whose cells overlap. A first pass along a line lists its stays, and a
 * second writes those of one cell after another. */
#include "core/sort.h"
#include "steps.h"
#include "visits.h"

static int compare_stays(const void *first, const void *second) {
    const sc_stay *a = first, *b = second;
    return a->cell != b->cell     ? sc_compare_counts(a->cell, b->cell)
           : a->first != b->first ? sc_compare_counts(a->first, b->first)
                                  : sc_compare_counts(a->last, b->last);
}

static void sort_stays(sc_stay *stays, size_t count) {
    enum { MOST_INSERTED = 24 };
    SC_SORT(NULL, stays, count, MOST_INSERTED, compare_stays);
}

/* The builder's window is `cell`, a rectangle. */
static void build_line(sc_builder *builder, const simdclip_grid *grid, sc_window *cell,
                       sc_steps *steps, const sc_stay *stays, size_t count) {
    const uint64_t columns = (uint64_t)grid->axis[0].cells;
    for (const sc_stay *s = stays, *past = stays + count; s < past; s++) {
        builder->cell = s->cell;
        if (s->cut) {
            const size_t first = s->first;
            while (s + 1 < past && s[1].cut && s[1].cell == s->cell && s[1].first == s->last) {
                s++;
            }
            cell->box = sc_grid_cell_box(grid, (ptrdiff_t)(s->cell % columns),
                                         (ptrdiff_t)(s->cell / columns));
            SC_TYPED(sc_trace_runs)(builder, first, s->last);
        } else {
            if (s->entry.exists) {
                SC_TYPED(sc_step_in)(builder, steps, s->first - 1, s->entry.axis, s->entry.level);
            }
            SC_TYPED(sc_builder_run)(builder, s->first, s->last, SC_INSIDE);
            if (s->exit.exists) {
                SC_TYPED(sc_step_out)(builder, steps, s->last, s->exit.axis, s->exit.level);
            }
        }
        if (s + 1 == past || s[1].cell != s->cell) {
            SC_TYPED(sc_builder_end_line)(builder);
        }
    }
}

/* A line that lies in one region is whole in each of its cells, which come in order. */
static void copy_line(sc_builder *builder, const simdclip_grid *grid, const sc_cell_range *cells) {
    for (ptrdiff_t row = cells->first[1]; row <= cells->last[1]; row++) {
        for (ptrdiff_t column = cells->first[0]; column <= cells->last[0]; column++) {
            builder->cell = sc_grid_cell(grid, column, row);
            SC_TYPED(sc_builder_run)
            (builder, builder->line_first, builder->line_past - 1, SC_INSIDE);
        }
    }
}

bool SC_TYPED(sc_trace_buffered)(sc_builder *builder, size_t first, size_t past) {
    const simdclip_grid *grid = builder->window->grid;
    const sc_window *const grid_window = builder->window;
    sc_window cell = *grid_window;
    cell.shape = SIMDCLIP_RECT;
    cell.grid = NULL;
    builder->window = &cell;
    sc_follower follower = {builder, grid, (size_t)builder->input.offsets[past],
                            .region = {SC_EMPTY_BOX, SC_NO_CELLS}};
    sc_list *const stays = &follower.stays;
    sc_steps steps;
    sc_begin_steps(builder, (size_t)builder->input.offsets[first], false, &steps);
    for (size_t line = first; line < past && !stays->failed; line++) {
        sc_builder_begin_line(builder, line);
        if (builder->line_past - builder->line_first < 2) {
            continue;
        }
        if (SC_TYPED(sc_line_has_one_region)(&follower)) {
            copy_line(builder, grid, &follower.region.cells);
            continue;
        }
        SC_TYPED(sc_list_stays)(&follower);
        if (stays->count > 0) {
            sort_stays(stays->items, stays->count);
            build_line(builder, grid, &cell, &steps, stays->items, stays->count);
        }
    }
    SC_TYPED(sc_finish_steps)(builder, &steps);
    builder->window = grid_window;
    sc_list_free(stays);
    return !stays->failed;
}
