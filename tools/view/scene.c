#include "scene.h"

bool scene_offers_algorithm(const scene *self) {
    if (self->shape == OUTLINE_CONCAVE) {
        return self->algorithm == SIMDCLIP_EXACT || self->algorithm == SIMDCLIP_LIANG_BARSKY;
    }
    const simdclip_shape shape = self->shape == OUTLINE_RECT ? SIMDCLIP_RECT : SIMDCLIP_POLYGON;
    return simdclip_algorithm_offered(self->algorithm, shape, SIMDCLIP_F64, false);
}

void scene_reset_frame(scene *self) {
    const box world = self->world;
    const point inset = {(world.high.x - world.low.x) / 4, (world.high.y - world.low.y) / 4};
    self->frame = (box){{world.low.x + inset.x, world.low.y + inset.y},
                        {world.high.x - inset.x, world.high.y - inset.y}};
    self->stale = true;
}

void scene_next_algorithm(scene *self) {
    do {
        self->algorithm =
            simdclip_algorithm_name(self->algorithm + 1) ? self->algorithm + 1 : SIMDCLIP_EXACT;
    } while (!scene_offers_algorithm(self));
    self->stale = true;
}

void scene_next_isa(scene *self) {
    do {
        self->isa = simdclip_isa_name(self->isa + 1) ? self->isa + 1 : SIMDCLIP_ISA_SCALAR;
    } while (simdclip_isa_resolve(self->isa, NULL, NULL) != SIMDCLIP_OK);
    self->stale = true;
}

void scene_next_shape(scene *self) {
    self->shape = (self->shape + 1) % OUTLINE_SHAPES;
    if (!scene_offers_algorithm(self)) {
        self->algorithm = SIMDCLIP_EXACT;
    }
    self->stale = true;
}

void scene_scatter(scene *self, size_t count) {
    if (!self->from_file && count >= 1 && count <= MAX_RANDOM_SEGMENTS &&
        segments_scatter(&self->input, count, self->world)) {
        self->stale = true;
    }
}

size_t scene_segment_count(const scene *self) {
    const path_list *lines = &self->file.lines, *rings = &self->file.rings;
    return self->from_file ? lines->vertex_count - lines->count + rings->vertex_count - rings->count
                           : self->input.count;
}

static void release_side(clipped *side) {
    simdclip_answer_destroy(side->segments);
    simdclip_answer_destroy(side->lines);
    simdclip_answer_destroy(side->rings);
}

void scene_release(scene *self) {
    input_file_release(&self->file);
    segments_release(&self->input);
    release_side(&self->inside);
    release_side(&self->outside);
}
