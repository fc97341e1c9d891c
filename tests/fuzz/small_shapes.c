/* Makes small shapes and a rectangle or grid from bytes. The library's fast route for such shapes
 * must give the bits that its polygon engine does. */
#include "../small_shapes/routes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { HEADER_BYTES = 2, VERTEX_BYTES = 5, MOST_VERTICES = 64 };

/* The first byte gives a point of a lattice of halves. The second moves it off by a power of two,
 * from a quarter down to less than the spacing of the type's numbers, or not at all. */
static double read_number(const uint8_t *bytes, simdclip_type type) {
    const int bits = type == SIMDCLIP_F32 ? 24 : 53, depth = bytes[1] % 16;
    const int exponent = depth < 6 ? -2 - depth : 16 - depth - bits;
    const int sixteenths = bytes[1] / 16 + 16, sign = bytes[0] & 16 ? -1 : 1;
    return (bytes[0] % 16 - 8) * 0.5 +
           (bytes[0] < 16 ? 0 : sign * ldexp(sixteenths / 16.0, exponent));
}

/* The first byte picks the type, window and dimensions, and the second the window's size. The last
 * byte of a vertex gives its attribute, and may end its shape. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size < HEADER_BYTES + VERTEX_BYTES) {
        return 0;
    }
    const simdclip_type type = bytes[0] & 1 ? SIMDCLIP_F32 : SIMDCLIP_F64;
    const size_t given = (size - HEADER_BYTES) / VERTEX_BYTES;
    const size_t vertices = given < MOST_VERTICES ? given : MOST_VERTICES;
    double coordinates[3 * MOST_VERTICES];
    int64_t starts[MOST_VERTICES + 1] = {0};
    shape_list shapes = {type, bytes[0] & 12 ? 2 : 3, 0, coordinates, starts};
    for (size_t i = 0; i < vertices; i++) {
        const uint8_t *own = bytes + HEADER_BYTES + i * VERTEX_BYTES;
        const double vertex[] = {read_number(own, type), read_number(own + 2, type), own[4] * 0.1};
        for (size_t axis = 0; axis < 3 && axis < shapes.dimensions; axis++) {
            coordinates[i * shapes.dimensions + axis] = vertex[axis];
        }
        if (i + 1 == vertices || (own[4] % 2 && (int64_t)i >= starts[shapes.count] + 2)) {
            starts[++shapes.count] = (int64_t)i + 1;
        }
    }
    const size_t width = bytes[1] % 8, height = bytes[1] / 8 % 8;
    simdclip_window window = {SIMDCLIP_RECT, -2, -3, (double)width - 2, .ymax = (double)height - 3};
    simdclip_grid *grid = NULL;
    if (bytes[0] & 2) {
        const simdclip_axis x = {width + 1, -3, .size = 1}, y = {height + 1, -4, .size = 2};
        if (simdclip_grid_create(type, &x, &y, &grid, NULL) != SIMDCLIP_OK) {
            abort();
        }
        window = (simdclip_window){SIMDCLIP_GRID, .grid = grid};
    }
    const char *fault = compare_routes(&window, &shapes, (simdclip_options){0}).fault;
    simdclip_grid_destroy(grid);
    if (fault) {
        fprintf(stderr, "%s\n", fault);
        abort();
    }
    return 0;
}
