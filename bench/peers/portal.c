/* Cyrus and Beck's algorithm in floats, as a renderer would have it: the edges' normals are found
 * once for each window, an edge costs a division only if the segment crosses its line, and a
 * segment is dropped as soon as it is known to miss. Built once for each VECTOR_BYTES. */
#include "portal.h"

size_t FOR_THIS_WIDTH(plain_portal)(const double *corners, const float *const *from, size_t count,
                                    float *const *to) {
    float normal_x[PORTAL_CORNERS], normal_y[PORTAL_CORNERS], offset[PORTAL_CORNERS];
    for (size_t k = 0; k < PORTAL_CORNERS; k++) {
        const double *u = corners + 2 * k, *v = corners + 2 * ((k + 1) % PORTAL_CORNERS);
        normal_x[k] = (float)(u[1] - v[1]);
        normal_y[k] = (float)(v[0] - u[0]);
        offset[k] = -(normal_x[k] * (float)u[0] + normal_y[k] * (float)u[1]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const float x0 = from[0][i], y0 = from[1][i], x1 = from[2][i], y1 = from[3][i];
        float enter = 0, leave = 1;
        size_t k = 0;
        for (; k < PORTAL_CORNERS; k++) {
            const float start = normal_x[k] * x0 + normal_y[k] * y0 + offset[k];
            const float end = normal_x[k] * x1 + normal_y[k] * y1 + offset[k];
            if (start < 0 && end < 0) {
                break;
            }
            if (start < 0) {
                const float t = start / (start - end);
                enter = t > enter ? t : enter;
            } else if (end < 0) {
                const float t = start / (start - end);
                leave = t < leave ? t : leave;
            }
        }
        if (k == PORTAL_CORNERS && enter <= leave) {
            to[0][kept] = x0 + enter * (x1 - x0);
            to[1][kept] = y0 + enter * (y1 - y0);
            to[2][kept] = x0 + leave * (x1 - x0);
            to[3][kept++] = y0 + leave * (y1 - y0);
        }
    }
    return kept;
}
