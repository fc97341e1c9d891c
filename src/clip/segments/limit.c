/* Checks that no segment would give too many pieces on a grid; see clip/limit.h. Only a buffer of
 * very many cells can bring a single segment to the limit. */
#include "clip/limit.h"
#include "batch.h"
#include "core/report.h"

#include <string.h>

typedef struct segment {
    const sc_segment_batch *batch;
    size_t row;
} segment;

static void read_end(const void *line, size_t end, double *point) {
    const segment *own = line;
    const sc_indexed *indexed = own->batch->indexed;
    const sc_columns *columns = &own->batch->input;
    real position[2];
    if (indexed) {
        const size_t at = 2 * own->row + end;
        const size_t vertex = indexed->index_bytes == 2 ? ((const uint16_t *)indexed->indices)[at]
                                                        : ((const uint32_t *)indexed->indices)[at];
        memcpy(position, (const char *)indexed->vertices + vertex * indexed->stride_bytes,
               sizeof position);
    } else {
        for (size_t axis = 0; axis < 2; axis++) {
            position[axis] =
                ((const real *)columns->at[2 * end + axis])[own->row * columns->stride];
        }
    }
    point[0] = position[0];
    point[1] = position[1];
}

simdclip_status SC_TYPED(sc_check_segment_limit)(const sc_segment_batch *batch,
                                                 simdclip_result *result) {
    const sc_call *call = batch->call;
    const simdclip_grid *grid = call->window.grid;
    /* The bound on vertices counts each as the start of a segment. */
    if (sc_safe_line_vertices(grid) > 0) {
        return SIMDCLIP_OK;
    }
    for (segment each = {batch, 0}; each.row < batch->count; each.row++) {
        if (!sc_task_continues(call->task, 4)) {
            return sc_fail_plainly(result, call->task->status);
        }
        if (sc_line_exceeds_limit(grid, &(sc_line_reader){read_end, &each, 2})) {
            return sc_fail_for_limit(result, "segment", each.row);
        }
    }
    return SIMDCLIP_OK;
}
