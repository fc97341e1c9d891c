#include "districts.h"
#include "geodata.h"
#include "workloads.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Several times what DCW 2.1 has in Europe. */
enum { MOST_VERTICES = 1 << 21, MOST_RINGS = 1 << 16, LINE_SIZE = 256 };

typedef struct reading {
    double *xy;
    int64_t *ring_offsets, *part_offsets, *offsets;
    size_t vertices, rings, parts, zones;
    char country[LINE_SIZE];
} reading;

/* A header is "> NAME Segment N", with "-Ph" before the name of a hole. */
static void begin_ring(reading *r, char *header) {
    char *const end = strstr(header, " Segment");
    const bool is_hole = strstr(header, "-Ph") != NULL;
    if (end != NULL) {
        *end = '\0';
    }
    if (!is_hole && strcmp(header, r->country) != 0) {
        snprintf(r->country, sizeof r->country, "%s", header);
        r->zones++;
    }
    r->parts += !is_hole;
    r->offsets[r->zones] = (int64_t)r->parts;
    r->part_offsets[r->parts] = (int64_t)++r->rings;
    r->ring_offsets[r->rings] = (int64_t)r->vertices;
}

static void add_vertex(reading *r, const char *line) {
    char *rest;
    const double x = strtod(line, &rest);
    /* Longitudes come from 0 to 360, and the coastline's from -180 to 180. */
    r->xy[2 * r->vertices] = x > 180 ? x - 360 : x;
    r->xy[2 * r->vertices + 1] = strtod(rest, NULL);
    r->ring_offsets[r->rings] = (int64_t)++r->vertices;
}

static bool read_countries(reading *r) {
    FILE *gmt = run_gmt("coast -E=EU -M");
    if (gmt == NULL) {
        return false;
    }
    char line[LINE_SIZE];
    while (r->vertices < MOST_VERTICES && r->rings + 1 < MOST_RINGS &&
           fgets(line, sizeof line, gmt)) {
        if (line[0] == '>') {
            begin_ring(r, line);
        } else if (line[0] != '#' && r->rings > 0) {
            add_vertex(r, line);
        }
    }
    const bool read_all = feof(gmt);
    return pclose(gmt) == 0 && read_all && r->zones > 0;
}

const zone_set *countries(void) {
    static zone_set set;
    static reading r;
    if (r.xy == NULL) {
        r.xy = allocate(2 * sizeof(double) * MOST_VERTICES);
        r.ring_offsets = allocate(3 * sizeof(int64_t) * MOST_RINGS);
        r.part_offsets = r.ring_offsets + MOST_RINGS;
        r.offsets = r.part_offsets + MOST_RINGS;
        set.missing =
            read_countries(&r) ? NULL : "no countries: install the packages gmt and gmt-dcw";
        set.rings =
            (simdclip_rings){r.xy, r.vertices, r.ring_offsets, r.rings, r.part_offsets, r.parts};
        set.offsets = r.offsets;
        set.count = r.zones;
    }
    return &set;
}

enum { SIDE_EDGES = 16, CELL_EDGES = 4 * SIDE_EDGES };

/* A point of a lattice over the globe, moved by a hash of its place, so that neighbours agree. */
static void place_corner(const size_t *at, const size_t *steps, double *xy) {
    uint64_t seed = at[0] * 1000003 + at[1];
    for (size_t axis = 0; axis < 2; axis++) {
        const double shift = uniform(&seed, -0.45, 0.45), reach = axis ? 90 : 180;
        const double moved = (double)at[axis] + (at[axis] % steps[axis] ? shift : 0);
        xy[axis] = 2 * reach * moved / (double)steps[axis] - reach;
    }
}

static const zone_set *cells(zone_set *set, size_t columns, size_t rows) {
    if (set->count > 0) {
        return set;
    }
    const size_t count = columns * rows, steps[] = {columns * SIDE_EDGES, rows * SIDE_EDGES};
    double *xy = allocate(count * CELL_EDGES * 2 * sizeof *xy);
    int64_t *ring_offsets = allocate(2 * (count + 1) * sizeof *ring_offsets);
    int64_t *part_offsets = ring_offsets + count + 1;
    for (size_t cell = 0; cell < count; cell++) {
        size_t at[] = {cell % columns * SIDE_EDGES, cell / columns * SIDE_EDGES};
        for (size_t i = 0; i < CELL_EDGES; i++) {
            place_corner(at, steps, xy + 2 * (cell * CELL_EDGES + i));
            const size_t side = i / SIDE_EDGES;
            at[side % 2] = side < 2 ? at[side % 2] + 1 : at[side % 2] - 1;
        }
        ring_offsets[cell + 1] = (int64_t)((cell + 1) * CELL_EDGES);
        part_offsets[cell + 1] = (int64_t)cell + 1;
    }
    *set = (zone_set){{xy, count * CELL_EDGES, ring_offsets, count, part_offsets, count},
                      .count = count};
    return set;
}

const zone_set *hundred_cells(void) {
    static zone_set set;
    return cells(&set, 10, 10);
}

const zone_set *thousand_cells(void) {
    static zone_set set;
    return cells(&set, 40, 25);
}

const zone_set *ten_thousand_cells(void) {
    static zone_set set;
    return cells(&set, 100, 100);
}
