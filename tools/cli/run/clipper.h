/* Has the library clip a range of a batch's features, in the chosen type of number, and passes the
 * pieces on to be written. They are taken through a sink, so that a fine grid, which may cut one
 * feature into millions of pieces, needs no more memory than a coarse one. */
#ifndef CLI_RUN_CLIPPER_H
#define CLI_RUN_CLIPPER_H

#include "rows.h"

/* The caller sets the first four members, and leaves the others zeroed. */
typedef struct clipper {
    const simdclip_window *window;
    simdclip_options options;
    simdclip_type type;
    bool segments; /* every part is one segment, as in a table of x0,y0,x1,y1 */

    /* Of the last run: the result of its last call, the library's time, and what the library
     * dropped for a NaN or infinite position. */
    simdclip_result result;
    double seconds;
    size_t invalid_segments, invalid_polygons;
    size_t refused_part; /* after SIMDCLIP_TOO_MANY_PIECES, the batch's part that is at fault */

    simdclip_answer *answer; /* keeps the library's working memory from call to call */
    piece_list unwritten;
    int64_t *polygon_offsets, *area_offsets; /* group the rings of a call */
    size_t polygon_capacity;
    void *narrow_input; /* the coordinates, for the types of four bytes */
    size_t narrow_input_capacity;
} clipper;

/* Clips features [first, last), and writes their rows. If `rows` is NULL, the pieces are discarded.
 * SIMDCLIP_STOPPED means that writing failed, and that a message has said why. */
simdclip_status clipper_run(clipper *self, const batch *lines, size_t first, size_t last,
                            row_maker *rows);
void clipper_free(clipper *self);

double clock_seconds(void);

#endif
