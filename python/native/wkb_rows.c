/* Puts clipped WKB back in the rows of its input. */
#include "native.h"

enum { EMPTY_SIZE = 9 };

/* A miss is empty, and of the multi form that a hit would have. */
static void write_empty(uint8_t *at, uint8_t input_type) {
    static const uint8_t MULTI_FORMS[8] = {5, 4, 5, 6, 4, 5, 6, 7};
    const uint8_t empty[EMPTY_SIZE] = {1, MULTI_FORMS[input_type & 7]};
    memcpy(at, empty, sizeof empty);
}

/* Works in place from the last row, so that no second array of the answer's size is needed. */
static void spread(uint8_t *bytes, const int64_t *offsets, const size_t *source, size_t count,
                   const uint8_t *types, int64_t *row_offsets, size_t row) {
    row_offsets[row] = offsets[count] + (int64_t)(EMPTY_SIZE * (row - count));
    while (row > 0) {
        const int64_t shift = (int64_t)(EMPTY_SIZE * (row - count));
        const int64_t end = offsets[count];
        while (count > 0 && source[count - 1] == row - 1) {
            row_offsets[--row] = offsets[--count] + shift;
        }
        memmove(bytes + row_offsets[row], bytes + offsets[count], (size_t)(end - offsets[count]));
        if (row > 0) {
            row--;
            row_offsets[row] = row_offsets[row + 1] - EMPTY_SIZE;
            write_empty(bytes + row_offsets[row], types[row]);
        }
    }
}

static bool rise_below(const size_t *numbers, size_t count, size_t limit) {
    bool rise = true;
    for (size_t i = 0; i < count; i++) {
        rise = rise && numbers[i] < (i + 1 < count ? numbers[i + 1] : limit);
    }
    return rise;
}

PyObject *spread_wkb(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *arrays[5];
    if (!PyArg_ParseTuple(arguments, "OOOOO", &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &arrays[4])) {
        return NULL;
    }
    loans loans = {0};
    const vector bytes = borrow(&loans, arrays[0], 1, PyBUF_WRITABLE);
    const vector offsets = borrow(&loans, arrays[1], sizeof(int64_t), PyBUF_SIMPLE);
    const vector source = borrow(&loans, arrays[2], sizeof(size_t), PyBUF_SIMPLE);
    const vector types = borrow(&loans, arrays[3], 1, PyBUF_SIMPLE);
    int64_t *rows = borrow_output(&loans, arrays[4], sizeof(int64_t), types.length + 1);
    const size_t added = EMPTY_SIZE * (types.length - source.length);
    require(&loans,
            rows != NULL && offsets.length == source.length + 1 && added <= bytes.length &&
                rise_below(source.data, source.length, types.length) &&
                are_offsets(offsets.data, source.length, bytes.length - added),
            "the rows are out of order or range");
    if (!loans.failed && rows != NULL) {
        PyThreadState *thread = PyEval_SaveThread();
        spread(bytes.data, offsets.data, source.data, source.length, types.data, rows,
               types.length);
        PyEval_RestoreThread(thread);
    }
    return release(&loans) ? Py_NewRef(Py_None) : NULL;
}
