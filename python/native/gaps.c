/* Writes pieces as plotting libraries take them: x and y apart, with a NaN after each piece. */
#include "native.h"

#include <math.h>

#define DEFINE_PART_WITH_GAPS(real)                                                                \
    static void part_##real(const real xy[], const int64_t *offsets, size_t count, real x[],       \
                            real y[]) {                                                            \
        for (size_t piece = 0; piece < count; piece++) {                                           \
            const size_t end = (size_t)offsets[piece + 1];                                         \
            for (size_t i = (size_t)offsets[piece]; i < end; i++) {                                \
                x[i + piece] = xy[2 * i];                                                          \
                y[i + piece] = xy[2 * i + 1];                                                      \
            }                                                                                      \
            x[end + piece] = y[end + piece] = NAN;                                                 \
        }                                                                                          \
    }

DEFINE_PART_WITH_GAPS(float)
DEFINE_PART_WITH_GAPS(double)

PyObject *part_with_gaps(PyObject *Py_UNUSED(module), PyObject *arguments) {
    simdclip_type type;
    PyObject *arrays[4];
    if (!PyArg_ParseTuple(arguments, "O&OOOO", to_type, &type, &arrays[0], &arrays[1], &arrays[2],
                          &arrays[3])) {
        return NULL;
    }
    loans loans = {0};
    const vector xy = borrow(&loans, arrays[0], type_size(type), PyBUF_SIMPLE);
    const vector offsets = borrow_offsets(&loans, arrays[1], PyBUF_SIMPLE);
    const size_t length = xy.length / 2 + offsets.length - 1;
    void *x = borrow_output(&loans, arrays[2], type_size(type), length);
    void *y = borrow_output(&loans, arrays[3], type_size(type), length);
    require(&loans, x != NULL && y != NULL && are_offsets(LEVEL_MEMBERS(offsets), xy.length / 2),
            "offsets are out of order or range");
    if (!loans.failed && x != NULL && y != NULL) {
        PyThreadState *thread = PyEval_SaveThread();
        if (type == SIMDCLIP_F64) {
            part_double(xy.data, LEVEL_MEMBERS(offsets), x, y);
        } else {
            part_float(xy.data, LEVEL_MEMBERS(offsets), x, y);
        }
        PyEval_RestoreThread(thread);
    }
    return release(&loans) ? Py_NewRef(Py_None) : NULL;
}
