/* Other libraries as contenders. The build defines HAVE_<PEER> for those that it found. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#ifdef __cplusplus
#include <simdclip/simdclip.h>
extern "C" {
#endif

#include "harness/batch.h"
#include "harness/polyline_call.h"
#include "workloads/areas.h"

batch_clipper clip_as_textbook; /* any type */
/* f32 and f64, for each width of vector in bytes */
batch_clipper clip_branchless_16, clip_branchless_32, clip_branchless_64;
batch_clipper clip_with_agg;    /* any type */
batch_clipper clip_with_sdl;    /* f32 and i32 */
batch_clipper clip_with_opencv; /* i32 */
batch_clipper clip_with_geos;   /* any type, widened outside the timing */

/* Needs two dimensions, and room for a piece from every segment. */
void clip_polylines_as_textbook(polyline_call *call, const simdclip_window *window);

/* These run a whole row. With `boxed`, a line that its box shows to need no cut is passed by
 * reference or left out, and GEOS never sees it. */
void geos_clip_lines_to_rect(bench_state *state, const line_set *lines, const simdclip_window *rect,
                             bool boxed);
/* For each of many rectangles, takes the lines from an STRtree that is built beforehand. */
void geos_clip_lines_by_tree(bench_state *state, const line_set *lines,
                             const simdclip_window *rects, size_t count, bool boxed);
void geos_tile_lines(bench_state *state, const line_set *lines, const simdclip_axis axes[2],
                     bool boxed);
void geos_clip_lines_to_polygon(bench_state *state, const line_set *lines, const line_set *rings);

/* The rectangle, unless there are axes or rings. */
typedef struct geos_area_window {
    simdclip_window rect;
    const simdclip_axis *axes;
    const line_set *rings;
    bool overlay; /* GEOSIntersection for the rectangle, in place of GEOSClipByRect */
} geos_area_window;
void geos_clip_areas(bench_state *state, const area_set *areas, const geos_area_window *window);
/* Runs the timed loop, and returns how many of the areas are not wholly erased. */
size_t geos_erase_areas(bench_state *state, const area_set *areas, const area_set *mask);

#ifdef __cplusplus
}
#endif

#endif
