/* Tells shells from holes among loops that keep apart, and winds them. */
#ifndef SC_OVERLAY_NESTING_H
#define SC_OVERLAY_NESTING_H

#include "work.h"

/* 1 if the part's shell runs counter-clockwise, else -1. */
int sc_part_winding(sc_area_work *work, uint32_t part);

/* Adds the share's loops to the answer, each shell before its holes, and returns SC_APART. Or adds
 * nothing, and returns SC_CROSSED for invalid input or SC_TOUCHING if the budget ran out. */
sc_share_state sc_answer_nested(sc_area_work *work, const sc_share *share, int64_t *budget);

/* For invalid input: makes one part of each set of loops that meet or nest, led by the largest.
 * Filled even-odd, those parts cover the right ground. */
void sc_answer_by_kin(sc_area_work *work, const sc_share *share, int64_t budget);

#endif
