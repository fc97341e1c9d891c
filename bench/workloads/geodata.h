/* The real-world inputs. Each is loaded once, on first use. */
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

/* Every `shrink`th line of GSHHG at full resolution (Wessel and Smith). */
const line_set *coastline(size_t shrink);

/* The largest polygon of Natural Earth's 1:50m land: its outer ring, then its holes. */
const line_set *landmass(void);

#endif
