#include "picture.h"

#include "stopwatch.h"

#include <SDL_test_font.h>
#include <math.h>

enum { BACKGROUND = 0x10151c, INSIDE = 0xffb02e, OUTSIDE = 0x3f6f9f, BORDER = 0xffffff };
enum { INSIDE_FILL = 0x8a611f, OUTSIDE_FILL = 0x213850 };
enum { HANDLE_SIZE = 7 };

void picture_release(picture *self) {
    if (self->renderer != NULL) {
        SDLTest_CleanupTextDrawing(); /* its glyphs belong to the renderer */
        SDL_DestroyRenderer(self->renderer);
    }
    SDL_FreeSurface(self->surface);
    SDL_free(self->marks);
    *self = (picture){0};
}

bool picture_create(picture *self, int width, int height, box world) {
    picture_release(self);
    width = SDL_max(width, MIN_WIDTH);
    height = SDL_max(height, MIN_HEIGHT);
    self->centre = (point){(world.low.x + world.high.x) / 2, (world.low.y + world.high.y) / 2};
    self->scale = fmin(width / (world.high.x - world.low.x),
                       (height - PANEL_HEIGHT) / (world.high.y - world.low.y));
    self->surface = SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    self->renderer = self->surface ? SDL_CreateSoftwareRenderer(self->surface) : NULL;
    self->marks = SDL_calloc((size_t)height, (size_t)width + 1);
    if (self->marks == NULL) {
        SDL_OutOfMemory();
    }
    return self->renderer != NULL && self->marks != NULL;
}

static point middle(const picture *self) {
    return (point){self->surface->w / 2.0, (self->surface->h + PANEL_HEIGHT) / 2.0};
}

point picture_to_pixels(const picture *self, point world) {
    return (point){middle(self).x + (world.x - self->centre.x) * self->scale,
                   middle(self).y - (world.y - self->centre.y) * self->scale};
}

point picture_to_world(const picture *self, point pixels) {
    return (point){self->centre.x + (pixels.x - middle(self).x) / self->scale,
                   self->centre.y - (pixels.y - middle(self).y) / self->scale};
}

/* A clipped end never lies outside its rectangle, so the loop needs no bounds check. */
static void draw_line(const picture *self, segment line, Uint32 colour) {
    const SDL_Surface *surface = self->surface;
    const simdclip_window screen = {
        .ymin = PANEL_HEIGHT, .xmax = surface->w - 1, .ymax = surface->h - 1};
    const point start = picture_to_pixels(self, line.start),
                end = picture_to_pixels(self, line.end);
    double ends[4] = {start.x, start.y, end.x, end.y};
    bool visible = false;
    if (simdclip_clip_one_f64(&screen, ends, &visible, NULL) != SIMDCLIP_OK || !visible) {
        return;
    }
    const double dx = ends[2] - ends[0], dy = ends[3] - ends[1];
    const int steps = 1 + (int)SDL_max(fabs(dx), fabs(dy));
    const point step = {dx / steps, dy / steps};
    for (int i = 0; i <= steps; i++) {
        const ptrdiff_t x = (ptrdiff_t)(ends[0] + i * step.x),
                        y = (ptrdiff_t)(ends[1] + i * step.y);
        ((Uint32 *)((char *)surface->pixels + y * surface->pitch))[x] = colour;
    }
}

static void draw_lines(const picture *self, const segment_list *lines, Uint32 colour) {
    for (size_t i = 0; i < lines->count; i++) {
        draw_line(self, lines->items[i], colour);
    }
}

static void draw_paths(const picture *self, const path_list *list, int64_t first, int64_t past,
                       Uint32 colour) {
    for (int64_t path = first; path < past; path++) {
        for (int64_t i = list->offsets[path] + 1; i < list->offsets[path + 1]; i++) {
            draw_line(self, (segment){list->vertices[i - 1], list->vertices[i]}, colour);
        }
    }
}

/* A piece with no vertices stands for the whole of its input. */
static void draw_line_pieces(const picture *self, const path_list *pieces, const path_list *input,
                             Uint32 colour) {
    for (size_t i = 0; i < pieces->piece_count; i++) {
        const bool whole = pieces->offsets[i] == pieces->offsets[i + 1];
        const int64_t path = (int64_t)(whole ? pieces->source[i] : i);
        draw_paths(self, whole ? input : pieces, path, path + 1, colour);
    }
}

static void draw_polygon(const picture *self, const path_list *rings, size_t part, bool inside) {
    picture_fill(self, rings, part, inside ? INSIDE_FILL : OUTSIDE_FILL);
    draw_paths(self, rings, rings->part_offsets[part], rings->part_offsets[part + 1],
               inside ? INSIDE : OUTSIDE);
}

static void draw_area_pieces(const picture *self, const path_list *pieces, const path_list *input,
                             bool inside) {
    for (size_t i = 0; i < pieces->piece_count; i++) {
        const int64_t first = pieces->piece_offsets[i], past = pieces->piece_offsets[i + 1];
        if (first == past) {
            draw_polygon(self, input, pieces->source[i], inside);
        }
        for (int64_t part = first; part < past; part++) {
            draw_polygon(self, pieces, (size_t)part, inside);
        }
    }
}

static void draw_side(const picture *self, const scene *shown, bool inside) {
    const clipped *side = inside ? &shown->inside : &shown->outside;
    const Uint32 colour = inside ? INSIDE : OUTSIDE;
    if (side->status != SIMDCLIP_OK) {
        /* The whole input then shows through where the inside does not cover it. */
        if (!inside) {
            draw_lines(self, &shown->input, colour);
        }
    } else if (!scene_uses_layers(shown)) {
        draw_lines(self, &side->pieces, colour);
    } else {
        if (shown->outlines) {
            draw_line_pieces(self, &side->rings, &shown->file.rings, colour);
        } else {
            draw_area_pieces(self, &side->rings, &shown->file.rings, inside);
        }
        draw_line_pieces(self, &side->lines, &shown->file.lines, colour);
    }
}

static void draw_outline(const picture *self, const outline *edge) {
    for (size_t ring = 0; ring < edge->ring_count; ring++) {
        const int64_t first = edge->ring_offsets[ring], last = edge->ring_offsets[ring + 1] - 1;
        for (int64_t i = first; i <= last; i++) {
            draw_line(self, (segment){edge->vertices[i], edge->vertices[i == last ? first : i + 1]},
                      BORDER);
        }
    }
}

static void draw_handles(const picture *self, box frame) {
    const outline corners = outline_in_box(OUTLINE_RECT, frame);
    for (int i = 0; i < 4; i++) {
        const point at = picture_to_pixels(self, corners.vertices[i]);
        if (fabs(at.x) < SDL_MAX_SINT16 && fabs(at.y) < SDL_MAX_SINT16) {
            const SDL_Rect handle = {(int)at.x - HANDLE_SIZE / 2, (int)at.y - HANDLE_SIZE / 2,
                                     HANDLE_SIZE, HANDLE_SIZE};
            SDL_FillRect(self->surface, &handle, BORDER);
        }
    }
}

void picture_draw_scene(picture *self, const scene *shown) {
    const Uint64 start = SDL_GetPerformanceCounter();
    SDL_FillRect(self->surface, NULL, BACKGROUND);
    draw_side(self, shown, false);
    draw_side(self, shown, true);
    const outline edge = outline_in_box(shown->shape, shown->frame);
    draw_outline(self, &edge);
    draw_handles(self, shown->frame);
    self->draw_seconds = seconds_since(start);
}
