/* A prepared polygon: its edges, a packed tree of their boxes, and a coarse raster that knows the
 * stretches of plane which no edge comes near. */
#ifndef SC_POLYGON_H
#define SC_POLYGON_H

#include "core/window.h"

typedef struct sc_polygon_edge {
    double u[2], v[2];
    int32_t part;
} sc_polygon_edge;

enum { SC_FAN_OUT = 8, SC_MOST_LEVELS = 12 };

/* The boxes of the children, by axis. A child that does not exist has NaN bounds. */
typedef struct sc_node {
    double low[2][SC_FAN_OUT], high[2][SC_FAN_OUT];
} sc_node;

/* A box, or, unless `step` is zero, the part in it of the line through `origin`. */
typedef struct sc_query {
    sc_box box;
    double origin[2], step[2];
} sc_query;

/* What covers a stretch of plane: a part's number, or one of these. */
enum { SC_NO_PART = -1, SC_UNKNOWN_PART = -2 };

/* The cells on the rim reach out for ever. */
typedef struct sc_raster {
    double scale[2], offset[2];
    size_t size[2];
    int32_t *part;
    /* The cells below and left of each corner that an edge's box meets, summed. */
    uint32_t *blocked;
} sc_raster;

struct simdclip_polygon {
    simdclip_type type;
    sc_box box;
    sc_polygon_edge *edges;
    size_t edge_count;
    /* Node i of a level has children from i * SC_FAN_OUT on the level below; level 0 has edges. */
    sc_node *nodes;
    size_t level_start[SC_MOST_LEVELS], levels;
    sc_raster raster;
    sc_convex convex;
    void *convex_storage;
    char why_not_convex[120];
};

/* The steps of preparation, in order. Each returns false if memory ran out. */
bool sc_polygon_find_convex(simdclip_polygon *polygon, size_t ring_count);
bool sc_polygon_build_tree(simdclip_polygon *polygon);
bool sc_polygon_build_raster(simdclip_polygon *polygon);

/* Bit i is clear only if child i of the node is sure to miss the query, and set only if their
 * boxes meet. The tree is f64 for either type. */
typedef unsigned sc_node_kernel(const sc_node *node, const sc_query *query);

/* The scalar reference, which preparation uses too. */
sc_node_kernel sc_near_children;

/* Yields the edges whose boxes may meet a query. */
typedef struct sc_edge_search {
    const simdclip_polygon *polygon;
    sc_node_kernel *near_children;
    sc_query query;
    size_t level, node;
    unsigned pending[SC_MOST_LEVELS];
} sc_edge_search;

void sc_search_begin(sc_edge_search *search, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, const sc_query *query);
/* NULL at the end. */
const sc_polygon_edge *sc_search_next(sc_edge_search *search);

/* What covers all of a box, if the raster knows. */
int32_t sc_raster_part(const simdclip_polygon *polygon, const sc_box *box);

/* The nearest x right of the point, at its height, whose cover the raster knows. */
double sc_raster_anchor(const simdclip_polygon *polygon, const double *point, int32_t *part);

#endif
