/* What is clipped, against what, and what came of it. */
#ifndef VIEW_SCENE_H
#define VIEW_SCENE_H

#include "outline.h"

#include <simdclip/simdclip.h>

enum { MAX_RANDOM_SEGMENTS = 10000000 };

typedef struct clipped {
    segment_list pieces;
    double seconds;
    simdclip_status status;
} clipped;

typedef struct scene {
    segment_list input;
    bool from_file;
    box world; /* holds all the input */
    box frame; /* of the window */
    outline_shape shape;
    simdclip_algorithm algorithm;
    simdclip_isa isa;

    bool stale; /* something above has changed since the last clip */
    unsigned long clips;
    clipped inside, outside;
    simdclip_result result; /* of the last call that could fail the clip */
} scene;

/* Fills in both sides. Most named algorithms give no outside pieces; only the status of the inside
 * tells of a failure. */
void scene_clip(scene *self);

bool scene_offers_algorithm(const scene *self);
void scene_reset_frame(scene *self);
/* Each steps to the next that is offered, round and round. */
void scene_next_algorithm(scene *self);
void scene_next_isa(scene *self);
void scene_next_shape(scene *self);
/* Does nothing to a file's segments, or if the count is out of range or memory runs out. */
void scene_scatter(scene *self, size_t count);

void scene_release(scene *self);

#endif
