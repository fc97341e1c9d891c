/* The one table of which combinations of input, window, coordinate type, options and algorithm are
 * supported ("offered"). Every call is checked against it, including those from the command and
 * Python. A refusal names the value at fault and lists the alternatives. */
#include "offers.h"

#include "core/report.h"
#include "jobs.h"

const char *const sc_algorithm_names[SC_ALGORITHMS] = {"exact",
                                                       "cohen-sutherland",
                                                       "cyrus-beck",
                                                       "liang-barsky",
                                                       "nicholl-lee-nicholl",
                                                       "midpoint",
                                                       "skala-2005",
                                                       "s-clip",
                                                       "kwc",
                                                       "matthes-drakopoulos",
                                                       "lsa",
                                                       "sf",
                                                       "msf",
                                                       "msf-1",
                                                       "pyramidal",
                                                       "sobkow",
                                                       "skala-1994",
                                                       "sutherland-hodgman"};

/* A polygon that is not convex counts as one more shape. */
enum { CONCAVE_SHAPE = SIMDCLIP_ZONES + 1 };

/* Each column of the table is a set, with a bit for each value. */
enum { GEOMETRY, SHAPE, TYPE, KEEP, EDGES, ALGORITHM, COLUMNS };
enum {
    SEGMENTS = 1 << SC_SEGMENTS,
    INFINITE_LINES = 1 << SC_INFINITE_LINES,
    POLYLINES = 1 << SC_POLYLINES,
    AREAS = 1 << SC_AREAS,

    RECT = 1 << SIMDCLIP_RECT,
    CONVEX = 1 << SIMDCLIP_POLYGON,
    CONCAVE = 1 << CONCAVE_SHAPE,
    GRID = 1 << SIMDCLIP_GRID,
    ZONES = 1 << SIMDCLIP_ZONES,
    PYRAMID = 1 << SIMDCLIP_PYRAMID,
    VOLUMES =
        1 << SIMDCLIP_BOX | PYRAMID | 1 << SIMDCLIP_FRUSTUM_GL | 1 << SIMDCLIP_FRUSTUM_ZERO_TO_ONE,

    FLOATS = 1 << SIMDCLIP_F64 | 1 << SIMDCLIP_F32,
    I32 = 1 << SIMDCLIP_I32,

    INSIDE = 1 << SIMDCLIP_KEEP_INSIDE,
    ANY_SIDE = INSIDE | 1 << SIMDCLIP_KEEP_OUTSIDE | 1 << SIMDCLIP_KEEP_BOTH,

    CLOSED = 1 << SIMDCLIP_EDGES_CLOSED,
    OPEN = 1 << SIMDCLIP_EDGES_OPEN,
    ANY_EDGES = CLOSED | OPEN | 1 << SIMDCLIP_EDGES_HALF_OPEN,

    EXACT = 1 << SIMDCLIP_EXACT
};

/* The input and the windows of each job of algorithms.def. */
#define SC_RECT_TAKES SEGMENTS, RECT
#define SC_INFINITE_TAKES INFINITE_LINES, RECT
#define SC_CONVEX_TAKES SEGMENTS, CONVEX
#define SC_PYRAMID_TAKES SEGMENTS, PYRAMID

/* A request is offered if one row holds all of its values. */
static const uint32_t offers[][COLUMNS] = {
    {SEGMENTS | POLYLINES | AREAS, RECT | CONVEX | CONCAVE, FLOATS, ANY_SIDE, ANY_EDGES, EXACT},
    {SEGMENTS | POLYLINES, VOLUMES, FLOATS, ANY_SIDE, CLOSED | OPEN, EXACT},
    {SEGMENTS | POLYLINES | AREAS, GRID, FLOATS, INSIDE, CLOSED, EXACT},
    {SEGMENTS | POLYLINES | AREAS, ZONES, FLOATS, INSIDE, ANY_EDGES, EXACT},
    {SEGMENTS, RECT, I32, ANY_SIDE, ANY_EDGES, EXACT},
    /* The outside of an infinite line would have no ends. */
    {INFINITE_LINES, RECT | CONVEX, FLOATS, INSIDE, ANY_EDGES, EXACT},
    {SEGMENTS, RECT, FLOATS, ANY_SIDE, CLOSED,
     1 << SIMDCLIP_COHEN_SUTHERLAND | 1 << SIMDCLIP_LIANG_BARSKY},
    {SEGMENTS, CONCAVE, FLOATS, INSIDE, CLOSED, 1 << SIMDCLIP_LIANG_BARSKY},
    {AREAS, RECT | CONVEX, FLOATS, INSIDE, CLOSED, 1 << SIMDCLIP_SUTHERLAND_HODGMAN},
#define SC_NAMED(job, algorithm, name) {job##_TAKES, FLOATS, INSIDE, CLOSED, 1 << (algorithm)},
#include "algorithms.def"
};

/* What messages call each value. */
static const char *const *const names[COLUMNS] = {
    [GEOMETRY] = (const char *const[]){"segments", "infinite lines", "polylines", "areas"},
    [SHAPE] = (const char *const[]){"a rectangle", "a convex polygon", "a grid", "the pyramid",
                                    "the gl frustum", "the zero-to-one frustum", "a box",
                                    "zones", [CONCAVE_SHAPE] = "any other polygon"},
    [TYPE] = (const char *const[]){"f64", "f32", "i32"},
    [KEEP] = (const char *const[]){"keeping the inside", "keeping the outside", "keeping both"},
    [EDGES] = (const char *const[]){"closed edges", "open edges", "half-open edges"},
    [ALGORITHM] = sc_algorithm_names};

/* The values of a column in the rows that hold the request's values in all earlier columns. */
static uint32_t choices(const unsigned *values, size_t column) {
    uint32_t found = 0;
    for (size_t row = 0; row < sizeof offers / sizeof *offers; row++) {
        size_t held = 0;
        while (held < column && offers[row][held] >> values[held] & 1) {
            held++;
        }
        found |= held == column ? offers[row][column] : 0;
    }
    return found;
}

static bool is_offered(const unsigned *values) {
    for (size_t row = 0; row < sizeof offers / sizeof *offers; row++) {
        uint32_t held = 1;
        for (size_t column = 0; column < COLUMNS; column++) {
            held &= offers[row][column] >> values[column];
        }
        if (held) {
            return true;
        }
    }
    return false;
}

/* Reports the first column at which no row of the table matches the request any longer. */
static simdclip_status refuse(const unsigned *values, simdclip_result *result) {
    size_t column = SHAPE;
    while (choices(values, column) >> values[column] & 1) {
        column++;
    }
    const char *geometry = names[GEOMETRY][values[GEOMETRY]];
    const char *shape = values[SHAPE] == CONCAVE_SHAPE ? "a polygon" : names[SHAPE][values[SHAPE]];
    if (column == SHAPE) {
        sc_fail(result, SIMDCLIP_NOT_OFFERED, "%s is not offered for %s; these are:", shape,
                geometry);
    } else {
        const bool keep = column > KEEP && values[KEEP], edges = column > EDGES && values[EDGES];
        sc_fail(result, SIMDCLIP_NOT_OFFERED, "%s %s not offered for %s%s%s against %s%s%s%s%s; %s",
                names[column][values[column]], column == EDGES ? "are" : "is",
                column > TYPE ? names[TYPE][values[TYPE]] : "", column > TYPE ? " " : "", geometry,
                shape, edges ? " with " : "", edges ? names[EDGES][values[EDGES]] : "",
                keep ? ", " : "", keep ? names[KEEP][values[KEEP]] : "", "these are:");
    }
    for (uint32_t left = choices(values, column); left; left &= left - 1) {
        sc_list_name(result, names[column][__builtin_ctz(left)]);
    }
    return SIMDCLIP_NOT_OFFERED;
}

simdclip_status sc_check_offered(const sc_request *request, simdclip_result *result) {
    unsigned values[COLUMNS] = {
        request->geometry, request->why_not_convex ? CONCAVE_SHAPE : request->shape,
        request->type,     request->keep,
        request->edges,    request->algorithm};
    if (is_offered(values)) {
        return SIMDCLIP_OK;
    }
    if (request->why_not_convex) {
        values[SHAPE] = SIMDCLIP_POLYGON;
        if (is_offered(values)) {
            const bool named = request->algorithm != SIMDCLIP_EXACT;
            return sc_fail(result, SIMDCLIP_NOT_OFFERED, "%s need%s a convex polygon, but %s%s",
                           named ? names[ALGORITHM][request->algorithm]
                                 : names[GEOMETRY][request->geometry],
                           named ? "s" : "", request->why_not_convex,
                           named ? "; exact takes any polygon" : "");
        }
        values[SHAPE] = CONCAVE_SHAPE;
    }
    return refuse(values, result);
}

bool simdclip_algorithm_offered(simdclip_algorithm algorithm, simdclip_shape shape,
                                simdclip_type type, bool infinite) {
    const unsigned values[COLUMNS] = {infinite ? SC_INFINITE_LINES : SC_SEGMENTS, shape,
                                      type, [ALGORITHM] = algorithm};
    return (unsigned)algorithm < SC_ALGORITHMS && (unsigned)shape < CONCAVE_SHAPE &&
           (unsigned)type <= SIMDCLIP_I32 && is_offered(values);
}
