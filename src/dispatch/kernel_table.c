/* Fills one table of kernels (the inner loops). This file is compiled once for each instruction set
 * and coordinate type, and SC_KERNEL adds both to every name. algorithms.def lists the published
 * algorithms that a caller can choose by name. */
#include "kernels.h"

const sc_kernels SC_KERNEL(kernels) = {
    .exact = SC_KERNEL(exact),
    .exact_stream = SC_KERNEL(exact_stream),
    .exact_single = SC_KERNEL(exact_single),
    .exact_cuts = SC_KERNEL(exact_cuts),
    .split_rows = SC_KERNEL(split_rows),
    .merge_rows = SC_KERNEL(merge_rows),
    .merge_pairs = SC_KERNEL(merge_pairs),
    .split_stretches = SC_KERNEL(split_stretches),
    .copy_rows = SC_KERNEL(copy_rows),
    .pick_rows = SC_KERNEL(pick_rows),
    .plan_picks = SC_KERNEL(plan_picks),
    .run_in_box = SC_KERNEL(run_in_box),
    .bounds = SC_KERNEL(bounds),
    .small_boxes = SC_KERNEL(small_boxes),
    .place_shapes = SC_KERNEL(place_shapes),
    .wind_stars = SC_KERNEL(wind_stars),
    .near_edges = SC_KERNEL(near_edges),
#if SC_BITS == 64
    .near_children = SC_KERNEL(near_children),
#endif
    .widen_integers = SC_KERNEL(widen_integers),
    .round_halves_up = SC_KERNEL(round_halves_up),
    .narrow_integers = SC_KERNEL(narrow_integers),
    .split_block = SC_KERNEL(split_block),
    .parts_liang_barsky = SC_KERNEL(parts_liang_barsky),
    .ring_sutherland_hodgman = SC_KERNEL(ring_sutherland_hodgman),
#define SC_NAMED(job, algorithm, name) .named[job][algorithm] = SC_KERNEL(name),
#include "algorithms.def"
};
