/* Begins and ends an output, and reports what it holds. */
#include "buffer.h"
#include "core/report.h"

sc_pool *sc_output_pool(const sc_output *output) {
    return output->buffer ? output->buffer->pool : NULL;
}

bool sc_output_has_sink(const sc_output *output) { return output->buffer && output->buffer->sink; }

bool sc_output_open(sc_output *output, sc_task *task, simdclip_input_kind kind, size_t dimensions,
                    bool has_cells) {
    output->task = task;
    output->kind = kind;
    output->dimensions = dimensions;
    output->cell = has_cells ? output->cell : NULL;
    if (output->buffer) {
        sc_format *format = &output->buffer->format;
        format->kind = kind;
        format->dimensions = dimensions;
        format->optional = (format->optional & ~(1U << SC_CELL)) | (unsigned)has_cells << SC_CELL;
        if (!sc_buffer_attach(output)) {
            return false;
        }
    }
    for (size_t array = 0; sc_is_offsets(array); array++) {
        if (output->array[array]) {
            *(int64_t *)output->array[array] = 0;
        }
    }
    return true;
}

static simdclip_status fail_for_room(const sc_output *output, simdclip_result *result) {
    const sc_counts *room = &output->capacity, *needs = &output->count;
    if (sc_holds_segments(output->kind)) {
        return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                       "the output has room for %zu segments, and needs %zu", room->pieces,
                       needs->pieces);
    }
    if (sc_holds_areas(output->kind)) {
        return sc_fail(result, SIMDCLIP_OUTPUT_TOO_SMALL,
                       "the output has room for %zu pieces, %zu parts, %zu rings and %zu vertices, "
                       "and needs %zu, %zu, %zu and %zu",
                       room->pieces, room->parts, room->rings, room->vertices, needs->pieces,
                       needs->parts, needs->rings, needs->vertices);
    }
    const bool is_wkb = output->kind == SIMDCLIP_WKB;
    return sc_fail(
        result, SIMDCLIP_OUTPUT_TOO_SMALL,
        is_wkb ? "the output has room for %zu geometries and %zu bytes, and needs %zu and %zu"
               : "the output has room for %zu pieces and %zu vertices, and needs %zu and %zu",
        room->pieces, room->vertices, needs->pieces, needs->vertices);
}

simdclip_status sc_output_close(sc_output *output, simdclip_result *result) {
    if (output->task->status == SIMDCLIP_OK && sc_output_has_sink(output)) {
        sc_buffer_drain(output);
    }
    const simdclip_status status = output->task->status;
    output->task = NULL;
    if (status != SIMDCLIP_OK) {
        return sc_fail_plainly(result, status);
    }
    sc_counts all = output->count;
    if (output->buffer) {
        sc_counts_add(&all, output->buffer->drained);
    }
    result->count = all.pieces;
    result->part_count = all.parts;
    result->ring_count = all.rings;
    *(output->kind == SIMDCLIP_WKB ? &result->byte_count : &result->vertex_count) = all.vertices;
    result->invalid_count = output->invalid;
    return sc_output_fits(output, (sc_counts){0}) ? SIMDCLIP_OK : fail_for_room(output, result);
}
