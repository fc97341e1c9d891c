/* Writes results one at a time, where a segment can have several. */
#include "batch.h"
#include "exact/fallback.h"
#include "window/grid/grid.h"
#include "window/polygon/cover.h"

typedef struct row_writer {
    const sc_window *window;
    const sc_block *block;
    sc_segment_sink *sink;
    size_t first, row;
} row_writer;

/* An sc_visitor. A point has t after its coordinates if the block is detailed. */
static void write_stretch(void *context, const double *from, const double *to, uint64_t place) {
    const row_writer *writer = context;
    sc_segment_sink *sink = writer->sink;
    if (!sc_window_keeps(writer->window, place != SC_OUTSIDE) || sink->count++ >= sink->capacity) {
        return;
    }
    const sc_block *block = writer->block;
    const size_t at = sink->count - 1, index = at * sink->columns.stride;
    for (size_t i = 0; i < 2 * block->dimensions; i++) {
        const size_t axis = i / 2, column = i % 2 ? sc_end_column(axis) : sc_start_column(axis);
        const double *point = i % 2 ? to : from;
        const real value = point ? (real)point[axis] : block->column[column][writer->row];
        if (sink->columns.integers) {
            ((int32_t *)sink->columns.at[column])[index] = (int32_t)value;
        } else {
            ((real *)sink->columns.at[column])[index] = value;
        }
    }
    if (sink->source) {
        sink->source[at] = writer->first + writer->row;
    }
    if (sink->t0) {
        sink->t0[at] = from ? (real)from[block->dimensions] : 0;
    }
    if (sink->t1) {
        sink->t1[at] = to ? (real)to[block->dimensions] : 1;
    }
    if (sink->flags) {
        sink->flags[at] =
            (uint8_t)((from ? SIMDCLIP_FLAG_CUT_START : 0) | (to ? SIMDCLIP_FLAG_CUT_END : 0) |
                      (place == SC_OUTSIDE ? SIMDCLIP_FLAG_OUTSIDE : 0));
    }
    if (sink->cell) {
        sink->cell[at] = place;
    }
}

static void write_around(const sc_segment_batch *batch, row_writer *writer, const sc_stage *stage,
                         size_t slot) {
    const size_t dimensions = writer->block->dimensions;
    double entry[SIMDCLIP_MAX_DIMENSIONS] = {0}, exit[SIMDCLIP_MAX_DIMENSIONS] = {0};
    for (size_t axis = 0; axis < dimensions; axis++) {
        entry[axis] = stage->column[sc_start_column(axis)][slot];
        exit[axis] = stage->column[sc_end_column(axis)][slot];
    }
    entry[dimensions] = stage->column[SC_T0][slot];
    exit[dimensions] = stage->column[SC_T1][slot];
    const int flags = (int)stage->column[SC_FLAGS][slot];
    const double *from = flags & SIMDCLIP_FLAG_CUT_START ? entry : NULL;
    const double *to = flags & SIMDCLIP_FLAG_CUT_END ? exit : NULL;
    if (SC_TYPED(sc_is_touch)(batch, writer->block, stage, slot)) {
        write_stretch(writer, NULL, NULL, SC_OUTSIDE);
        write_stretch(writer, from, to, SC_INSIDE);
    } else {
        sc_visit_around(&(sc_visitor){write_stretch, writer, true}, from, to);
    }
}

void SC_TYPED(sc_emit_stretches)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                                 const sc_stage *stage, sc_segment_sink *sink) {
    row_writer writer = {&batch->call.window, block, sink, first, 0};
    for (size_t slot = 0; writer.row < block->count; writer.row++) {
        sc_segment segment;
        if (slot < stage->count && (size_t)(int)stage->column[SC_ROW][slot] == writer.row) {
            write_around(batch, &writer, stage, slot++);
        } else if (stage->invalid == 0 ||
                   SC_TYPED(sc_read_segment)(writer.window, block, writer.row, &segment)) {
            write_stretch(&writer, NULL, NULL, SC_OUTSIDE);
        }
    }
}

static void split_by_grid(const sc_segment_batch *batch, row_writer *writer) {
    const simdclip_grid *grid = writer->window->grid;
    const sc_visitor visitor = {write_stretch, writer, false};
    real columns[SC_COLUMN_ROWS], rows[SC_COLUMN_ROWS];
    const bool located = !grid->buffered;
    if (located) {
        batch->kernels->common_cells(grid, writer->block, columns, rows);
    }
    for (size_t row = 0; row < writer->block->count; row++) {
        sc_segment segment;
        writer->row = row;
        if (located && columns[row] >= 0) {
            write_stretch(writer, NULL, NULL,
                          sc_grid_cell(grid, (ptrdiff_t)columns[row], (ptrdiff_t)rows[row]));
        } else if (SC_TYPED(sc_read_segment)(writer->window, writer->block, row, &segment)) {
            sc_grid_split(grid, &segment, &visitor);
        } else {
            writer->sink->invalid++;
        }
    }
}

static bool split_by_polygon(const sc_segment_batch *batch, row_writer *writer) {
    const sc_visitor visitor = {write_stretch, writer, true};
    sc_cover cover;
    sc_cover_init(&cover, writer->window->polygon, batch->call.near_children);
    for (; writer->row < writer->block->count; writer->row++) {
        sc_segment segment;
        cover.known = false;
        if (SC_TYPED(sc_read_segment)(writer->window, writer->block, writer->row, &segment)) {
            sc_cover_split(&cover, writer->window->open, &segment, &visitor);
        } else {
            writer->sink->invalid++;
        }
    }
    return sc_cover_finish(&cover);
}

bool SC_TYPED(sc_emit_split)(const sc_segment_batch *batch, size_t first, const sc_block *block,
                             sc_segment_sink *sink) {
    row_writer writer = {&batch->call.window, block, sink, first, 0};
    if (writer.window->shape == SIMDCLIP_POLYGON) {
        return split_by_polygon(batch, &writer);
    }
    split_by_grid(batch, &writer);
    return true;
}
