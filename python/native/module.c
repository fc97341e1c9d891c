#include "native.h"

static PyObject *version(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(nothing)) {
    return PyUnicode_FromString(simdclip_version());
}

static PyObject *algorithm_name(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int algorithm;
    if (!PyArg_ParseTuple(arguments, "i", &algorithm)) {
        return NULL;
    }
    return Py_BuildValue("z", simdclip_algorithm_name((simdclip_algorithm)algorithm));
}

static PyObject *describe_isa(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int number;
    if (!PyArg_ParseTuple(arguments, "i", &number)) {
        return NULL;
    }
    const simdclip_isa isa = (simdclip_isa)number;
    const bool runs = simdclip_isa_resolve(isa, NULL, NULL) == SIMDCLIP_OK;
    return Py_BuildValue("zO", simdclip_isa_name(isa), runs ? Py_True : Py_False);
}

static PyMethodDef functions[] = {
    {"version", version, METH_NOARGS, NULL},
    {"algorithm_name", algorithm_name, METH_VARARGS, NULL},
    {"describe_isa", describe_isa, METH_VARARGS, NULL},
    {"create_polygon", create_polygon, METH_VARARGS, NULL},
    {"polygon_is_convex", polygon_is_convex, METH_O, NULL},
    {"create_grid", create_grid, METH_VARARGS, NULL},
    {"create_zones", create_zones, METH_VARARGS, NULL},
    {"create_layer", create_layer, METH_VARARGS, NULL},
    {"clip_segments", clip_segments, METH_VARARGS, NULL},
    {"clip_vertices", clip_vertices, METH_VARARGS, NULL},
    {"clip_wkb", clip_wkb, METH_VARARGS, NULL},
    {"clip_segments_into", clip_segments_into, METH_VARARGS, NULL},
    {"clip_vertices_into", clip_vertices_into, METH_VARARGS, NULL},
    {"group_pieces", group_pieces, METH_VARARGS, NULL},
    {"survey_wkb", survey_wkb, METH_VARARGS, NULL},
    {"find_traits", find_traits, METH_VARARGS, NULL},
    {"part_with_gaps", part_with_gaps, METH_VARARGS, NULL},
    {"reproject", reproject, METH_VARARGS, NULL},
    {"web_tile_axis", web_tile_axis, METH_VARARGS, NULL},
    {"stream_schema", stream_schema, METH_O, NULL},
    {"without_secrets", without_secrets, METH_O, NULL},
    {"joined_name", joined_name, METH_VARARGS, NULL},
    {"find_coordinates", find_coordinates, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "simdclip._native",
    .m_methods = functions,
};

/* Python derives this name from the module's. */
/* NOLINTNEXTLINE(*-reserved-identifier) */
PyMODINIT_FUNC PyInit__native(void) {
    return PyType_Ready(&block_type) == 0 ? PyModuleDef_Init(&definition) : NULL;
}
