#include "flags.h"

#include "base/message.h"
#include "geo/web_tiles.h"
#include "values.h"

static void parse_rect(simdclip_window *rect, const char *flag, const char *text) {
    double v[4] = {0};
    parse_exactly(flag, text, v, 4, "XMIN,YMIN,XMAX,YMAX");
    /* Two longitudes may cross the antimeridian, which the layer's CRS will tell. */
    bool may_cross = v[0] <= 360 && v[2] >= -180 && v[0] <= v[2] + 360;
    if (!((v[0] <= v[2] || may_cross) && v[1] <= v[3])) {
        exit_for_usage("--%s=%s needs XMIN <= XMAX and YMIN <= YMAX", flag, text);
    }
    *rect = (simdclip_window){.xmin = v[0], .ymin = v[1], .xmax = v[2], .ymax = v[3]};
}

static void parse_box(simdclip_window *box, const char *text) {
    double v[6] = {0};
    parse_exactly("box", text, v, 6, "XMIN,YMIN,ZMIN,XMAX,YMAX,ZMAX");
    if (!(v[0] <= v[3] && v[1] <= v[4] && v[2] <= v[5])) {
        exit_for_usage("--box=%s needs XMIN <= XMAX, YMIN <= YMAX and ZMIN <= ZMAX", text);
    }
    *box = (simdclip_window){SIMDCLIP_BOX, v[0], v[1], v[3], v[4], .zmin = v[2], .zmax = v[5]};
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

void set_window_flag(settings *given, int id, const char *flag, const char *value) {
    switch (id) {
    case RECT:
        parse_rect(&given->window, flag, value);
        break;
    case POLYGON:
        given->window.shape = SIMDCLIP_POLYGON;
        given->mask.path = value;
        break;
    case BOX:
        parse_box(&given->window, value);
        given->input.window_dimensions = 3;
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
    case ZONES:
        given->mask.path = value;
        given->mask.is_zones = true;
        break;
    case ZONE_FIELDS:
        parse_names(&given->zone_fields, flag, *value ? value : "none");
        break;
    case ZONE_LAYER:
    case POLYGON_LAYER:
        add_string(&given->mask.layers, value);
        break;
    case ZONE_WHERE:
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
        given->zoom = parse_whole(flag, value, 0, WEB_MAX_ZOOM);
        break;
    case X_LINES:
    case Y_LINES:
        parse_lines(id == X_LINES ? &given->x : &given->y, flag, value);
        break;
    default:
        parse_buffer(given, value);
    }
}
