#include "interact.h"

#include "drag.h"

#include <stdio.h>

enum { GRAB_PIXELS = 8, IDLE_MILLISECONDS = 10 };

typedef struct desktop {
    scene *shown;
    picture *canvas;
    SDL_Window *window;
    drag grip;
    point pointer;
    bool has_pointer, resized, quit;
} desktop;

static void press_key(desktop *self, SDL_Keycode key) {
    scene *shown = self->shown;
    switch (key) {
    case SDLK_a:
        scene_next_algorithm(shown);
        break;
    case SDLK_i:
        scene_next_isa(shown);
        break;
    case SDLK_w:
        scene_next_shape(shown);
        break;
    case SDLK_r:
        scene_reset_frame(shown);
        break;
    case SDLK_f:
        shown->outlines = !shown->outlines;
        shown->stale = true;
        break;
    case SDLK_UP:
        scene_scatter(shown, shown->input.count * 10);
        break;
    case SDLK_DOWN:
        scene_scatter(shown, shown->input.count / 10);
        break;
    case SDLK_q:
    case SDLK_ESCAPE:
        self->quit = true;
        break;
    default:
        break;
    }
}

static void move_pointer(desktop *self, int x, int y) {
    const point to = picture_to_world(self->canvas, (point){x, y});
    if (self->grip.active && (to.x != self->pointer.x || to.y != self->pointer.y)) {
        self->shown->frame = drag_frame(&self->grip, to);
        self->shown->stale = true;
    }
    self->pointer = to;
    self->has_pointer = true;
}

static void use_button(desktop *self, const SDL_MouseButtonEvent *button) {
    move_pointer(self, button->x, button->y);
    self->grip.active = false;
    if (button->state == SDL_PRESSED && button->button == SDL_BUTTON_LEFT) {
        self->grip =
            drag_begin(self->shown->frame, self->pointer, GRAB_PIXELS / self->canvas->scale);
    }
}

static void handle(desktop *self, const SDL_Event *event) {
    switch (event->type) {
    case SDL_QUIT:
        self->quit = true;
        break;
    case SDL_KEYDOWN:
        press_key(self, event->key.keysym.sym);
        break;
    case SDL_MOUSEMOTION:
        move_pointer(self, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        use_button(self, &event->button);
        break;
    case SDL_WINDOWEVENT:
        self->resized |= event->window.event == SDL_WINDOWEVENT_SIZE_CHANGED;
        break;
    default:
        break;
    }
}

static void show_title(const desktop *self) {
    const scene *shown = self->shown;
    char title[160];
    snprintf(title, sizeof title, "simdclip-view: %s on %s, %zu segments, %s window, clip %lu",
             simdclip_algorithm_name(shown->algorithm), simdclip_isa_name(shown->isa),
             scene_segment_count(shown), outline_names[shown->shape], shown->clips);
    SDL_SetWindowTitle(self->window, title);
}

static bool show(desktop *self) {
    SDL_Surface *screen = SDL_GetWindowSurface(self->window);
    if (screen == NULL || (self->resized && !picture_create(self->canvas, screen->w, screen->h,
                                                            self->shown->world))) {
        return false;
    }
    const bool changed = self->shown->stale;
    if (changed) {
        scene_clip(self->shown);
    }
    if (changed || self->resized) {
        picture_draw_scene(self->canvas, self->shown);
    }
    self->resized = false;
    picture_draw_panel(self->canvas, self->shown, self->has_pointer ? &self->pointer : NULL);
    /* This fails while a resize is on its way, and that event draws again. */
    SDL_BlitSurface(self->canvas->surface, NULL, screen, NULL);
    SDL_UpdateWindowSurface(self->window);
    show_title(self);
    return true;
}

/* With no display SDL settles for a driver that shows nothing, and the viewer would wait for ever.
 */
static bool start_video(void) {
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (SDL_Init(SDL_INIT_VIDEO) != 0 ||
        SDL_strcmp(SDL_GetCurrentVideoDriver(), "offscreen") == 0 ||
        SDL_strcmp(SDL_GetCurrentVideoDriver(), "dummy") == 0) {
        SDL_SetError("there is no display to open; --screenshot=FILE needs none");
        return false;
    }
    /* X11 shows a surface without the help of a graphics driver, and starts faster so. */
    if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    return true;
}

bool interact(scene *shown, picture *canvas) {
    if (!start_video()) {
        return false;
    }
    desktop self = {.shown = shown, .canvas = canvas, .resized = true};
    self.window = SDL_CreateWindow("simdclip-view", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                   canvas->surface->w, canvas->surface->h, SDL_WINDOW_RESIZABLE);
    if (self.window == NULL) {
        return false;
    }
    SDL_SetWindowMinimumSize(self.window, MIN_WIDTH, MIN_HEIGHT);
    SDL_Event event;
    while (!self.quit && show(&self)) {
        /* On X11, SDL_WaitEvent posts wake-ups that can outlive the window and abort the program.
         */
        while (!SDL_PollEvent(&event)) {
            SDL_Delay(IDLE_MILLISECONDS);
        }
        /* Taking all that wait keeps a slow frame from falling behind the pointer. */
        do {
            handle(&self, &event);
        } while (SDL_PollEvent(&event));
    }
    SDL_DestroyWindow(self.window);
    return self.quit;
}
