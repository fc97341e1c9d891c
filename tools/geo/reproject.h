/* Moves polygons into another CRS so that they cover the same ground.
 * Edges are halved until they are straight there (trace.c), rings that leave the map or cross its
 * seam are closed again (close.c), and points moved the other way judge the result (samples.c).
 * The command and the Python package both compile this; each brings its own PROJ. */
#ifndef GEO_REPROJECT_H
#define GEO_REPROJECT_H

#include <simdclip/simdclip.h>

/* The globe is longitude and latitude in degrees from Greenwich, with no datum of its own. */
typedef enum geo_step {
    GEO_MASK_TO_LAYER,
    GEO_MASK_TO_GLOBE,
    GEO_GLOBE_TO_MASK,
    GEO_LAYER_TO_GLOBE,
    GEO_GLOBE_TO_LAYER,
    GEO_STEP_COUNT
} geo_step;

typedef struct geo_point {
    double x, y;
} geo_point;

typedef struct geo_units {
    bool are_angles;
    double size; /* of one unit, in radians or metres */
} geo_units;

typedef struct geo_projection {
    /* Moves points in place, leaving a non-finite x in those that fail. False stops the work. */
    bool (*transform)(void *context, geo_step step, geo_point *points, size_t count);
    void *context;
    geo_units mask, layer;
} geo_projection;

/* Rings in the layout of simdclip_rings, in arrays that grow. */
typedef struct geo_rings {
    geo_point *points;
    int64_t *ring_offsets, *part_offsets;
    size_t *origins; /* for each part, the given part that it comes from; they never fall */
    size_t point_count, ring_count, part_count;
    size_t point_capacity, ring_capacity, part_capacity, origin_capacity;
} geo_rings;

/* Each given part becomes one or more parts of `moved`; where the layer's CRS cannot show it, a
 * speck far off the map. An edge that two parts share moves to the same bits in both.
 * `given` must have sound offsets. A failure leaves its cause in `result`. Free `moved` anyway. */
simdclip_status geo_reproject(const geo_projection *projection, const simdclip_rings *given,
                              geo_rings *moved, simdclip_result *result);

simdclip_rings geo_rings_view(const geo_rings *rings);
void geo_rings_free(geo_rings *rings);

#endif
