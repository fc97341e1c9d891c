/* Splits one segment by any window, in exact scalar arithmetic. A stretch is a part of it that lies
 * inside, outside, or in one cell or zone. */
#ifndef SC_WINDOW_SPLIT_SEGMENT_H
#define SC_WINDOW_SPLIT_SEGMENT_H

#include "window/polygon/locator.h"

/* Visits the segment's maximal stretches. The locator is working memory for zones and for polygons
 * that are not convex; its position on entry does not matter. */
void sc_split_segment(const sc_window *window, sc_locator *locator, const sc_segment *segment,
                      const sc_visitor *visitor, sc_task *task);

#endif
