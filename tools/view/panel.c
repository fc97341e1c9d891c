/* The text above the scene, in the 8 by 8 font that comes with SDL. */
#include "picture.h"

#include <SDL_test_font.h>
#include <stdio.h>

enum { PANEL = 0x1e2733, KEYS = 0x9fb0c3, TEXT = 0xffffff, TIMES = 0xffd68a, FAILURE = 0xff7070 };
enum { MARGIN = 10, LINE_HEIGHT = 16 };

__attribute__((format(printf, 4, 5))) static void
print_line(const picture *self, int line, Uint32 colour, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it is started just above.
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    SDL_SetRenderDrawColor(self->renderer, colour >> 16, colour >> 8 & 0xff, colour & 0xff, 0xff);
    SDLTest_DrawString(self->renderer, MARGIN, MARGIN + 2 + line * LINE_HEIGHT, text);
}

static void print_times(const picture *self, const scene *shown) {
    const clipped *inside = &shown->inside, *outside = &shown->outside;
    if (inside->status != SIMDCLIP_OK) {
        print_line(self, 1, FAILURE, "%s", shown->result.message);
        return;
    }
    char rest[64] = "none";
    if (outside->status == SIMDCLIP_OK) {
        snprintf(rest, sizeof rest, "%zu in %.3f ms", outside->count, outside->seconds * 1e3);
    }
    print_line(self, 1, TIMES, "clip: inside %zu in %.3f ms, outside %s   draw: %.1f ms",
               inside->count, inside->seconds * 1e3, rest, self->draw_seconds * 1e3);
}

void picture_draw_panel(picture *self, const scene *shown, const point *pointer) {
    SDL_FillRect(self->surface, &(SDL_Rect){0, 0, self->surface->w, PANEL_HEIGHT}, PANEL);
    print_line(self, 0, TEXT, "%s on %s, %zu segments", simdclip_algorithm_name(shown->algorithm),
               simdclip_isa_name(shown->isa), scene_segment_count(shown));
    print_times(self, shown);
    char place[64] = "";
    if (pointer != NULL) {
        snprintf(place, sizeof place, "   pointer %.7g, %.7g", pointer->x, pointer->y);
    }
    const box frame = shown->frame;
    print_line(self, 2, TEXT, "%s window %.7g, %.7g to %.7g, %.7g%s", outline_names[shown->shape],
               frame.low.x, frame.low.y, frame.high.x, frame.high.y, place);
    print_line(self, 3, KEYS,
               "A algorithm   I instruction set   W window shape   %sR reset   Q quit",
               !shown->from_file         ? "Up/Down count   "
               : shown->file.rings.count ? "F fill   "
                                         : "");
    print_line(
        self, 4, KEYS,
        "Drag the window to move it, its sides or corners to resize it, or outside to draw one");
    SDL_RenderFlush(self->renderer);
}
