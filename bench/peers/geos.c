/* GEOS through its C API. Geometries and their boxes are built outside the timing, one for each
 * input line, so that each result can be traced to its input as the library's can. */
#include "geos_shared.h"
#include "peers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

char geos_error[200];

static void keep_error(const char *message, void *unused) {
    (void)unused;
    snprintf(geos_error, sizeof geos_error, "GEOS failed: %s", message);
}

GEOSContextHandle_t geos(void) {
    static GEOSContextHandle_t context;
    if (context == NULL) {
        context = GEOS_init_r();
        GEOSContext_setErrorMessageHandler_r(context, keep_error, NULL);
    }
    return context;
}

typedef struct boxed_line {
    GEOSGeometry *geometry;
    double low[2], high[2];
} boxed_line;

static GEOSCoordSequence *sequence_of(const double *xy, size_t count) {
    return GEOSCoordSeq_copyFromBuffer_r(geos(), xy, (unsigned)count, 0, 0);
}

static boxed_line make_line(const double *xy, size_t count) {
    boxed_line line = {.geometry = GEOSGeom_createLineString_r(geos(), sequence_of(xy, count))};
    GEOSGeom_getExtent_r(geos(), line.geometry, &line.low[0], &line.low[1], &line.high[0],
                         &line.high[1]);
    return line;
}

static GEOSGeometry *clip_by_rect(const boxed_line *line, const simdclip_window *rect) {
    return GEOSClipByRect_r(geos(), line->geometry, rect->xmin, rect->ymin, rect->xmax, rect->ymax);
}

/* Destroys a result, and returns the number of its pieces. */
static size_t consume(GEOSGeometry *result) {
    if (result == NULL) {
        return 0;
    }
    const int pieces = GEOSisEmpty_r(geos(), result) ? 0 : GEOSGetNumGeometries_r(geos(), result);
    GEOSGeom_destroy_r(geos(), result);
    return (size_t)pieces;
}

size_t clip_with_geos(batch_call *call, size_t first, size_t count) {
    /* Ten million geometries would take gigabytes, so they are built a chunk at a time. */
    enum { CHUNK = 4096 };
    static boxed_line lines[CHUNK];
    const batch *data = call->data;
    size_t kept = 0;
    geos_error[0] = '\0';
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t chunk = count - done < CHUNK ? count - done : CHUNK;
        bench_pause(call->state);
        for (size_t i = 0; i < chunk; i++) {
            double ends[4];
            for (int column = X0; column <= Y1; column++) {
                ends[column] = load_number(data->type, data->in[column], first + done + i);
            }
            GEOSGeom_destroy_r(geos(), lines[i].geometry);
            lines[i] = make_line(ends, 2);
        }
        bench_resume(call->state);
        for (size_t i = 0; i < chunk; i++) {
            kept += consume(clip_by_rect(&lines[i], &data->window));
        }
    }
    snprintf(call->result.message, sizeof call->result.message, "%s", geos_error);
    return geos_error[0] ? CLIP_FAILED : kept;
}

/* Every row has the same coastline, so it is built once. */
static const boxed_line *boxed_coastline(const line_set *lines) {
    static boxed_line *boxed;
    if (boxed == NULL) {
        boxed = allocate(lines->count * sizeof *boxed);
        for (size_t i = 0; i < lines->count; i++) {
            boxed[i] = make_line(line_vertices(lines, i), line_length(lines, i));
        }
    }
    return boxed;
}

/* Clips all lines to a window, and returns the number of pieces. */
typedef size_t lines_clipper(const boxed_line *lines, size_t count, const void *window);

static void time_lines(bench_state *state, const line_set *lines, lines_clipper *clip,
                       const void *window) {
    const boxed_line *boxed = boxed_coastline(lines);
    size_t kept = 0;
    geos_error[0] = '\0';
    while (bench_next(state)) {
        kept = clip(boxed, lines->count, window);
        if (geos_error[0]) {
            bench_skip(state, geos_error);
        }
    }
    bench_report(state, segment_count(lines), kept);
}

static size_t clip_to_rect(const boxed_line *lines, size_t count, const void *rect) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        kept += consume(clip_by_rect(&lines[i], rect));
    }
    return kept;
}

static size_t pass_by_reference(const boxed_line *line) {
    static const GEOSGeometry *volatile passed;
    passed = line->geometry;
    return passed != NULL;
}

static size_t clip_to_rect_by_boxes(const boxed_line *lines, size_t count, const void *window) {
    const simdclip_window *rect = window;
    size_t kept = 0;
    for (const boxed_line *line = lines; line < lines + count; line++) {
        if (line->high[0] < rect->xmin || line->low[0] > rect->xmax || line->high[1] < rect->ymin ||
            line->low[1] > rect->ymax) {
            continue;
        }
        const bool whole = line->low[0] >= rect->xmin && line->high[0] <= rect->xmax &&
                           line->low[1] >= rect->ymin && line->high[1] <= rect->ymax;
        kept += whole ? pass_by_reference(line) : consume(clip_by_rect(line, rect));
    }
    return kept;
}

void geos_clip_lines_to_rect(bench_state *state, const line_set *lines, const simdclip_window *rect,
                             bool boxed) {
    time_lines(state, lines, boxed ? clip_to_rect_by_boxes : clip_to_rect, rect);
}

typedef struct tree_query {
    const simdclip_window *rect;
    lines_clipper *clip;
    size_t kept;
} tree_query;

static void clip_found_line(void *line, void *context) {
    tree_query *query = context;
    query->kept += query->clip(line, 1, query->rect);
}

void geos_clip_lines_by_tree(bench_state *state, const line_set *lines,
                             const simdclip_window *rects, size_t count, bool boxed) {
    enum { NODE_CAPACITY = 10 };
    const boxed_line *all = boxed_coastline(lines);
    GEOSSTRtree *tree = GEOSSTRtree_create_r(geos(), NODE_CAPACITY);
    for (size_t i = 0; i < lines->count; i++) {
        GEOSSTRtree_insert_r(geos(), tree, all[i].geometry, (void *)&all[i]);
    }
    GEOSGeometry **shapes = allocate(count * sizeof(GEOSGeometry *));
    for (size_t i = 0; i < count; i++) {
        const simdclip_window *r = &rects[i];
        shapes[i] = GEOSGeom_createRectangle_r(geos(), r->xmin, r->ymin, r->xmax, r->ymax);
    }
    /* The first query builds the tree. */
    tree_query query = {rects, .clip = boxed ? clip_to_rect_by_boxes : clip_to_rect};
    GEOSSTRtree_query_r(geos(), tree, shapes[0], clip_found_line, &query);
    while (bench_next(state)) {
        for (query.kept = 0, query.rect = rects; query.rect < rects + count; query.rect++) {
            GEOSSTRtree_query_r(geos(), tree, shapes[query.rect - rects], clip_found_line, &query);
        }
    }
    bench_report(state, count, query.kept);
    for (size_t i = 0; i < count; i++) {
        GEOSGeom_destroy_r(geos(), shapes[i]);
    }
    free(shapes);
    GEOSSTRtree_destroy_r(geos(), tree);
}

static size_t cell_at(const simdclip_axis *axis, double position) {
    return (size_t)fmin(fmax((position - axis->origin) / axis->size, 0),
                        (double)axis->cell_count - 1);
}

typedef struct tiling {
    const simdclip_axis *axes;
    bool boxed;
} tiling;

static size_t clip_to_cells(const boxed_line *lines, size_t count, const void *window) {
    const tiling *tiles = window;
    const simdclip_axis *x = tiles->axes, *y = x + 1;
    size_t kept = 0;
    for (const boxed_line *line = lines; line < lines + count; line++) {
        const size_t last_row = cell_at(y, line->high[1]), last_column = cell_at(x, line->high[0]);
        const size_t first_row = cell_at(y, line->low[1]), first_column = cell_at(x, line->low[0]);
        if (tiles->boxed && first_row == last_row && first_column == last_column) {
            kept += pass_by_reference(line);
            continue;
        }
        for (size_t row = first_row; row <= last_row; row++) {
            for (size_t column = first_column; column <= last_column; column++) {
                const double left = x->origin + (double)column * x->size;
                const double bottom = y->origin + (double)row * y->size;
                const simdclip_window cell = {SIMDCLIP_RECT, left, bottom, left + x->size,
                                              .ymax = bottom + y->size};
                kept += consume(clip_by_rect(line, &cell));
            }
        }
    }
    return kept;
}

void geos_tile_lines(bench_state *state, const line_set *lines, const simdclip_axis axes[2],
                     bool boxed) {
    time_lines(state, lines, clip_to_cells, &(tiling){axes, boxed});
}

static size_t clip_to_polygon(const boxed_line *lines, size_t count, const void *polygon) {
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(geos(), polygon);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const GEOSGeometry *line = lines[i].geometry;
        if (GEOSPreparedIntersects_r(geos(), prepared, line) != 1) {
            continue;
        }
        const bool whole = GEOSPreparedContainsProperly_r(geos(), prepared, line) == 1;
        kept += whole ? 1 : consume(GEOSIntersection_r(geos(), polygon, line));
    }
    GEOSPreparedGeom_destroy_r(geos(), prepared);
    return kept;
}

GEOSGeometry *geos_polygon(const line_set *rings, size_t shell, size_t past) {
    GEOSGeometry **parts = allocate((past - shell) * sizeof(GEOSGeometry *));
    for (size_t i = shell; i < past; i++) {
        parts[i - shell] = GEOSGeom_createLinearRing_r(
            geos(), sequence_of(line_vertices(rings, i), line_length(rings, i)));
    }
    GEOSGeometry *polygon =
        GEOSGeom_createPolygon_r(geos(), parts[0], parts + 1, (unsigned)(past - shell) - 1);
    free(parts);
    return polygon;
}

void geos_clip_lines_to_polygon(bench_state *state, const line_set *lines, const line_set *rings) {
    GEOSGeometry *polygon = geos_polygon(rings, 0, rings->count);
    time_lines(state, lines, clip_to_polygon, polygon);
    GEOSGeom_destroy_r(geos(), polygon);
}
