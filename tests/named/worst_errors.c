/* Prints the table of docs/algorithms.md: how far each named algorithm strays from `exact`.
 * Given that page, fails unless it holds the same table. */
#include "checks.h"
#include "support/run.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SEGMENTS = 100000, COLUMNS_OF_ERRORS = 3, PAGE_BYTES = 1 << 16 };

static char table[PAGE_BYTES];

static void add_text(const char *text) { strncat(table, text, sizeof table - strlen(table) - 1); }

static scene make_scene(const char *job, simdclip_shape shape, simdclip_type type,
                        const double *centre) {
    if (strcmp(job, "star") == 0) {
        return star_polygon(type, 5, centre);
    }
    if (shape == SIMDCLIP_RECT) {
        return rect_scene(type, centre[0] - 100, centre[1] - 75, centre[0] + 100, centre[1] + 75);
    }
    return shape == SIMDCLIP_POLYGON ? regular_polygon(type, 8, 150, centre)
                                     : volume_scene(type, shape);
}

static void add_rows(const char *job, simdclip_shape shape, bool infinite) {
    const bool solid = shape == SIMDCLIP_PYRAMID;
    const double origin[] = {0, 0, 0.875}, utm[] = {500000, 5000000, 0};
    const double screen[] = {960, 720, 0}, volume[] = {2, 2, 1.125};
    const size_t columns = solid ? 2 : COLUMNS_OF_ERRORS;
    scene scenes[COLUMNS_OF_ERRORS];
    answer inputs[COLUMNS_OF_ERRORS], exact[COLUMNS_OF_ERRORS];
    simdclip_options options = {.infinite = infinite};
    for (size_t i = 0; i < columns; i++) {
        const double *centre = i == 2 ? utm : origin;
        scenes[i] = make_scene(job, shape, i == 0 ? SIMDCLIP_F32 : SIMDCLIP_F64, centre);
        inputs[i] = segments_in_box(&scenes[i], centre, solid ? volume : screen, SEGMENTS);
        exact[i] = run_segments(&scenes[i], &inputs[i], &options, (call_style){0});
    }
    while (next_algorithm(&scenes[0], &options)) {
        char cell[80];
        snprintf(cell, sizeof cell, "| %s | `%s` |", job,
                 simdclip_algorithm_name(options.algorithm));
        add_text(cell);
        for (size_t i = 0; i < columns; i++) {
            answer got = run_segments(&scenes[i], &inputs[i], &options, (call_style){0});
            size_t source;
            snprintf(cell, sizeof cell, " %.1e |", disagreement(&got, &exact[i], &source));
            add_text(cell);
            free_answer(&got);
        }
        add_text(solid ? " |\n" : "\n");
    }
    for (size_t i = 0; i < columns; i++) {
        free_answer(&exact[i]);
        free_answer(&inputs[i]);
        free_scene(&scenes[i]);
    }
}

static bool page_holds_table(const char *path) {
    static char page[PAGE_BYTES];
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        return false;
    }
    page[fread(page, 1, sizeof page - 1, file)] = 0;
    fclose(file);
    return strstr(page, table) != NULL;
}

int main(int argc, char **argv) {
    unsetenv("SIMDCLIP_TEST_SEED"); /* the page has the figures of the usual seed */
    add_text("| job | algorithm | f32 | f64 | f64, UTM |\n|---|---|---|---|---|\n");
    add_rows("rectangle", SIMDCLIP_RECT, false);
    add_rows("infinite", SIMDCLIP_RECT, true);
    add_rows("convex", SIMDCLIP_POLYGON, false);
    add_rows("star", SIMDCLIP_POLYGON, false);
    add_rows("pyramid", SIMDCLIP_PYRAMID, false);
    add_text("\n");
    fputs(table, stdout);
    if (argc > 1 && !page_holds_table(argv[1])) {
        fprintf(stderr, "%s does not hold this table\n", argv[1]);
        return 1;
    }
    return 0;
}
