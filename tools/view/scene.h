/* What is clipped, against what, and what came of it. */
#ifndef VIEW_SCENE_H
#define VIEW_SCENE_H

#include "input_file.h"
#include "outline.h"

#include <simdclip/simdclip.h>

enum { MAX_RANDOM_SEGMENTS = 10000000 };

/* The pieces on one side of the window. */
typedef struct clipped {
    simdclip_answer *segments;
    simdclip_answer *lines, *rings; /* used instead, for a prepared file */
    size_t count;                   /* of all those pieces */
    double seconds;
    simdclip_status status;
} clipped;

typedef struct scene {
    segment_list input; /* random; or a file's, once a named algorithm needs them */
    input_file file;
    bool from_file;
    bool outlines; /* whether a file's polygons are clipped as lines, and not filled */
    box world;     /* holds all the input */
    box frame;     /* of the window */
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

/* Only `exact` takes prepared input. A named algorithm gets a file's segments. */
static inline bool scene_is_prepared(const scene *self) {
    return self->from_file && self->algorithm == SIMDCLIP_EXACT;
}

size_t scene_segment_count(const scene *self);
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
