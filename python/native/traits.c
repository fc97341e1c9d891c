/* Finds the geometries that a clip in the plane would misread: those that jump at 180 degrees, and
 * surfaces in space, whose faces overlap or stand upright when seen from above. The package decides
 * what to do about them. */
#include "native.h"

#include "features/reader.h"

#include <math.h>

/* The same bits are named in _columns/wkb.py. */
enum {
    JUMPS = 1,        /* an edge looks like a step across the antimeridian */
    MANY_FACES = 2,   /* it has Z, and a MultiPolygon of several parts */
    UPRIGHT_FACE = 4, /* it has Z, and a shell of no area when seen from above */
    IRREGULAR = 8     /* the library refuses it, for mixed dimensions or as a curve or surface */
};

/* A line that spans more than half the globe in one edge most likely took the short way. A ring
 * must span nearly all of it, since wide boxes are common. An edge from one side of the map to the
 * other, as in a parallel or the outline of Antarctica, is meant as it is. */
static bool jumps(const sc_wkb_path *path, size_t vertex_size) {
    const double widest = path->kind == SC_WKB_AREAS ? 345 : 180, side = 179.999999;
    double from, to;
    sc_wkb_copy_doubles(&to, path->vertices, 1, path->big_endian);
    for (size_t i = 1; i < path->vertex_count; i++) {
        from = to;
        sc_wkb_copy_doubles(&to, path->vertices + i * vertex_size, 1, path->big_endian);
        if (fabs(to - from) > widest && fabs(to - from) < 360 &&
            fmin(fabs(from), fabs(to)) < side) {
            return true;
        }
    }
    return false;
}

/* Compares the ring's area seen from above with its areas seen from the two sides. */
static bool is_upright(const sc_wkb_path *ring, size_t vertex_size) {
    double first[3], a[3] = {0}, b[3], normal[3] = {0};
    sc_wkb_copy_doubles(first, ring->vertices, 3, ring->big_endian);
    for (size_t i = 1; i < ring->vertex_count; i++) {
        sc_wkb_copy_doubles(b, ring->vertices + i * vertex_size, 3, ring->big_endian);
        for (size_t k = 0; k < 3; k++) {
            b[k] -= first[k];
        }
        for (size_t k = 0; k < 3; k++) {
            normal[k] += a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
        }
        memcpy(a, b, sizeof a);
    }
    return fabs(normal[2]) < 1e-14 * (fabs(normal[0]) + fabs(normal[1]));
}

static uint8_t traits_of(const uint8_t *bytes, size_t size, bool only_with_z) {
    sc_wkb_reader wkb;
    sc_wkb_start(&wkb, bytes, size);
    if (only_with_z && !wkb.form.has_z) {
        return 0;
    }
    const size_t vertex_size = sc_wkb_dimensions(&wkb.form) * sizeof(double);
    unsigned traits = 0;
    for (sc_wkb_path path; sc_wkb_next_path(&wkb, &path);) {
        traits |= jumps(&path, vertex_size) ? JUMPS : 0;
        if (wkb.form.has_z && path.starts_part) {
            traits |= path.starts_member ? 0 : MANY_FACES;
            traits |= is_upright(&path, vertex_size) ? UPRIGHT_FACE : 0;
        }
    }
    const bool is_irregular =
        wkb.error == SC_WKB_MIXED_DIMENSIONS || wkb.error == SC_WKB_CURVE_OR_SURFACE;
    return is_irregular ? IRREGULAR : (uint8_t)traits;
}

/* Item i is values[starts[i]] up to values[ends[i]]. With a width of 0 it is the bytes of a WKB
 * geometry. Otherwise it is one line or ring, as doubles with that many for each vertex.
 * A caller that looks only for surfaces can have WKB without Z passed over. */
PyObject *find_traits(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *arrays[4];
    unsigned char width;
    int are_rings, only_with_z;
    if (!PyArg_ParseTuple(arguments, "OOOObpp", &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &width, &are_rings, &only_with_z)) {
        return NULL;
    }
    loans loans = {0};
    const vector values = borrow(&loans, arrays[0], width > 0 ? sizeof(double) : 1, PyBUF_SIMPLE);
    const vector starts = borrow(&loans, arrays[1], sizeof(int64_t), PyBUF_SIMPLE);
    const vector ends = borrow(&loans, arrays[2], sizeof(int64_t), PyBUF_SIMPLE);
    uint8_t *traits = borrow_output(&loans, arrays[3], 1, starts.length);
    require(&loans, ends.length == starts.length && arrays[3] != Py_None, "the lengths differ");
    const size_t item_size = width > 0 ? width * sizeof(double) : 1;
    const size_t limit = width > 0 ? values.length / width : values.length;
    for (size_t i = 0; !loans.failed && i < starts.length; i++) {
        const int64_t range[2] = {((int64_t *)starts.data)[i], ((int64_t *)ends.data)[i]};
        require(&loans, are_offsets(range, 1, limit), "offsets are out of order or range");
        traits[i] = 0;
        if (loans.failed || range[0] == range[1]) {
            continue;
        }
        const sc_wkb_path path = {.kind = are_rings ? SC_WKB_AREAS : SC_WKB_LINES,
                                  .vertices =
                                      (const uint8_t *)values.data + (size_t)range[0] * item_size,
                                  .vertex_count = (size_t)(range[1] - range[0]),
                                  .big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
        if (width == 0) {
            traits[i] = traits_of(path.vertices, path.vertex_count, only_with_z != 0);
        } else if (jumps(&path, item_size)) {
            traits[i] = JUMPS;
        }
    }
    return release(&loans) ? Py_NewRef(Py_None) : NULL;
}
