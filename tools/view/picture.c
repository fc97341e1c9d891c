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

static void draw_segments(const picture *self, const segment *items, size_t count, Uint32 colour) {
    for (size_t i = 0; i < count; i++) {
        draw_line(self, items[i], colour);
    }
}

/* Draws vertices [ends[0], ends[1]). */
static void draw_path(const picture *self, const double *coordinates, const int64_t *ends,
                      Uint32 colour) {
    const point *vertices = (const point *)coordinates;
    for (int64_t i = ends[0] + 1; i < ends[1]; i++) {
        draw_line(self, (segment){vertices[i - 1], vertices[i]}, colour);
    }
}

/* A piece with no vertices stands for the whole of its input. */
static void draw_line_pieces(const picture *self, const simdclip_answer *answer,
                             const path_list *input, Uint32 colour) {
    const simdclip_pieces *pieces = simdclip_answer_pieces(answer);
    const simdclip_polylines_f64 *cut = &pieces->geometry.polylines_f64;
    const simdclip_polylines_f64 whole = paths_as_lines(input);
    for (size_t i = 0; i < pieces->count; i++) {
        if (cut->offsets[i] == cut->offsets[i + 1]) {
            draw_path(self, whole.coordinates, whole.offsets + pieces->source[i], colour);
        } else {
            draw_path(self, cut->coordinates, cut->offsets + i, colour);
        }
    }
}

static void draw_polygon(const picture *self, const simdclip_areas_f64 *areas, size_t part,
                         bool inside) {
    picture_fill(self, areas, part, inside ? INSIDE_FILL : OUTSIDE_FILL);
    for (int64_t ring = areas->part_offsets[part]; ring < areas->part_offsets[part + 1]; ring++) {
        draw_path(self, areas->coordinates, areas->ring_offsets + ring, inside ? INSIDE : OUTSIDE);
    }
}

/* A piece with no polygons stands for the whole of its input. */
static void draw_area_pieces(const picture *self, const simdclip_answer *answer,
                             const path_list *input, bool inside) {
    const simdclip_pieces *pieces = simdclip_answer_pieces(answer);
    const simdclip_areas_f64 *cut = &pieces->geometry.areas_f64;
    const simdclip_areas_f64 whole = paths_as_areas(input);
    for (size_t i = 0; i < pieces->count; i++) {
        if (cut->offsets[i] == cut->offsets[i + 1]) {
            draw_polygon(self, &whole, pieces->source[i], inside);
        }
        for (int64_t part = cut->offsets[i]; part < cut->offsets[i + 1]; part++) {
            draw_polygon(self, cut, (size_t)part, inside);
        }
    }
}

static void draw_side(const picture *self, const scene *shown, bool inside) {
    const clipped *side = inside ? &shown->inside : &shown->outside;
    const Uint32 colour = inside ? INSIDE : OUTSIDE;
    if (side->status != SIMDCLIP_OK) {
        /* The whole input then shows through where the inside does not cover it. */
        if (!inside) {
            draw_segments(self, shown->input.items, shown->input.count, colour);
        }
    } else if (!scene_is_prepared(shown)) {
        /* The pieces are in packed rows, like the input. */
        const simdclip_pieces *pieces = simdclip_answer_pieces(side->segments);
        draw_segments(self, (const segment *)pieces->geometry.segments_f64.x0, pieces->count,
                      colour);
    } else {
        if (shown->outlines) {
            draw_line_pieces(self, side->rings, &shown->file.rings, colour);
        } else {
            draw_area_pieces(self, side->rings, &shown->file.rings, inside);
        }
        draw_line_pieces(self, side->lines, &shown->file.lines, colour);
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
