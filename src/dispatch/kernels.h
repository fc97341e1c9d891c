/* The kernels: the inner loops, which are compiled once for each instruction set and coordinate
 * type (`real`), and called through a table. src/scalar has the portable reference versions, and
 * simd/kernels the SIMD ones. A block is a few hundred input segments, one to a row, and the stage
 * is the buffer where their results wait to be written out. The headers in geometry/ define those
 * and the other arguments. */
#ifndef SC_KERNELS_H
#define SC_KERNELS_H

#include "core/list.h"
#include "geometry/block.h"
#include "geometry/cuts.h"
#include "geometry/half_plane.h"
#include "geometry/split_block.h"
#include "geometry/stream.h"
#include "jobs.h"
#include "window/polygon/convex_parts.h"
#include "window/polygon/polygon.h"

/* Clips a block to a convex window, and fills the stage. A named (published) algorithm writes only
 * the window's dimensions and SC_ROW. */
typedef void sc_segment_kernel(const sc_window *window, const sc_block *block, sc_stage *stage);

/* Adds the block's visible ranges of t to a list of sc_span, in order, and counts the invalid rows
 * in the stage, whose columns are room to work in. */
typedef void sc_parts_kernel(const sc_window *window, const sc_convex_parts *parts,
                             const sc_block *block, sc_stage *stage, sc_list *spans);

typedef void sc_stream_kernel(const sc_box *box, sc_stream *stream);

typedef void sc_cut_kernel(const sc_cuts *cuts);

typedef void sc_block_splitter(sc_split *split);

/* simdclip_clip_one for a rectangle that has passed sc_isa_of_plain_call. */
typedef simdclip_status sc_single_kernel(const simdclip_window *window, real *ends, bool *visible);

/* Turn `count` packed rows of `width` numbers into columns, and back. */
typedef void sc_split_kernel(const real *rows, size_t width, size_t count, real *const *columns);
typedef void sc_merge_kernel(const real *const *columns, size_t width, size_t count, real *rows);

/* Copies columns of x and y into the first two numbers of points that have `width` numbers each. */
typedef void sc_pair_kernel(const real *const *xy, size_t count, size_t width, real *points);
/* From stretches to columns of x0, y0, x1 and y1. */
typedef void sc_stretch_kernel(const sc_split *split, const sc_stretch *stretches, size_t count,
                               real *const *columns);

/* Copies `count` rows of each column, to memory that is not in the cache. */
typedef void sc_copy_kernel(const real *const *from, size_t columns, size_t count, real *const *to);
/* Copies the picked rows of an even number of columns. `to` may overlap `from` if it starts no
 * later. */
typedef void sc_pick_kernel(const real *const *from, size_t columns, const sc_picks *picks,
                            real *const *to);
/* Lists the input row behind each of a block's results, when keeping the inside or the `outside`.
 * For the outside, the stage must have flags, and no row may be invalid or touch the window in just
 * one point. */
typedef void sc_plan_kernel(const sc_block *block, const sc_stage *stage, bool outside,
                            sc_picks *picks);

/* For i32. Widening returns false if an integer may have been rounded. Rounding takes a stage's
 * column to floor(x + 1/2), lists the slots that held a half, and returns their number. */
typedef bool sc_widen_kernel(const int32_t *from, size_t count, real *to);
typedef size_t sc_round_kernel(real *column, size_t count, uint16_t *halves);
typedef void sc_narrow_kernel(const real *from, size_t count, int32_t *to);

/* Counts the leading vertices, of at most `count`, that lie strictly inside the box. `destination`
 * is where they may be copied next, for a kernel to prefetch. */
typedef size_t sc_run_kernel(const real *vertices, size_t dimensions, size_t count,
                             const sc_box *box, uintptr_t destination);

/* The bounds of 1 to SC_CHUNK_VERTICES vertices; false if a position is not finite. */
typedef bool sc_bounds_kernel(const real *vertices, size_t dimensions, size_t count, sc_box *box);

/* Box i bounds vertices [starts[i], starts[i + 1]). It is the whole plane if that range is empty,
 * longer than SC_CHUNK_VERTICES, or not all finite. */
typedef void sc_boxes_kernel(const real *vertices, size_t dimensions, const size_t *starts,
                             size_t count, sc_box *boxes);

/* Places shapes against a rectangle; see geometry/small_shapes.h. It gives up and returns false if
 * a point of one that it would place is not finite. It may also do so for a point of another, or
 * for numbers near the largest. */
struct sc_placing;
typedef bool sc_placing_kernel(struct sc_placing *shapes);

/* Sets the winding of each ring that it proves star-shaped; see geometry/small_shapes.h. */
struct sc_star_ring;
typedef void sc_star_kernel(const real *points, size_t dimensions, struct sc_star_ring *rings,
                            size_t count);

/* Bit i is clear only if the segment from vertex i to i + 1 is sure to miss each of the edges.
 * Bits past the last segment mean nothing. */
typedef uint64_t sc_near_kernel(const real *vertices, size_t dimensions, size_t count,
                                const simdclip_polygon *polygon, const uint32_t *edges,
                                size_t edge_count);

enum { SC_CHUNK_VERTICES = 64 };

typedef struct sc_kernels {
    sc_segment_kernel *exact;
    sc_stream_kernel *exact_stream;
    sc_single_kernel *exact_single;
    sc_cut_kernel *exact_cuts;
    sc_split_kernel *split_rows;
    sc_merge_kernel *merge_rows;
    sc_pair_kernel *merge_pairs;
    sc_stretch_kernel *split_stretches;
    sc_copy_kernel *copy_rows;
    sc_pick_kernel *pick_rows;
    sc_plan_kernel *plan_picks;
    sc_widen_kernel *widen_integers;
    sc_round_kernel *round_halves_up;
    sc_narrow_kernel *narrow_integers;
    sc_run_kernel *run_in_box;
    sc_bounds_kernel *bounds;
    sc_boxes_kernel *small_boxes;
    sc_placing_kernel *place_shapes;
    sc_star_kernel *wind_stars;
    sc_near_kernel *near_edges;
    sc_node_kernel *near_children;
    sc_block_splitter *split_block;
    sc_segment_kernel *named[SC_JOBS][SC_ALGORITHMS];
    sc_parts_kernel *parts_liang_barsky;
    sc_ring_kernel *ring_sutherland_hodgman;
} sc_kernels;

extern const sc_kernels *const SC_TYPED(sc_kernels_by_isa)[SIMDCLIP_ISA_WASM128 + 1];

/* NULL for an instruction set that was not built. */
static inline const sc_kernels *SC_TYPED(sc_kernels_for)(simdclip_isa isa) {
    return SC_TYPED(sc_kernels_by_isa)[isa];
}

#ifdef SC_ISA
#define SC_KERNEL(name) SC_TYPED(SC_PASTE(sc_##name##_, SC_ISA))

sc_segment_kernel SC_KERNEL(exact);
sc_stream_kernel SC_KERNEL(exact_stream);
sc_single_kernel SC_KERNEL(exact_single);
sc_cut_kernel SC_KERNEL(exact_cuts);
sc_split_kernel SC_KERNEL(split_rows);
sc_merge_kernel SC_KERNEL(merge_rows);
sc_pair_kernel SC_KERNEL(merge_pairs);
sc_stretch_kernel SC_KERNEL(split_stretches);
sc_copy_kernel SC_KERNEL(copy_rows);
sc_pick_kernel SC_KERNEL(pick_rows);
sc_plan_kernel SC_KERNEL(plan_picks);
sc_widen_kernel SC_KERNEL(widen_integers);
sc_round_kernel SC_KERNEL(round_halves_up);
sc_narrow_kernel SC_KERNEL(narrow_integers);
sc_run_kernel SC_KERNEL(run_in_box);
sc_bounds_kernel SC_KERNEL(bounds);
sc_boxes_kernel SC_KERNEL(small_boxes);
sc_placing_kernel SC_KERNEL(place_shapes);
sc_star_kernel SC_KERNEL(wind_stars);
sc_near_kernel SC_KERNEL(near_edges);
sc_node_kernel SC_KERNEL(near_children);
sc_block_splitter SC_KERNEL(split_block);

#define SC_NAMED(job, algorithm, name) sc_segment_kernel SC_KERNEL(name);
#include "algorithms.def"
#undef SC_NAMED
sc_parts_kernel SC_KERNEL(parts_liang_barsky);
sc_ring_kernel SC_KERNEL(ring_sutherland_hodgman);
#endif

#endif
