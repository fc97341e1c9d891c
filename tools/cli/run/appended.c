#include "appended.h"

#include "base/message.h"
#include "input.h"
#include "replace.h"

#include <string.h>
#include <strings.h>

static bool refuse(const char *path, const char *fault) {
    return FAIL("%s: %s, so the inputs cannot be joined; -o 'FOLDER/" INPUT_PLACEHOLDER
                ".EXTENSION' gives each its own file",
                path, fault);
}

static const char *fault_of_shape(const reader *input) {
    return input->layer_count > 1 ? "it has several layers, and --layer chooses none"
           : input->layer.gpx     ? "its GPX elements are copied as a whole"
                                  : NULL;
}

bool appended_can_follow(const settings *given, const reader *first) {
    const char *fault = fault_of_shape(first);
    return !fault || refuse(given->input.path, fault);
}

static bool has_same_columns(const reader *first, const reader *later) {
    const layer *one = &first->layer;
    const layer *other = &later->layer;
    bool same = first->natives == later->natives && one->column_count == other->column_count &&
                one->segment_dimensions == other->segment_dimensions &&
                one->point_dimensions == other->point_dimensions;
    for (size_t i = 0; same && i < one->column_count; i++) {
        const column *a = &one->columns[i];
        const column *b = &other->columns[i];
        same = strcmp(a->name, b->name) == 0 && a->role == b->role && a->type == b->type;
    }
    return same && (!one->native || first->natives->have_same_types(one, other));
}

reader *appended_open(const settings *given, const write_request *request, const reader *first,
                      size_t index) {
    read_request wanted = given->input;
    wanted.path = given->inputs.items[index];
    size_t known_files = wanted.files->count;
    reader *later = input_open_for(input_job(given, &wanted, request), NULL);
    add_side_files(wanted.files, known_files);
    if (!later) {
        return NULL;
    }
    later->keep_native = first->keep_native;
    later->lost_extras = first->lost_extras;
    bool ok = input_open_layer(later, 0, given);
    const char *fault = !ok                              ? NULL
                        : fault_of_shape(later)          ? fault_of_shape(later)
                        : has_same_columns(first, later) ? NULL
                                                         : "its fields or its type of geometry "
                                                           "differ from the first input's";
    if (!ok || (fault && !refuse(wanted.path, fault))) {
        later->close(later);
        return NULL;
    }
    for (size_t i = 0; i < later->table_count; i++) {
        say("warning: %s: layer '%s' has no geometry, and is copied only from the first input",
            wanted.path, later->tables[i].name);
    }
    return later;
}

bool appended_has_same_crs(const settings *given, const reader *first, const reader *later,
                           size_t index) {
    const char *one = first->layer.crs;
    const char *other = later->layer.crs;
    return given->crs || (one && other ? strcasecmp(one, other) == 0 : one == other) ||
           refuse(given->inputs.items[index],
                  "its CRS is not stated as the first input's is (see --crs)");
}
