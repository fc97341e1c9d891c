/* The bounding box and type of each WKB geometry. A malformed geometry is no error here: it gets a
 * box of NaN, and the call that clips it says what is wrong with it. */
#include "native.h"

#include "features/reader.h"

#include <math.h>

/* Bits that are added to the number of a type. */
enum { HAS_Z = 8, HAS_M = 16 };

static void widen(double *low, double *high, double value) {
    *low = value < *low ? value : *low;
    *high = value > *high ? value : *high;
}

/* The box is xmin, ymin, xmax, ymax of the vertices whose x and y are finite, or NaN if none is.
 * `heights` may be NULL, or else gets the least and greatest z of those vertices in the same way.
 */
static void find_box(sc_wkb_reader *wkb, double *box, double *heights) {
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    const size_t vertex_size = sc_wkb_dimensions(&wkb->form) * sizeof(double);
    const bool reads_z = heights != NULL && wkb->form.has_z;
    for (sc_wkb_path path; sc_wkb_next_path(wkb, &path);) {
        const uint8_t *end = path.vertices + path.vertex_count * vertex_size;
        for (const uint8_t *vertex = path.vertices; vertex < end; vertex += vertex_size) {
            double xy[2], z;
            sc_wkb_copy_doubles(xy, vertex, 2, path.big_endian);
            if (!isfinite(xy[0]) || !isfinite(xy[1])) {
                continue;
            }
            widen(&low[0], &high[0], xy[0]);
            widen(&low[1], &high[1], xy[1]);
            if (reads_z) {
                sc_wkb_copy_doubles(&z, vertex + sizeof xy, 1, path.big_endian);
                widen(&low[2], &high[2], isfinite(z) ? z : NAN);
            }
        }
    }
    const bool has_box = wkb->fault == NULL && low[0] <= high[0];
    for (size_t i = 0; i < 2; i++) {
        box[i] = has_box ? low[i] : NAN;
        box[2 + i] = has_box ? high[i] : NAN;
    }
    if (heights != NULL) {
        const bool has_heights = has_box && low[2] <= high[2];
        heights[0] = has_heights ? low[2] : NAN;
        heights[1] = has_heights ? high[2] : NAN;
    }
}

static uint8_t type_of(const sc_wkb_reader *wkb) {
    if (wkb->fault != NULL || wkb->type > SC_WKB_COLLECTION) {
        return 0;
    }
    return (uint8_t)(wkb->type | (wkb->form.has_z ? HAS_Z : 0) | (wkb->form.has_m ? HAS_M : 0));
}

static void survey(const uint8_t *bytes, const int64_t *offsets, size_t count, double *boxes,
                   double *heights, uint8_t *types) {
    enum { LOOK_AHEAD = 16 };
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count) {
            __builtin_prefetch(bytes + offsets[i + LOOK_AHEAD]);
        }
        sc_wkb_reader wkb;
        sc_wkb_start(&wkb, bytes + offsets[i], (size_t)(offsets[i + 1] - offsets[i]));
        if (types != NULL) {
            types[i] = type_of(&wkb);
        }
        if (boxes != NULL) {
            find_box(&wkb, boxes + 4 * i, heights != NULL ? heights + 2 * i : NULL);
        }
    }
}

PyObject *survey_wkb(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *arrays[5];
    if (!PyArg_ParseTuple(arguments, "OOOOO", &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &arrays[4])) {
        return NULL;
    }
    loans loans = {0};
    const vector bytes = borrow(&loans, arrays[0], 1, PyBUF_SIMPLE);
    const vector offsets = borrow(&loans, arrays[1], sizeof(int64_t), PyBUF_SIMPLE);
    const size_t count = offsets.length > 0 ? offsets.length - 1 : 0;
    double *boxes = borrow_output(&loans, arrays[2], sizeof(double), 4 * count);
    double *heights = borrow_output(&loans, arrays[3], sizeof(double), 2 * count);
    uint8_t *types = borrow_output(&loans, arrays[4], 1, count);
    require(&loans, offsets.length > 0 && are_offsets(offsets.data, count, bytes.length),
            "offsets are out of order or range");
    if (!loans.failed) {
        PyThreadState *thread = PyEval_SaveThread();
        survey(bytes.data, offsets.data, count, boxes, heights, types);
        PyEval_RestoreThread(thread);
    }
    return release(&loans) ? Py_NewRef(Py_None) : NULL;
}
