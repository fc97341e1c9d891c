#ifndef VIEW_INTERACT_H
#define VIEW_INTERACT_H

#include "picture.h"

/* Shows the scene on the desktop until the user quits. On failure SDL_GetError has the cause. */
bool interact(scene *shown, picture *canvas);

#endif
