/* The rules for names and passwords, by the code that the command uses. Text comes and goes as
 * bytes of UTF-8. */
#include "native.h"

#include "rules/coordinate_names.h"
#include "rules/joined_fields.h"
#include "rules/secrets.h"

/* Frees the text. */
static PyObject *bytes_of_new(char *text) {
    PyObject *bytes = text != NULL ? PyBytes_FromString(text) : PyErr_NoMemory();
    free(text);
    return bytes;
}

PyObject *without_secrets(PyObject *Py_UNUSED(module), PyObject *bytes) {
    const char *text = PyBytes_AsString(bytes);
    return text != NULL ? bytes_of_new(rules_new_without_secrets(text)) : NULL;
}

PyObject *joined_name(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *list;
    Py_ssize_t index;
    if (!PyArg_ParseTuple(arguments, "O!n", &PyList_Type, &list, &index) ||
        PyList_GetItem(list, index) == NULL) {
        return NULL;
    }
    const Py_ssize_t count = PyList_Size(list);
    const char **names = (const char **)PyMem_Calloc((size_t)count, sizeof *names);
    if (names == NULL) {
        return PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; i < count && !PyErr_Occurred(); i++) {
        names[i] = PyBytes_AsString(PyList_GetItem(list, i));
    }
    PyObject *name =
        PyErr_Occurred()
            ? NULL
            : bytes_of_new(rules_new_joined_name(names, (size_t)count, (size_t)index, false));
    PyMem_Free((void *)names);
    return name;
}

/* (the places of the start's coordinates and then the end's, the problem) */
static PyObject *describe_way(const coordinate_places *way) {
    const size_t count = way->ends * way->dimensions;
    PyObject *places = PyList_New(0);
    for (size_t i = 0; places != NULL && i < count; i++) {
        PyObject *place = PyLong_FromSize_t(way->fields[i / way->dimensions][i % way->dimensions]);
        if (place == NULL || PyList_Append(places, place) != 0) {
            Py_CLEAR(places);
        }
        Py_XDECREF(place);
    }
    return Py_BuildValue("Ns", places, way->problem);
}

PyObject *find_coordinates(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *list;
    int are_segments;
    int with_z_and_w;
    if (!PyArg_ParseTuple(arguments, "O!pp", &PyList_Type, &list, &are_segments, &with_z_and_w)) {
        return NULL;
    }
    const size_t count = (size_t)PyList_Size(list);
    column_name *names = PyMem_Calloc(count, sizeof *names);
    if (names == NULL) {
        return PyErr_NoMemory();
    }
    for (size_t i = 0; i < count; i++) {
        char *text;
        Py_ssize_t length;
        if (PyBytes_AsStringAndSize(PyList_GetItem(list, (Py_ssize_t)i), &text, &length) != 0) {
            PyMem_Free(names);
            return NULL;
        }
        names[i] = (column_name){text, text + length};
    }
    coordinate_places ways[2];
    const size_t found = are_segments
                             ? rules_find_segments(names, count, ways)
                             : rules_find_point(names, count, with_z_and_w ? AXIS_COUNT : 2, ways);
    PyMem_Free(names);
    if (found == 2) {
        return Py_BuildValue("[NN]", describe_way(&ways[0]), describe_way(&ways[1]));
    }
    return found == 1 ? Py_BuildValue("[N]", describe_way(&ways[0])) : PyList_New(0);
}
