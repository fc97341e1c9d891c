#include "batch.h"

#include <stdlib.h>

#include "core/window.h"
#include "reader.h"
#include "writer.h"

enum { BOTH_CUTS = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

typedef struct geometry {
    sc_wkb_form form;
    size_t index, first_line, line_count;
} geometry;

/* Neighbouring geometries with the same number of dimensions, decoded for one polyline call. */
typedef struct run {
    size_t geometry_count;
    simdclip_polylines_f64 lines;
    simdclip_polyline_output_f64 pieces;
    size_t piece_count;
} run;

static bool reserve(sc_wkb_buffer *buffer, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 2) {
        return false;
    }
    if (size > buffer->size) {
        size += size / 2;
        void *data = realloc(buffer->data, size);
        if (data == NULL) {
            return false;
        }
        *buffer = (sc_wkb_buffer){data, size};
    }
    return true;
}

static bool decode_lines(sc_wkb_batch *batch, sc_wkb_reader *reader,
                         simdclip_polylines_f64 *lines) {
    sc_wkb_line line;
    while (sc_wkb_next_line(reader, &line)) {
        const size_t start = lines->vertex_count;
        lines->vertex_count += line.vertex_count;
        if (!reserve(&batch->line_offsets, lines->count + 2, sizeof(int64_t)) ||
            !reserve(&batch->line_coordinates, lines->vertex_count,
                     lines->dimensions * sizeof(double))) {
            return false;
        }
        double *coordinates = batch->line_coordinates.data;
        int64_t *offsets = batch->line_offsets.data;
        sc_wkb_copy_doubles(coordinates + start * lines->dimensions, line.vertices,
                            line.vertex_count * lines->dimensions, line.big_endian);
        offsets[lines->count] = (int64_t)start;
        offsets[++lines->count] = (int64_t)lines->vertex_count;
        lines->coordinates = coordinates;
        lines->offsets = offsets;
    }
    return true;
}

/* Decodes from *next until `end` or a change of dimensions, and moves *next there. */
static bool decode_run(sc_wkb_batch *batch, const simdclip_wkb *input, size_t *next, size_t end,
                       run *run) {
    for (; *next < end; ++*next) {
        const size_t size = (size_t)(input->offsets[*next + 1] - input->offsets[*next]);
        if (size == 0) {
            continue;
        }
        sc_wkb_reader reader = sc_wkb_open(input->bytes + input->offsets[*next], size);
        if (run->lines.count > 0 && sc_wkb_dimensions(&reader.form) != run->lines.dimensions) {
            break;
        }
        run->lines.dimensions = sc_wkb_dimensions(&reader.form);
        const size_t first_line = run->lines.count;
        if (!reserve(&batch->geometries, run->geometry_count + 1, sizeof(geometry)) ||
            !decode_lines(batch, &reader, &run->lines)) {
            return false;
        }
        geometry *geometries = batch->geometries.data;
        geometries[run->geometry_count++] =
            (geometry){reader.form, *next, first_line, run->lines.count - first_line};
    }
    return true;
}

static bool reserve_pieces(sc_wkb_batch *batch, run *run, size_t count, size_t vertex_count) {
    const size_t vertex_size = run->lines.dimensions * sizeof(double);
    if (!reserve(&batch->piece_coordinates, vertex_count, vertex_size) ||
        !reserve(&batch->piece_offsets, count + 1, sizeof(int64_t)) ||
        !reserve(&batch->piece_source, count, sizeof(size_t)) ||
        !reserve(&batch->piece_flags, count, sizeof(uint8_t)) ||
        !reserve(&batch->piece_cell, count, sizeof(uint64_t)) ||
        !reserve(&batch->piece_order, count, sizeof(size_t))) {
        return false;
    }
    run->pieces = (simdclip_polyline_output_f64){
        .coordinates = batch->piece_coordinates.data,
        .vertex_capacity = vertex_count,
        .offsets = batch->piece_offsets.data,
        .capacity = count,
        .source = batch->piece_source.data,
        .flags = batch->piece_flags.data,
        .cell = batch->piece_cell.data,
    };
    return true;
}

static simdclip_status clip_run(sc_wkb_batch *batch, const simdclip_window *window,
                                const simdclip_options *options, run *run) {
    /* Room for a cut on every other segment; denser input costs a second call. */
    simdclip_result sizes = {.count = run->lines.count + run->lines.vertex_count / 2,
                             .vertex_count = 2 * run->lines.vertex_count};
    simdclip_status status;
    do {
        if (!reserve_pieces(batch, run, sizes.count, sizes.vertex_count)) {
            return SIMDCLIP_OUT_OF_MEMORY;
        }
        status = simdclip_clip_polylines_f64(window, &run->lines, &run->pieces, options, &sizes);
    } while (status == SIMDCLIP_OUTPUT_TOO_SMALL);
    run->piece_count = sizes.count;
    batch->invalid += sizes.invalid_count;
    return status;
}

static size_t piece_length(const run *run, size_t piece) {
    return (size_t)(run->pieces.offsets[piece + 1] - run->pieces.offsets[piece]);
}

/* Appends one geometry made of the pieces first + order[0..count). */
static simdclip_status encode_row(sc_wkb_batch *batch, const run *run, const geometry *source,
                                  size_t first, const size_t *order, size_t count) {
    size_t vertex_count = 0;
    size_t largest_count = count;
    uint8_t flags = count == source->line_count ? 0 : BOTH_CUTS;
    for (size_t i = 0; i < count; i++) {
        const size_t length = piece_length(run, first + order[i]);
        vertex_count += length;
        largest_count = length > largest_count ? length : largest_count;
        flags |= run->pieces.flags[first + order[i]];
    }
    if (largest_count > UINT32_MAX) {
        return SIMDCLIP_NOT_OFFERED;
    }
    const size_t end = batch->byte_count + sc_wkb_size(&source->form, count, vertex_count);
    if (!reserve(&batch->bytes, end, 1) ||
        !reserve(&batch->rows, batch->count + 1, sizeof(sc_wkb_row))) {
        return SIMDCLIP_OUT_OF_MEMORY;
    }
    uint8_t *at = (uint8_t *)batch->bytes.data + batch->byte_count;
    at = sc_wkb_begin_lines(at, &source->form, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        const size_t piece = first + order[i];
        const size_t start = (size_t)run->pieces.offsets[piece] * run->lines.dimensions;
        at = sc_wkb_write_line(at, &source->form, run->pieces.coordinates + start,
                               (uint32_t)piece_length(run, piece));
    }
    sc_wkb_row *rows = batch->rows.data;
    rows[batch->count++] = (sc_wkb_row){end, source->index, run->pieces.cell[first + order[0]],
                                        (flags & BOTH_CUTS) != 0 ? flags | BOTH_CUTS : flags};
    batch->byte_count = end;
    return SIMDCLIP_OK;
}

/* Appends a row for each cell among the geometry's `count` pieces from `first`. */
static simdclip_status encode_geometry(sc_wkb_batch *batch, const run *run, const geometry *source,
                                       size_t first, size_t count) {
    const uint64_t *cell = run->pieces.cell + first;
    size_t *order = batch->piece_order.data;
    bool sorted = true;
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
        sorted = sorted && (i == 0 || cell[i - 1] <= cell[i]);
    }
    simdclip_result unused;
    simdclip_status status =
        sorted ? SIMDCLIP_OK : simdclip_order_by_cell(cell, count, order, &unused);
    for (size_t start = 0, end = 0; status == SIMDCLIP_OK && start < count; start = end) {
        while (end < count && cell[order[end]] == cell[order[start]]) {
            end++;
        }
        status = encode_row(batch, run, source, first, order + start, end - start);
    }
    return status;
}

static simdclip_status encode_run(sc_wkb_batch *batch, const run *run, bool has_cells) {
    /* Without a grid, inside and outside are grouped as two cells would be. */
    for (size_t i = 0; !has_cells && i < run->piece_count; i++) {
        run->pieces.cell[i] = run->pieces.flags[i] & SIMDCLIP_FLAG_OUTSIDE;
    }
    const geometry *geometries = batch->geometries.data;
    simdclip_status status = SIMDCLIP_OK;
    for (size_t i = 0, end = 0; status == SIMDCLIP_OK && i < run->geometry_count; i++) {
        const size_t first = end;
        const size_t line_end = geometries[i].first_line + geometries[i].line_count;
        while (end < run->piece_count && run->pieces.source[end] < line_end) {
            end++;
        }
        status = encode_geometry(batch, run, &geometries[i], first, end - first);
    }
    return status;
}

simdclip_status sc_wkb_batch_clip(sc_wkb_batch *batch, const simdclip_window *window,
                                  const simdclip_wkb *input, size_t first, size_t end,
                                  const simdclip_options *options) {
    batch->byte_count = batch->count = batch->invalid = 0;
    simdclip_status status = SIMDCLIP_OK;
    while (status == SIMDCLIP_OK && first < end) {
        run run = {0};
        if (!decode_run(batch, input, &first, end, &run)) {
            return SIMDCLIP_OUT_OF_MEMORY;
        }
        if (run.lines.count == 0) {
            continue;
        }
        status = clip_run(batch, window, options, &run);
        if (status == SIMDCLIP_OK) {
            status = encode_run(batch, &run, sc_shape_has_cells(window->shape));
        }
    }
    return status;
}

void sc_wkb_batch_free(sc_wkb_batch *batch) {
    const sc_wkb_buffer buffers[] = {
        batch->bytes,         batch->rows,         batch->geometries,  batch->line_coordinates,
        batch->line_offsets,  batch->piece_order,  batch->piece_flags, batch->piece_coordinates,
        batch->piece_offsets, batch->piece_source, batch->piece_cell,
    };
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) {
        free(buffers[i].data);
    }
}
