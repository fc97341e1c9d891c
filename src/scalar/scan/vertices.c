/* Scans over arrays of vertices, which let callers skip the parts of a polyline or ring that need
 * no cutting. They count the vertices that stay inside a box, compute bounding boxes, and find the
 * segments that may meet some of a polygon's edges.
 *
 * These are the scalar references for the SIMD versions. SC_KERNEL adds the instruction set and
 * coordinate type to a name, and dispatch/kernels.h describes each function. */
#include "dispatch/kernels.h"
#include "window/polygon/polygon.h"

size_t SC_KERNEL(run_in_box)(const real *vertices, size_t dimensions, size_t count,
                             const sc_box *box, uintptr_t destination) {
    (void)destination;
    size_t run = 0;
    for (const real *p = vertices; run < count; run++, p += dimensions) {
        if (!(p[0] > box->low[0] && p[0] < box->high[0] && p[1] > box->low[1] &&
              p[1] < box->high[1])) {
            break;
        }
    }
    return run;
}

bool SC_KERNEL(bounds)(const real *vertices, size_t dimensions, size_t count, sc_box *box) {
    *box = (sc_box){{vertices[0], vertices[1]}, {vertices[0], vertices[1]}};
    for (size_t i = 0; i < count; i++, vertices += dimensions) {
        if (!real_finite(vertices[0]) || !real_finite(vertices[1])) {
            return false;
        }
        sc_box_include(box, (const double[]){vertices[0], vertices[1]});
    }
    return true;
}

uint64_t SC_KERNEL(near_edges)(const real *vertices, size_t dimensions, size_t count,
                               const simdclip_polygon *polygon, const uint32_t *edges,
                               size_t edge_count) {
    uint64_t near = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const real *a = vertices + i * dimensions, *b = a + dimensions;
        const sc_box box =
            sc_box_around((const double[]){a[0], a[1]}, (const double[]){b[0], b[1]});
        for (size_t k = 0; k < edge_count; k++) {
            const sc_box other =
                sc_box_around(polygon->edges[edges[k]].u, polygon->edges[edges[k]].v);
            near |= (uint64_t)sc_boxes_meet(&box, &other) << i;
        }
    }
    return near;
}

void SC_KERNEL(small_boxes)(const real *vertices, size_t dimensions, const size_t *starts,
                            size_t count, sc_box *boxes) {
    for (size_t i = 0; i < count; i++) {
        const size_t length = starts[i + 1] - starts[i];
        if (length == 0 || length > SC_CHUNK_VERTICES ||
            !SC_KERNEL(bounds)(vertices + starts[i] * dimensions, dimensions, length, &boxes[i])) {
            boxes[i] = SC_WHOLE_PLANE;
        }
    }
}
