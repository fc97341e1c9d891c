/* Clips the areas of a prepared layer. Its tree of boxes has already sorted them into those inside
 * the window, those outside and those undecided (the "selection"), and only the last are read. */
#include "many_rings.h"

#include "clip/areas/write.h"

/* A step of the loops below costs little more than counting it in the task does, so they count
 * their steps in groups. */
enum { STEPS_IN_GROUP = 64, WORK_OF_STEP = 16 };

static inline bool continues_after(const sc_area_batch *batch, size_t steps) {
    return (steps + 1) % STEPS_IN_GROUP != 0 ||
           sc_task_continues(batch->call->task, (size_t)STEPS_IN_GROUP * WORK_OF_STEP);
}

static void add_whole_areas(sc_area_batch *batch, size_t first, size_t past, uint64_t place) {
    sc_output *output = batch->output;
    /* Pieces that only name their areas need one check of room for a whole short range. */
    if (place == SC_INSIDE && batch->call->window.whole_by_index && past - first < STEPS_IN_GROUP &&
        sc_output_fits(output, (sc_counts){.pieces = past - first})) {
        for (size_t area = first; area < past; area++) {
            sc_end_area_piece(output, area, batch->cell + place, 0);
        }
        return;
    }
    for (size_t area = first; area < past && continues_after(batch, area - first); area++) {
        /* An area with no vertex gives no piece, and is never selected. */
        if (place == SC_INSIDE ||
            sc_first_vertex(&batch->input, area) < sc_first_vertex(&batch->input, area + 1)) {
            SC_TYPED(sc_area_batch_keep_whole)(batch, area, place);
        }
    }
}

/* The index of the first area of many rings that is not before the given area. */
static size_t first_ringed_from(const sc_list *ringed_areas, size_t area) {
    const sc_ringed_area *ringed = ringed_areas->items;
    size_t least = 0, most = ringed_areas->count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if (ringed[middle].area < area) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}

/* Those that have a tree of their rings are clipped through it, and the rest in the usual way. */
static bool clip_undecided(sc_area_batch *batch, size_t first, size_t past) {
    const sc_list *list = &batch->selection->layer->ringed_areas;
    const sc_ringed_area *ringed = list->items;
    for (size_t i = first_ringed_from(list, first); i < list->count && ringed[i].area < past; i++) {
        if (SC_TYPED(sc_gains_from_ring_tree)(batch, &ringed[i])) {
            if (!SC_TYPED(sc_area_batch_clip)(batch, first, ringed[i].area) ||
                !SC_TYPED(sc_clip_near_rings)(batch, &ringed[i])) {
                return false;
            }
            first = ringed[i].area + 1;
        }
    }
    return SC_TYPED(sc_area_batch_clip)(batch, first, past);
}

bool SC_TYPED(sc_area_batch_clip_selected)(sc_area_batch *batch, size_t first, size_t past) {
    bool done = true;
    for (size_t next = SIZE_MAX, steps = 0, end;
         done && first < past && continues_after(batch, steps++); first = end) {
        sc_placement placement;
        end = sc_selection_next(batch->selection, &next, first, past, &placement);
        if (placement == SC_UNDECIDED) {
            done = clip_undecided(batch, first, end);
        } else if (sc_window_keeps(&batch->call->window, placement == SC_ALL_INSIDE)) {
            add_whole_areas(batch, first, end, placement == SC_ALL_INSIDE ? SC_INSIDE : SC_OUTSIDE);
        }
    }
    return done;
}
