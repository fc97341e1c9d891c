/* Refuses a call in which one input would give more than SIMDCLIP_MAX_INPUT_PIECES pieces on a
 * grid. That comes of a mistake, such as a buffer given in pixels, and would fill the memory or the
 * disk.
 *
 * The inputs are counted before any is clipped, so nothing has been written when the call fails. On
 * most grids no input of ordinary length can reach the limit, and then no vertex is read. */
#ifndef SC_CLIP_LIMIT_H
#define SC_CLIP_LIMIT_H

#include "dispatch/dispatch.h"

/* A line, or an area, with at most this many vertices is sure to stay within the limit. */
size_t sc_safe_line_vertices(const simdclip_grid *grid);
size_t sc_safe_area_vertices(const simdclip_grid *grid);

/* Whether the box meets more cells than the limit. */
bool sc_box_exceeds_limit(const simdclip_grid *grid, const sc_box *box);

/* A line in any layout. `read` gives the x and y of a vertex. */
typedef struct sc_line_reader {
    void (*read)(const void *line, size_t vertex, double *point);
    const void *line;
    size_t vertex_count;
} sc_line_reader;

/* Estimates the line's pieces from the grid lines that each segment passes. The estimate errs on
 * the low side, by a factor of up to about two for slanted segments. */
bool sc_line_exceeds_limit(const simdclip_grid *grid, const sc_line_reader *line);

/* `kind` is the word for the input in the message, and `source` is its index. */
simdclip_status sc_fail_for_limit(simdclip_result *result, const char *kind, size_t source);

#endif
