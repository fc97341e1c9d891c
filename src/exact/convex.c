/* Clips a segment or an infinite line to a convex window, with exact decisions. As in Cyrus and
 * Beck's algorithm, each boundary in turn narrows the overlap: the range between the last entry and
 * the first exit. A cut (a crossing) is kept as the boundary that makes it, so nothing is rounded
 * here. */
#include "convex.h"

/* Keeps the cut if it narrows the overlap: `order` is 1 for entries and -1 for exits. */
static void tighten(const sc_segment *segment, const sc_boundary *boundary, int order, sc_cut *best,
                    bool *found) {
    sc_cut other, *cut = *found ? &other : best;
    cut->boundary = *boundary;
    sc_cut_estimate(segment, cut);
    if (*found && sc_cut_compare(segment, cut, best) == order) {
        *best = other;
    }
    *found = true;
}

/* Narrows the overlap to the boundary's non-negative side. False if that leaves nothing. */
SC_INLINE bool narrow(const sc_segment *segment, const sc_boundary *boundary, bool infinite,
                      sc_overlap *overlap) {
    const double *a = segment->start, *b = segment->end;
    int start = sc_side_sign(boundary, a), end;
    if (infinite) {
        /* The signs far out along the line, in each direction. */
        const int rise = boundary->kind == SC_EDGE
                             ? sc_cross_sign(boundary->u, boundary->v, a, b)
                             : sc_sign(boundary->sign * (b[boundary->axis] - a[boundary->axis]));
        end = rise ? rise : start;
        start = rise ? -rise : start;
    } else {
        end = sc_side_sign(boundary, b);
    }
    if (start < 0 && end < 0) {
        return false;
    }
    if (start < 0) {
        tighten(segment, boundary, 1, &overlap->entry, &overlap->cut_start);
    } else if (end < 0) {
        tighten(segment, boundary, -1, &overlap->exit, &overlap->cut_end);
    }
    if (start == 0 && end == 0) {
        overlap->along = true;
        overlap->along_far |= boundary->kind == SC_EDGE
                                  ? !sc_owner_is_left(boundary->u, boundary->v)
                                  : boundary->sign < 0;
    }
    overlap->touch |= start + end == -1;
    return true;
}

static void begin(sc_overlap *overlap) {
    overlap->cut_start = overlap->cut_end = overlap->touch = false;
    overlap->along = overlap->along_far = false;
}

static bool finish(const sc_segment *segment, sc_overlap *overlap) {
    if (!overlap->cut_start || !overlap->cut_end) {
        return true;
    }
    const int order = sc_cut_compare(segment, &overlap->entry, &overlap->exit);
    overlap->touch = order == 0;
    return order <= 0;
}

bool sc_overlap_box(const sc_box *box, bool infinite, const sc_segment *segment,
                    sc_overlap *overlap) {
    begin(overlap);
    for (size_t axis = 0; axis < 2; axis++) {
        const sc_boundary low = sc_level(axis, 1, box->low[axis]);
        const sc_boundary high = sc_level(axis, -1, box->high[axis]);
        if (!narrow(segment, &low, infinite, overlap) ||
            !narrow(segment, &high, infinite, overlap)) {
            return false;
        }
    }
    return finish(segment, overlap);
}

static bool overlap_volume(const sc_window *window, const sc_segment *segment,
                           sc_overlap *overlap) {
    const uint8_t base = (uint8_t)(window->dimensions - 1);
    const bool is_box = window->shape == SIMDCLIP_BOX;
    const uint8_t axes = is_box ? 3 : base;
    begin(overlap);
    for (uint8_t axis = 0; axis < axes; axis++) {
        sc_boundary high = {.kind = SC_FACE, .axis = axis, .base = base, .sign = -1};
        sc_boundary low = {.kind = SC_FACE, .axis = axis, .base = base, .sign = 1};
        if (is_box) {
            low = sc_level(axis, 1, axis < 2 ? window->box.low[axis] : window->zmin);
            high = sc_level(axis, -1, axis < 2 ? window->box.high[axis] : window->zmax);
        } else if (axis == 2 && window->shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE) {
            low = sc_level(axis, 1, 0);
        }
        if (!narrow(segment, &low, false, overlap) || !narrow(segment, &high, false, overlap)) {
            return false;
        }
    }
    return finish(segment, overlap);
}

static void read_vertex(const sc_window *window, size_t index, double *vertex) {
    const void *column[] = {window->convex.x, window->convex.y};
    for (size_t axis = 0; axis < 2; axis++) {
        vertex[axis] = window->type == SIMDCLIP_F32 ? ((const float *)column[axis])[index]
                                                    : ((const double *)column[axis])[index];
    }
}

/* Whether the segment's line surely has all of the vertices from `first` to `last` on one side.
 * Those two are neighbours in the polygon's coarse outline, and the rest are within `bulge` of the
 * edge between them. */
static bool clears_outline_edge(const sc_window *window, const sc_segment *segment, size_t first,
                                size_t last) {
    const double *a = segment->start, *b = segment->end;
    const double reach = (fabs(b[0] - a[0]) + fabs(b[1] - a[1])) * window->convex.bulge;
    int sides = 0;
    for (size_t i = 0; i < 2; i++) {
        double vertex[2], error;
        read_vertex(window, i ? last : first, vertex);
        const double side = sc_cross_estimate(a, b, a, vertex, &error);
        sides += fabs(side) > 2 * (reach + error) ? sc_sign(side) : 0;
    }
    return sides == 2 || sides == -2;
}

/* Only an edge that the line meets can bound the overlap. Sets `met` if there is one. */
static bool narrow_to_edges(const sc_window *window, const sc_segment *segment, size_t first,
                            size_t last, sc_overlap *overlap, bool *met) {
    double u[2], v[2];
    read_vertex(window, first, v);
    int side = sc_orientation(segment->start, segment->end, v);
    for (size_t next = first + 1; next <= last; next++) {
        const int previous_side = side;
        read_vertex(window, next, v);
        side = sc_orientation(segment->start, segment->end, v);
        if (side * previous_side <= 0) {
            *met = true;
            read_vertex(window, next - 1, u);
            const sc_boundary edge = sc_edge(u, v);
            if (!narrow(segment, &edge, window->infinite, overlap)) {
                return false;
            }
        }
    }
    return true;
}

static bool overlap_polygon(const sc_window *window, const sc_segment *segment,
                            sc_overlap *overlap) {
    const size_t count = window->convex.count;
    const size_t stride = window->convex.stride > 2 ? window->convex.stride : count;
    bool met = false;
    begin(overlap);
    for (size_t first = 0; first < count; first += stride) {
        const size_t last = first + stride < count ? first + stride : count;
        if ((stride == count || !clears_outline_edge(window, segment, first, last)) &&
            !narrow_to_edges(window, segment, first, last, overlap, &met)) {
            return false;
        }
    }
    return met && finish(segment, overlap);
}

bool sc_overlap_window(const sc_window *window, const sc_segment *segment, sc_overlap *overlap) {
    switch (window->shape) {
    case SIMDCLIP_RECT:
        return sc_overlap_box(&window->box, window->infinite, segment, overlap);
    case SIMDCLIP_POLYGON:
        return overlap_polygon(window, segment, overlap);
    default:
        return overlap_volume(window, segment, overlap);
    }
}
