#include "settings.h"

#include "base/message.h"
#include "base/path.h"
#include "flags.h"
#include "formats/direct.h"
#include "help.h"
#include "system/system.h"
#include "values.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct option FLAGS[] = {{"rect", required_argument, NULL, RECT},
                                      {"bbox", required_argument, NULL, RECT},
                                      {"polygon", required_argument, NULL, POLYGON},
                                      {"box", required_argument, NULL, BOX},
                                      {"pyramid", no_argument, NULL, PYRAMID},
                                      {"frustum", required_argument, NULL, FRUSTUM},
                                      {"polygon-layer", required_argument, NULL, POLYGON_LAYER},
                                      {"polygon-where", required_argument, NULL, POLYGON_WHERE},
                                      {"infinite", no_argument, NULL, INFINITE},
                                      {"grid", required_argument, NULL, GRID},
                                      {"zoom", required_argument, NULL, ZOOM},
                                      {"x-lines", required_argument, NULL, X_LINES},
                                      {"y-lines", required_argument, NULL, Y_LINES},
                                      {"buffer", required_argument, NULL, BUFFER},
                                      {"zones", required_argument, NULL, ZONES},
                                      {"zone-fields", required_argument, NULL, ZONE_FIELDS},
                                      {"zone-layer", required_argument, NULL, ZONE_LAYER},
                                      {"zone-where", required_argument, NULL, ZONE_WHERE},
                                      {"type", required_argument, NULL, TYPE},
                                      {"algorithm", required_argument, NULL, ALGORITHM},
                                      {"isa", required_argument, NULL, ISA},
                                      {"threads", required_argument, NULL, THREADS},
                                      {"keep", required_argument, NULL, KEEP},
                                      {"edges", required_argument, NULL, EDGES},
                                      {"join-rings", no_argument, NULL, JOIN_RINGS},
                                      {"outlines", no_argument, NULL, OUTLINES},
                                      {"stats", no_argument, NULL, STATS},
                                      {"input-format", required_argument, NULL, INPUT_FORMAT},
                                      {"encoding", required_argument, NULL, ENCODING},
                                      {"geometry-column", required_argument, NULL, GEOMETRY_COLUMN},
                                      {"columns", required_argument, NULL, COLUMNS},
                                      {"track", required_argument, NULL, TRACK},
                                      {"select", required_argument, NULL, SELECT},
                                      {"id-column", required_argument, NULL, ID_COLUMN},
                                      {"crs", required_argument, NULL, CRS},
                                      {"layer", required_argument, NULL, LAYER},
                                      {"where", required_argument, NULL, WHERE},
                                      {"layer-option", required_argument, NULL, LAYER_OPTION},
                                      {"dataset-option", required_argument, NULL, DATASET_OPTION},
                                      {"format", required_argument, NULL, FORMAT},
                                      {"output", required_argument, NULL, 'o'},
                                      {"no-clobber", no_argument, NULL, NO_CLOBBER},
                                      {"quiet", no_argument, NULL, 'q'},
                                      {"help", no_argument, NULL, 'h'},
                                      {0}};

static const struct {
    const char *name, *needs;
    simdclip_shape shape;
} COMMANDS[COMMAND_COUNT] = {
    {"clip", "one window: --rect, --polygon, --box, --pyramid or --frustum", SIMDCLIP_RECT},
    {"tile", "one grid: --grid, --zoom, or --x-lines with --y-lines", SIMDCLIP_GRID},
    {"split", "one file of polygons: --zones", SIMDCLIP_ZONES}};

subcommand subcommand_named(const char *name) {
    subcommand found = COMMAND_CLIP;
    while (found < COMMAND_COUNT && strcmp(name, COMMANDS[found].name) != 0) {
        found++;
    }
    return found;
}

/* A bare number is an EPSG code. */
static const char *with_authority(const char *crs) {
    static char named[16];
    size_t digits = strspn(crs, "0123456789");
    if (digits == 0 || digits > 9 || crs[digits]) {
        return crs;
    }
    snprintf(named, sizeof named, "EPSG:%s", crs);
    return named;
}

static void set_common_flag(settings *given, int id, const char *flag, const char *value) {
    simdclip_options *options = &given->options;
    simdclip_result result;
    simdclip_status status = SIMDCLIP_OK;
    switch (id) {
    case TYPE:
        given->input.type = (simdclip_type)choose(flag, value, "f64|f32|i32");
        break;
    case ALGORITHM:
        status = simdclip_algorithm_from_name(value, &options->algorithm, &result);
        break;
    case ISA:
        status = simdclip_isa_from_name(value, &options->isa, &result);
        break;
    case THREADS:
        options->threads = (uint32_t)parse_whole(flag, value, 1, SIMDCLIP_MAX_THREADS);
        break;
    case KEEP:
        options->keep = (simdclip_keep)choose(flag, value, "inside|outside|both");
        break;
    case EDGES:
        options->edges = (simdclip_edges)choose(flag, value, "closed|open|half-open");
        break;
    case JOIN_RINGS:
        options->join_rings = true;
        break;
    case OUTLINES:
        given->outlines = true;
        break;
    case STATS:
        given->stats = true;
        break;
    case FORMAT:
        given->output_format = format_named(value);
        given->output.driver = value;
        break;
    case INPUT_FORMAT:
        if (!direct_format_named(value)) {
            choose(flag, value, "csv|wkt|gdal");
        }
        given->input.format_name = value;
        given->input.format = format_named(value);
        break;
    case ENCODING:
        given->input.encoding = value;
        break;
    case GEOMETRY_COLUMN:
        given->input.geometry_column = value;
        break;
    case COLUMNS:
        parse_names(&given->input.columns, flag, value);
        break;
    case TRACK:
        parse_names(&given->input.track, flag, value);
        break;
    case SELECT:
        parse_names(&given->select, flag, *value ? value : "none");
        break;
    case ID_COLUMN:
        given->output.id_column = *value ? value : NULL;
        break;
    case CRS:
        given->crs = with_authority(value);
        break;
    case LAYER:
        add_string(&given->input.layers, value);
        break;
    case WHERE:
        given->input.where = value;
        break;
    case LAYER_OPTION:
        add_assignment(&given->output.layer_options, flag, value);
        break;
    case DATASET_OPTION:
        add_assignment(&given->output.dataset_options, flag, value);
        break;
    case 'o':
        if (!*value) {
            exit_for_usage("-o needs a file name");
        }
        given->output.path = strcmp(value, "-") == 0 ? NULL : value;
        break;
    case NO_CLOBBER:
        given->no_clobber = true;
        break;
    case 'q':
        given->quiet = true;
        break;
    default:
        exit(print_help());
    }
    if (status != SIMDCLIP_OK) {
        exit_for_usage("--%s: %s", flag, result.message);
    }
}

/* Returns how many windows the flags give. */
static int parse_flags(settings *given, int argc, char **argv) {
    int windows = 0;
    opterr = 0;
    for (;;) {
        int index = -1;
        int id = getopt_long(argc, argv, ":o:qh", FLAGS, &index);
        const char *flag = index < 0 ? "" : FLAGS[index].name;
        if (id == -1) {
            return windows;
        }
        if (id == '?' && optopt > 0 && optopt < RECT) {
            exit_for_usage("unknown option '-%c'", optopt);
        }
        if (id == '?' && !optopt) {
            exit_for_usage("unknown option '%s'", argv[optind - 1]);
        }
        if (id == '?' || id == ':') {
            exit_for_usage("'%s' %s value", argv[optind - 1], id == ':' ? "needs a" : "takes no");
        }
        if (id == 'o') {
            system_use_slashes(optarg);
        }
        if (id < RECT || id >= TYPE) {
            set_common_flag(given, id, flag, optarg);
            continue;
        }
        subcommand owner = id >= ZONES ? COMMAND_SPLIT : id >= GRID ? COMMAND_TILE : COMMAND_CLIP;
        if (given->command != owner) {
            exit_for_usage("--%s belongs to 'simdclip %s'", flag, COMMANDS[owner].name);
        }
        windows += id <= FRUSTUM || (id >= GRID && id <= X_LINES) || id == ZONES;
        set_window_flag(given, id, flag, optarg);
    }
}

static void check_window(const settings *given, int windows) {
    if (windows != 1 || !given->x.lines != !given->y.lines) {
        exit_for_usage("%s needs %s", COMMANDS[given->command].name,
                       COMMANDS[given->command].needs);
    }
    if (!given->mask.path && (given->mask.layers.count || given->mask.where)) {
        exit_for_usage("--polygon-layer and --polygon-where need --polygon");
    }
    if (given->command != COMMAND_CLIP && given->options.keep != SIMDCLIP_KEEP_INSIDE) {
        exit_for_usage("%s keeps what is inside the %s; --keep belongs to 'simdclip clip'",
                       COMMANDS[given->command].name,
                       given->command == COMMAND_TILE ? "grid" : "zones");
    }
}

static void check_columns(const read_request *input) {
    size_t columns = input->columns.count;
    if ((columns > 0) + (input->track.count > 0) + (input->geometry_column != NULL) > 1) {
        exit_for_usage("give only one of --columns, --track and --geometry-column");
    }
    if (columns == 1 || columns == 5 || columns == 7 || columns > 8) {
        exit_for_usage("--columns takes X0,Y0,X1,Y1, with Z and W after each Y if there are any, "
                       "or X,Y[,Z] for points");
    }
    if (input->track.count == 1 || input->track.count > 3) {
        exit_for_usage("--track takes X,Y or X,Y,ID");
    }
}

static void settle_output(settings *given) {
    write_request *output = &given->output;
    if (output->path && given->output_format == FORMAT_UNKNOWN) {
        given->output_format = format_of_path(output->path);
    }
    output->shown = output->path ? output->path : "standard output";
    if (!output->driver && output->path && path_has_extension(output->path, "tsv")) {
        exit_for_usage("tables are written with commas; name the output .csv");
    }
    size_t prefix = strspn(output->shown, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    if (prefix > 1 && output->shown[prefix] == ':' &&
        (strchr(output->shown, '=') || strstr(output->shown, "://"))) {
        exit_for_usage("-o names a file, not a database or a URL; write a GeoPackage, and load "
                       "that with ogr2ogr");
    }
    output->outlines = given->outlines;
    output->zoom = given->zoom;
    output->buffered = given->x.buffer > 0 || given->y.buffer > 0;
    output->title = path_base(given->input.path);
    output->type = given->input.type;
    output->with_tile = given->command == COMMAND_TILE;
    output->with_side = given->options.keep == SIMDCLIP_KEEP_BOTH;
}

static void take_inputs(settings *given, char **paths, size_t count) {
    if (count == 0) {
        exit_for_usage("name an input file, or - for standard input");
    }
    bool reads_pipe = false;
    for (size_t i = 0; i < count; i++) {
        bool is_pipe = strcmp(paths[i], "-") == 0;
        if (is_pipe && given->mask.path && strcmp(given->mask.path, "-") == 0) {
            exit_for_usage("%s and the input cannot both be standard input",
                           mask_flag(&given->mask));
        }
        if (is_pipe && reads_pipe) {
            exit_for_usage("standard input can be read only once");
        }
        reads_pipe |= is_pipe;
        /* Many programs take their output last. */
        if (i > 0 && i + 1 == count && !given->output.path && !is_pipe && !strchr(paths[i], ':') &&
            strncmp(paths[i], "/vsi", 4) != 0 && system_identify(paths[i]).kind == NO_FILE) {
            exit_for_usage("there is no input '%s'; name the output with -o", paths[i]);
        }
        add_string(&given->inputs, paths[i]);
    }
    given->input.path = paths[0];
}

void settings_parse(settings *given, int argc, char **argv) {
    *given = (settings){.command = subcommand_named(argv[0]),
                        .zoom = -1,
                        .input = {.window_dimensions = 2},
                        .mask = {.window_dimensions = 2, .is_mask = true}};
    given->window.shape = COMMANDS[given->command].shape;
    check_window(given, parse_flags(given, argc, argv));
    check_columns(&given->input);
    take_inputs(given, argv + optind, (size_t)(argc - optind));
    settle_output(given);
    simdclip_result result;
    if (simdclip_isa_resolve(given->options.isa, &given->options.isa, &result) != SIMDCLIP_OK) {
        exit_for_usage("%s", result.message);
    }
}

void settings_free(settings *given) {
    free_strings(&given->input.columns);
    free_strings(&given->input.track);
    free_strings(&given->select);
    free_strings(&given->zone_fields);
    free((void *)given->inputs.items);
    free((void *)given->x.lines);
    free((void *)given->y.lines);
    free((void *)given->input.layers.items);
    free((void *)given->mask.layers.items);
    free((void *)given->output.layer_options.items);
    free((void *)given->output.dataset_options.items);
}
