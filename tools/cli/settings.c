#include "settings.h"

#include "help.h"
#include "message.h"
#include "path.h"
#include "text/number.h"
#include "text/source.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    /* Those of clip alone, then of tile alone, then of both. */
    RECT = 256,
    POLYGON,
    PYRAMID,
    FRUSTUM,
    POLYGON_LAYER,
    POLYGON_WHERE,
    INFINITE,
    GRID,
    ZOOM,
    X_LINES,
    Y_LINES,
    BUFFER,
    TYPE,
    ALGORITHM,
    ISA,
    THREADS,
    KEEP,
    EDGES,
    JOIN_RINGS,
    OUTLINES,
    STATS,
    FORMAT,
    INPUT_FORMAT,
    ENCODING,
    GEOMETRY_COLUMN,
    CRS,
    LAYER,
    WHERE,
    LAYER_OPTION,
    DATASET_OPTION
};

static const struct option FLAGS[] = {{"rect", required_argument, NULL, RECT},
                                      {"bbox", required_argument, NULL, RECT},
                                      {"polygon", required_argument, NULL, POLYGON},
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
                                      {"crs", required_argument, NULL, CRS},
                                      {"layer", required_argument, NULL, LAYER},
                                      {"where", required_argument, NULL, WHERE},
                                      {"layer-option", required_argument, NULL, LAYER_OPTION},
                                      {"dataset-option", required_argument, NULL, DATASET_OPTION},
                                      {"format", required_argument, NULL, FORMAT},
                                      {"output", required_argument, NULL, 'o'},
                                      {"quiet", no_argument, NULL, 'q'},
                                      {"help", no_argument, NULL, 'h'},
                                      {0}};

/* The position of `value` among choices written as "a|b|c". */
static int choose(const char *flag, const char *value, const char *choices) {
    const char *at = choices;
    for (int index = 0; *at; index++) {
        span choice = {at, at + strcspn(at, "|")};
        if (span_is(choice, value)) {
            return index;
        }
        at = choice.end + (*choice.end == '|');
    }
    exit_for_usage("--%s takes %s, not '%s'", flag, choices, value);
}

/* Returns how many numbers the list has, and stores the first `capacity`. */
static size_t parse_list(const char *flag, const char *list, double *values, size_t capacity) {
    size_t count = 0;
    for (const char *at = list;; at++) {
        span item = span_trim((span){at, at + strcspn(at, ",")});
        const char *cursor = item.begin;
        double value = 0;
        if (number_parse(&cursor, item.end, SIMDCLIP_F64, &value) != NUMBER_OK ||
            cursor != item.end) {
            exit_for_usage("--%s: '%.*s' is not a number", flag, span_quoted(item), item.begin);
        }
        if (count < capacity) {
            values[count] = value;
        }
        count++;
        if (!(at = strchr(at, ','))) {
            return count;
        }
    }
}

static void parse_exactly(const char *flag, const char *list, double *values, size_t count,
                          const char *form) {
    if (parse_list(flag, list, values, count) != count) {
        exit_for_usage("--%s takes %s, not '%s'", flag, form, list);
    }
}

static int whole_number(const char *what, double value, int least, int most) {
    if (!(value >= least && value <= most && value == floor(value))) {
        exit_for_usage("--%s must be a whole number from %d to %d", what, least, most);
    }
    return (int)value;
}

static int parse_whole(const char *flag, const char *text, int least, int most) {
    double value = 0;
    parse_exactly(flag, text, &value, 1, "one number");
    return whole_number(flag, value, least, most);
}

static void parse_rect(simdclip_window *rect, const char *flag, const char *text) {
    double v[4] = {0};
    parse_exactly(flag, text, v, 4, "XMIN,YMIN,XMAX,YMAX");
    if (!(v[0] <= v[2] && v[1] <= v[3])) {
        exit_for_usage("--%s=%s needs XMIN <= XMAX and YMIN <= YMAX", flag, text);
    }
    *rect = (simdclip_window){.xmin = v[0], .ymin = v[1], .xmax = v[2], .ymax = v[3]};
}

static void parse_grid(settings *given, const char *text) {
    double v[6] = {0};
    parse_exactly("grid", text, v, 6, "X0,Y0,WIDTH,HEIGHT,COLS,ROWS");
    for (size_t i = 0; i < 2; i++) {
        simdclip_axis *axis = i ? &given->y : &given->x;
        axis->origin = v[i];
        axis->size = v[2 + i];
        axis->cell_count = (size_t)whole_number(i ? "grid's ROWS" : "grid's COLS", v[4 + i], 1,
                                                SIMDCLIP_MAX_AXIS_CELLS);
    }
}

static void parse_lines(simdclip_axis *axis, const char *flag, const char *text) {
    size_t count = parse_list(flag, text, NULL, 0);
    if (count < 2 || axis->lines) {
        exit_for_usage("--%s takes one list of two or more rising numbers", flag);
    }
    double *lines = resize(NULL, count, sizeof(double));
    axis->cell_count = parse_list(flag, text, lines, count) - 1;
    axis->lines = lines;
}

static void parse_buffer(settings *given, const char *text) {
    double v[2] = {0};
    size_t count = parse_list("buffer", text, v, 2);
    if (count > 2 || !(v[0] >= 0 && v[1] >= 0)) {
        exit_for_usage("--buffer takes B or BX,BY, not below 0");
    }
    given->x.buffer = v[0];
    given->y.buffer = v[count - 1];
}

static void add_string(string_list *list, const char *text) {
    list->items = resize((void *)list->items, list->count + 2, sizeof(char *));
    list->items[list->count++] = text;
    list->items[list->count] = NULL;
}

static void add_assignment(string_list *list, const char *flag, const char *text) {
    if (!strchr(text, '=')) {
        exit_for_usage("--%s takes NAME=VALUE, not '%s'", flag, text);
    }
    add_string(list, text);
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

static file_format format_named(const char *name) {
    if (strcasecmp(name, "csv") == 0) {
        return FORMAT_CSV;
    }
    if (strcasecmp(name, "wkt") == 0) {
        return FORMAT_WKT;
    }
    return strcasecmp(name, "svg") == 0 ? FORMAT_SVG : FORMAT_GDAL;
}

file_format format_of_path(const char *path) {
    bool plain = !*path_extension(path) || path_has_extension(path, "txt") ||
                 path_has_extension(path, "tsv");
    return plain ? FORMAT_UNKNOWN : format_named(path_extension(path));
}

static void set_window_flag(settings *given, int id, const char *flag, const char *value) {
    switch (id) {
    case RECT:
        parse_rect(&given->window, flag, value);
        break;
    case POLYGON:
        given->window.shape = SIMDCLIP_POLYGON;
        given->mask.path = value;
        break;
    case PYRAMID:
        given->window.shape = SIMDCLIP_PYRAMID;
        given->input.window_dimensions = 3;
        break;
    case FRUSTUM:
        given->window.shape = choose(flag, value, "gl|zero-to-one") ? SIMDCLIP_FRUSTUM_ZERO_TO_ONE
                                                                    : SIMDCLIP_FRUSTUM_GL;
        given->input.window_dimensions = 4;
        break;
    case POLYGON_LAYER:
        add_string(&given->mask.layers, value);
        break;
    case POLYGON_WHERE:
        given->mask.where = value;
        break;
    case INFINITE:
        given->options.infinite = true;
        break;
    case GRID:
        parse_grid(given, value);
        break;
    case ZOOM:
        given->zoom = parse_whole(flag, value, 0, MAX_ZOOM);
        break;
    case X_LINES:
    case Y_LINES:
        parse_lines(id == X_LINES ? &given->x : &given->y, flag, value);
        break;
    default:
        parse_buffer(given, value);
    }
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
        options->edges = (simdclip_edges)choose(flag, value, "closed|open");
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
        choose(flag, value, "csv|wkt|gdal");
        given->input.format = format_named(value);
        break;
    case ENCODING:
        given->input.encoding = value;
        break;
    case GEOMETRY_COLUMN:
        given->input.geometry_column = value;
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
        if (id < RECT || id >= TYPE) {
            set_common_flag(given, id, flag, optarg);
            continue;
        }
        if (given->tiles != (id >= GRID)) {
            exit_for_usage("--%s belongs to 'simdclip %s'", flag, given->tiles ? "clip" : "tile");
        }
        windows += id <= FRUSTUM || (id >= GRID && id <= X_LINES);
        set_window_flag(given, id, flag, optarg);
    }
}

static void check_window(const settings *given, int windows) {
    if (windows != 1 || !given->x.lines != !given->y.lines) {
        exit_for_usage("%s",
                       given->tiles
                           ? "tile needs one grid: --grid, --zoom, or --x-lines with --y-lines"
                           : "clip needs one window: --rect, --polygon, --pyramid or --frustum");
    }
    if (!given->mask.path && (given->mask.layers.count || given->mask.where)) {
        exit_for_usage("--polygon-layer and --polygon-where need --polygon");
    }
    if (given->tiles && given->options.keep != SIMDCLIP_KEEP_INSIDE) {
        exit_for_usage("tile keeps what is inside the grid; --keep belongs to 'simdclip clip'");
    }
}

static void settle_output(settings *given) {
    write_request *output = &given->output;
    if (output->path && given->output_format == FORMAT_UNKNOWN) {
        given->output_format = format_of_path(output->path);
    }
    output->shown = output->path ? output->path : "standard output";
    given->input.output_path = given->mask.output_path = output->path;
    output->title = path_base(given->input.path);
    output->type = given->input.type;
    output->with_tile = given->tiles;
    output->with_side = given->options.keep == SIMDCLIP_KEEP_BOTH;
}

void settings_parse(settings *given, int argc, char **argv) {
    *given = (settings){.tiles = strcmp(argv[0], "tile") == 0,
                        .zoom = -1,
                        .input = {.window_dimensions = 2},
                        .mask = {.window_dimensions = 2, .is_mask = true}};
    given->window.shape = given->tiles ? SIMDCLIP_GRID : SIMDCLIP_RECT;
    check_window(given, parse_flags(given, argc, argv));
    if (optind == argc) {
        exit_for_usage("name an input file, or - for standard input");
    }
    if (optind + 1 < argc) {
        exit_for_usage("one input only, but '%s' follows '%s'; name the output with -o",
                       argv[optind + 1], argv[optind]);
    }
    given->input.path = argv[optind];
    if (given->mask.path && strcmp(given->mask.path, "-") == 0 && strcmp(argv[optind], "-") == 0) {
        exit_for_usage("the polygon and the input cannot both be standard input");
    }
    settle_output(given);
    simdclip_result result;
    if (simdclip_isa_resolve(given->options.isa, &given->options.isa, &result) != SIMDCLIP_OK) {
        exit_for_usage("%s", result.message);
    }
}

void settings_free(settings *given) {
    free((void *)given->x.lines);
    free((void *)given->y.lines);
    free((void *)given->input.layers.items);
    free((void *)given->mask.layers.items);
    free((void *)given->output.layer_options.items);
    free((void *)given->output.dataset_options.items);
}
