/* The inputs that are lines or rings. Each is loaded or drawn once, on first use. */
#ifndef BENCH_GEODATA_H
#define BENCH_GEODATA_H

#include "harness/support.h"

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

/* The largest polygon of Natural Earth's 1:50m land: its outer ring, then its holes. */
const line_set *landmass(void);

#endif
