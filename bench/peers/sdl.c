/* SDL's SDL_IntersectFRectAndLine and SDL_IntersectRectAndLine. */
#include "peers.h"

#include "harness/segment_loop.h"

#include <SDL_rect.h>

static bool clip_floats(void *rect, segment_ends *segment) {
    float *ends = segment->f32;
    return SDL_IntersectFRectAndLine(rect, &ends[X0], &ends[Y0], &ends[X1], &ends[Y1]);
}

static bool clip_integers(void *rect, segment_ends *segment) {
    int32_t *ends = segment->i32;
    return SDL_IntersectRectAndLine(rect, &ends[X0], &ends[Y0], &ends[X1], &ends[Y1]);
}

/* Some versions end a float rectangle at x + w - 1, as if it were pixels, and some at x + w. */
static float float_rect_shortfall(void) {
    static float shortfall = -1;
    if (shortfall < 0) {
        segment_ends probe = {.f32 = {1, 1, 8, 1}};
        clip_floats(&(SDL_FRect){0, 0, 4, 4}, &probe);
        shortfall = 4 - probe.f32[X1];
    }
    return shortfall;
}

size_t clip_with_sdl(batch_call *call, size_t first, size_t count) {
    const simdclip_window *window = &call->data->window;
    const double width = window->xmax - window->xmin, height = window->ymax - window->ymin;
    if (call->data->type == SIMDCLIP_I32) {
        SDL_Rect rect = {(int)window->xmin, (int)window->ymin, (int)width + 1, (int)height + 1};
        return clip_each(call->data, first, count, sizeof(int32_t), clip_integers, &rect);
    }
    const float extra = float_rect_shortfall();
    SDL_FRect rect = {(float)window->xmin, (float)window->ymin, (float)width + extra,
                      (float)height + extra};
    return clip_each(call->data, first, count, sizeof(float), clip_floats, &rect);
}
