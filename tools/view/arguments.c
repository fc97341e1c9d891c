#include "arguments.h"

#include "base/path.h"
#include "picture.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SIDE = 8192 };

static const char help[] =
    "Usage: simdclip-view [OPTIONS] [FILE]\n"
    "Shows random segments, or the features of a file, clipped by a window that you can drag.\n"
    "FILE is anything that `simdclip clip` reads. The keys are on screen.\n"
    "\n"
    "  --count=N                   random segments, up to 10000000 (default 1000)\n"
    "  --rect=XMIN,YMIN,XMAX,YMAX  the box that the window fills at the start\n"
    "  --shape=rect|convex|concave a rectangle, a hexagon, or a star with a hole\n"
    "  --outlines                  clip polygons as lines, and leave them unfilled\n"
    "  --algorithm=NAME            as `simdclip info` lists them (default exact)\n"
    "  --isa=NAME                  likewise (default: the best that runs here)\n"
    "  --size=WIDTHxHEIGHT         in pixels, 720x320 to 8192x8192 (default 960x720)\n"
    "  --screenshot=FILE           draw one frame to a .png or .bmp file and exit\n"
    "  --help, --version\n"
    "\n"
    "Examples:\n"
    "  simdclip-view --count=1000000 --shape=concave\n"
    "  simdclip-view --rect=-10,35,31,71 --screenshot=europe.png coast.wkt\n";

static _Noreturn void refuse(const char *subject, const char *problem) {
    fprintf(stderr, "simdclip-view: %s: %s\n", subject, problem);
    exit(EXIT_USAGE);
}

/* True if the text is just `count` finite numbers with the separator between them. */
static bool read_numbers(const char *text, char separator, int count, double *numbers) {
    for (int i = 0; i < count; i++) {
        const size_t length = strcspn(text, (char[]){separator, '\0'});
        char field[64], *end;
        snprintf(field, sizeof field, "%.*s", (int)length, text);
        numbers[i] = strtod(field, &end);
        if (length == 0 || end != field + length || !isfinite(numbers[i]) ||
            (text[length] == '\0') != (i == count - 1)) {
            return false;
        }
        text += length + 1;
    }
    return true;
}

static bool is_whole_within(double value, double low, double high) {
    return value >= low && value <= high && value == floor(value);
}

static void apply(arguments *parsed, int option, const char *value) {
    double n[4];
    simdclip_result result;
    switch (option) {
    case 'c':
        if (!read_numbers(value, ',', 1, n) || !is_whole_within(n[0], 1, MAX_RANDOM_SEGMENTS)) {
            refuse("--count", "needs a whole number from 1 to 10000000");
        }
        parsed->count = (size_t)n[0];
        break;
    case 'r':
        if (!read_numbers(value, ',', 4, n) || n[0] > n[2] || n[1] > n[3]) {
            refuse("--rect",
                   "needs XMIN,YMIN,XMAX,YMAX, finite and with no minimum above its maximum");
        }
        parsed->has_frame = true;
        parsed->frame = (box){{n[0], n[1]}, {n[2], n[3]}};
        break;
    case 'z':
        if (!read_numbers(value, 'x', 2, n) || !is_whole_within(n[0], MIN_WIDTH, MAX_SIDE) ||
            !is_whole_within(n[1], MIN_HEIGHT, MAX_SIDE)) {
            refuse("--size", "needs WIDTHxHEIGHT from 720x320 to 8192x8192");
        }
        parsed->width = (int)n[0];
        parsed->height = (int)n[1];
        break;
    case 'w':
        for (parsed->shape = OUTLINE_RECT; strcmp(outline_names[parsed->shape], value) != 0;) {
            if (++parsed->shape == OUTLINE_SHAPES) {
                refuse("--shape", "needs rect, convex or concave");
            }
        }
        break;
    case 'o':
        parsed->outlines = true;
        break;
    case 'a':
        if (simdclip_algorithm_from_name(value, &parsed->algorithm, &result) != SIMDCLIP_OK) {
            refuse("--algorithm", result.message);
        }
        break;
    case 'i':
        if (simdclip_isa_from_name(value, &parsed->isa, &result) != SIMDCLIP_OK) {
            refuse("--isa", result.message);
        }
        break;
    case 's':
        /* Else `--screenshot data.csv` would replace the file that was meant to be shown. */
        if (!path_has_extension(value, "png") && !path_has_extension(value, "bmp")) {
            refuse(value, "--screenshot needs a name that ends in .png or .bmp");
        }
        parsed->screenshot = value;
        break;
    case 'h':
        fputs(help, stdout);
        exit(EXIT_SUCCESS);
    case 'v':
        printf("simdclip-view %s\n", simdclip_version());
        exit(EXIT_SUCCESS);
    default:
        refuse("usage", "see --help");
    }
}

arguments parse_arguments(int argc, char **argv) {
    static const struct option options[] = {
        {"count", required_argument, NULL, 'c'},      {"rect", required_argument, NULL, 'r'},
        {"bbox", required_argument, NULL, 'r'},       {"shape", required_argument, NULL, 'w'},
        {"outlines", no_argument, NULL, 'o'},         {"algorithm", required_argument, NULL, 'a'},
        {"isa", required_argument, NULL, 'i'},        {"size", required_argument, NULL, 'z'},
        {"screenshot", required_argument, NULL, 's'}, {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},          {NULL, 0, NULL, 0},
    };
    arguments parsed = {.width = 960, .height = 720};
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
        apply(&parsed, option, optarg);
    }
    if (argc - optind > 1) {
        refuse(argv[optind + 1], "only one file can be shown");
    }
    parsed.file = argv[optind];
    if (parsed.file != NULL && parsed.count != 0) {
        refuse("--count", "is for random segments, not for a file");
    }
    parsed.count = parsed.count ? parsed.count : 1000;
    simdclip_result result;
    if (simdclip_isa_resolve(parsed.isa, &parsed.isa, &result) != SIMDCLIP_OK) {
        refuse("instruction set", result.message);
    }
    return parsed;
}
