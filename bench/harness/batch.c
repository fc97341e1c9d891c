#include "batch.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_HELD = 8 };

static void allocate_columns(const batch *data, void *columns[MAX_COLUMNS]) {
    const size_t size = type_size(data->type);
    const size_t pitch = column_pitch(data->count * size);
    char *memory = allocate(pitch * data->columns);
    for (size_t column = 0; column < data->columns; column++) {
        const size_t end = column < Z0 ? column / 2 : column % 2;
        const size_t axis = column < Z0 ? column % 2 : column / 2;
        const size_t place_in_row = end * (data->columns / 2) + axis;
        columns[column] = memory + (data->stride == 1 ? column * pitch : place_in_row * size);
    }
}

void batch_release(batch *copy) {
    free(copy->in[X0]);
    free(copy->out[X0]);
    free(copy->visible);
    *copy = (batch){0};
}

static simdclip_status create_polygon(const workload *source, simdclip_type type,
                                      simdclip_polygon **polygon, simdclip_result *result) {
    const size_t edges = source->edges;
    double *corners = allocate(edges * 2 * sizeof *corners);
    for (size_t i = 0; i < edges; i++) {
        const double angle = 2 * PI * (double)i / (double)edges;
        corners[2 * i] = source->radii[i % 2] * cos(angle);
        corners[2 * i + 1] = source->radii[i % 2] * sin(angle);
    }
    const int64_t offsets[] = {0, (int64_t)edges};
    const simdclip_rings rings = {corners, edges, offsets, .ring_count = 1};
    const simdclip_status status = simdclip_polygon_create(type, &rings, polygon, result);
    free(corners);
    return status;
}

static simdclip_axis bins_across(const workload *source, double half_extent) {
    const double size = source->cell_size;
    return (simdclip_axis){(size_t)(2 * half_extent / size), -half_extent, .size = size,
                           .buffer = source->buffer};
}

/* Keeps the last window, as its rows follow one another. */
static simdclip_status get_window(const workload *source, simdclip_type type,
                                  simdclip_window *window, simdclip_result *result) {
    static simdclip_polygon *polygon;
    static simdclip_grid *grid;
    static const char *held_name;
    static simdclip_type held_type;
    const double x = source->half_width, y = source->half_height;
    simdclip_status status = SIMDCLIP_OK;
    if (held_name != source->name || held_type != type) {
        simdclip_polygon_destroy(polygon);
        simdclip_grid_destroy(grid);
        polygon = NULL;
        grid = NULL;
        if (source->shape == SIMDCLIP_POLYGON) {
            status = create_polygon(source, type, &polygon, result);
        } else if (source->shape == SIMDCLIP_GRID) {
            const simdclip_axis columns = bins_across(source, x);
            const simdclip_axis rows = bins_across(source, y);
            status = simdclip_grid_create(type, &columns, &rows, &grid, result);
        }
        held_name = status == SIMDCLIP_OK ? source->name : NULL;
        held_type = type;
    }
    *window = (simdclip_window){source->shape, -x,           -y,         x,        y,
                                polygon,       .grid = grid, .zmin = -x, .zmax = x};
    return status;
}

static void draw_segments(const workload *source, batch *data) {
    allocate_columns(data, data->in);
    allocate_columns(data, data->out);
    data->visible = allocate(data->count);
    uint64_t seed = 1;
    for (size_t i = 0; i < data->count; i++) {
        double ends[MAX_COLUMNS];
        source->draw(source, &seed, ends);
        for (size_t column = 0; column < data->columns; column++) {
            store_number(data->type, data->in[column], i * data->stride, ends[column]);
        }
    }
}

static size_t columns_of(simdclip_shape shape) {
    if (shape == SIMDCLIP_RECT || shape == SIMDCLIP_POLYGON || shape == SIMDCLIP_GRID) {
        return 4;
    }
    return shape == SIMDCLIP_FRUSTUM_GL ? 8 : 6;
}

/* Keeps each size and layout of one kind of segments, so that their rows can run in any order. */
static batch *find_or_draw(const workload *source, batch wanted) {
    static batch held[MAX_HELD];
    static size_t held_count;
    static workload held_source;
    const bool same_kind = held_source.draw == source->draw &&
                           held_source.detail == source->detail && held[0].type == wanted.type &&
                           held[0].columns == wanted.columns;
    for (size_t i = 0; same_kind && i < held_count; i++) {
        if (held[i].count == wanted.count && held[i].stride == wanted.stride) {
            return &held[i];
        }
    }
    if (!same_kind || held_count == MAX_HELD) {
        while (held_count > 0) {
            batch_release(&held[--held_count]);
        }
    }
    held_source = *source;
    draw_segments(source, &wanted);
    held[held_count] = wanted;
    return &held[held_count++];
}

const batch *batch_get(const workload *source, simdclip_type type, size_t count, bool interleaved,
                       simdclip_result *result) {
    simdclip_window window;
    if (get_window(source, type, &window, result) != SIMDCLIP_OK) {
        return NULL;
    }
    const size_t columns = columns_of(source->shape), stride = interleaved ? columns : 1;
    batch *data =
        find_or_draw(source, (batch){type, .count = count, .columns = columns, .stride = stride});
    data->window = window;
    return data;
}

batch batch_convert(const batch *source, simdclip_type type, double scale) {
    batch copy = *source;
    copy.type = type;
    copy.window.xmin *= scale;
    copy.window.ymin *= scale;
    copy.window.xmax *= scale;
    copy.window.ymax *= scale;
    allocate_columns(&copy, copy.in);
    allocate_columns(&copy, copy.out);
    copy.visible = allocate(copy.count);
    for (size_t column = 0; column < copy.columns; column++) {
        for (size_t i = 0; i < copy.count * copy.stride; i += copy.stride) {
            const double value = load_number(source->type, source->in[column], i);
            store_number(type, copy.in[column], i, value * scale);
        }
    }
    return copy;
}
