/* Clips a range of WKB geometries in small batches. It decodes a batch into points, lines and areas
 * (its "members"), clips those as arrays, and has encode.c write the pieces as WKB again. */
#include "batch.h"

/* Lists a geometry that has no members so far. NULL if memory ran out. */
static sc_wkb_geometry *add_geometry(sc_wkb_batch *batch, size_t index, uint32_t type,
                                     sc_wkb_form form) {
    sc_wkb_geometry *geometry = sc_list_add(&batch->geometries, sizeof *geometry);
    if (geometry) {
        *geometry = (sc_wkb_geometry){.form = form, .index = index, .type = type};
    }
    return geometry;
}

static bool decode_geometry(sc_wkb_batch *batch, sc_wkb_reader *reader, size_t index) {
    sc_wkb_geometry *geometry = add_geometry(batch, index, reader->type, reader->form);
    if (!geometry) {
        return false;
    }
    sc_wkb_path path;
    while (sc_wkb_next_path(reader, &path)) {
        geometry->member_count += path.starts_member;
        if (sc_wkb_wanted(batch->input->kinds, path.kind) &&
            !sc_wkb_members_add(&batch->members[path.kind], batch->call, &path,
                                batch->dimensions)) {
            return false;
        }
    }
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        geometry->past[kind] = batch->members[kind].given.count.pieces;
    }
    return true;
}

static sc_wkb_shortcut find_shortcut(const sc_wkb_batch *batch, const uint8_t *bytes, size_t size) {
    const sc_window *window = &batch->call->window;
    const bool applies = window->shape == SIMDCLIP_RECT && window->keep == SIMDCLIP_KEEP_INSIDE &&
                         sc_wkb_wanted(batch->input->kinds, SC_WKB_LINES) &&
                         sc_wkb_is_plain_line(bytes, size);
    return applies ? sc_wkb_shortcut_for_line(bytes, size, &window->box, batch->call->isa)
                   : SC_WKB_UNDECIDED;
}

/* Lists a missing geometry, or a plain line that needs no decoding, if it gives a row. */
static bool add_undecoded(sc_wkb_batch *batch, size_t index, const uint8_t *whole, size_t size) {
    if (!whole && !batch->input->keep_misses) {
        return true;
    }
    sc_wkb_geometry *geometry =
        add_geometry(batch, index, size > 0 ? SC_WKB_LINESTRING : 0, SC_WKB_PLAIN_FORM);
    if (geometry) {
        geometry->whole = whole;
        geometry->size = size;
    }
    return geometry != NULL;
}

/* Decodes from *next until the batch is full or the dimensions change, and moves *next there. */
static bool decode(sc_wkb_batch *batch, size_t *next, size_t past) {
    enum { MOST_GEOMETRIES = SC_WKB_BATCH_BYTES / 16 };
    const simdclip_wkb *input = &batch->input->wkb;
    const int64_t *offsets = input->offsets, start = offsets[*next];
    past = past - *next < MOST_GEOMETRIES ? past : *next + MOST_GEOMETRIES;
    for (; *next < past && offsets[*next] - start < SC_WKB_BATCH_BYTES; ++*next) {
        const size_t size = (size_t)(offsets[*next + 1] - offsets[*next]);
        const uint8_t *bytes = size > 0 ? input->bytes + offsets[*next] : NULL;
        const sc_wkb_shortcut way = size > 0 ? find_shortcut(batch, bytes, size) : SC_WKB_DROPPED;
        if (way != SC_WKB_UNDECIDED) {
            if (!add_undecoded(batch, *next, way == SC_WKB_WHOLE ? bytes : NULL, size)) {
                return false;
            }
            continue;
        }
        sc_wkb_reader reader;
        sc_wkb_start(&reader, bytes, size);
        const size_t dimensions = sc_wkb_dimensions(&reader.form);
        if (batch->dimensions != 0 && batch->dimensions != dimensions) {
            break;
        }
        batch->dimensions = dimensions;
        if (!decode_geometry(batch, &reader, *next)) {
            return false;
        }
    }
    return sc_task_continues(batch->call->task, (size_t)(offsets[*next] - start) / 16 + 1);
}

/* Whether each area is the only member of its geometry, so that each of its pieces is a whole row.
 */
static bool areas_stand_alone(const sc_wkb_batch *batch) {
    const sc_wkb_geometry *geometries = batch->geometries.items;
    size_t areas = 0;
    for (size_t i = 0; i < batch->geometries.count; i++) {
        if (geometries[i].past[SC_WKB_AREAS] > areas) {
            areas = geometries[i].past[SC_WKB_AREAS];
            if (geometries[i].member_count > 1) {
                return false;
            }
        }
    }
    return true;
}

/* Encodes pieces of areas as they come, since one area on a fine grid can have millions. */
static bool encode_areas_so_far(void *context, const sc_output *pieces) {
    sc_wkb_batch *batch = context;
    const sc_wkb_geometry *geometries = batch->geometries.items;
    size_t last = batch->next_geometry;
    while (geometries[last].past[SC_WKB_AREAS] <= pieces->source[pieces->count.pieces - 1]) {
        last++;
    }
    const bool done = sc_wkb_encode(batch, last + 1);
    /* The last geometry may get more pieces, which will start at the front again. */
    batch->next_geometry = last;
    batch->next_piece[SC_WKB_AREAS] = 0;
    return done;
}

static bool clip_batch(sc_wkb_batch *batch, size_t *next, size_t past) {
    batch->dimensions = batch->geometries.count = batch->next_geometry = 0;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_clear(&batch->members[kind]);
        batch->next_piece[kind] = 0;
    }
    if (!decode(batch, next, past)) {
        return false;
    }
    sc_wkb_members *areas = &batch->members[SC_WKB_AREAS];
    const bool streams = areas->given.count.pieces > 0 && areas_stand_alone(batch);
    areas->piece_buffer.sink = streams ? encode_areas_so_far : NULL;
    areas->piece_buffer.sink_context = batch;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        if (!sc_wkb_members_clip(&batch->members[kind], batch->call)) {
            return false;
        }
        batch->output->invalid += batch->members[kind].pieces.invalid;
    }
    return sc_wkb_encode(batch, batch->geometries.count);
}

size_t sc_wkb_position(const void *input, size_t geometry) {
    return (size_t)((const sc_wkb_input *)input)->wkb.offsets[geometry];
}

bool sc_clip_wkb_range(const void *input, const sc_call *call, size_t first, size_t past,
                       sc_output *output) {
    const sc_list empty = {.pool = call->task->pool};
    /* The drivers below need most of the stack that a call may take. */
    sc_wkb_batch *batch = sc_allocate(empty.pool, 1, sizeof *batch);
    if (!batch) {
        return false;
    }
    batch->input = input;
    batch->call = call;
    batch->output = output;
    batch->geometries = batch->picks = batch->pick_cells = batch->pick_order = empty;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_init(&batch->members[kind], kind, empty.pool);
    }
    bool done = true;
    while (done && first < past) {
        done = clip_batch(batch, &first, past);
    }
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_free(&batch->members[kind]);
    }
    sc_list_free(&batch->geometries);
    sc_list_free(&batch->picks);
    sc_list_free(&batch->pick_cells);
    sc_list_free(&batch->pick_order);
    sc_release(empty.pool, batch);
    return done;
}
