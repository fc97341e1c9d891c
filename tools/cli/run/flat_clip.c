#include "flat_clip.h"

#include "base/message.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An edge seen from above, with its ends in a fixed order. */
typedef struct flat_edge {
    double ends[2][2];
} flat_edge;

static int compare_edges(const void *one, const void *other) {
    /* Any order that brings equal edges together will do, so it is that of their bytes. */
    return memcmp(one, other, sizeof(flat_edge));
}

/* In a valid multipolygon no two edges coincide. In a surface, neighbouring faces share an edge,
 * and a wall's top lies over its foot. */
static bool repeats_an_edge(const batch *lines, const feature *item) {
    const int64_t *offsets = lines->offsets + item->first_part;
    flat_edge *edges =
        resize(NULL, (size_t)(offsets[item->part_count] - offsets[0]), sizeof *edges);
    size_t count = 0;
    for (size_t part = 0; part < item->part_count; part++) {
        for (int64_t v = offsets[part]; v + 1 < offsets[part + 1]; v++) {
            const double *a = lines->coordinates + (size_t)v * lines->dimensions;
            const double *b = a + lines->dimensions;
            bool rises = a[0] < b[0] || (a[0] == b[0] && a[1] < b[1]);
            const double *low = rises ? a : b;
            const double *high = rises ? b : a;
            /* Adding zero turns -0 into +0. */
            edges[count] =
                (flat_edge){{{low[0] + 0.0, low[1] + 0.0}, {high[0] + 0.0, high[1] + 0.0}}};
            count += a[0] != b[0] || a[1] != b[1];
        }
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    bool repeats = false;
    for (size_t i = 1; i < count && !repeats; i++) {
        repeats = compare_edges(&edges[i - 1], &edges[i]) == 0;
    }
    free(edges);
    return repeats;
}

void check_cut_faces(const layer *table, const row *result, bool *warned) {
    const feature *item = result->feature;
    if (item->has_z && item->is_area && item->part_count > 1 && result->first && !result->whole &&
        result->count > 0 && !*warned && repeats_an_edge(result->lines, item)) {
        say("warning: %s%" PRId64 ": its polygons are faces of a surface in space, which a cut "
            "merges as seen from above, losing walls and inner heights; make each face a feature "
            "first (ogr2ogr -explodecollections)",
            table->place, item->place);
        *warned = true;
    }
}

/* A step from one edge of the map exactly to the other is a parallel, and is meant that way. */
static bool jumps(const double *from, const double *to) {
    double step = fabs(from[0] - to[0]);
    return step > 180 && step < 360 && fabs(from[0]) <= 180 && fabs(to[0]) <= 180 &&
           fabs(from[1]) <= 90 && fabs(to[1]) <= 90;
}

static bool is_in_degrees(const layer *table) {
    const char *crs = table->crs ? table->crs : "";
    return table->is_in_degrees || strcmp(crs, "EPSG:4326") == 0 || strcmp(crs, "OGC:CRS84") == 0 ||
           strncmp(crs, "GEOG", 4) == 0;
}

void check_antimeridian(layer *table, const batch *lines) {
    if (table->warned_of_jump || !is_in_degrees(table)) {
        return;
    }
    for (size_t i = 0; i < lines->feature_count; i++) {
        const feature *item = &lines->features[i];
        for (size_t part = item->first_part; part < item->first_part + item->part_count; part++) {
            for (int64_t v = lines->offsets[part];
                 lines->kinds[part] == PART_LINE && v + 1 < lines->offsets[part + 1]; v++) {
                const double *from = lines->coordinates + (size_t)v * lines->dimensions;
                if (jumps(from, from + lines->dimensions)) {
                    say("warning: %s%" PRId64
                        ": it jumps from longitude %.9g to %.9g, and is taken "
                        "to run the long way, not over 180 degrees; to split it at the "
                        "antimeridian first, use ogr2ogr -wrapdateline",
                        table->place, item->place, from[0], from[lines->dimensions]);
                    table->warned_of_jump = true;
                    return;
                }
            }
        }
    }
}
