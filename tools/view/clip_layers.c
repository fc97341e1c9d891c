/* The viewer's calls on a file, and the part to copy into a map: the layers were prepared once, and
 * only what the window cuts is written. */
#include "scene.h"
#include "stopwatch.h"

typedef simdclip_status layer_call(const simdclip_window *window, const simdclip_layer *layer,
                                   path_list *to, const simdclip_options *options,
                                   simdclip_result *result);

static simdclip_status clip_lines(const simdclip_window *window, const simdclip_layer *layer,
                                  path_list *to, const simdclip_options *options,
                                  simdclip_result *result) {
    const simdclip_polyline_output_f64 output = {
        .coordinates = (double *)to->vertices,
        .vertex_capacity = to->vertex_capacity,
        .offsets = to->offsets,
        .capacity = to->capacity < to->piece_capacity ? to->capacity : to->piece_capacity,
        .source = to->source};
    const simdclip_status status =
        simdclip_clip_layer_polylines_f64(window, layer, &output, options, result);
    to->count = result->count;
    return status;
}

static simdclip_status clip_areas(const simdclip_window *window, const simdclip_layer *layer,
                                  path_list *to, const simdclip_options *options,
                                  simdclip_result *result) {
    const simdclip_area_output_f64 output = {.coordinates = (double *)to->vertices,
                                             .vertex_capacity = to->vertex_capacity,
                                             .ring_offsets = to->offsets,
                                             .ring_capacity = to->capacity,
                                             .part_offsets = to->part_offsets,
                                             .part_capacity = to->part_capacity,
                                             .offsets = to->piece_offsets,
                                             .capacity = to->piece_capacity,
                                             .source = to->source};
    const simdclip_status status =
        simdclip_clip_layer_areas_f64(window, layer, &output, options, result);
    to->count = result->ring_count;
    return status;
}

/* Calls again if the list, which is kept from frame to frame, proves too small. */
static void clip_layer(layer_call *call, const simdclip_window *window, const simdclip_layer *layer,
                       const simdclip_options *options, clipped *side, path_list *to,
                       simdclip_result *result) {
    double seconds;
    do {
        paths_reserve(to, to->vertex_count, to->count, to->part_count, to->piece_count);
        const Uint64 start = SDL_GetPerformanceCounter();
        side->status = call(window, layer, to, options, result);
        seconds = seconds_since(start);
        to->vertex_count = result->vertex_count;
        to->part_count = result->part_count;
        to->piece_count = result->count;
    } while (side->status == SIMDCLIP_OUTPUT_TOO_SMALL);
    side->seconds += seconds;
    side->count += result->count;
}

void scene_clip_layers(const scene *self, const simdclip_window *window, simdclip_keep keep,
                       clipped *side, simdclip_result *result) {
    const simdclip_options options = {.isa = self->isa, .keep = keep, .whole_by_index = true};
    const input_file *file = &self->file;
    side->seconds = 0;
    side->count = 0;
    clip_layer(clip_lines, window, file->line_layer, &options, side, &side->lines, result);
    if (side->status == SIMDCLIP_OK) {
        clip_layer(self->outlines ? clip_lines : clip_areas, window,
                   self->outlines ? file->outline_layer : file->area_layer, &options, side,
                   &side->rings, result);
    }
}
