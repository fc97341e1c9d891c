/* Draws a scene into memory, so that a screenshot needs no display. */
#ifndef VIEW_PICTURE_H
#define VIEW_PICTURE_H

#include "scene.h"

#include <SDL.h>

/* The text takes the top of the picture, and the scene the rest. */
enum { PANEL_HEIGHT = 96, MIN_WIDTH = 720, MIN_HEIGHT = 320 };

typedef struct picture {
    SDL_Surface *surface;
    SDL_Renderer *renderer; /* draws on the surface */
    Uint8 *marks; /* for filling: rows one wider than the surface, all zero between uses */
    point centre; /* of the world, shown in the middle */
    double scale; /* pixels for each unit of the world */
    double draw_seconds;
} picture;

/* Fits the world into a picture of this size, in place of any earlier one. On failure
 * SDL_GetError has the cause. */
bool picture_create(picture *self, int width, int height, box world);
void picture_release(picture *self);

point picture_to_pixels(const picture *self, point world);
point picture_to_world(const picture *self, point pixels);

/* Fills one polygon of areas whose vertices are x and y alone. */
void picture_fill(const picture *self, const simdclip_areas_f64 *areas, size_t part, Uint32 colour);

void picture_draw_scene(picture *self, const scene *shown);
/* `pointer` is in the world's units, and may be NULL. */
void picture_draw_panel(picture *self, const scene *shown, const point *pointer);

/* As BMP if the name ends in .bmp, else as PNG. A file that is there is replaced only on success.
 * On failure SDL_GetError has the cause. */
bool picture_save(const picture *self, const char *path);

#endif
