#include "arguments.h"
#include "interact.h"

#include <stdio.h>
#include <stdlib.h>

static bool load_scene(scene *shown, const arguments *given) {
    if (given->file != NULL) {
        if (!input_file_read(&shown->file, given->file)) {
            return false;
        }
        shown->from_file = true;
        shown->world = shown->file.bounds;
    } else {
        shown->world = (box){{-480, -312}, {480, 312}}; /* a unit is a pixel, at the default size */
        if (!segments_scatter(&shown->input, given->count, shown->world)) {
            fprintf(stderr, "simdclip-view: out of memory for %zu segments\n", given->count);
            return false;
        }
    }
    scene_reset_frame(shown);
    if (given->has_frame) {
        shown->frame = given->frame;
    }
    return true;
}

static int take_screenshot(const scene *shown, picture *canvas, const char *path) {
    picture_draw_scene(canvas, shown);
    picture_draw_panel(canvas, shown, NULL);
    if (!picture_save(canvas, path)) {
        fprintf(stderr, "simdclip-view: cannot write %s: %s\n", path, SDL_GetError());
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

static int run(const arguments *given, scene *shown, picture *canvas) {
    if (!load_scene(shown, given)) {
        return EXIT_FAILURE;
    }
    scene_clip(shown);
    if (shown->inside.status != SIMDCLIP_OK) {
        fprintf(stderr, "simdclip-view: %s\n", shown->result.message);
        return shown->inside.status == SIMDCLIP_OUT_OF_MEMORY ? EXIT_FAILURE : EXIT_USAGE;
    }
    if (picture_create(canvas, given->width, given->height, shown->world)) {
        if (given->screenshot != NULL) {
            return take_screenshot(shown, canvas, given->screenshot);
        }
        if (interact(shown, canvas)) {
            return EXIT_SUCCESS;
        }
    }
    fprintf(stderr, "simdclip-view: %s\n", SDL_GetError());
    return EXIT_FAILURE;
}

int main(int argc, char **argv) {
    const arguments given = parse_arguments(argc, argv);
    scene shown = {.shape = given.shape,
                   .algorithm = given.algorithm,
                   .isa = given.isa,
                   .outlines = given.outlines};
    picture canvas = {0};
    const int status = run(&given, &shown, &canvas);
    picture_release(&canvas);
    scene_release(&shown);
    SDL_Quit();
    return status;
}
