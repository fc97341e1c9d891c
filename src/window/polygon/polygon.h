/* A prepared polygon window. It is the union of its parts, each of which is a set of rings filled
 * by the even-odd rule. Beside its edges, it holds what makes clipping against it quick:
 * - an R-tree of the edges' boxes;
 * - a raster, which is a coarse grid that knows which part contains each cell that no edge comes
 *   near;
 * - for a small or a convex polygon, tables that are laid out for the vector kernels;
 * - things that only some calls need, which the first such call makes.
 *
 * A small polygon may be made for a single call, so it costs one allocation and has no raster. A
 * table of clearances (clearance.h) takes the raster's place, once enough work has come to pay for
 * filling it. */
#ifndef SC_POLYGON_H
#define SC_POLYGON_H

#include "geometry/window.h"
#include "index/box_tree.h"

#include <stdatomic.h>

typedef struct sc_polygon_edge {
    double u[2], v[2];
    int32_t part;
    uint32_t number; /* in the order of the rings */
} sc_polygon_edge;

/* How many edges a full node of the level has. */
static inline size_t sc_edges_under(size_t level) { return (size_t)SC_FAN_OUT << 3 * level; }

/* An oriented bounding box of a node's edges, turned to lie along them. The upright boxes of long,
 * slanted edges can overlap by the thousand, where these do not. */
typedef struct sc_tilted_box {
    double axis[2]; /* the direction of its long side; neither number is above 1 */
    sc_box box;     /* bounds the dot and cross products of the axis with each vertex */
    bool is_chain;  /* whether each of the edges starts where the one before ends, in one part */
} sc_tilted_box;

/* What contains a region: the number of a part, no part, or it is not known. */
enum { SC_NO_PART = -1, SC_UNKNOWN_PART = -2 };

/* A coordinate times `scale`, less `offset`, is its column or row. The outermost cells extend to
 * infinity. */
typedef struct sc_raster {
    double scale[2], offset[2];
    size_t size[2];
    int32_t *part; /* for each cell, by rows, what contains it; NULL if there is no raster */
    /* A summed-area table: for each corner, how many cells below and left of it meet an edge's
     * box. */
    uint32_t *blocked;
} sc_raster;

/* A polygon with no more edges and parts than this needs no index: each edge is tested against a
 * vector of segments. */
enum { SC_FEW_EDGES = 64, SC_FEW_PARTS = 16 };

/* A polygon of one part with no more edges than this is small. */
enum { SC_SMALL_EDGES = 32 };

/* The numbers that those tests need for an edge from u to v, with all points measured from the
 * polygon's centre. The sign of normal . p + offset gives the side that a point p is on, and
 * |normal[0]| + |normal[1]| = 1. */
enum { SC_U_X, SC_U_Y, SC_V_X, SC_V_Y, SC_NORMAL_X, SC_NORMAL_Y, SC_OFFSET, SC_EDGE_TERMS };

/* The edges that have length, in the order of their rings. Arrays have the coordinate type. */
typedef struct sc_few_edges {
    size_t count;                    /* 0 if the polygon has too many */
    double centre[2], reach;         /* no vertex is further from the centre on either axis */
    void *terms;                     /* SC_EDGE_TERMS for each edge */
    const void *ends;                /* x0, y0, x1, y1 for each edge */
    uint64_t starts_ring, ends_part; /* a bit for each edge */
    uint8_t part[SC_FEW_EDGES];
} sc_few_edges;

/* A value that the first call to need it computes, while other threads wait. */
typedef struct sc_polygon_memo {
    void *_Atomic made;
    atomic_bool busy;
    void (*destroy)(void *made);
} sc_polygon_memo;

/* With at most SC_FEW_EDGES edges, the edges, the tree, `few` and `clearance` lie in the polygon's
 * own allocation, after this struct. With at most SC_SMALL_EDGES, so does `convex_storage`. */
struct simdclip_polygon {
    simdclip_type type;
    sc_box box;
    sc_polygon_edge *edges;
    size_t edge_count;
    sc_box_tree tree;      /* its item i is edges[i] */
    sc_tilted_box *tilted; /* for each node; NULL unless the edges' boxes overlap much */
    sc_raster raster;
    sc_few_edges few;
    struct sc_clearance *clearance; /* or NULL */
    sc_convex convex;
    void *convex_storage;
    void *convex_parts;      /* an sc_convex_parts, once a call has needed it */
    sc_polygon_memo outline; /* its true boundary, for areas */
    char why_not_convex[120];
};

static inline size_t sc_part_count(const simdclip_rings *rings) {
    return rings->part_offsets ? rings->part_count : 1;
}

static inline size_t sc_first_ring(const simdclip_rings *rings, size_t part) {
    return rings->part_offsets ? (size_t)rings->part_offsets[part] : part * rings->ring_count;
}

/* Checks the pointers and offsets. */
simdclip_status sc_check_rings(const simdclip_rings *rings, simdclip_result *result);

/* How much to prepare. A single window gets everything, and each of many zones gets less. */
typedef struct sc_polygon_style {
    /* The raster gets this many cells, up to a limit, however few the edges are. A small polygon
     * gets no raster if this is 0, or if it has a table of clearances. */
    size_t cells;
    size_t
        few_edges; /* with at most this many, it is laid out for the kernels that test them all */
    bool has_clearance; /* whether it then gets room for a table of clearances */
} sc_polygon_style;

/* Prepares parts [first, past) of checked rings. Rings of under three points are left out, so the
 * polygon may have no edges. Needs the default floating-point mode. */
simdclip_status sc_polygon_make(simdclip_type type, const simdclip_rings *rings, size_t first,
                                size_t past, sc_polygon_style style, simdclip_polygon **polygon,
                                simdclip_result *result);

/* The room that the tables of a convex polygon, and of a polygon with few edges, need. */
size_t sc_convex_bytes(simdclip_type type, size_t corners);
static inline size_t sc_few_edges_bytes(size_t edges) {
    return edges * (SC_EDGE_TERMS + 4) * sizeof(double);
}

/* The steps of preparation, in order. They use the room that the polygon has for their results, and
 * those that may need more return false if memory ran out. */
bool sc_polygon_find_convex(simdclip_polygon *polygon, size_t ring_count);
void sc_polygon_list_few_edges(simdclip_polygon *polygon);
void sc_polygon_begin_clearance(simdclip_polygon *polygon, struct sc_clearance *table);
bool sc_polygon_build_tree(simdclip_polygon *polygon);
bool sc_polygon_build_raster(simdclip_polygon *polygon, size_t cells);

/* Finds a tilted box around some edges, and returns its area. */
double sc_tilt_box(const sc_polygon_edge *edges, size_t count, sc_tilted_box *tilted);
/* True only if the query is sure to miss. */
bool sc_tilted_box_misses(const sc_tilted_box *tilted, const sc_query *query);

/* Yields the edges whose boxes may meet a query. It holds a pointer into itself, so it must not be
 * copied. */
typedef struct sc_edge_search {
    const simdclip_polygon *polygon;
    sc_query query;
    sc_tree_walk walk;
    /* Set this after the search has begun if only the parity of a ray from this point matters. A
     * connected chain of edges that stays away from the point may then be yielded as its chord, the
     * one edge between its ends. */
    const double *around;
    sc_polygon_edge chord;
} sc_edge_search;

void sc_search_begin(sc_edge_search *search, const simdclip_polygon *polygon,
                     sc_node_kernel *near_children, const sc_query *query);
/* NULL at the end. */
const sc_polygon_edge *sc_search_next(sc_edge_search *search);

/* The part that contains all of a box, or SC_NO_PART, or SC_UNKNOWN_PART if the raster, or a small
 * polygon's table of clearances, cannot tell. */
int32_t sc_raster_part(const simdclip_polygon *polygon, const sc_box *box);

/* Finds where a ray from the point towards +x can end: at the nearest x for which the raster knows
 * the containing part. Sets *part to that part. */
double sc_raster_anchor(const simdclip_polygon *polygon, const double *point, int32_t *part);

#endif
