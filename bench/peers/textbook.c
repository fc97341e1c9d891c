/* What a programmer writes with no library: scalar Liang-Barsky in double, inlined, with trivial
 * accepts and rejects before any division. */
#include "peers.h"

#include "harness/segment_loop.h"

#include <math.h>

typedef struct rectangle {
    double xmin, ymin, xmax, ymax;
} rectangle;

/* As the yardstick of a row whose window it cannot clip to, it takes the usual rectangle. */
static rectangle rectangle_for(const simdclip_window *window) {
    return window->shape == SIMDCLIP_RECT
               ? (rectangle){window->xmin, window->ymin, window->xmax, window->ymax}
               : (rectangle){-100, -75, 100, 75};
}

static inline bool contains(const rectangle *r, double x, double y) {
    return x >= r->xmin && x <= r->xmax && y >= r->ymin && y <= r->ymax;
}

typedef enum outcome { HIDDEN, WHOLE, CUT } outcome;

/* Moves the ends of a segment that is CUT. */
__attribute__((always_inline)) static inline outcome clip(const rectangle *r, double ends[4]) {
    const double x0 = ends[X0], y0 = ends[Y0], x1 = ends[X1], y1 = ends[Y1];
    if ((x0 < r->xmin && x1 < r->xmin) || (x0 > r->xmax && x1 > r->xmax) ||
        (y0 < r->ymin && y1 < r->ymin) || (y0 > r->ymax && y1 > r->ymax)) {
        return HIDDEN;
    }
    if (contains(r, x0, y0) && contains(r, x1, y1)) {
        return WHOLE;
    }
    const double dx = x1 - x0, dy = y1 - y0;
    const double p[4] = {-dx, dx, -dy, dy};
    const double q[4] = {x0 - r->xmin, r->xmax - x0, y0 - r->ymin, r->ymax - y0};
    double t0 = 0, t1 = 1;
    for (int side = 0; side < 4; side++) {
        if (p[side] < 0) {
            const double t = q[side] / p[side];
            t0 = t > t0 ? t : t0;
        } else if (p[side] > 0) {
            const double t = q[side] / p[side];
            t1 = t < t1 ? t : t1;
        }
    }
    if (t0 > t1) {
        return HIDDEN;
    }
    ends[X0] = x0 + t0 * dx;
    ends[Y0] = y0 + t0 * dy;
    ends[X1] = x0 + t1 * dx;
    ends[Y1] = y0 + t1 * dy;
    return CUT;
}

static inline bool clip_f64(void *r, segment_ends *ends) { return clip(r, ends->f64) != HIDDEN; }

static inline bool clip_f32(void *r, segment_ends *ends) {
    double wide[4] = {ends->f32[X0], ends->f32[Y0], ends->f32[X1], ends->f32[Y1]};
    const outcome found = clip(r, wide);
    for (int column = X0; found == CUT && column <= Y1; column++) {
        ends->f32[column] = (float)wide[column];
    }
    return found != HIDDEN;
}

static inline bool clip_i32(void *r, segment_ends *ends) {
    double wide[4] = {ends->i32[X0], ends->i32[Y0], ends->i32[X1], ends->i32[Y1]};
    const outcome found = clip(r, wide);
    for (int column = X0; found == CUT && column <= Y1; column++) {
        ends->i32[column] = (int32_t)(wide[column] + copysign(0.5, wide[column]));
    }
    return found != HIDDEN;
}

__attribute__((flatten)) size_t clip_as_textbook(batch_call *call, size_t first, size_t count) {
    rectangle r = rectangle_for(&call->data->window);
    switch (call->data->type) {
    case SIMDCLIP_F32:
        return clip_each(call->data, first, count, sizeof(float), clip_f32, &r);
    case SIMDCLIP_I32:
        return clip_each(call->data, first, count, sizeof(int32_t), clip_i32, &r);
    default:
        return clip_each(call->data, first, count, sizeof(double), clip_f64, &r);
    }
}

static inline double load(bool narrow, const void *array, size_t index) {
    return narrow ? ((const float *)array)[index] : ((const double *)array)[index];
}

static inline void store_vertex(bool narrow, void *array, size_t vertex, const double xy[2]) {
    for (size_t axis = 0; axis < 2; axis++) {
        if (narrow) {
            ((float *)array)[2 * vertex + axis] = (float)xy[axis];
        } else {
            ((double *)array)[2 * vertex + axis] = xy[axis];
        }
    }
}

__attribute__((always_inline)) static inline void build_pieces(polyline_call *call, bool narrow,
                                                               const rectangle r) {
    const void *in = call->coordinates;
    void *out = call->out;
    int64_t *offsets = call->offsets;
    size_t pieces = 0, vertices = 0;
    for (size_t line = 0; line < call->lines->count; line++) {
        const size_t end = (size_t)call->lines->offsets[line + 1];
        bool pen_down = false;
        for (size_t i = (size_t)call->lines->offsets[line]; i + 1 < end; i++) {
            const double x1 = load(narrow, in, 2 * i + 2), y1 = load(narrow, in, 2 * i + 3);
            double ends[4] = {load(narrow, in, 2 * i), load(narrow, in, 2 * i + 1), x1, y1};
            const outcome found = clip(&r, ends);
            if (found != HIDDEN) {
                if (!pen_down) {
                    offsets[pieces++] = (int64_t)vertices;
                    store_vertex(narrow, out, vertices++, &ends[X0]);
                }
                store_vertex(narrow, out, vertices++, &ends[X1]);
            }
            pen_down = found == WHOLE || (found == CUT && contains(&r, x1, y1));
        }
    }
    offsets[pieces] = (int64_t)vertices;
    call->result.count = pieces;
    call->result.vertex_count = vertices;
}

void clip_polylines_as_textbook(polyline_call *call, const simdclip_window *window) {
    if (call->type == SIMDCLIP_F32) {
        build_pieces(call, true, rectangle_for(window));
    } else {
        build_pieces(call, false, rectangle_for(window));
    }
}
