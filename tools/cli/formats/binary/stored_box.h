/* Bounding boxes as FlatGeobuf and Shapefile store them: xmin, ymin, xmax, ymax, as doubles. */
#ifndef CLI_FORMATS_BINARY_STORED_BOX_H
#define CLI_FORMATS_BINARY_STORED_BOX_H

#include "byte_order.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { BOX_BYTES = 32 };

typedef struct stored_box {
    double low[2], high[2];
} stored_box;

#define EMPTY_BOX ((stored_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline stored_box load_box(const uint8_t *at) {
    return (stored_box){{load_double(at), load_double(at + 8)},
                        {load_double(at + 16), load_double(at + 24)}};
}

static inline uint8_t *store_box(uint8_t *at, stored_box box) {
    at = store_double(store_double(at, box.low[0]), box.low[1]);
    return store_double(store_double(at, box.high[0]), box.high[1]);
}

static inline stored_box box_of_point(double x, double y) { return (stored_box){{x, y}, {x, y}}; }

/* A NaN in the added box is ignored. */
static inline void box_include(stored_box *box, stored_box added) {
    for (size_t i = 0; i < 2; i++) {
        box->low[i] = added.low[i] < box->low[i] ? added.low[i] : box->low[i];
        box->high[i] = added.high[i] > box->high[i] ? added.high[i] : box->high[i];
    }
}

/* A NaN never makes this true, so a feature with such a box is read. */
static inline bool boxes_are_apart(stored_box a, stored_box b) {
    return a.high[0] < b.low[0] || a.high[1] < b.low[1] || a.low[0] > b.high[0] ||
           a.low[1] > b.high[1];
}

static inline bool box_contains(stored_box outer, stored_box inner) {
    return outer.low[0] <= inner.low[0] && outer.low[1] <= inner.low[1] &&
           outer.high[0] >= inner.high[0] && outer.high[1] >= inner.high[1];
}

/* A window's box, widened to allow for any rounding of the window or the vertices, even to f32. */
static inline stored_box box_to_search(const double window_box[4]) {
    stored_box wide;
    for (size_t i = 0; i < 2; i++) {
        wide.low[i] = window_box[i] - (1e-6 * fabs(window_box[i]) + FLT_MIN);
        wide.high[i] = window_box[2 + i] + (1e-6 * fabs(window_box[2 + i]) + FLT_MIN);
    }
    return wide;
}

#endif
