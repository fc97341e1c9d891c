/* Other libraries as contenders. The build defines HAVE_<PEER> for those that it found. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#ifdef __cplusplus
#include <simdclip/simdclip.h>
extern "C" {
#endif

#include "harness/batch.h"
#include "workloads/geodata.h"

batch_clipper clip_with_agg;    /* any type */
batch_clipper clip_with_sdl;    /* f32 and i32 */
batch_clipper clip_with_opencv; /* i32 */
batch_clipper clip_with_geos;   /* any type, widened outside the timing */

/* These run a whole row. */
void geos_clip_lines_to_rect(bench_state *state, const line_set *lines,
                             const simdclip_window *rect);
void geos_tile_lines(bench_state *state, const line_set *lines, const simdclip_axis axes[2]);
void geos_clip_lines_to_polygon(bench_state *state, const line_set *lines, const line_set *rings);

#ifdef __cplusplus
}
#endif

#endif
