/* The command's readers do the work, so the viewer takes the same files. */
#include "input_file.h"

#include "base/message.h"
#include "run/input.h"

#include <math.h>

enum { BATCH_VERTICES = 65536 };

static void append_parts(input_file *self, const batch *read) {
    for (size_t part = 0; part < read->part_count; part++) {
        const size_t first = (size_t)read->offsets[part], past = (size_t)read->offsets[part + 1];
        paths_add(part_is_ring(read->kinds[part]) ? &self->rings : &self->lines,
                  read->coordinates + first * read->dimensions, past - first, read->dimensions,
                  read->kinds[part] == PART_SHELL);
    }
}

static bool append_layer(input_file *self, reader *source, size_t index) {
    batch lines = {0};
    bool ok = source->open_layer(source, index);
    for (bool more = ok; more; more = ok && lines.feature_count > 0) {
        batch_clear(&lines);
        ok = source->read(source, &lines, BATCH_VERTICES);
        if (ok) {
            append_parts(self, &lines);
        }
    }
    batch_free(&lines);
    return ok;
}

static bool find_bounds(input_file *self, const char *path) {
    box all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    paths_widen_bounds(&self->lines, &all);
    paths_widen_bounds(&self->rings, &all);
    const double extent = fmax(all.high.x - all.low.x, all.high.y - all.low.y);
    const double margin = extent > 0 ? extent / 50 : fmax(fabs(all.low.x) + fabs(all.low.y), 1);
    self->bounds =
        (box){{all.low.x - margin, all.low.y - margin}, {all.high.x + margin, all.high.y + margin}};
    return extent >= 0 || FAIL("%s has no lines, points or polygons to show", path);
}

/* The library borrows the arrays, which therefore stay as they are from now on. */
static bool prepare(input_file *self) {
    const simdclip_polylines_f64 lines = paths_as_lines(&self->lines);
    const simdclip_polylines_f64 rings = paths_as_lines(&self->rings);
    const simdclip_areas_f64 areas = paths_as_areas(&self->rings);
    simdclip_result result;
    const bool failed =
        simdclip_layer_from_polylines_f64(&lines, NULL, &self->prepared_lines, &result) ||
        simdclip_layer_from_polylines_f64(&rings, NULL, &self->prepared_outlines, &result) ||
        simdclip_layer_from_areas_f64(&areas, NULL, &self->prepared_areas, &result);
    return !failed || FAIL("%s", result.message);
}

void input_file_release(input_file *self) {
    simdclip_layer_destroy(self->prepared_lines);
    simdclip_layer_destroy(self->prepared_outlines);
    simdclip_layer_destroy(self->prepared_areas);
    paths_release(&self->lines);
    paths_release(&self->rings);
}

bool input_file_read(input_file *self, const char *path) {
    reader *source = input_open(&(read_request){.path = path, .window_dimensions = 2});
    if (source == NULL) {
        return false;
    }
    bool ok = true;
    for (size_t index = 0; ok && index < source->layer_count; index++) {
        ok = append_layer(self, source, index);
    }
    source->close(source);
    return ok && find_bounds(self, path) && prepare(self);
}
