#include "native.h"

void require(loans *loans, bool condition, const char *message) {
    if (!condition && !loans->failed) {
        PyErr_SetString(PyExc_ValueError, message);
        loans->failed = true;
    }
}

vector borrow(loans *loans, PyObject *object, size_t item_size, int access) {
    const vector none = {0};
    require(loans, loans->count < MAX_LOANS, "too many arrays");
    if (loans->failed || object == Py_None) {
        return none;
    }
    Py_buffer *view = &loans->views[loans->count];
    if (PyObject_GetBuffer(object, view, access | PyBUF_ND) != 0) {
        loans->failed = true;
        return none;
    }
    loans->count++;
    const Py_ssize_t size = (Py_ssize_t)item_size;
    require(loans, view->ndim == 1 && view->itemsize == size, "an array has a wrong shape or type");
    if (loans->failed) {
        return none;
    }
    const Py_ssize_t length = view->shape[0];
    const Py_ssize_t step = view->strides != NULL && length > 1 ? view->strides[0] : size;
    require(loans, length == 0 || (uintptr_t)view->buf % item_size == 0, "an array is misaligned");
    require(loans, step > 0 && step % size == 0,
            "an array's stride is not a positive element count");
    return loans->failed ? none : (vector){view->buf, (size_t)length, (size_t)(step / size)};
}

vector borrow_offsets(loans *loans, PyObject *object, int access) {
    const vector offsets = borrow(loans, object, sizeof(int64_t), access);
    require(loans, offsets.length > 0, "offsets are empty");
    return offsets;
}

void *borrow_output(loans *loans, PyObject *object, size_t item_size, size_t length) {
    const vector array = borrow(loans, object, item_size, PyBUF_WRITABLE);
    require(loans, object == Py_None || array.length >= length, "an output array is too short");
    return array.data;
}

bool are_offsets(const int64_t *offsets, size_t count, size_t end) {
    bool sound = offsets[0] >= 0 && (uint64_t)offsets[count] <= end;
    for (size_t i = 0; i < count; i++) {
        sound = sound && offsets[i] <= offsets[i + 1];
    }
    return sound;
}

bool release(loans *loans) {
    while (loans->count > 0) {
        PyBuffer_Release(&loans->views[--loans->count]);
    }
    return !loans->failed;
}
