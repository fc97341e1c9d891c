#include "split.h"

#include "exact/convex.h"
#include "grid/grid.h"

static void split_by_convex(const sc_window *window, const sc_segment *segment,
                            const sc_visitor *visitor) {
    sc_overlap overlap;
    const bool meets = sc_overlap_window(window, segment, &overlap);
    const bool has_length = meets && sc_overlap_has_length(&overlap, window->open);
    if (!has_length) {
        visitor->visit(visitor->context, NULL, NULL, SC_OUTSIDE);
        if (!meets || window->open || !visitor->touches) {
            return;
        }
    }
    double entry[SIMDCLIP_MAX_DIMENSIONS], exit[SIMDCLIP_MAX_DIMENSIONS];
    const double *from = overlap.cut_start ? sc_cut_point(segment, &overlap.entry, entry) : NULL;
    const double *to = overlap.cut_end ? sc_cut_point(segment, &overlap.exit, exit) : NULL;
    if (has_length) {
        sc_visit_around(visitor, from, to);
    } else {
        visitor->visit(visitor->context, from, to, SC_INSIDE);
    }
}

void sc_split_segment(const sc_window *window, sc_cover *cover, const sc_segment *segment,
                      const sc_visitor *visitor) {
    if (window->shape == SIMDCLIP_GRID) {
        sc_grid_split(window->grid, segment, visitor);
    } else if (sc_window_is_convex(window)) {
        split_by_convex(window, segment, visitor);
    } else {
        cover->known = false;
        sc_cover_split(cover, window->open, segment, visitor);
    }
}
