/* Clips one polyline to cells that may overlap. It is given "spans": runs of the line's segments,
 * each with a cell that it lies in or may meet. It sorts them by cell, and clips each to its cell
 * alone. */
#include "cell_spans.h"

#include "core/sort.h"
#include "window/grid/grid.h"
#include "window/zones/zones.h"

static bool is_continued_by(const sc_cell_span *span, const sc_cell_span *next) {
    return span->cell == next->cell && span->last == next->first &&
           span->need_clipping == next->need_clipping && !span->exit.exists && !next->entry.exists;
}

void SC_TYPED(sc_merge_cell_spans)(sc_list *spans, size_t fresh) {
    sc_cell_span *all = spans->items;
    const size_t added = spans->count - fresh;
    if (added > fresh) {
        return;
    }
    spans->count = fresh;
    for (size_t i = fresh; i < fresh + added; i++) {
        if (is_continued_by(&all[i - added], &all[i])) {
            all[i - added].last = all[i].last;
        } else {
            all[spans->count++] = all[i];
        }
    }
}

static int compare_spans(const void *first, const void *second) {
    const sc_cell_span *a = first, *b = second;
    return a->cell != b->cell     ? sc_compare_counts(a->cell, b->cell)
           : a->first != b->first ? sc_compare_counts(a->first, b->first)
                                  : sc_compare_counts(a->last, b->last);
}

/* Gives `own`, which is a copy of the whole window, the shape of one of its cells. */
static void narrow_to_cell(const sc_window *whole, uint64_t cell, sc_window *own,
                           sc_locator *locator) {
    if (whole->zones) {
        sc_window_of_zone(whole, (size_t)cell, own);
        locator->polygon = own->polygon;
        return;
    }
    const uint64_t columns = (uint64_t)whole->grid->axis[0].cells;
    own->shape = SIMDCLIP_RECT;
    own->grid = NULL;
    own->box =
        sc_grid_cell_box(whole->grid, (ptrdiff_t)(cell % columns), (ptrdiff_t)(cell / columns));
}

void SC_TYPED(sc_clip_cell_spans)(sc_builder *builder, sc_list *spans, sc_locator *locator,
                                  sc_deferred_cuts *deferred) {
    enum { MOST_INSERTED = 24 };
    sc_cell_span *const all = spans->items;
    const size_t count = spans->count;
    spans->count = 0;
    SC_SORT(builder->call->task, all, count, MOST_INSERTED, compare_spans);
    const sc_window *const whole = builder->window;
    sc_window own = *whole;
    builder->window = &own;
    for (size_t i = 0; i < count && sc_task_continues(builder->call->task, 1); i++) {
        const sc_cell_span *const head = &all[i];
        while (i + 1 < count && is_continued_by(&all[i], &all[i + 1])) {
            i++;
        }
        const size_t first = head->first, last = all[i].last;
        const sc_side_crossing *entry = &head->entry, *exit = &all[i].exit;
        builder->cell = head->cell;
        if (head->need_clipping) {
            narrow_to_cell(whole, head->cell, &own, locator);
            sc_clip_between(builder, locator, first, last);
        } else {
            if (entry->exists) {
                SC_TYPED(sc_step_in)(builder, deferred, first - 1, entry->axis, entry->level);
            }
            SC_TYPED(sc_builder_run)(builder, first, last, SC_INSIDE);
            if (exit->exists) {
                SC_TYPED(sc_step_out)(builder, deferred, last, exit->axis, exit->level);
            }
        }
        if (i + 1 == count || all[i + 1].cell != head->cell) {
            SC_TYPED(sc_builder_end_line)(builder);
        }
    }
    builder->window = whole;
}
