/* Prepared windows, held in capsules. */
#include "native.h"

static void destroy_polygon(PyObject *capsule) {
    simdclip_polygon_destroy(PyCapsule_GetPointer(capsule, POLYGON_CAPSULE));
}

static void destroy_grid(PyObject *capsule) {
    simdclip_grid_destroy(PyCapsule_GetPointer(capsule, GRID_CAPSULE));
}

static void destroy_zones(PyObject *capsule) {
    simdclip_zones_destroy(PyCapsule_GetPointer(capsule, ZONES_CAPSULE));
}

/* Ends the call that prepared `window`, with a capsule or an exception. */
static PyObject *capsule_of(loans *loans, simdclip_status status, const simdclip_result *result,
                            void *window, const char *name, PyCapsule_Destructor destroy) {
    if (!release(loans)) {
        return NULL;
    }
    return status == SIMDCLIP_OK ? PyCapsule_New(window, name, destroy)
                                 : raise_status(status, result);
}

simdclip_rings borrow_rings(loans *loans, PyObject *tuple) {
    PyObject *arrays[3];
    if (!PyArg_ParseTuple(tuple, "OOO", &arrays[0], &arrays[1], &arrays[2])) {
        loans->failed = true;
        return (simdclip_rings){0};
    }
    const vector coordinates = borrow(loans, arrays[0], sizeof(double), PyBUF_SIMPLE);
    const vector ring_offsets = borrow_offsets(loans, arrays[1], PyBUF_SIMPLE);
    const vector part_offsets = borrow_offsets(loans, arrays[2], PyBUF_SIMPLE);
    return (simdclip_rings){coordinates.data, coordinates.length / 2, LEVEL_MEMBERS(ring_offsets),
                            LEVEL_MEMBERS(part_offsets)};
}

PyObject *create_polygon(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    PyObject *arrays;
    if (!PyArg_ParseTuple(arguments, "O&O", to_type, &type, &arrays)) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_rings rings = borrow_rings(&loans, arrays);
    simdclip_polygon *polygon = NULL;
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        status = simdclip_polygon_create(type, &rings, &polygon, &result);
        PyEval_RestoreThread(thread);
    }
    PyObject *capsule =
        capsule_of(&loans, status, &result, polygon, POLYGON_CAPSULE, destroy_polygon);
    if (capsule == NULL) {
        simdclip_polygon_destroy(polygon);
    }
    return capsule;
}

PyObject *create_zones(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    PyObject *arrays;
    PyObject *array;
    int is_main_thread;
    if (!PyArg_ParseTuple(arguments, "O&OOp", to_type, &type, &arrays, &array, &is_main_thread)) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_rings rings = borrow_rings(&loans, arrays);
    const vector offsets = borrow_offsets(&loans, array, PyBUF_SIMPLE);
    simdclip_zones *zones = NULL;
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!loans.failed) {
        simdclip_options options = {0};
        unlocked_call call;
        begin_call(&call, &options, is_main_thread != 0);
        status =
            simdclip_zones_create(type, &rings, LEVEL_MEMBERS(offsets), &options, &zones, &result);
        end_call(&call, &loans);
    }
    PyObject *capsule = capsule_of(&loans, status, &result, zones, ZONES_CAPSULE, destroy_zones);
    if (capsule == NULL) {
        simdclip_zones_destroy(zones);
    }
    return capsule;
}

PyObject *polygon_is_convex(PyObject *Py_UNUSED(module), PyObject *capsule) {
    const simdclip_polygon *polygon = PyCapsule_GetPointer(capsule, POLYGON_CAPSULE);
    return polygon == NULL ? NULL : PyBool_FromLong(simdclip_polygon_is_convex(polygon));
}

/* (cells, origin, size, lines or None, buffer) */
static simdclip_axis borrow_axis(loans *loans, PyObject *tuple) {
    simdclip_axis axis = {0};
    Py_ssize_t cells;
    PyObject *lines;
    if (loans->failed ||
        !PyArg_ParseTuple(tuple, "nddOd", &cells, &axis.origin, &axis.size, &lines, &axis.buffer)) {
        loans->failed = true;
        return axis;
    }
    const vector array = borrow(loans, lines, sizeof(double), PyBUF_SIMPLE);
    axis.cell_count = (size_t)cells;
    axis.lines = array.data;
    require(loans, lines == Py_None || array.length > axis.cell_count, "an axis has too few lines");
    return axis;
}

PyObject *create_grid(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    PyObject *axes[2];
    if (!PyArg_ParseTuple(arguments, "O&OO", to_type, &type, &axes[0], &axes[1])) {
        return NULL;
    }
    loans loans = {0};
    const simdclip_axis x = borrow_axis(&loans, axes[0]);
    const simdclip_axis y = borrow_axis(&loans, axes[1]);
    simdclip_grid *grid = NULL;
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    if (!loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        status = simdclip_grid_create(type, &x, &y, &grid, &result);
        PyEval_RestoreThread(thread);
    }
    PyObject *capsule = capsule_of(&loans, status, &result, grid, GRID_CAPSULE, destroy_grid);
    if (capsule == NULL) {
        simdclip_grid_destroy(grid);
    }
    return capsule;
}
