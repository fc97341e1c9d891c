/* The viewer's batch calls, and the part to copy into a renderer: an interleaved vertex buffer
 * goes in as it is, and the output buffer is kept from frame to frame. */
#include "scene.h"
#include "stopwatch.h"

#include <stdio.h>

static simdclip_status clip_into(segment_list *pieces, const segment_list *segments,
                                 const simdclip_window *window, const simdclip_options *options,
                                 simdclip_result *result) {
    const double *from = (const double *)segments->items;
    double *to = (double *)pieces->items;
    const simdclip_segments_f64 input = {.x0 = from,
                                         .y0 = from + 1,
                                         .x1 = from + 2,
                                         .y1 = from + 3,
                                         .stride = 4,
                                         .count = segments->count};
    const simdclip_segment_output_f64 output = {.x0 = to,
                                                .y0 = to + 1,
                                                .x1 = to + 2,
                                                .y1 = to + 3,
                                                .stride = 4,
                                                .capacity = pieces->capacity};
    return simdclip_clip_segments_f64(window, &input, &output, options, result);
}

static void clip_side(const scene *self, const simdclip_window *window, simdclip_keep keep,
                      clipped *side, simdclip_result *result) {
    if (scene_uses_layers(self)) {
        scene_clip_layers(self, window, keep, side, result);
        return;
    }
    const simdclip_options options = {.algorithm = self->algorithm, .isa = self->isa, .keep = keep};
    size_t needed = self->input.count;
    do {
        if (!segments_reserve(&side->pieces, needed)) {
            side->status = SIMDCLIP_OUT_OF_MEMORY;
            snprintf(result->message, sizeof result->message, "out of memory for %zu pieces",
                     needed);
            return;
        }
        const Uint64 start = SDL_GetPerformanceCounter();
        side->status = clip_into(&side->pieces, &self->input, window, &options, result);
        side->seconds = seconds_since(start);
        /* A call that runs out of room says how much the whole answer needs. */
        needed = result->count;
    } while (side->status == SIMDCLIP_OUTPUT_TOO_SMALL);
    side->count = side->pieces.count = side->status == SIMDCLIP_OK ? result->count : 0;
}

static simdclip_status prepare_polygon(scene *self, simdclip_polygon **polygon) {
    const outline edge = outline_in_box(self->shape, self->frame);
    const simdclip_rings rings = {.coordinates = (const double *)edge.vertices,
                                  .vertex_count = (size_t)edge.ring_offsets[edge.ring_count],
                                  .ring_offsets = edge.ring_offsets,
                                  .ring_count = edge.ring_count};
    return simdclip_polygon_create(SIMDCLIP_F64, &rings, polygon, &self->result);
}

static simdclip_status list_segments(scene *self) {
    if (!self->from_file || scene_uses_layers(self) || self->input.count > 0 ||
        (paths_add_segments(&self->file.lines, &self->input) &&
         paths_add_segments(&self->file.rings, &self->input))) {
        return SIMDCLIP_OK;
    }
    self->input.count = 0;
    snprintf(self->result.message, sizeof self->result.message, "out of memory for the segments");
    return SIMDCLIP_OUT_OF_MEMORY;
}

void scene_clip(scene *self) {
    self->stale = false;
    self->clips++;
    self->inside.status = self->outside.status = list_segments(self);
    if (self->inside.status != SIMDCLIP_OK) {
        return;
    }

    simdclip_window window = {.xmin = self->frame.low.x,
                              .ymin = self->frame.low.y,
                              .xmax = self->frame.high.x,
                              .ymax = self->frame.high.y};
    simdclip_polygon *polygon = NULL;
    if (self->shape != OUTLINE_RECT) {
        self->inside.status = self->outside.status = prepare_polygon(self, &polygon);
        if (polygon == NULL) {
            return;
        }
        window = (simdclip_window){.shape = SIMDCLIP_POLYGON, .polygon = polygon};
    }
    clip_side(self, &window, SIMDCLIP_KEEP_OUTSIDE, &self->outside, &self->result);
    clip_side(self, &window, SIMDCLIP_KEEP_INSIDE, &self->inside, &self->result);
    simdclip_polygon_destroy(polygon);
}
