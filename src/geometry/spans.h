/* Lists of visible ranges on segments. A span is a range of the parameter t, which runs from 0 at a
 * segment's start to 1 at its end. Liang and Barsky's algorithm finds one in each convex part of a
 * polygon, and this file joins those that meet. */
#ifndef SC_GEOMETRY_SPANS_H
#define SC_GEOMETRY_SPANS_H

#include "core/list.h"
#include "core/real.h"
#include "core/sort.h"

typedef struct sc_span {
    real enter, leave;
    uint32_t row;
} sc_span;

/* Two quotients for one point can differ by a few roundings. So a span counts as meeting an earlier
 * one if its `enter` is at most this multiple of the other's `leave`. The joined spans do not
 * depend on the order of joining. */
#define SC_SPAN_REACH (1 + 8 * REAL_ROUNDOFF)

static inline void sc_add_span(sc_list *spans, real enter, real leave, uint32_t row) {
    sc_span *added = sc_list_add(spans, sizeof *added);
    if (added) {
        *added = (sc_span){enter, leave, row};
    }
}

static inline int sc_compare_spans(const void *first, const void *second) {
    const sc_span *a = first, *b = second;
    if (a->row != b->row) {
        return a->row < b->row ? -1 : 1;
    }
    return a->enter != b->enter ? (a->enter > b->enter) - (a->enter < b->enter)
                                : (a->leave > b->leave) - (a->leave < b->leave);
}

/* Orders the spans from `first` on, and joins those of a row that meet. */
static inline void sc_join_spans(sc_list *spans, size_t first) {
    if (spans->count - first < 2) {
        return;
    }
    sc_span *const items = spans->items, *last = items + first;
    SC_SORT(NULL, last, spans->count - first, 32, sc_compare_spans);
    for (const sc_span *next = last + 1; next < items + spans->count; next++) {
        if (next->row == last->row && next->enter <= last->leave * SC_SPAN_REACH) {
            last->leave = real_max(next->leave, last->leave);
        } else {
            *++last = *next;
        }
    }
    spans->count = (size_t)(last + 1 - items);
}

#endif
