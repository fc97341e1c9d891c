/* Sorts the loops (candidate rings) that came from one polygon of the input, its "clipped part",
 * into shells and holes, and orients them. A shell winds as the input's shell did, and a hole the
 * other way. The results are appended to work->answer. */
#ifndef SC_OVERLAY_NESTING_H
#define SC_OVERLAY_NESTING_H

#include "work.h"

/* 1 if the part's shell runs counter-clockwise, else -1. */
int sc_part_winding(sc_area_work *work, uint32_t part);

/* For loops that are disjoint. Appends them, each shell before its holes, and returns
 * SC_LOOPS_DISJOINT. Or it appends nothing, and returns SC_LOOPS_CROSS for invalid input or
 * SC_LOOPS_TOUCH if the budget of search steps ran out. */
sc_loops_state sc_answer_nested(sc_area_work *work, const sc_clipped_part *clipped,
                                int64_t *budget);

/* For invalid input. Makes one polygon of each group of loops that meet or nest, with the largest
 * as its shell. Filled by the even-odd rule, those polygons give the right region. */
void sc_answer_by_groups(sc_area_work *work, const sc_clipped_part *clipped, int64_t budget);

#endif
