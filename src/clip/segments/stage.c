/* Runs the kernel of a convex window on a block of segments. The kernel fills a "stage": columns
 * that hold the visible part of each segment that has one, each in a "slot". This file then adds
 * what the kernel does not give: t and attributes for the papers' algorithms, the rules for open
 * edges, and rounding to integers. */
#include "batch.h"
#include "exact/convex.h"
#include "exact/fallback.h"

#include <string.h>

/* A point's t comes from the axis that the segment moves most along. */
void SC_TYPED(sc_derive_extras)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    if (!block->detailed && block->dimensions == window->dimensions) {
        return;
    }
    for (size_t slot = 0; slot < stage->count; slot++) {
        const size_t row = (size_t)(int)stage->column[SC_ROW][slot];
        double t[] = {0, 1}, longest = 0;
        bool cut[] = {window->infinite, window->infinite};
        for (size_t axis = 0; axis < window->dimensions; axis++) {
            const size_t start = sc_start_column(axis), end = sc_end_column(axis);
            const double half_start = block->column[start][row] / 2.0;
            const double half_span = block->column[end][row] / 2.0 - half_start;
            cut[0] |= stage->column[start][slot] != block->column[start][row];
            cut[1] |= stage->column[end][slot] != block->column[end][row];
            if (fabs(half_span) > longest) {
                longest = fabs(half_span);
                t[0] = (stage->column[start][slot] / 2.0 - half_start) / half_span;
                t[1] = (stage->column[end][slot] / 2.0 - half_start) / half_span;
            }
        }
        for (size_t end = 0; end < 2; end++) {
            t[end] = window->infinite ? t[end] : cut[end] ? fmin(fmax(t[end], 0), 1) : (double)end;
            stage->column[SC_T0 + end][slot] = (real)(t[end] + 0.0);
            for (size_t axis = window->dimensions; axis < block->dimensions; axis++) {
                const real a = block->column[sc_start_column(axis)][row],
                           b = block->column[sc_end_column(axis)][row];
                const real between = a == b ? a : (real)((1 - t[end]) * a + t[end] * b);
                stage->column[sc_start_column(axis) + end][slot] = cut[end] ? between : end ? b : a;
            }
        }
        stage->column[SC_FLAGS][slot] =
            (real)(cut[0] * SIMDCLIP_FLAG_CUT_START + cut[1] * SIMDCLIP_FLAG_CUT_END);
    }
}

/* Whether a cut that came out halfway between two integers truly lies below that value. The point's
 * other coordinate is then exactly on an edge of the rectangle, so the side of the segment that the
 * point is on tells. For integers that f32 holds, doubles are exact here.
 */
static bool is_below_half(const sc_block *block, const sc_stage *stage, size_t column,
                          size_t slot) {
    const size_t row = (size_t)(int)stage->column[SC_ROW][slot], axis = column % 2;
    const double a[] = {block->column[SC_X0][row], block->column[SC_Y0][row]};
    const double b[] = {block->column[SC_X1][row], block->column[SC_Y1][row]};
    double point[] = {stage->column[column - axis][slot], stage->column[column - axis + 1][slot]};
    point[axis] -= 0.5; /* it has been rounded up */
    const int side =
        SC_BITS == 32
            ? sc_sign((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]))
            : sc_orientation(a, b, point);
    return side * (axis ? sc_sign(b[0] - a[0]) : sc_sign(a[1] - b[1])) > 0;
}

static void round_to_integers(const sc_segment_batch *batch, const sc_block *block,
                              sc_stage *stage) {
    const bool halves_are_true = SC_BITS == 64 && sc_halves_are_true_in(&batch->call->window.box);
    for (size_t column = SC_X0; column <= SC_Y1; column++) {
        uint16_t halves[SC_BLOCK_ROWS];
        const size_t count =
            batch->kernels->round_halves_up(stage->column[column], stage->count, halves);
        for (size_t i = 0; !halves_are_true && i < count; i++) {
            stage->column[column][halves[i]] -=
                (real)is_below_half(block, stage, column, halves[i]);
        }
    }
}

/* On how many axes the row's rounded ends agree. */
static size_t equal_axes(const sc_window *window, const sc_stage *stage, size_t slot) {
    size_t count = 0;
    for (size_t axis = 0; axis < window->dimensions; axis++) {
        count +=
            stage->column[sc_start_column(axis)][slot] == stage->column[sc_end_column(axis)][slot];
    }
    return count;
}

static bool has_length(const sc_window *window, const sc_block *block, const sc_stage *stage,
                       size_t slot) {
    sc_segment segment;
    sc_overlap overlap;
    SC_TYPED(sc_read_segment)(window, block, (size_t)(int)stage->column[SC_ROW][slot], &segment);
    return sc_overlap_window(window, &segment, &overlap) &&
           sc_overlap_has_length(&overlap, window->edges);
}

bool SC_TYPED(sc_is_touch)(const sc_segment_batch *batch, const sc_block *block,
                           const sc_stage *stage, size_t slot) {
    const sc_window *window = &batch->call->window;
    return stage->column[SC_FLAGS][slot] != 0 &&
           equal_axes(window, stage, slot) == window->dimensions &&
           (batch->call->algorithm != SIMDCLIP_EXACT || !has_length(window, block, stage, slot));
}

/* Unless edges are closed, drops touches and the stretches along the boundary that are outside. */
static void drop_boundary_rows(const sc_window *window, const sc_block *block, sc_stage *stage) {
    size_t count = 0;
    for (size_t slot = 0; slot < stage->count; slot++) {
        const bool slanted_in_rect =
            window->shape == SIMDCLIP_RECT && equal_axes(window, stage, slot) == 0;
        if (slanted_in_rect || has_length(window, block, stage, slot)) {
            for (size_t column = 0; column < SC_COLUMNS; column = sc_next_column(block, column)) {
                stage->column[column][count] = stage->column[column][slot];
            }
            count++;
        }
    }
    stage->count = count;
}

void SC_TYPED(sc_fill_stage)(const sc_segment_batch *batch, const sc_block *block,
                             sc_stage *stage) {
    const sc_window *window = &batch->call->window;
    stage->has_whole = false;
    memset(stage->whole, 0, sizeof stage->whole);
    if (batch->call->algorithm == SIMDCLIP_EXACT) {
        batch->kernels->exact(window, block, stage);
    } else {
        batch->kernels->named[sc_job_of(window->shape, window->infinite)][batch->call->algorithm](
            window, block, stage);
        SC_TYPED(sc_derive_extras)(window, block, stage);
    }
    if (window->open) {
        drop_boundary_rows(window, block, stage);
    }
    if (window->type == SIMDCLIP_I32) {
        round_to_integers(batch, block, stage);
    }
}
