/* The command's readers do the work, so the viewer takes the same files. */
#include "input_file.h"

#include "base/message.h"
#include "run/input.h"

#include <math.h>

enum { BATCH_VERTICES = 65536 };

static bool append_segments(segment_list *list, const batch *lines) {
    if (!segments_reserve(list, list->count + lines->vertex_count)) {
        return FAIL("out of memory after %zu segments", list->count);
    }
    for (size_t part = 0; part < lines->part_count; part++) {
        for (int64_t i = lines->offsets[part] + 1; i < lines->offsets[part + 1]; i++) {
            const double *end = lines->coordinates + (size_t)i * lines->dimensions;
            const double *start = end - lines->dimensions;
            if (isfinite(start[0]) && isfinite(start[1]) && isfinite(end[0]) && isfinite(end[1])) {
                list->items[list->count++] = (segment){{start[0], start[1]}, {end[0], end[1]}};
            }
        }
    }
    return true;
}

static bool append_layer(segment_list *list, reader *source, size_t index) {
    batch lines = {0};
    bool ok = source->open_layer(source, index);
    for (bool more = ok; more; more = ok && lines.feature_count > 0) {
        batch_clear(&lines);
        ok = source->read(source, &lines, BATCH_VERTICES) && append_segments(list, &lines);
    }
    batch_free(&lines);
    return ok;
}

bool read_input_file(const char *path, segment_list *list) {
    reader *source = input_open(&(read_request){.path = path, .window_dimensions = 2});
    if (source == NULL) {
        return false;
    }
    bool ok = true;
    for (size_t index = 0; ok && index < source->layer_count; index++) {
        ok = append_layer(list, source, index);
    }
    source->close(source);
    return ok && (list->count > 0 || FAIL("%s has no lines to show", path));
}
