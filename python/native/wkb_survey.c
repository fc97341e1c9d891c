/* The bounding box and type of each WKB geometry. A malformed geometry is no error here: it gets a
 * box of NaN, and the call that clips it says what is wrong with it. */
#include "native.h"

#include "features/reader.h"

#include <math.h>

/* The box is xmin, ymin, xmax, ymax of the vertices whose x and y are finite, or NaN if none is. */
static void find_box(sc_wkb_reader *wkb, double *box) {
    static const double EMPTY[4] = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    memcpy(box, EMPTY, sizeof EMPTY);
    const size_t vertex_size = sc_wkb_dimensions(&wkb->form) * sizeof(double);
    for (sc_wkb_path path; sc_wkb_next_path(wkb, &path);) {
        const uint8_t *end = path.vertices + path.vertex_count * vertex_size;
        for (const uint8_t *vertex = path.vertices; vertex < end; vertex += vertex_size) {
            double xy[2];
            sc_wkb_copy_doubles(xy, vertex, 2, path.big_endian);
            for (size_t i = 0; i < 2 && isfinite(xy[0]) && isfinite(xy[1]); i++) {
                box[i] = xy[i] < box[i] ? xy[i] : box[i];
                box[2 + i] = xy[i] > box[2 + i] ? xy[i] : box[2 + i];
            }
        }
    }
    if (wkb->fault != NULL || box[0] > box[2]) {
        box[0] = box[1] = box[2] = box[3] = NAN;
    }
}

static void survey(const uint8_t *bytes, const int64_t *offsets, size_t count, double *boxes,
                   uint8_t *types) {
    enum { LOOK_AHEAD = 16 };
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count) {
            __builtin_prefetch(bytes + offsets[i + LOOK_AHEAD]);
        }
        sc_wkb_reader wkb;
        sc_wkb_start(&wkb, bytes + offsets[i], (size_t)(offsets[i + 1] - offsets[i]));
        if (types != NULL) {
            types[i] = wkb.fault == NULL && wkb.type <= SC_WKB_COLLECTION ? (uint8_t)wkb.type : 0;
        }
        if (boxes != NULL) {
            find_box(&wkb, boxes + 4 * i);
        }
    }
}

PyObject *survey_wkb(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *arrays[4];
    if (!PyArg_ParseTuple(arguments, "OOOO", &arrays[0], &arrays[1], &arrays[2], &arrays[3])) {
        return NULL;
    }
    loans loans = {0};
    const vector bytes = borrow(&loans, arrays[0], 1, PyBUF_SIMPLE);
    const vector offsets = borrow(&loans, arrays[1], sizeof(int64_t), PyBUF_SIMPLE);
    const size_t count = offsets.length > 0 ? offsets.length - 1 : 0;
    double *boxes = borrow_output(&loans, arrays[2], sizeof(double), 4 * count);
    uint8_t *types = borrow_output(&loans, arrays[3], 1, count);
    require(&loans, offsets.length > 0 && are_offsets(offsets.data, count, bytes.length),
            "offsets are out of order or range");
    if (!loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        survey(bytes.data, offsets.data, count, boxes, types);
        PyEval_RestoreThread(thread);
    }
    return release(&loans) ? Py_NewRef(Py_None) : NULL;
}
