/* The inputs that are lines or rings. Each is loaded or drawn once, on first use. */
#ifndef BENCH_GEODATA_H
#define BENCH_GEODATA_H

#include "harness/support.h"

#include <stdio.h>

typedef struct line_set {
    double *xy;
    int64_t *offsets;
    size_t count, vertex_count;
    const char *missing; /* why there are no lines, or NULL */
} line_set;

static inline const double *line_vertices(const line_set *lines, size_t line) {
    return lines->xy + 2 * lines->offsets[line];
}

static inline size_t line_length(const line_set *lines, size_t line) {
    return (size_t)(lines->offsets[line + 1] - lines->offsets[line]);
}

static inline size_t segment_count(const line_set *lines) {
    return lines->vertex_count - lines->count;
}

/* One line of four million vertices: a zoomed plot, and points all over the window's surround. */
const line_set *noisy_signal(size_t shrink);
const line_set *scribble(size_t shrink);

/* Every `shrink`th line of GSHHG at full resolution (Wessel and Smith). */
const line_set *coastline(size_t shrink);

/* Windows on the coastline. */
#define EUROPE_WINDOW                                                                              \
    { .xmin = -10.3, .ymin = 35.2, .xmax = 30.7, .ymax = 70.9 }
#define WORLD_WINDOW                                                                               \
    { .xmin = -170.3, .ymin = -60.2, .xmax = 170.7, .ymax = 80.1 }
#define TOWN_WINDOW                                                                                \
    { .xmin = 23.5, .ymin = 59.9, .xmax = 25.5, .ymax = 60.5 }

/* grid-1024 */
static const simdclip_axis globe_axes[2] = {{1024, -180, 360.0 / 1024, NULL, 0},
                                            {512, -90, 180.0 / 512, NULL, 0}};

/* The output of GMT with these arguments, to be closed with pclose; or NULL. */
FILE *run_gmt(const char *arguments);

/* The largest polygon of Natural Earth's 1:50m land: its outer ring, then its holes. */
const line_set *landmass(void);

#endif
