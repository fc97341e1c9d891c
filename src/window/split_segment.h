/* Splits one segment by any window, in exact scalar arithmetic. */
#ifndef SC_WINDOW_SPLIT_SEGMENT_H
#define SC_WINDOW_SPLIT_SEGMENT_H

#include "window/polygon/locator.h"

/* Visits the segment's maximal stretches. Only zones, and a polygon that is not convex, use the
 * locator, and they find it anew. */
void sc_split_segment(const sc_window *window, sc_locator *locator, const sc_segment *segment,
                      const sc_visitor *visitor);

#endif
