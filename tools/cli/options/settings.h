/* The command line of `clip`, `tile` and `split`. */
#ifndef CLI_OPTIONS_SETTINGS_H
#define CLI_OPTIONS_SETTINGS_H

#include "../formats/writer.h"

typedef enum subcommand { COMMAND_CLIP, COMMAND_TILE, COMMAND_SPLIT, COMMAND_COUNT } subcommand;

/* In an output's path, it stands for an input's name without its folder and extension. */
#define INPUT_PLACEHOLDER "{input-name}"

typedef struct settings {
    subcommand command;
    simdclip_window window; /* without its polygon or grid */
    simdclip_axis x, y;
    int zoom; /* negative unless given */
    simdclip_options options;
    read_request input, mask;        /* the mask is --polygon or --zones */
    string_list inputs;              /* all their paths; `input` has the one being read */
    string_list select, zone_fields; /* the fields to carry; empty for all */
    const char *crs;
    bool outlines, quiet, stats, no_clobber;
    file_format output_format;
    write_request output;
    const char *file_names; /* the end of its path, if that is a pattern */
    bool appends;           /* several inputs go to the same output; see run/appended.h */
} settings;

/* COMMAND_COUNT if there is none of this name. */
subcommand subcommand_named(const char *name);
/* argv[0] is the subcommand. Exits on bad usage, and after --help. */
void settings_parse(settings *given, int argc, char **argv);
void settings_free(settings *given);

#endif
