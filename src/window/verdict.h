/* Judges from a box alone which side of a window its contents are on. */
#ifndef SC_VERDICT_H
#define SC_VERDICT_H

#include "core/run_boxes.h"
#include "polygon/cover.h"

/* The first two mean that the box keeps clear of the boundary. A box that is not finite is always
 * undecided, and a grid or zones give no box SC_ALL_INSIDE. */
typedef enum sc_verdict { SC_ALL_OUTSIDE, SC_ALL_INSIDE, SC_UNDECIDED } sc_verdict;

/* Takes constant time. The window must be in the plane. */
sc_verdict sc_quick_verdict(const sc_window *window, const sc_box *box);

/* Also searches a polygon's edges, or the zones. The cover is the window's, and is left unknown. */
sc_verdict sc_full_verdict(const sc_window *window, sc_cover *cover, const sc_box *box);

/* Judges the longest run from vertex `first` that it can, within a long line and up to vertex
 * `last`, and returns the vertex where that run ends. */
size_t sc_judge_run(const sc_window *window, sc_cover *cover, const sc_run_boxes *runs,
                    size_t first, size_t last, sc_verdict *verdict);

#endif
