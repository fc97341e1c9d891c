/* Helpers for the tests of areas. An area is held in an `answer`, the tests' general list of lines:
 * each of its pieces is a ring, and a piece's `source` is the number of the ring's part. */
#ifndef TEST_AREAS_H
#define TEST_AREAS_H

#include "support/inputs.h"

/* The pieces of one area, each an area again. */
typedef struct area_pieces {
    answer *areas;
    uint8_t *flags;
    uint64_t *cells;
    size_t count, invalid;
} area_pieces;

/* Measures the answer, and then clips into just that room. */
area_pieces clip_area(const scene *s, const answer *area, const simdclip_options *options);
void free_pieces(area_pieces *pieces);
bool same_area(const answer *a, const answer *b);
void print_area(const char *name, const answer *area);

typedef enum area_kind {
    MOSAIC,    /* triangles of a lattice as parts and holes, which touch at and between vertices */
    NEAR_TIES, /* the same, with vertices moved by an ulp or two */
    SLIVERS,   /* triangles that are a few ulps wide, side by side */
    STAR_OF_HOLES, /* in general position */
    TANGLE,        /* rings that cross, and parts that overlap */
    AREA_KINDS
} area_kind;

/* A third of them have repeated vertices. */
answer random_area(simdclip_type type, area_kind kind, placement place);

/* Long triangles that lie within a few ulps of one line. Cutting them moves edges across vertices,
 * and bending those edges moves them across more. */
answer random_bundle(simdclip_type type);

/* Triangles that each have an edge within an ulp or so of the point (6, 6), as one part or as
 * several. If `from_centre`, that edge starts there. */
answer random_pinwheel(simdclip_type type, size_t triangles, bool from_centre);

/* Parts that overlap, nest, repeat one another and share edges. */
answer random_mask_of_many_parts(simdclip_type type);

/* Thin triangles that meet just east of x = 0, and one whose tip lies between their true edges and
 * those that a cut at x = 0 rounds them to. So all of those edges must bend at that tip. */
answer fan_of_slivers(size_t triangles);

/* One ring with long teeth at 45 degrees, whose boxes all overlap. Tooth i has the vertices from 2
 * i to 2 i + 2. `grown` moves its outline outwards by about that much. */
answer slanted_comb(size_t teeth, double grown);

/* Why the area is not a valid OGC multipolygon, or NULL if it is one. Also says whether a point
 * came so near to a line, without lying on it, that only exact arithmetic can tell its side. */
const char *ogc_fault(const answer *area, bool *has_near_tie);

/* Whether it has no such fault. Fails the test if GEOS is there and disagrees. */
bool is_valid(const answer *area, placement place);

/* The exact size of the region that `got` fills and should not, or should and does not, as a
 * fraction of what rounding allows. Each part is filled by the even-odd rule, and parts are
 * united. */
double wrong_region(simdclip_type type, const answer *given, const answer *window, bool inside,
                    const answer *got);

/* Whether each vertex of `got` is one of the others', or a crossing of their edges rounded once. */
bool has_only_known_vertices(simdclip_type type, const answer *given, const answer *window,
                             const answer *got);

/* 1 for a counter-clockwise ring, -1 for a clockwise one. */
int winding_of(const answer *area, size_t ring);

#endif
