/* The viewer's batch calls, and the part to copy into a renderer or a map. An interleaved vertex
 * buffer goes in as it is. Each answer is kept from frame to frame, so it soon stops allocating. */
#include "scene.h"
#include "stopwatch.h"

#include <stdio.h>

/* Adds the call's time and its number of pieces to those of the side. */
static void clip_into(simdclip_answer *answer, const simdclip_input *input,
                      const simdclip_window *window, const simdclip_options *options, clipped *side,
                      simdclip_result *result) {
    const Uint64 start = SDL_GetPerformanceCounter();
    side->status = simdclip_clip(window, input, answer, options, result);
    side->seconds += seconds_since(start);
    side->count += simdclip_answer_pieces(answer)->count;
}

static void clip_segments(const scene *self, const simdclip_window *window, simdclip_keep keep,
                          clipped *side, simdclip_result *result) {
    const simdclip_options options = {.algorithm = self->algorithm, .isa = self->isa, .keep = keep};
    const double *from = (const double *)self->input.items;
    const simdclip_input input = {SIMDCLIP_SEGMENTS_F64,
                                  .segments_f64 = {.x0 = from,
                                                   .y0 = from + 1,
                                                   .x1 = from + 2,
                                                   .y1 = from + 3,
                                                   .stride = 4,
                                                   .count = self->input.count}};
    clip_into(side->segments, &input, window, &options, side, result);
}

/* The file was prepared once, and only what the window cuts is copied to the answers. */
static void clip_prepared(const scene *self, const simdclip_window *window, simdclip_keep keep,
                          clipped *side, simdclip_result *result) {
    const simdclip_options options = {.isa = self->isa, .keep = keep, .whole_by_index = true};
    const input_file *file = &self->file;
    const simdclip_input lines = {SIMDCLIP_LAYER, .layer = file->prepared_lines};
    const simdclip_input rings = {SIMDCLIP_LAYER, .layer = self->outlines ? file->prepared_outlines
                                                                          : file->prepared_areas};
    clip_into(side->lines, &lines, window, &options, side, result);
    if (side->status == SIMDCLIP_OK) {
        clip_into(side->rings, &rings, window, &options, side, result);
    }
}

/* Segments are drawn from their coordinates alone, and are clipped faster if that is all. */
static simdclip_status create_answers(clipped *side, simdclip_result *result) {
    const simdclip_answer_options bare = {.without_source = true, .without_flags = true};
    simdclip_answer **const answers[] = {&side->segments, &side->lines, &side->rings};
    simdclip_status status = SIMDCLIP_OK;
    for (size_t i = 0; status == SIMDCLIP_OK && i < SDL_arraysize(answers); i++) {
        if (*answers[i] == NULL) {
            status = simdclip_answer_create(i == 0 ? &bare : NULL, answers[i], result);
        }
    }
    return status;
}

static void clip_side(const scene *self, const simdclip_window *window, simdclip_keep keep,
                      clipped *side, simdclip_result *result) {
    side->seconds = 0;
    side->count = 0;
    side->status = create_answers(side, result);
    if (side->status == SIMDCLIP_OK) {
        (scene_is_prepared(self) ? clip_prepared : clip_segments)(self, window, keep, side, result);
    }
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
    if (!self->from_file || scene_is_prepared(self) || self->input.count > 0 ||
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
