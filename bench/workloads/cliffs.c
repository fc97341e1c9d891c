/* Draws the inputs of cliffs.h. Most of them fill the square from -1 to 1. */
#include "cliffs.h"

#include "workloads.h"

#include <math.h>
#include <stdlib.h>

/* A set with no arrays only counts, so that a first drawing can measure the room for a second. */
static void add_vertex(area_set *set, double x, double y) {
    if (set->shells) {
        set->rings.xy[2 * set->rings.vertex_count] = x;
        set->rings.xy[2 * set->rings.vertex_count + 1] = y;
    }
    set->rings.vertex_count++;
}

static void close_ring(area_set *set, bool is_shell) {
    line_set *rings = &set->rings;
    rings->count++;
    set->count += is_shell;
    if (!set->shells) {
        rings->vertex_count++;
        return;
    }
    const double *first = line_vertices(rings, rings->count - 1);
    add_vertex(set, first[0], first[1]);
    rings->offsets[rings->count] = (int64_t)rings->vertex_count;
    set->shells[set->count] = (int64_t)rings->count;
}

static void add_circle(area_set *set, double x, double y, double radius, size_t sides,
                       bool is_shell) {
    for (size_t i = 0; i < sides; i++) {
        const double angle = 2 * PI * (double)i / (double)sides;
        add_vertex(set, x + radius * cos(angle), y + radius * sin(angle));
    }
    close_ring(set, is_shell);
}

static void add_box(area_set *set, double left, double bottom, double right, double top,
                    bool is_shell) {
    add_vertex(set, left, bottom);
    add_vertex(set, right, bottom);
    add_vertex(set, right, top);
    add_vertex(set, left, top);
    close_ring(set, is_shell);
}

/* One of side * side cells, counted by rows, and shrunk towards its corner to the share `fill`. */
static void add_cell(area_set *set, size_t side, size_t cell, double fill, bool is_shell) {
    const size_t column = cell % side, row = cell / side;
    const double x = (double)column, y = (double)row, step = 2 / (double)side;
    add_box(set, x * step - 1, y * step - 1, (x + fill) * step - 1, (y + fill) * step - 1,
            is_shell);
}

static size_t side_for(size_t cells) { return (size_t)lround(sqrt((double)cells)); }

static void scatter(area_set *set, size_t count, double reach, double radius, size_t sides) {
    uint64_t seed = 1;
    for (size_t i = 0; i < count; i++) {
        const double x = uniform(&seed, -reach, reach), y = uniform(&seed, -reach, reach);
        add_circle(set, x, y, radius, sides, true);
    }
}

/* Areas that shrink as the size grows, so that each meets about as many edges of the window. */
static void add_specks(area_set *set, size_t count, size_t size) {
    scatter(set, count, 0.7, 0.1 / (double)size, 4);
}

static void add_triangle(area_set *set) {
    add_vertex(set, -2, -1.3);
    add_vertex(set, 2, -0.2);
    add_vertex(set, 0.1, 0.6);
    close_ring(set, true);
}

/* Each band's hole is the shell of the band before. */
static void add_bands(area_set *set, size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_circle(set, 0, 0, (double)(i + 1) / (double)count, 64, true);
        if (i > 0) {
            add_circle(set, 0, 0, (double)i / (double)count, 64, false);
        }
    }
}

static void add_square_with_holes(area_set *set, size_t holes) {
    const size_t side = side_for(holes);
    add_box(set, -2, -2, 2, 2, true);
    for (size_t cell = 0; cell < side * side; cell++) {
        add_cell(set, side, cell, 0.5, false);
    }
}

static void buffers(cliff_input *input, size_t size) {
    add_triangle(&input->areas);
    scatter(&input->window, size, 0.35, 0.5, 32);
}

static void specks_on_buffers(cliff_input *input, size_t size) {
    add_specks(&input->areas, 10 * size, size);
    scatter(&input->window, size, 0.35, 0.5, 32);
}

static void repeated(cliff_input *input, size_t size) {
    add_triangle(&input->areas);
    scatter(&input->window, size, 0, 0.5, 32);
}

static void nested(cliff_input *input, size_t size) {
    add_triangle(&input->areas);
    for (size_t i = 0; i < size; i++) {
        add_circle(&input->window, 0, 0, (double)(i + 1) / (double)size, 32, true);
    }
}

static void bands(cliff_input *input, size_t size) {
    add_triangle(&input->areas);
    add_bands(&input->window, size);
}

/* The dark squares of a chessboard, which touch at their corners. */
static void cells(cliff_input *input, size_t size) {
    const size_t side = side_for(2 * size);
    add_box(&input->areas, 0, 0, 0.1, 0.1, true);
    for (size_t cell = 0; cell < side * side; cell++) {
        if ((cell % side + cell / side) % 2) {
            add_cell(&input->window, side, cell, 1, true);
        }
    }
}

/* One ring that winds outwards with 64 edges to a turn, and then back. */
static void spiral(cliff_input *input, size_t size) {
    const size_t half = size / 2;
    const double reach = (double)half * PI / 32 + 2 * PI + 4;
    add_specks(&input->areas, size, size);
    for (size_t i = 0; i < 2 * half; i++) {
        const double angle = (double)(i < half ? i : 2 * half - 1 - i) * PI / 32 + 2 * PI;
        const double radius = (angle + (i < half ? 3 : 0)) / reach;
        add_vertex(&input->window, radius * cos(angle), radius * sin(angle));
    }
    close_ring(&input->window, true);
}

/* The teeth are long and slanted, so that the boxes of all of them overlap. */
static void add_comb(area_set *set, size_t teeth, double grown) {
    const double length = (double)teeth;
    for (size_t i = 0; i < teeth; i++) {
        add_vertex(set, (double)i + grown, grown);
        add_vertex(set, (double)i + length + 2 * grown, length + 2 * grown);
    }
    add_vertex(set, 2 * length + 1, -1 - grown);
    add_vertex(set, -grown, -1 - grown);
    close_ring(set, true);
}

static void combs(cliff_input *input, size_t size) {
    add_comb(&input->areas, size, 0);
    add_comb(&input->window, size, 0.25);
}

static void band_zones(cliff_input *input, size_t size) {
    add_specks(&input->areas, 30 * size, size);
    add_bands(&input->window, size);
}

static void strip_zones(cliff_input *input, size_t size) {
    add_specks(&input->areas, 30 * size, size);
    for (size_t i = 0; i < size; i++) {
        const double left = 4 * (double)i / (double)size - 2;
        const double right = 4 * (double)(i + 1) / (double)size - 2;
        add_vertex(&input->window, left - 1, -1);
        add_vertex(&input->window, right - 1, -1);
        add_vertex(&input->window, right + 1, 1);
        add_vertex(&input->window, left + 1, 1);
        close_ring(&input->window, true);
    }
}

/* The cells are shuffled, so that each zone has parts all over the square. */
static void scattered_zones(cliff_input *input, size_t size) {
    const size_t side = side_for(size), count = side * side;
    size_t *order = allocate(count * sizeof *order);
    uint64_t seed = 1;
    for (size_t i = 0; i < count; i++) {
        const size_t other = (size_t)uniform(&seed, 0, (double)i + 1) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    add_square_with_holes(&input->areas, size);
    for (size_t i = 0; i < count; i++) {
        add_cell(&input->window, side, order[i], 0.8, true);
    }
    free(order);
}

static void layer_of_holes(cliff_input *input, size_t size) {
    add_square_with_holes(&input->areas, size);
    scatter(&input->window, size / 10 + 1, 1, 1e-4, 4);
}

const cliff cliffs[] = {
    {"buffers", ERASE_BY_MASK, 250, .draw = buffers},
    {"specks-on-buffers", ERASE_BY_MASK, 250, .draw = specks_on_buffers},
    {"repeated", CLIP_BY_MASK, 125, .draw = repeated},
    {"nested", CLIP_BY_MASK, 125, .draw = nested},
    {"bands", CLIP_BY_MASK, 50, .draw = bands},
    {"cells", CLIP_BY_MASK, 2000, .draw = cells},
    {"spiral", CLIP_BY_MASK, 4000, .draw = spiral},
    {"combs", CLIP_BY_MASK, 500, .draw = combs},
    {"band-zones", SPLIT_BY_ZONES, 100, band_zones, 1},
    {"strip-zones", SPLIT_BY_ZONES, 100, strip_zones, 1},
    {"scattered-zones", SPLIT_BY_ZONES, 640, scattered_zones, 10},
    {"layer-of-holes", CLIP_LAYER_TO_BOXES, 2500, .draw = layer_of_holes},
};
const size_t cliff_count = COUNT_OF(cliffs);

cliff_input draw_cliff(const cliff *which, size_t size) {
    cliff_input counted = {0};
    which->draw(&counted, size);
    const line_set *areas = &counted.areas.rings, *window = &counted.window.rings;
    cliff_input input = {empty_area_set(areas->count, areas->vertex_count),
                         empty_area_set(window->count, window->vertex_count)};
    which->draw(&input, size);
    return input;
}

static void free_areas(area_set *set) {
    free(set->rings.xy);
    free(set->rings.offsets);
    free(set->shells);
}

void free_cliff_input(cliff_input *input) {
    free_areas(&input->areas);
    free_areas(&input->window);
}
