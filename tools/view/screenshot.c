#include "base/path.h"
#include "picture.h"

#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <unistd.h>

static bool write_png(SDL_Surface *surface, const char *path) {
    SDL_Surface *rgb = SDL_ConvertSurfaceFormat(surface, SDL_PIXELFORMAT_RGB24, 0);
    if (rgb == NULL) {
        return false;
    }
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = rgb->w, .height = rgb->h, .format = PNG_FORMAT_RGB};
    const bool written = png_image_write_to_file(&image, path, 0, rgb->pixels, rgb->pitch, NULL);
    if (!written) {
        SDL_SetError("%s", image.message);
    }
    SDL_FreeSurface(rgb);
    return written;
}

bool picture_save(const picture *self, const char *path) {
    char *draft;
    if (SDL_asprintf(&draft, "%s.%ld.tmp", path, (long)getpid()) < 0) {
        return false;
    }
    const bool as_bmp = path_has_extension(path, "bmp");
    bool saved = as_bmp ? SDL_SaveBMP(self->surface, draft) == 0 : write_png(self->surface, draft);
    if (saved && rename(draft, path) != 0) {
        SDL_SetError("%s", strerror(errno));
        saved = false;
    }
    if (!saved) {
        remove(draft);
    }
    SDL_free(draft);
    return saved;
}
