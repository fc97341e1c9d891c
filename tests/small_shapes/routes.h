/* Compares the library's fast route for small shapes with its polygon engine, bit for bit.
 *
 * The fast route takes only areas of one ring. So the same shapes, each given an empty hole, go to
 * the engine. An area that is kept whole keeps that hole, and the comparison passes over it. */
#ifndef TEST_ROUTES_H
#define TEST_ROUTES_H

#include <simdclip/simdclip.h>

/* Shape i is the ring of vertices [starts[i], starts[i + 1]). */
typedef struct shape_list {
    simdclip_type type; /* to which the coordinates are rounded for the call */
    size_t dimensions, count;
    const double *coordinates;
    const int64_t *starts;
} shape_list;

typedef struct route_comparison {
    const char *fault; /* the first difference, or NULL */
    size_t pieces;
    /* Whether the shapes as they are took fewer allocations on each instruction set. The engine
     * makes several, so this shows that there was a cut, and that none needed the engine. */
    bool avoided_engine;
} route_comparison;

/* The engine runs on the scalar kernels. The fast route runs on every instruction set, into an
 * answer and into arrays that have no room to spare. */
route_comparison compare_routes(const simdclip_window *window, const shape_list *shapes,
                                simdclip_options options);

#endif
