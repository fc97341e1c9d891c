/* Clips the areas that a layer's tree has selected. Those that their boxes decide are copied, named
 * or passed over. */
#include "clip/areas/batch.h"
#include "layer.h"

static void add_whole_areas(sc_area_batch *batch, size_t first, size_t past, uint64_t place) {
    for (size_t area = first; area < past; area++) {
        /* An area with no vertex gives no piece, and is never selected. */
        if (place == SC_INSIDE ||
            sc_first_vertex(&batch->input, area) < sc_first_vertex(&batch->input, area + 1)) {
            SC_TYPED(sc_area_batch_keep_whole)(batch, area, place);
        }
    }
}

bool SC_TYPED(sc_area_batch_clip_selected)(sc_area_batch *batch, size_t first, size_t past) {
    bool done = true;
    for (size_t next = SIZE_MAX, end; done && first < past; first = end) {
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

static size_t first_vertex(const void *input, size_t area) { return sc_first_vertex(input, area); }

bool SC_TYPED(sc_area_batch_clip_layer)(sc_area_batch *batch, const simdclip_layer *layer) {
    /* The tree's placements are exact, and a named algorithm's own may differ. */
    if (batch->call->algorithm != SIMDCLIP_EXACT) {
        return SC_TYPED(sc_area_batch_clip_all)(batch);
    }
    sc_selection selection;
    batch->selection = &selection;
    batch->runs = layer->runs.ends ? &layer->runs : NULL;
    const bool done =
        sc_layer_select(layer, batch->call, &selection) &&
        (sc_selection_needs_threads(&selection, batch->call, first_vertex, &batch->input)
             ? SC_TYPED(sc_area_batch_clip_all)(batch)
             : SC_TYPED(sc_area_batch_clip_selected)(batch, 0, layer->count));
    batch->selection = NULL;
    sc_list_free(&selection.spans);
    return done;
}
