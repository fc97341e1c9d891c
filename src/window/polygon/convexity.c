/* Decides exactly whether a polygon window is convex. If it is not, the reason is kept for error
 * messages. If it is, its corners are laid out for the convex kernels, counter-clockwise from the
 * leftmost, lowest one, in three tables:
 * - their coordinates, twice round, so that an index needs no wrapping;
 * - each edge's "heading", a number that rises with its angle, for binary search;
 * - an "outline" of every so many corners, which the kernels walk first. The "bulge" bounds how far
 *   the polygon reaches beyond it. */
#include "exact/boundary.h"
#include "polygon.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The kernels hold indices as reals, and add two of them. */
enum { MOST_F32_CORNERS = 1 << 21, MOST_F64_CORNERS = 1 << 29 };

static bool precedes(const double *a, const double *b) {
    return a[0] < b[0] || (a[0] == b[0] && a[1] < b[1]);
}
static bool runs_forward(const sc_polygon_edge *edge) { return precedes(edge->u, edge->v); }
static bool has_length(const sc_polygon_edge *edge) {
    return runs_forward(edge) || precedes(edge->v, edge->u);
}

static size_t refuse(simdclip_polygon *polygon, const char *fault, size_t vertex) {
    snprintf(polygon->why_not_convex, sizeof polygon->why_not_convex,
             "it %s at vertex %zu (%.15g %.15g)", fault, vertex, polygon->edges[vertex].u[0],
             polygon->edges[vertex].u[1]);
    return 0;
}

/* Lists the corners from the leftmost, lowest one, and sets the direction in which they turn.
 * Returns their number, or 0 if the polygon is not convex. */
static size_t find_corners(simdclip_polygon *polygon, uint32_t *corners, int *winding) {
    const sc_polygon_edge *edges = polygon->edges;
    const size_t total = polygon->edge_count;
    size_t first = 0;
    for (size_t i = 0; i < total; i++) {
        if (has_length(&edges[i]) &&
            (!has_length(&edges[first]) || precedes(edges[i].u, edges[first].u))) {
            first = i;
        }
    }
    size_t before = first;
    do {
        before = (before ? before : total) - 1;
    } while (before != first && !has_length(&edges[before]));
    *winding = sc_orientation(edges[before].u, edges[before].v, edges[first].v);
    if (*winding == 0) {
        return refuse(polygon, "has no width", first);
    }
    size_t count = 0, reversals = 0;
    for (size_t step = 0; step < total; step++) {
        const size_t i = first + step - (first + step < total ? 0 : total);
        if (!has_length(&edges[i])) {
            continue;
        }
        const int turn = sc_orientation(edges[before].u, edges[before].v, edges[i].v);
        const bool reverses = runs_forward(&edges[before]) != runs_forward(&edges[i]);
        reversals += reverses;
        if (turn == -*winding) {
            return refuse(polygon, "is concave", i);
        }
        if (reversals > 2 || (turn == 0 && reverses)) {
            return refuse(polygon, "winds back on itself", i);
        }
        if (turn != 0) {
            corners[count++] = (uint32_t)i;
        }
        before = i;
    }
    if (count > (polygon->type == SIMDCLIP_F32 ? MOST_F32_CORNERS : MOST_F64_CORNERS)) {
        return refuse(polygon, "has too many corners to count as one, starting", first);
    }
    return count;
}

/* The largest gap, on either axis, from p to a point of the chord near it, rounded up. */
static double gap_to_chord(const double *u, const double *v, const double *p) {
    const double dx = v[0] - u[0], dy = v[1] - u[1];
    const double t =
        fmin(fmax(((p[0] - u[0]) * dx + (p[1] - u[1]) * dy) / (dx * dx + dy * dy), 0), 1);
    const double gap = fmax(fabs(p[0] - u[0] - t * dx), fabs(p[1] - u[1] - t * dy));
    const double size = fabs(dx) + fabs(dy) + fabs(p[0] - u[0]) + fabs(p[1] - u[1]);
    return isfinite(size) ? (gap + size * 0x1p-50) * (1 + 0x1p-20) + FLT_MIN : INFINITY;
}

static const double *corner_at(const simdclip_polygon *polygon, const uint32_t *corners, size_t i) {
    return polygon->edges[corners[i]].u;
}

/* A substitute for the angle of a direction, which rises from 0 to 4 counter-clockwise from
 * straight down. The convex kernel must compute a line's heading in the same way. */
static double heading_of(double dx, double dy) {
    const double rise = dy / (fabs(dx) + fabs(dy));
    return dx < 0 ? 3 - rise : 1 + rise;
}

static double measure_bulge(const simdclip_polygon *polygon, const uint32_t *corners, size_t count,
                            size_t stride) {
    double bulge = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t first = i - i % stride, next = first + stride < count ? first + stride : 0;
        bulge = fmax(bulge, gap_to_chord(corner_at(polygon, corners, first),
                                         corner_at(polygon, corners, next),
                                         corner_at(polygon, corners, i)));
    }
    return bulge;
}

/* The x, y and points take 2 * corners + 2 entries each, and the outline follows the headings. The
 * padding is the room that a lookup may read past a small table. */
size_t sc_convex_bytes(simdclip_type type, size_t corners) {
    const size_t outline = corners < SC_OUTLINE_EDGES ? corners : SC_OUTLINE_EDGES;
    const size_t reals = 4 * (2 * corners + 2) + corners + 2 * outline + SC_SMALL_TABLE;
    return (type == SIMDCLIP_F32 ? (reals + 1) / 2 : reals) * sizeof(double);
}

/* The type is a constant where this is inlined. */
SC_INLINE void lay_out(simdclip_polygon *polygon, simdclip_type type, const uint32_t *corners,
                       size_t count) {
    const size_t length = 2 * count + 2,
                 size = type == SIMDCLIP_F32 ? sizeof(float) : sizeof(double);
    char *x = polygon->convex_storage, *y = x + length * size, *points = y + length * size,
         *headings = points + 2 * length * size, *outline = headings + count * size;
    /* Only the last edge, into the leftmost and lowest corner, can head straight down. */
    double heading = 0;
    for (size_t i = 0; i < count; i++) {
        const double *corner = corner_at(polygon, corners, i),
                     *next = corner_at(polygon, corners, i + 1 < count ? i + 1 : 0);
        for (size_t at = i; at < length; at += count) {
            sc_store_as(type, x, at, corner[0]);
            sc_store_as(type, y, at, corner[1]);
            sc_store_as(type, points, 2 * at, corner[0]);
            sc_store_as(type, points, 2 * at + 1, corner[1]);
        }
        const double dx = next[0] - corner[0], dy = next[1] - corner[1];
        const double own = dx == 0 && dy < 0 ? 4 : heading_of(dx, dy);
        heading = own > heading ? own : heading;
        sc_store_as(type, headings, i, heading);
    }
    const size_t stride = (count - 1) / SC_OUTLINE_EDGES + 1;
    const double *origin = corner_at(polygon, corners, 0);
    size_t written = 0;
    for (size_t i = 0; i < count; i += stride) {
        sc_store_as(type, outline, written++, corner_at(polygon, corners, i)[0] - origin[0]);
        sc_store_as(type, outline, written++, corner_at(polygon, corners, i)[1] - origin[1]);
    }
    memset(outline + written * size, 0, SC_SMALL_TABLE * size);
    polygon->convex = (sc_convex){
        x,     y,      points,  headings,
        count, stride, outline, stride > 1 ? measure_bulge(polygon, corners, count, stride) : 0};
}

bool sc_polygon_find_convex(simdclip_polygon *polygon, size_t ring_count) {
    if (ring_count > 1) {
        snprintf(polygon->why_not_convex, sizeof polygon->why_not_convex, "it has %zu rings",
                 ring_count);
        return true;
    }
    uint32_t few_corners[SC_FEW_EDGES];
    uint32_t *corners = polygon->edge_count <= SC_FEW_EDGES
                            ? few_corners
                            : calloc(polygon->edge_count, sizeof *corners);
    if (!corners) {
        return false;
    }
    int winding = 0;
    const size_t count = find_corners(polygon, corners, &winding);
    for (size_t i = 1; winding < 0 && 2 * i < count; i++) {
        const uint32_t swapped = corners[i];
        corners[i] = corners[count - i];
        corners[count - i] = swapped;
    }
    if (count > 0 && !polygon->convex_storage) {
        polygon->convex_storage = malloc(sc_convex_bytes(polygon->type, count));
    }
    const bool lays_out = count > 0 && polygon->convex_storage;
    if (lays_out && polygon->type == SIMDCLIP_F32) {
        lay_out(polygon, SIMDCLIP_F32, corners, count);
    } else if (lays_out) {
        lay_out(polygon, SIMDCLIP_F64, corners, count);
    }
    if (corners != few_corners) {
        free(corners);
    }
    return lays_out || count == 0;
}
