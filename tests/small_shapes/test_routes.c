/* Small shapes must get the same bits from the fast route as from the polygon engine, which the
 * tests of areas judge by exact arithmetic. They are drawn in general position, which the fast
 * route takes, and ever nearer to the ties that it must leave to the engine. */
#include "routes.h"
#include "support/inputs.h"

#include <math.h>

enum { MOST_SHAPES = 300, MOST_LENGTH = 140, MOST_DIMENSIONS = 5 };

typedef enum shape_kind {
    CONVEX,       /* three to six vertices on a circle */
    WAVY,         /* star-shaped, with up to more vertices than the route takes */
    SPIKY,        /* star-shaped, with several arcs in one cell */
    THIN,         /* convex, and down to an ulp wide */
    NEAR_LATTICE, /* vertices on or beside the lines, and edges through or beside the corners */
    TANGLED,      /* any order of vertices, some repeated or not finite, or too few */
    SHAPE_KINDS
} shape_kind;

typedef enum window_kind {
    RECT,
    TABLED_GRID,
    COMPUTED_GRID,
    UNEVEN_GRID,
    WINDOW_KINDS
} window_kind;

typedef struct shape_store {
    shape_list list;
    double coordinates[MOST_SHAPES * MOST_LENGTH * MOST_DIMENSIONS];
    int64_t starts[MOST_SHAPES + 1];
} shape_store;

static size_t below(size_t count) { return (size_t)uniform(0, (double)count) % count; }

/* From 1 down to less than the spacing of the type's numbers, on a logarithmic scale. */
static double any_smallness(simdclip_type type) {
    const double bits = type == SIMDCLIP_F32 ? 24 : 53;
    return exp2(-(below(2) ? uniform(0, bits) : uniform(bits - 12, bits)));
}

static size_t draw_ring(simdclip_type type, shape_kind kind, double (*xy)[2]) {
    const size_t length = kind == WAVY      ? 8 + below(MOST_LENGTH - 9)
                          : kind == SPIKY   ? 5 + below(20)
                          : kind == TANGLED ? below(9)
                                            : 3 + below(4);
    const double centre[] = {uniform(-5, 5), uniform(-5, 5)}, radius = exp2(uniform(-2, 3));
    const double turn = uniform(0, 2 * M_PI), way = below(2) ? 1 : -1;
    const double width = kind == THIN ? any_smallness(type) : 1, shift = any_smallness(type);
    for (size_t i = 0; i < length; i++) {
        const double angle = kind == TANGLED
                                 ? uniform(0, 2 * M_PI)
                                 : way * 2 * M_PI * ((double)i + uniform(0, 0.6)) / (double)length;
        const double reach = radius * (kind == WAVY    ? 1 + 0.3 * sin(5 * angle)
                                       : kind == SPIKY ? uniform(0.2, 1)
                                                       : 1);
        const double x = reach * cos(angle), y = reach * sin(angle) * width;
        xy[i][0] = centre[0] + x * cos(turn) - y * sin(turn);
        xy[i][1] = centre[1] + x * sin(turn) + y * cos(turn);
        for (size_t axis = 0; kind == NEAR_LATTICE && axis < 2; axis++) {
            xy[i][axis] = round(2 * xy[i][axis]) / 2 + (below(8) ? uniform(-8, 8) * shift : 0);
        }
        if (kind == TANGLED && i > 0 && below(8) == 0) {
            xy[i][0] = xy[i - 1][0];
            xy[i][1] = below(100) ? xy[i - 1][1] : below(2) ? NAN : -INFINITY;
        }
    }
    return length;
}

/* SHAPE_KINDS stands for a mixture. Half of the rings repeat their first vertex at the end. */
static const shape_list *draw_shapes(simdclip_type type, shape_kind kind, size_t dimensions,
                                     size_t count, placement place) {
    static shape_store store;
    double *next = store.coordinates;
    for (size_t shape = 0; shape < count; shape++) {
        double xy[MOST_LENGTH][2];
        const size_t length =
            draw_ring(type, kind == SHAPE_KINDS ? (shape_kind)below(SHAPE_KINDS) : kind, xy);
        const size_t written = length + (length > 0 && below(2));
        for (size_t i = 0; i < written; i++) {
            for (size_t axis = 0; axis < dimensions; axis++) {
                *next++ = axis < 2 ? place.offset + place.scale * xy[i % length][axis]
                                   : uniform(-100, 100);
            }
        }
        store.starts[shape + 1] = store.starts[shape] + (int64_t)written;
    }
    store.list = (shape_list){type, dimensions, count, store.coordinates, store.starts};
    return &store.list;
}

static route_comparison compare_in(window_kind kind, placement place, const shape_list *shapes,
                                   simdclip_options options) {
    double lines[] = {-4, -3.5, -1, 0, 0.125, 2, 3};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        lines[i] = place.offset + place.scale * lines[i];
    }
    const simdclip_axis axes[] = {[TABLED_GRID] = {7, lines[0], .size = place.scale},
                                  [COMPUTED_GRID] = {2000, lines[0], .size = place.scale},
                                  [UNEVEN_GRID] = {6, .lines = lines}};
    simdclip_window window = {SIMDCLIP_RECT, lines[2], lines[1], lines[5], .ymax = lines[6]};
    simdclip_grid *grid = NULL;
    if (kind != RECT) {
        assert_int_equal(simdclip_grid_create(shapes->type, &axes[kind], &axes[kind], &grid, NULL),
                         SIMDCLIP_OK);
        window = (simdclip_window){SIMDCLIP_GRID, .grid = grid};
    }
    const route_comparison found = compare_routes(&window, shapes, options);
    simdclip_grid_destroy(grid);
    if (found.fault) {
        fail_msg("%s, with type %d, window %d and %zu dimensions at scale %g", found.fault,
                 (int)shapes->type, (int)kind, shapes->dimensions, place.scale);
    }
    return found;
}

static void both_routes_give_the_same_bits(void **state) {
    (void)state;
    /* The small and large scales lie on both sides of where the fast route ends. */
    static const placement places[] = {{1, 0},    {1, 0},       {16, 1024}, {0.1, -7.3},
                                       {1, 8192}, {0x1p-32, 0}, {0x1p57, 0}};
    for (size_t i = 0; i < scaled_count(240); i++) {
        const simdclip_type type = i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64;
        const placement place = places[below(sizeof places / sizeof *places)];
        const window_kind window = (window_kind)(i / 2 % WINDOW_KINDS);
        const shape_list *shapes =
            draw_shapes(type, (shape_kind)(i / 8 % (SHAPE_KINDS + 1)), below(4) ? 2 : 3 + below(3),
                        MOST_SHAPES / 2 + below(MOST_SHAPES / 2), place);
        const simdclip_options options = {.keep = window == RECT && below(3) == 0
                                                      ? (simdclip_keep)below(3)
                                                      : SIMDCLIP_KEEP_INSIDE,
                                          .threads = 1 + (below(8) == 0)};
        assert_true(compare_in(window, place, shapes, options).pieces > 0);
    }
}

/* Without this, the comparison would pass if the fast route declined every shape. */
static void ordinary_shapes_take_the_fast_route(void **state) {
    (void)state;
    const placement place = {1, 0};
    for (int i = 0; i < 2 * WINDOW_KINDS; i++) {
        for (shape_kind kind = CONVEX; kind <= SPIKY; kind++) {
            size_t fast = 0;
            for (size_t shape = 0; shape < 100; shape++) {
                const shape_list *one =
                    draw_shapes(i % 2 ? SIMDCLIP_F32 : SIMDCLIP_F64, kind, 2, 1, place);
                fast += compare_in((window_kind)(i / 2), place, one, (simdclip_options){0})
                            .avoided_engine;
            }
            /* About half of the shapes need a cut by the rectangle, and more by a grid. */
            assert_in_range(fast, 20, 100);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_routes_give_the_same_bits),
        cmocka_unit_test(ordinary_shapes_take_the_fast_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
