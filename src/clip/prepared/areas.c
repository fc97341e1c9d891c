/* Clips the areas of a prepared layer. Its tree of boxes has already sorted them into those inside
 * the window, those outside and those undecided (the "selection"), and only the last are read. */
#include "clip/areas/batch.h"
#include "layer.h"

static void add_whole_areas(sc_area_batch *batch, size_t first, size_t past, uint64_t place) {
    for (size_t area = first; area < past && sc_task_continues(batch->call->task, 16); area++) {
        /* An area with no vertex gives no piece, and is never selected. */
        if (place == SC_INSIDE ||
            sc_first_vertex(&batch->input, area) < sc_first_vertex(&batch->input, area + 1)) {
            SC_TYPED(sc_area_batch_keep_whole)(batch, area, place);
        }
    }
}

bool SC_TYPED(sc_area_batch_clip_selected)(sc_area_batch *batch, size_t first, size_t past) {
    bool done = true;
    for (size_t next = SIZE_MAX, end;
         done && first < past && sc_task_continues(batch->call->task, 1); first = end) {
        sc_placement placement;
        end = sc_selection_next(batch->selection, &next, first, past, &placement);
        if (placement == SC_UNDECIDED) {
            done = SC_TYPED(sc_area_batch_clip)(batch, first, end);
        } else if (sc_window_keeps(&batch->call->window, placement == SC_ALL_INSIDE)) {
            add_whole_areas(batch, first, end, placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE);
        }
    }
    return done;
}
