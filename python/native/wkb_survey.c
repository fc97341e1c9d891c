/* The box and type of each WKB geometry. Judging the bytes is left to the library, which says what
 * is wrong with them; here a geometry that cannot be followed has neither. */
#include "native.h"

#include <math.h>

enum { POINT = 1, LINE = 2, POLYGON = 3, COLLECTION = 7 };

typedef struct cursor {
    const uint8_t *at, *end;
    bool swaps;
    double *box;
} cursor;

static bool skip(cursor *wkb, uint64_t size) {
    const bool fits = size <= (size_t)(wkb->end - wkb->at);
    wkb->at += fits ? size : 0;
    return fits;
}

static bool read_word(cursor *wkb, uint32_t *word) {
    if (!skip(wkb, sizeof *word)) {
        return false;
    }
    memcpy(word, wkb->at - sizeof *word, sizeof *word);
    *word = wkb->swaps ? __builtin_bswap32(*word) : *word;
    return true;
}

static bool add_vertices(cursor *wkb, uint32_t count, size_t dimensions) {
    const uint8_t *vertex = wkb->at;
    if (!skip(wkb, (uint64_t)count * dimensions * sizeof(double))) {
        return false;
    }
    for (; vertex < wkb->at; vertex += dimensions * sizeof(double)) {
        uint64_t bits[2];
        double xy[2];
        memcpy(bits, vertex, sizeof bits);
        for (size_t i = 0; wkb->swaps && i < 2; i++) {
            bits[i] = __builtin_bswap64(bits[i]);
        }
        memcpy(xy, bits, sizeof xy);
        for (size_t i = 0; i < 2 && isfinite(xy[0]) && isfinite(xy[1]); i++) {
            wkb->box[i] = xy[i] < wkb->box[i] ? xy[i] : wkb->box[i];
            wkb->box[2 + i] = xy[i] > wkb->box[2 + i] ? xy[i] : wkb->box[2 + i];
        }
    }
    return true;
}

/* Gives the type, or 0. */
static uint32_t read_header(cursor *wkb, size_t *dimensions) {
    uint32_t word;
    if (!skip(wkb, 1)) {
        return 0;
    }
    wkb->swaps = (wkb->at[-1] == 0) == PY_LITTLE_ENDIAN;
    if (!read_word(wkb, &word) || !skip(wkb, (word >> 29 & 1) * sizeof word)) {
        return 0;
    }
    const uint32_t code = word & 0x1fffffff;
    const uint32_t axes = code / 1000 | word >> 31 | (word >> 29 & 2); /* 1 for Z, 2 for M */
    *dimensions = 2 + (axes & 1) + (axes >> 1 & 1);
    return code % 1000 <= COLLECTION ? code % 1000 : 0;
}

/* Reads one geometry. The members of a collection follow it, and are added to *pending. */
static bool add_member(cursor *wkb, uint64_t *pending) {
    size_t dimensions;
    const uint32_t type = read_header(wkb, &dimensions);
    uint32_t count = 1;
    if (type == 0 || (type != POINT && !read_word(wkb, &count))) {
        return false;
    }
    if (type <= LINE) {
        return add_vertices(wkb, count, dimensions);
    }
    *pending += type > POLYGON ? count : 0;
    for (uint32_t length = 0; type == POLYGON && count > 0; count--) {
        if (!read_word(wkb, &length) || !add_vertices(wkb, length, dimensions)) {
            return false;
        }
    }
    return true;
}

static void skip_geopackage_header(cursor *wkb) {
    static const uint8_t SIZES[8] = {8, 40, 56, 56, 72};
    if (wkb->end - wkb->at >= 4 && memcmp(wkb->at, "GP", 2) == 0) {
        skip(wkb, SIZES[wkb->at[3] >> 1 & 7]);
    }
}

static void find_box(cursor wkb, double *box) {
    static const double EMPTY[4] = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    wkb.box = memcpy(box, EMPTY, sizeof EMPTY);
    bool ok = true;
    for (uint64_t pending = 1; ok && pending > 0; pending--) {
        ok = add_member(&wkb, &pending);
    }
    if (!ok || box[0] > box[2]) {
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
        cursor wkb = {.at = bytes + offsets[i], .end = bytes + offsets[i + 1]};
        skip_geopackage_header(&wkb);
        if (boxes != NULL) {
            find_box(wkb, boxes + 4 * i);
        }
        if (types != NULL) {
            size_t dimensions;
            types[i] = (uint8_t)read_header(&wkb, &dimensions);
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
