/* Moving and resizing the window's frame with the pointer. All in the world's units. */
#ifndef VIEW_DRAG_H
#define VIEW_DRAG_H

#include "segments.h"

typedef struct drag {
    bool active;
    point origin;
    box frame;                     /* as it was at the start */
    bool left, right, bottom, top; /* the sides that follow the pointer */
} drag;

/* Takes the sides within `reach` of the pointer; else, from inside, all four. From outside it
 * starts a new frame. */
drag drag_begin(box frame, point pointer, double reach);
box drag_frame(const drag *self, point pointer);

#endif
