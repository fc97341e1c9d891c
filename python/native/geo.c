/* Masks in another CRS and web-map tiles, by the code that the command uses. */
#include "native.h"

#include "geo/reproject.h"
#include "geo/web_tiles.h"

/* The callable gets a copy, so that no view of our memory can outlive the call. */
static bool transform(void *callable, geo_step step, geo_point *points, size_t count) {
    const size_t size = count * sizeof *points;
    PyObject *answer =
        PyObject_CallFunction(callable, "iy#", (int)step, (const char *)points, (Py_ssize_t)size);
    if (answer == NULL) {
        return false;
    }
    loans loans = {0};
    const vector moved = borrow(&loans, answer, sizeof(double), PyBUF_SIMPLE);
    require(&loans, moved.length == 2 * count, "the transform changed the number of points");
    if (!loans.failed) {
        memcpy(points, moved.data, size);
    }
    release(&loans);
    Py_DECREF(answer);
    return !loans.failed;
}

static PyObject *bytes_of(const void *items, size_t count, size_t size) {
    return PyBytes_FromStringAndSize(items, items != NULL ? (Py_ssize_t)(count * size) : 0);
}

PyObject *reproject(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *callable;
    PyObject *arrays;
    int angles[2];
    double sizes[2];
    if (!PyArg_ParseTuple(arguments, "O(pd)(pd)O", &callable, &angles[0], &sizes[0], &angles[1],
                          &sizes[1], &arrays)) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_rings rings = borrow_rings(&loans, arrays);
    require(&loans,
            loans.failed ||
                (are_offsets(rings.ring_offsets, rings.ring_count, rings.vertex_count) &&
                 are_offsets(rings.part_offsets, rings.part_count, rings.ring_count)),
            "offsets are out of order or range");
    const geo_projection projection = {
        transform, callable, {angles[0] != 0, sizes[0]}, {angles[1] != 0, sizes[1]}};
    geo_rings moved = {0};
    simdclip_result result;
    PyObject *answer = NULL;
    if (!loans.failed) {
        const simdclip_status status = geo_reproject(&projection, &rings, &moved, &result);
        if (status == SIMDCLIP_OK) {
            answer =
                Py_BuildValue("NNNN", bytes_of(moved.points, moved.point_count, sizeof(geo_point)),
                              bytes_of(moved.ring_offsets, moved.ring_count + 1, sizeof(int64_t)),
                              bytes_of(moved.part_offsets, moved.part_count + 1, sizeof(int64_t)),
                              bytes_of(moved.origins, moved.part_count, sizeof(size_t)));
        } else if (!PyErr_Occurred()) {
            raise_status(status, &result);
        }
    }
    geo_rings_free(&moved);
    release(&loans);
    return answer;
}

PyObject *web_tile_axis(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int zoom;
    int is_y;
    int in_degrees;
    int wraps;
    double low;
    double high;
    if (!PyArg_ParseTuple(arguments, "ippddp", &zoom, &is_y, &in_degrees, &low, &high, &wraps)) {
        return NULL;
    }
    if (zoom < 0 || zoom > WEB_MAX_ZOOM) {
        return PyErr_Format(PyExc_ValueError, "zoom is %d, not from 0 to %d", zoom, WEB_MAX_ZOOM);
    }
    const web_axis axis = {zoom, is_y != 0, in_degrees != 0};
    const web_range tiles = web_tiles_between(axis, low, high, wraps != 0);
    double *lines = PyMem_Malloc((size_t)(tiles.end - tiles.first + 1) * sizeof *lines);
    if (lines == NULL) {
        return PyErr_NoMemory();
    }
    const simdclip_axis grid = web_grid_axis(axis, tiles, 0, lines);
    PyObject *answer =
        Py_BuildValue("LnddN", (long long)tiles.first, (Py_ssize_t)grid.cell_count, grid.origin,
                      grid.size, bytes_of(grid.lines, grid.cell_count + 1, sizeof *lines));
    PyMem_Free(lines);
    return answer;
}
