/* Computes a grid's lines, each rounded once to the coordinate type, and finds the cells at a
 * coordinate. A buffer grows each cell on both sides, so several cells may contain one
 * coordinate. */
#include "core/fused.h"
#include "grid.h"

double sc_multiply_add(simdclip_type type, double a, double b, double c) {
    if (sc_can_fuse()) {
        const double wide = sc_fuse(a, b, c);
        /* The true value lies between these two, so if they give one float, rounding twice does no
         * harm. */
        if (type == SIMDCLIP_F64 ||
            (float)(wide * (1 - 0x1p-51)) == (float)(wide * (1 + 0x1p-51))) {
            return sc_round_to(type, wide);
        }
    }
    SC_BIG(first, 0);
    SC_BIG(second, 0);
    SC_BIG(product, 1);
    SC_BIG(sum, 2);
    sc_big_set(&first, a);
    sc_big_set(&second, b);
    sc_big_multiply(&product, &first, &second);
    sc_big_set(&first, c);
    sc_big_add(&sum, &product, &first);
    sc_big_set(&first, 1);
    return sc_big_divide(&sum, &first, type);
}

double sc_grid_buffered(const sc_grid_axis *axis, double line, bool high) {
    const double most = axis->type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    return fmax(fmin(sc_multiply_add(axis->type, high ? 1 : -1, axis->buffer, line), most), -most);
}

static bool is_below(double bound, double value, bool or_at) {
    return or_at ? bound <= value : bound < value;
}

/* Guesses as if the lines were evenly spaced. The bounds on either side of the guess mostly confirm
 * it, and otherwise they narrow a binary search. */
ptrdiff_t sc_grid_count_below(const sc_grid_axis *axis, bool high, double value, bool or_at) {
    const double line = high ? value - axis->buffer : value + axis->buffer;
    const double place = (line - axis->first) * axis->scale + !high;
    const ptrdiff_t guess =
        place > 0 ? place < (double)axis->cells ? (ptrdiff_t)place : axis->cells : 0;
    ptrdiff_t least = 0, most = axis->cells;
    if (guess == 0 || is_below(sc_grid_bound(axis, guess - 1, high), value, or_at)) {
        least = guess;
    }
    if (guess < axis->cells && !is_below(sc_grid_bound(axis, guess, high), value, or_at)) {
        most = guess;
    }
    while (least < most) {
        const ptrdiff_t middle = (least + most) / 2;
        if (is_below(sc_grid_bound(axis, middle, high), value, or_at)) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

sc_cell_range sc_grid_cells_meeting(const simdclip_grid *grid, const sc_box *box) {
    sc_cell_range range;
    for (size_t i = 0; i < 2; i++) {
        const sc_grid_axis *axis = &grid->axis[i];
        range.first[i] = sc_grid_count_below(axis, true, box->low[i], false);
        range.last[i] = sc_grid_count_below(axis, false, box->high[i], true) - 1;
    }
    return range;
}
