#ifndef VIEW_ARGUMENTS_H
#define VIEW_ARGUMENTS_H

#include "scene.h"

enum { EXIT_USAGE = 2 };

typedef struct arguments {
    const char *file, *screenshot;
    size_t count;
    int width, height;
    bool has_frame, outlines;
    box frame;
    outline_shape shape;
    simdclip_algorithm algorithm;
    simdclip_isa isa; /* one that runs here */
} arguments;

/* Ends the program after --help or --version, or with EXIT_USAGE after a message. */
arguments parse_arguments(int argc, char **argv);

#endif
