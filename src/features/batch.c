#include "batch.h"

#include <stdlib.h>

#include "geometry/window.h"

/* Lists a geometry that has no members so far. NULL if memory ran out. */
static sc_wkb_geometry *add_geometry(sc_wkb_batch *batch, size_t index, uint32_t type,
                                     sc_wkb_form form) {
    if (!sc_wkb_reserve(&batch->geometries, batch->geometry_count + 1, sizeof(sc_wkb_geometry))) {
        return NULL;
    }
    sc_wkb_geometry *geometry = (sc_wkb_geometry *)batch->geometries.data + batch->geometry_count++;
    *geometry = (sc_wkb_geometry){.form = form, .index = index, .type = type};
    return geometry;
}

static bool decode_geometry(sc_wkb_batch *batch, sc_wkb_reader *reader, size_t index,
                            const simdclip_options *options) {
    sc_wkb_geometry *geometry = add_geometry(batch, index, reader->type, reader->form);
    if (geometry == NULL) {
        return false;
    }
    sc_wkb_path path;
    while (sc_wkb_next_path(reader, &path)) {
        geometry->member_count += path.starts_member;
        if (sc_wkb_wanted(options, path.kind) &&
            !sc_wkb_members_add(&batch->members[path.kind], &path)) {
            return false;
        }
    }
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        geometry->past[kind] = sc_wkb_count(&batch->members[kind].given, kind);
    }
    return true;
}

static sc_wkb_fate fate_of(const uint8_t *bytes, size_t size, const simdclip_window *window,
                           const simdclip_options *options) {
    const bool may_settle =
        window->shape == SIMDCLIP_RECT && options->keep == SIMDCLIP_KEEP_INSIDE &&
        sc_wkb_wanted(options, SC_WKB_LINES) && sc_wkb_is_plain_line(bytes, size);
    return may_settle ? sc_wkb_fate_of_line(bytes, size, window, options->isa) : SC_WKB_UNDECIDED;
}

/* Lists a missing geometry or a settled line, if it gives a row. */
static bool add_settled(sc_wkb_batch *batch, size_t index, const uint8_t *whole, size_t size,
                        const simdclip_options *options) {
    if (whole == NULL && !options->keep_misses) {
        return true;
    }
    sc_wkb_geometry *geometry =
        add_geometry(batch, index, size > 0 ? SC_WKB_LINESTRING : 0, SC_WKB_PLAIN_FORM);
    if (geometry != NULL) {
        geometry->whole = whole;
        geometry->size = size;
    }
    return geometry != NULL;
}

static void clear_members(sc_wkb_batch *batch, size_t dimensions) {
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_clear(&batch->members[kind], kind, dimensions);
    }
}

/* Decodes from *next until `end` or a change of dimensions, and moves *next there. */
static bool decode_run(sc_wkb_batch *batch, const simdclip_window *window,
                       const simdclip_wkb *input, size_t *next, size_t end,
                       const simdclip_options *options) {
    clear_members(batch, 0);
    for (batch->geometry_count = 0; *next < end; ++*next) {
        const size_t size = (size_t)(input->offsets[*next + 1] - input->offsets[*next]);
        const uint8_t *bytes = size > 0 ? input->bytes + input->offsets[*next] : NULL;
        const sc_wkb_fate fate = size > 0 ? fate_of(bytes, size, window, options) : SC_WKB_GONE;
        if (fate != SC_WKB_UNDECIDED) {
            if (!add_settled(batch, *next, fate == SC_WKB_WHOLE ? bytes : NULL, size, options)) {
                return false;
            }
            continue;
        }
        sc_wkb_reader reader = sc_wkb_open(bytes, size);
        const size_t dimensions = sc_wkb_dimensions(&reader.form);
        if (batch->members->dimensions == 0) {
            clear_members(batch, dimensions);
        }
        if (dimensions != batch->members->dimensions) {
            break;
        }
        if (!decode_geometry(batch, &reader, *next, options)) {
            return false;
        }
    }
    return true;
}

static simdclip_status clip_run(sc_wkb_batch *batch, const simdclip_window *window,
                                const simdclip_options *options) {
    for (sc_wkb_members *members = batch->members; members < batch->members + SC_WKB_KINDS;
         members++) {
        if (members->given.vertex_count > 0) {
            simdclip_result result;
            const simdclip_status status = sc_wkb_members_clip(members, window, options, &result);
            if (status != SIMDCLIP_OK) {
                return status;
            }
            batch->invalid += result.invalid_count;
        }
    }
    return sc_wkb_encode(batch, sc_shape_has_cells(window->shape), options->keep_misses);
}

simdclip_status sc_wkb_batch_clip(sc_wkb_batch *batch, const simdclip_window *window,
                                  const simdclip_wkb *input, size_t first, size_t end,
                                  const simdclip_options *options) {
    batch->byte_count = batch->count = batch->invalid = 0;
    simdclip_status status = SIMDCLIP_OK;
    while (status == SIMDCLIP_OK && first < end) {
        if (!decode_run(batch, window, input, &first, end, options)) {
            return SIMDCLIP_OUT_OF_MEMORY;
        }
        status = batch->geometry_count > 0 ? clip_run(batch, window, options) : SIMDCLIP_OK;
    }
    return status;
}

void sc_wkb_batch_free(sc_wkb_batch *batch) {
    const sc_wkb_buffer buffers[] = {batch->bytes, batch->rows,       batch->geometries,
                                     batch->picks, batch->pick_cells, batch->pick_order};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) {
        free(buffers[i].data);
    }
    for (size_t kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_free(&batch->members[kind]);
    }
}
