/* Fills polygons even-odd. Each edge flips a mark where it crosses a row of pixel centres, and a
 * pixel is inside if the marks up to it in its row are odd. */
#include "picture.h"

#include <math.h>

typedef struct pixel_range {
    int left, top, right, bottom; /* the last two are one past it */
} pixel_range;

/* The first pixel whose centre is at or past the position, within limits. */
static int pixel_from(double position, int least, int most) {
    return (int)ceil(fmin(fmax(position - 0.5, least), most));
}

static void mark_edge(const picture *self, point a, point b, pixel_range *marked) {
    const int width = self->surface->w, height = self->surface->h;
    const int top = pixel_from(fmin(a.y, b.y), PANEL_HEIGHT, height);
    const int bottom = pixel_from(fmax(a.y, b.y), PANEL_HEIGHT, height);
    for (int row = top; row < bottom; row++) {
        const int column =
            pixel_from(a.x + (row + 0.5 - a.y) / (b.y - a.y) * (b.x - a.x), 0, width);
        self->marks[(ptrdiff_t)row * (width + 1) + column] ^= 1;
        *marked =
            (pixel_range){SDL_min(marked->left, column), SDL_min(marked->top, row),
                          SDL_max(marked->right, column + 1), SDL_max(marked->bottom, row + 1)};
    }
}

void picture_fill(const picture *self, const simdclip_areas_f64 *areas, size_t part,
                  Uint32 colour) {
    const SDL_Surface *surface = self->surface;
    const point *vertices = (const point *)areas->coordinates;
    pixel_range marked = {surface->w, surface->h, 0, 0};
    for (int64_t ring = areas->part_offsets[part]; ring < areas->part_offsets[part + 1]; ring++) {
        const int64_t first = areas->ring_offsets[ring], past = areas->ring_offsets[ring + 1];
        for (int64_t i = first, before = past - 1; i < past; before = i++) {
            mark_edge(self, picture_to_pixels(self, vertices[before]),
                      picture_to_pixels(self, vertices[i]), &marked);
        }
    }
    for (ptrdiff_t row = marked.top; row < marked.bottom; row++) {
        Uint8 *marks = self->marks + row * (surface->w + 1), odd = 0;
        Uint32 *pixels = (Uint32 *)((char *)surface->pixels + row * surface->pitch);
        for (int column = marked.left; column < marked.right; column++) {
            odd ^= marks[column];
            marks[column] = 0;
            if (odd && column < surface->w) {
                pixels[column] = colour;
            }
        }
    }
}
