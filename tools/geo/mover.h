/* What the stages of geo_reproject share. After a failure, every function here does nothing. */
#ifndef GEO_MOVER_H
#define GEO_MOVER_H

#include "reproject.h"

#include <math.h>

#define GEO_PI 3.14159265358979323846
#define GEO_EARTH_RADIUS 6378137.0

/* Lengths in metres. */
#define GEO_SLACK 2e4   /* more than any datum shift, or the error of a usable inverse projection */
#define GEO_MAP_END 4e8 /* a projection that runs to infinity is followed this far */

enum { GEO_BLOCK = 4096 }; /* points in one call of the transform */

/* The plane of one CRS. */
typedef struct geo_map {
    bool in_angles;
    double metre;     /* in its units */
    double period;    /* x repeats after this much, as on a cylinder; 0 if it does not */
    double low, high; /* the range of x in which a periodic layer may have data */
} geo_map;

typedef struct geo_mover {
    const geo_projection *projection;
    geo_map mask, layer;
    geo_point *scratch; /* three blocks */
    simdclip_status status;
    simdclip_result *result;
} geo_mover;

static inline bool geo_ok(const geo_mover *mover) { return mover->status == SIMDCLIP_OK; }

/* A position that does not exist has NaN for x. */
static inline bool geo_exists(geo_point point) { return !isnan(point.x); }

static inline double geo_distance(geo_point a, geo_point b) { return hypot(a.x - b.x, a.y - b.y); }

/* ---- mover.c --------------------------------------------------------------------------------- */

/* Refuses the mask: "`cause`, near x y". */
void geo_refuse(geo_mover *mover, const char *cause, geo_point place);
/* Returns `items` with room for `needed`, or unchanged after a failure. */
void *geo_reserve(geo_mover *mover, void *items, size_t *capacity, size_t needed, size_t size);
void geo_add_point(geo_mover *mover, geo_rings *rings, geo_point point);
/* Makes a ring of the points added since the last one, if there are three. */
void geo_end_ring(geo_mover *mover, geo_rings *rings);
/* Makes a part of the rings added since the last one. */
void geo_end_part(geo_mover *mover, geo_rings *rings, size_t origin);
/* Forgets the last part. */
void geo_drop_part(geo_rings *rings);
/* Where the ring that is being added starts. */
size_t geo_open_ring(const geo_rings *rings);

/* ---- maps.c ---------------------------------------------------------------------------------- */

void geo_describe_maps(geo_mover *mover);
/* `to` may be `from`. */
void geo_transform(geo_mover *mover, geo_step step, const geo_point *from, geo_point *to,
                   size_t count);
/* Of two points in degrees, in metres. */
double geo_ground_distance(geo_point a, geo_point b);
/* Erases each point that does not come back from the globe to the same place, within `slack`
 * metres. `count` is at most a block. */
void geo_erase_off_map(geo_mover *mover, geo_step to_globe, geo_point *points, size_t count,
                       double slack);
/* Moves at most a block of points from the mask's map to the layer's, and erases those that it
 * cannot show. Many projections answer for these too, with a place that belongs to other ground. */
void geo_place(geo_mover *mover, const geo_point *from, geo_point *to, size_t count);
/* How far, in the layer's units, a moved edge may stray from the true one near a point. */
double geo_tolerance(const geo_mover *mover, geo_point point);
/* From a point to a segment of the layer's map. *along gets the nearest place, from 0 to 1. */
double geo_stray(const geo_mover *mover, geo_point point, geo_point a, geo_point b, double *along);

/* ---- strips.c -------------------------------------------------------------------------------- */

/* Copies the mask, as parts that cover no ground twice. */
void geo_cut_strips(geo_mover *mover, const simdclip_rings *given, geo_rings *strips);

/* ---- trace.c --------------------------------------------------------------------------------- */

typedef struct geo_node {
    geo_point from, to; /* on the mask's map and on the layer's */
    uint32_t next;      /* around its ring */
    bool jumps;         /* the way to the next node is torn */
} geo_node;

/* Node i is point i of `strips`, and those after them lie along its edges. Free the array. */
geo_node *geo_trace(geo_mover *mover, const geo_rings *strips);

/* ---- close.c --------------------------------------------------------------------------------- */

/* Adds a part of `strips` to `moved` as closed rings. They bound the right ground, but which side
 * they hold is not known; `inverted` gives the other. Returns the widest gap that it bridged. */
double geo_close_part(geo_mover *mover, const geo_rings *strips, const geo_node *nodes, size_t part,
                      bool inverted, geo_rings *moved);

/* ---- samples.c ------------------------------------------------------------------------------- */

typedef struct geo_samples geo_samples;

/* Places whose position is known on both maps: all over the globe, and around each part. */
geo_samples *geo_samples_create(geo_mover *mover, const geo_rings *strips);
void geo_samples_free(geo_samples *samples);

typedef struct geo_verdict {
    size_t right, wrong;
    geo_point place; /* of a wrong sample, on the layer's map */
} geo_verdict;

/* Compares a part of `strips` with the last part of `moved`. Unless most samples are wrong, those
 * within the tolerance or `gap` of the boundary do not count. */
geo_verdict geo_judge(geo_mover *mover, geo_samples *samples, const geo_rings *strips, size_t part,
                      const geo_rings *moved, double gap);

#endif
