/* simdclip: batch clipping. The exact answer, rounded once.
 *
 * These rules hold for every call:
 * - The caller owns every buffer but those of a simdclip_answer. Buffers need only the alignment of
 * their element type, and nothing is read or written past a stated length. Within its capacity, an
 * output may be written past its last result.
 * - Calls may run on any number of threads at once, sharing windows and inputs. The library never
 *   prints or aborts, and keeps no state but its choice of instruction set.
 * - The caller's floating-point mode changes no answer, and is as it was on return.
 * - A call needs under 64 KB of stack.
 * - A "piece" is one item of an output: a kept stretch of one segment or line, or the multipolygon
 *   that is kept of one "area", which is a filled polygon given as input.
 * - A zeroed struct asks for the defaults. Reserved members must be zero.
 *
 * simdclip_clip, at the end of this file, takes any input and needs no output to be sized. The
 * calls before it write to the caller's arrays, and state what each kind of input gives.
 */
#ifndef SIMDCLIP_SIMDCLIP_H
#define SIMDCLIP_SIMDCLIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The version of this header; simdclip_version gives that of the linked library. */
#define SIMDCLIP_VERSION_MAJOR 0
#define SIMDCLIP_VERSION_MINOR 3
#define SIMDCLIP_VERSION_PATCH 0
#define SIMDCLIP_VERSION_STRING "0.3.0"

/* For `#if`: whether this header is the given version or a later one. */
#define SIMDCLIP_VERSION_AT_LEAST(major, minor, patch)                                             \
    (SIMDCLIP_VERSION_MAJOR * 1000000L + SIMDCLIP_VERSION_MINOR * 1000L +                          \
         SIMDCLIP_VERSION_PATCH >=                                                                 \
     (major)*1000000L + (minor)*1000L + (patch))

#if defined(SIMDCLIP_BUILDING) && defined(__GNUC__) && !defined(_WIN32)
#define SIMDCLIP_API __attribute__((visibility("default")))
#else
#define SIMDCLIP_API
#endif

/* Unions without a name are C11. gcc and clang take them in C99 too, and this keeps them quiet. */
#ifdef __GNUC__
#define SIMDCLIP_UNION __extension__ union
#else
#define SIMDCLIP_UNION union
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Status ---------------------------------------------------------------------------------- */

typedef enum simdclip_status {
    SIMDCLIP_OK = 0,
    SIMDCLIP_BAD_ARGUMENT = 1,     /* a missing pointer, or an option out of range */
    SIMDCLIP_BAD_WINDOW = 2,       /* NaN, min > max, a ring under 3 points */
    SIMDCLIP_BAD_INPUT = 3,        /* offsets or indices out of order or range, or malformed WKB */
    SIMDCLIP_NOT_OFFERED = 4,      /* no such combination of algorithm, window, type and options */
    SIMDCLIP_ISA_UNAVAILABLE = 5,  /* this CPU or this build cannot run the instruction set */
    SIMDCLIP_OUTPUT_TOO_SMALL = 6, /* the result has the capacities to call again with */
    SIMDCLIP_OUT_OF_MEMORY = 7,
    SIMDCLIP_STOPPED = 8,        /* the caller's sink or interrupt asked for it */
    SIMDCLIP_TOO_MANY_PIECES = 9 /* one input passes SIMDCLIP_MAX_INPUT_PIECES */
} simdclip_status;

/* What a call did. Every call that takes one fills it in, and only batch calls require one.
 * After SIMDCLIP_OUTPUT_TOO_SMALL the counts are those of the whole answer, so a call with no
 * capacity measures it. After that status, SIMDCLIP_OUT_OF_MEMORY or SIMDCLIP_STOPPED the output
 * buffers hold nothing of use; any other failure leaves them untouched. */
typedef struct simdclip_result {
    size_t count;         /* pieces in the answer, or geometries for WKB */
    size_t vertex_count;  /* vertices in the answer of a polyline or area call */
    size_t byte_count;    /* bytes in the answer of a WKB call */
    size_t invalid_count; /* input segments dropped for a NaN or infinite position, or, as infinite
                            lines, for two equal points; likewise points, and parts of areas */
    size_t ring_count;    /* rings in the answer of an area call */
    size_t part_count;    /* parts in the answer of an area call */
    size_t source;        /* after SIMDCLIP_TOO_MANY_PIECES, the index of the input at fault */
    size_t reserved[1];   /* set to zero; later releases may put counts here */
    char message[320];    /* the cause and place of a failure; empty on success */
} simdclip_result;

/* A fixed sentence for the status, for calls made without a result. Never NULL. */
SIMDCLIP_API const char *simdclip_status_message(simdclip_status status);

/* The version of the linked library, as "MAJOR.MINOR.PATCH". */
SIMDCLIP_API const char *simdclip_version(void);

/* ---- Windows --------------------------------------------------------------------------------- */

/* A window is described in double, and rounded to the nearest value of the coordinate type that
 * it is used with. Answers are exact for that rounded window. */
typedef enum simdclip_type { SIMDCLIP_F64 = 0, SIMDCLIP_F32 = 1, SIMDCLIP_I32 = 2 } simdclip_type;

/* A window's boundary is inside, unless the option `edges` says otherwise. */
typedef enum simdclip_shape {
    SIMDCLIP_RECT = 0,                /* xmin <= x <= xmax, ymin <= y <= ymax */
    SIMDCLIP_POLYGON = 1,             /* see simdclip_polygon_create */
    SIMDCLIP_GRID = 2,                /* cuts the input into cells; see simdclip_grid_create */
    SIMDCLIP_PYRAMID = 3,             /* -z <= x, y <= z */
    SIMDCLIP_FRUSTUM_GL = 4,          /* -w <= x, y, z <= w */
    SIMDCLIP_FRUSTUM_ZERO_TO_ONE = 5, /* -w <= x, y <= w and 0 <= z <= w */
    SIMDCLIP_BOX = 6,                 /* the rectangle, and zmin <= z <= zmax */
    SIMDCLIP_ZONES = 7                /* many polygons at once; see simdclip_zones_create */
} simdclip_shape;

typedef struct simdclip_polygon simdclip_polygon;
typedef struct simdclip_grid simdclip_grid;
typedef struct simdclip_zones simdclip_zones;

/* Only the members of the shape are read, so later shapes can add theirs at the end. */
typedef struct simdclip_window {
    simdclip_shape shape; /* which of the members below are read */
    /* A rectangle's bounds. An infinite one stands for the type's largest value. With i32, they
     * must be integers. */
    double xmin, ymin, xmax, ymax;
    const simdclip_polygon *polygon; /* for SIMDCLIP_POLYGON, prepared for the call's type */
    const simdclip_grid *grid;       /* for SIMDCLIP_GRID, likewise */
    const simdclip_zones *zones;     /* for SIMDCLIP_ZONES, prepared for the call's type */
    double zmin, zmax;               /* for SIMDCLIP_BOX, beside the four bounds above */
} simdclip_window;

/* Rings, laid out as in a GeoArrow multipolygon. A ring may repeat its first vertex or not. */
typedef struct simdclip_rings {
    const double *coordinates;   /* x, y of each vertex */
    size_t vertex_count;         /* vertices in `coordinates`; no offset may pass it */
    const int64_t *ring_offsets; /* ring i is vertices [ring_offsets[i], ring_offsets[i + 1]) */
    size_t ring_count;           /* one less than the number of ring offsets */
    const int64_t *part_offsets; /* part i is rings [part_offsets[i], part_offsets[i + 1]) */
    size_t part_count;           /* ignored if part_offsets is NULL: all rings are then one part */
} simdclip_rings;

/* Prepares the union of the parts, each filled even-odd over its rings, for f32 or f64 calls.
 * Rings may wind either way and cross; parts may touch and overlap. The rings are copied.
 * A polygon with no rings covers nothing, and so does a ring of under three points. But if a ring
 * of one or two points is the only ring, that is SIMDCLIP_BAD_WINDOW.
 * Takes O(n log n) time, and under 200 bytes a vertex and a few kilobytes. One part of up to 32
 * vertices usually takes a single allocation, and is cheap enough to make for one call. On failure
 * *polygon is NULL. */
SIMDCLIP_API simdclip_status simdclip_polygon_create(simdclip_type type,
                                                     const simdclip_rings *rings,
                                                     simdclip_polygon **polygon,
                                                     simdclip_result *result);
/* True for a single convex ring that has area. */
SIMDCLIP_API bool simdclip_polygon_is_convex(const simdclip_polygon *polygon);
/* Accepts NULL. */
SIMDCLIP_API void simdclip_polygon_destroy(simdclip_polygon *polygon);

#define SIMDCLIP_MAX_AXIS_CELLS 16777216

/* If one segment, line, point or area would give more pieces than this on a grid, the call fails
 * with SIMDCLIP_TOO_MANY_PIECES before it writes anything or calls a sink. That many come only of a
 * mistake, such as a buffer in the wrong unit. The count is an estimate, good to a factor of two.
 */
#define SIMDCLIP_MAX_INPUT_PIECES 4294967295U

/* The cell_count + 1 lines along one axis of a grid. They must be finite and increase strictly. */
typedef struct simdclip_axis {
    size_t cell_count;   /* 1 to SIMDCLIP_MAX_AXIS_CELLS */
    double origin, size; /* line i is origin + i * size, rounded once, */
    const double *lines; /* or lines[i] where this is not NULL; it is copied */
    double buffer;       /* each cell grows by this much on both sides, rounded once */
} simdclip_axis;

/* Prepares a grid for f32 or f64 calls. The cell in column c and row r has the number
 * r * x->cell_count + c. A cell includes its low edges, and its high edges only where they are the
 * grid's own, so each stretch of line lands in one cell. With a buffer on either axis, cells are
 * closed rectangles that overlap. A mere touch of a cell gives no piece. On failure *grid is NULL.
 */
SIMDCLIP_API simdclip_status simdclip_grid_create(simdclip_type type, const simdclip_axis *x,
                                                  const simdclip_axis *y, simdclip_grid **grid,
                                                  simdclip_result *result);
/* Accepts NULL. */
SIMDCLIP_API void simdclip_grid_destroy(simdclip_grid *grid);

/* Groups pieces by cell: fills order[0..count) with indices into `cell`, by rising cell number
 * and, within a cell, in their first order. */
SIMDCLIP_API simdclip_status simdclip_order_by_cell(const uint64_t *cell, size_t count,
                                                    size_t *order, simdclip_result *result);

/* ---- Options --------------------------------------------------------------------------------- */

/* A named algorithm does its paper's arithmetic, in f32 or f64. It agrees with
 * SIMDCLIP_EXACT only up to rounding error, and may keep or lose a touch. */
typedef enum simdclip_algorithm {
    SIMDCLIP_EXACT = 0,
    SIMDCLIP_COHEN_SUTHERLAND = 1,
    SIMDCLIP_CYRUS_BECK = 2,
    SIMDCLIP_LIANG_BARSKY = 3,
    SIMDCLIP_NICHOLL_LEE_NICHOLL = 4,
    SIMDCLIP_MIDPOINT = 5,
    SIMDCLIP_SKALA_2005 = 6,
    SIMDCLIP_S_CLIP = 7,
    SIMDCLIP_KWC = 8,
    SIMDCLIP_MATTHES_DRAKOPOULOS = 9,
    SIMDCLIP_LSA = 10,
    SIMDCLIP_SF = 11,
    SIMDCLIP_MSF = 12,
    SIMDCLIP_MSF_1 = 13,
    SIMDCLIP_PYRAMIDAL = 14,
    SIMDCLIP_SOBKOW = 15,
    SIMDCLIP_SKALA_1994 = 16,
    /* For areas only, inside a rectangle or convex polygon. Each ring gives at most one, with
     * bridges along the boundary: right for filling, but not valid. */
    SIMDCLIP_SUTHERLAND_HODGMAN = 17
} simdclip_algorithm;

/* Every instruction set gives the same bits. */
typedef enum simdclip_isa {
    /* The one that the environment variable SIMDCLIP_ISA names, else the best that runs here. */
    SIMDCLIP_ISA_AUTO = 0,
    SIMDCLIP_ISA_SCALAR = 1,
    SIMDCLIP_ISA_SSE4 = 2,
    SIMDCLIP_ISA_AVX2 = 3,
    SIMDCLIP_ISA_AVX512 = 4,
    SIMDCLIP_ISA_NEON = 5,
    SIMDCLIP_ISA_WASM128 = 6
} simdclip_isa;

typedef enum simdclip_keep {
    SIMDCLIP_KEEP_INSIDE = 0,
    SIMDCLIP_KEEP_OUTSIDE = 1, /* what SIMDCLIP_KEEP_INSIDE leaves out; a touch does not split it */
    SIMDCLIP_KEEP_BOTH = 2     /* all pieces in order, told apart by SIMDCLIP_FLAG_OUTSIDE */
} simdclip_keep;

typedef enum simdclip_edges {
    SIMDCLIP_EDGES_CLOSED = 0,
    SIMDCLIP_EDGES_OPEN = 1, /* touches, and stretches along the boundary, count as outside */
    /* For rectangles, polygons and zones. A point on the boundary is inside if a tiny step towards
       +x takes it inside. On a horizontal edge, the step is towards +y. The same holds for a
       stretch along the boundary. So windows that tile the plane share nothing, and lose nothing.
       Touches count as outside. */
    SIMDCLIP_EDGES_HALF_OPEN = 2
} simdclip_edges;

/* Bits of the option `kinds`, which name the kinds of member that WKB can have. */
enum { SIMDCLIP_KIND_POINTS = 1, SIMDCLIP_KIND_LINES = 2, SIMDCLIP_KIND_AREAS = 4 };

#define SIMDCLIP_MAX_THREADS 256

/* Lets the caller cancel a long call, as for Ctrl-C. */
typedef struct simdclip_interrupt {
    /* Returns true to end the call with SIMDCLIP_STOPPED. It runs only on the thread that made the
     * call, every few milliseconds or more often. A short call may never run it. */
    bool (*requested)(void *context);
    void *context; /* passed to `requested` */
} simdclip_interrupt;

/* NULL stands for a zeroed struct. */
typedef struct simdclip_options {
    simdclip_algorithm algorithm; /* see simdclip_algorithm_offered */
    simdclip_isa isa;             /* one that cannot run is an error, never a fallback */
    simdclip_keep keep;           /* which side of the boundary is returned */
    simdclip_edges edges;         /* which side the boundary itself is on */
    /* Above 1, a call may use this many threads, which end before it returns, so it is safe after
     * fork. The output is the same at any count. */
    uint32_t threads;
    /* Segments, against a rectangle or convex polygon: clip the whole line through the two ends. */
    bool infinite;
    /* Polylines whose ends share a position: pieces that meet at the start vertex become one. The
     * piece that leaves that vertex comes last, joined or not. */
    bool join_rings;
    /* WKB: clip only these kinds of member, and leave the others out. 0 means all. */
    uint8_t kinds;
    /* Polylines and areas: a piece that is its whole input is not copied. It has no vertices, or no
     * parts, and its `source` says which input it is. */
    bool whole_by_index;
    /* WKB: a geometry with no piece gives an empty one, of the Multi form of its type, and a
     * missing one stays missing. Against one window and for one side, row i then answers input i.
     */
    bool keep_misses;
    uint8_t reserved_bytes[7]; /* must be zero */
    SIMDCLIP_UNION {
        const simdclip_interrupt *interrupt; /* optional */
        uint64_t reserved_width;             /* keeps the layout where a pointer has 32 bits */
    };
    uint64_t reserved[3]; /* must be zero */
} simdclip_options;

/* Names as the command line spells them. NULL past the last value, so counting up lists all. */
SIMDCLIP_API const char *simdclip_algorithm_name(simdclip_algorithm algorithm);
SIMDCLIP_API const char *simdclip_isa_name(simdclip_isa isa);

/* The reverse. An unknown name is SIMDCLIP_BAD_ARGUMENT, with a message that lists the known. */
SIMDCLIP_API simdclip_status simdclip_algorithm_from_name(const char *name,
                                                          simdclip_algorithm *algorithm,
                                                          simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_isa_from_name(const char *name, simdclip_isa *isa,
                                                    simdclip_result *result);

/* Whether the algorithm clips segments, or infinite lines, of this type against this shape.
 * Infinite lines, and named algorithms but SIMDCLIP_LIANG_BARSKY, need a polygon to be convex. */
SIMDCLIP_API bool simdclip_algorithm_offered(simdclip_algorithm algorithm, simdclip_shape shape,
                                             simdclip_type type, bool infinite);

/* Succeeds if `isa` runs here, and stores in *resolved, unless that is NULL, the instruction set
 * that a call would use. SIMDCLIP_ISA is read once in a process. */
SIMDCLIP_API simdclip_status simdclip_isa_resolve(simdclip_isa isa, simdclip_isa *resolved,
                                                  simdclip_result *result);

/* Bits of an output's `flags`. A piece without a cut flag is its whole input. */
enum {
    SIMDCLIP_FLAG_CUT_START = 1, /* it starts later than its input */
    SIMDCLIP_FLAG_CUT_END = 2,   /* it ends earlier than its input */
    SIMDCLIP_FLAG_OUTSIDE = 4
};

/* ---- Zones ----------------------------------------------------------------------------------- */

/* Prepares many polygons as one window, for f32 or f64 calls. Zone i is the polygon that
 * simdclip_polygon_create makes of parts [offsets[i], offsets[i + 1]), and may have none. If
 * `offsets` is NULL, each part is a zone and `count` is not read. Zones may overlap. Real data has
 * collapsed rings, so a ring of under three points covers nothing even if it is all of its zone.
 *
 * A call then gives, for each input and each zone, what keeping the inside of that zone would give.
 * Pieces come by input, then by zone, with the zone's number in `cell`. A NaN or infinite position
 * is counted once, not once for each zone.
 *
 * A zone that is one ring of up to 32 points takes 16 bytes a point and about 70 more. The first
 * call that has to cut with it prepares it as a polygon, in memory that the zones keep.
 *
 * The rings are copied. Of the options, only `threads` and `interrupt` are read. On failure *zones
 * is NULL. */
SIMDCLIP_API simdclip_status simdclip_zones_create(simdclip_type type, const simdclip_rings *rings,
                                                   const int64_t *offsets, size_t count,
                                                   const simdclip_options *options,
                                                   simdclip_zones **zones, simdclip_result *result);
/* Accepts NULL. */
SIMDCLIP_API void simdclip_zones_destroy(simdclip_zones *zones);

/* ---- Segments -------------------------------------------------------------------------------- */

/* Segment i runs from (x0[i * stride], y0[i * stride], ...) to (x1[i * stride], ...). A stride of
 * 0 means 1: separate arrays. For rows of x0, y0, x1, y1 at p, pass p, p + 1, p + 2, p + 3 and 4.
 * The box and the pyramid need z, and a frustum z and w. Elsewhere they are optional attributes,
 * interpolated at each cut; w needs z. Here and below, the structs for f64 and i32 mean what that
 * for f32 does.
 */
typedef struct simdclip_segments_f32 {
    const float *x0, *y0, *x1, *y1; /* the start and the end */
    const float *z0, *z1, *w0, *w1; /* their z and w; either pair may be NULL */
    size_t stride;                  /* from one segment to the next, in numbers, not bytes */
    size_t count;                   /* of segments */
} simdclip_segments_f32;

typedef struct simdclip_segments_f64 {
    const double *x0, *y0, *x1, *y1, *z0, *z1, *w0, *w1;
    size_t stride, count;
} simdclip_segments_f64;

typedef struct simdclip_segments_i32 {
    const int32_t *x0, *y0, *x1, *y1;
    size_t stride, count;
} simdclip_segments_i32;

/* Room for `capacity` pieces, with the coordinates that the input has. The arrays after
 * `capacity` are optional, and hold one element for each piece whatever the stride.
 *
 * Pieces are compacted unless `visible` is given. Then row i answers input i: visible[i] is 1 or
 * 0, and a hidden row holds its input, with t from 0 to 1 and SIMDCLIP_FLAG_OUTSIDE. The result's
 * count is then that of the rows.
 *
 * For clipping in place, give the input's own pointers and stride; no other overlap is allowed.
 * Both that and `visible` need a capacity of the input's count, and at most one piece for each
 * input: a convex window and SIMDCLIP_KEEP_INSIDE. */
typedef struct simdclip_segment_output_f32 {
    float *x0, *y0, *x1, *y1; /* the start and the end of each piece */
    float *z0, *z1, *w0, *w1; /* needed where the input has them */
    size_t stride;            /* as in the input, but it need not be the same */
    size_t capacity;          /* in pieces */
    size_t *source;           /* the index of the input segment */
    float *t0, *t1;           /* where the piece starts and ends: that segment runs from 0 to 1 */
    uint8_t *flags;           /* SIMDCLIP_FLAG_ bits */
    uint64_t *cell;           /* for a grid or zones, the number of its cell or zone */
    uint8_t *visible;         /* if given, rows are not compacted; see above */
} simdclip_segment_output_f32;

typedef struct simdclip_segment_output_f64 {
    double *x0, *y0, *x1, *y1, *z0, *z1, *w0, *w1;
    size_t stride, capacity;
    size_t *source;
    double *t0, *t1;
    uint8_t *flags;
    uint64_t *cell;
    uint8_t *visible;
} simdclip_segment_output_f64;

typedef struct simdclip_segment_output_i32 {
    int32_t *x0, *y0, *x1, *y1;
    size_t stride, capacity;
    size_t *source;
    double *t0, *t1;
    uint8_t *flags;
    uint8_t *visible;
} simdclip_segment_output_i32;

/* Gives one piece for each maximal kept stretch, in input order and direction. A touch is a
 * piece of zero length. A convex window gives each input at most one piece inside, two outside
 * and three for both; on one thread it allocates nothing.
 * i32 takes rectangles only, and rounds to floor(x + 1/2). */
SIMDCLIP_API simdclip_status simdclip_clip_segments_f32(const simdclip_window *window,
                                                        const simdclip_segments_f32 *input,
                                                        const simdclip_segment_output_f32 *output,
                                                        const simdclip_options *options,
                                                        simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_segments_f64(const simdclip_window *window,
                                                        const simdclip_segments_f64 *input,
                                                        const simdclip_segment_output_f64 *output,
                                                        const simdclip_options *options,
                                                        simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_segments_i32(const simdclip_window *window,
                                                        const simdclip_segments_i32 *input,
                                                        const simdclip_segment_output_i32 *output,
                                                        const simdclip_options *options,
                                                        simdclip_result *result);

/* Segment i runs from vertex indices[2 * i] to vertex indices[2 * i + 1], as with GL_LINES. A
 * vertex starts with x and y, then z and w as in simdclip_segments_f32; what follows is not read.
 */
typedef struct simdclip_indexed_f32 {
    const float *vertices; /* the x of vertex 0 */
    size_t vertex_count;   /* every index must be below it */
    size_t dimensions;     /* coordinates in a vertex: 2 to 4, where 0 means 2 */
    size_t stride_bytes;   /* from one vertex to the next, aligned or not; 0 if they are packed */
    const void *indices;   /* 2 * count of uint16_t or uint32_t */
    size_t index_bytes;    /* 2 or 4 */
    size_t count;          /* of segments */
} simdclip_indexed_f32;

typedef struct simdclip_indexed_f64 {
    const double *vertices;
    size_t vertex_count, dimensions, stride_bytes;
    const void *indices;
    size_t index_bytes, count;
} simdclip_indexed_f64;

/* Gives what simdclip_clip_segments does for the same segments, to an output apart from the input.
 * An index out of range is SIMDCLIP_BAD_INPUT, with a message that names it. Each thread allocates
 * 16 KB. */
SIMDCLIP_API simdclip_status simdclip_clip_indexed_f32(const simdclip_window *window,
                                                       const simdclip_indexed_f32 *input,
                                                       const simdclip_segment_output_f32 *output,
                                                       const simdclip_options *options,
                                                       simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_indexed_f64(const simdclip_window *window,
                                                       const simdclip_indexed_f64 *input,
                                                       const simdclip_segment_output_f64 *output,
                                                       const simdclip_options *options,
                                                       simdclip_result *result);

/* Clips one segment in place against a convex window, keeping the inside. `ends` holds the start,
 * then the end: 4 numbers, or 6 for the box and the pyramid, and 8 for a frustum. It is left as it
 * was unless *visible is set. */
SIMDCLIP_API simdclip_status simdclip_clip_one_f32(const simdclip_window *window, float *ends,
                                                   bool *visible, const simdclip_options *options);
SIMDCLIP_API simdclip_status simdclip_clip_one_f64(const simdclip_window *window, double *ends,
                                                   bool *visible, const simdclip_options *options);
SIMDCLIP_API simdclip_status simdclip_clip_one_i32(const simdclip_window *window, int32_t *ends,
                                                   bool *visible, const simdclip_options *options);

/* ---- Polylines ------------------------------------------------------------------------------- */

#define SIMDCLIP_MAX_DIMENSIONS 16

/* Line i is vertices [offsets[i], offsets[i + 1]), as in GeoArrow. A vertex is `dimensions`
 * numbers, where 0 means 2: x, y, then attributes such as Z and M, interpolated at each cut. For
 * the box and the pyramid its position is x, y, z, and for a frustum x, y, z, w. */
typedef struct simdclip_polylines_f32 {
    const float *coordinates; /* the vertices, one after another */
    size_t vertex_count;      /* vertices in `coordinates`; no offset may pass it */
    size_t dimensions;        /* numbers in a vertex, at most SIMDCLIP_MAX_DIMENSIONS */
    const int64_t *offsets;   /* count + 1 of them; the first need not be 0 */
    size_t count;             /* of lines */
} simdclip_polylines_f32;

typedef struct simdclip_polylines_f64 {
    const double *coordinates;
    size_t vertex_count, dimensions;
    const int64_t *offsets;
    size_t count;
} simdclip_polylines_f64;

/* Room for `capacity` pieces, laid out like the input and apart from it. The arrays after
 * `capacity` are optional, and hold one element for each piece. */
typedef struct simdclip_polyline_output_f32 {
    float *coordinates;     /* the vertices, with the input's dimensions */
    size_t vertex_capacity; /* in vertices, not numbers */
    int64_t *offsets;       /* capacity + 1 of them, from 0 */
    size_t capacity;        /* in pieces */
    size_t *source;         /* the index of the input line */
    uint8_t *flags;         /* SIMDCLIP_FLAG_ bits */
    uint64_t *cell;         /* for a grid or zones, the number of its cell or zone */
} simdclip_polyline_output_f32;

typedef struct simdclip_polyline_output_f64 {
    double *coordinates;
    size_t vertex_capacity;
    int64_t *offsets;
    size_t capacity;
    size_t *source;
    uint8_t *flags;
    uint64_t *cell;
} simdclip_polyline_output_f64;

/* Gives one piece for each maximal kept stretch, with every inner vertex, in input order and
 * direction; a buffered grid or zones order each line's pieces by cell. A piece whose rounded
 * vertices share one position is dropped, unless it is the whole line. A line of under two vertices
 * gives nothing. Takes any window, and SIMDCLIP_EXACT. */
SIMDCLIP_API simdclip_status simdclip_clip_polylines_f32(const simdclip_window *window,
                                                         const simdclip_polylines_f32 *input,
                                                         const simdclip_polyline_output_f32 *output,
                                                         const simdclip_options *options,
                                                         simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_polylines_f64(const simdclip_window *window,
                                                         const simdclip_polylines_f64 *input,
                                                         const simdclip_polyline_output_f64 *output,
                                                         const simdclip_options *options,
                                                         simdclip_result *result);

/* ---- Areas ----------------------------------------------------------------------------------- */

/* Filled polygons, laid out as GeoArrow multipolygons. An area is any number of parts, and a part
 * is a shell followed by its holes. A ring may wind either way, and repeat its first vertex or not.
 * No array of offsets need start at 0.
 *
 * Attributes such as Z and M are interpolated along the edges. A vertex of the window that lies
 * inside a part gets values that depend only on that part and the point, so tiles and zones agree
 * there. If the part is flat or evenly sloping, they lie on its plane. */
typedef struct simdclip_areas_f32 {
    const float *coordinates;    /* vertex_count * dimensions numbers */
    size_t vertex_count;         /* no ring offset may pass it */
    size_t dimensions;           /* x, y, then attributes such as Z and M; 0 means 2 */
    const int64_t *ring_offsets; /* ring i is vertices [ring_offsets[i], ring_offsets[i + 1]) */
    size_t ring_count;           /* one fewer than the ring offsets */
    const int64_t *part_offsets; /* part i is rings [part_offsets[i], part_offsets[i + 1]) */
    size_t part_count;           /* one fewer than the part offsets */
    const int64_t *offsets; /* area i is parts [offsets[i], offsets[i + 1]); with NULL, part i */
    size_t count;           /* of areas; not read if `offsets` is NULL */
} simdclip_areas_f32;

typedef struct simdclip_areas_f64 {
    const double *coordinates;   /* vertex_count * dimensions numbers */
    size_t vertex_count;         /* no ring offset may pass it */
    size_t dimensions;           /* x, y, then attributes such as Z and M; 0 means 2 */
    const int64_t *ring_offsets; /* ring i is vertices [ring_offsets[i], ring_offsets[i + 1]) */
    size_t ring_count;           /* one fewer than the ring offsets */
    const int64_t *part_offsets; /* part i is rings [part_offsets[i], part_offsets[i + 1]) */
    size_t part_count;           /* one fewer than the part offsets */
    const int64_t *offsets; /* area i is parts [offsets[i], offsets[i + 1]); with NULL, part i */
    size_t count;           /* of areas; not read if `offsets` is NULL */
} simdclip_areas_f64;

/* Room for `capacity` pieces, each a multipolygon, laid out like the input and apart from it. The
 * arrays after `capacity` are optional, and hold one element for each piece. */
typedef struct simdclip_area_output_f32 {
    float *coordinates;     /* with the input's dimensions */
    size_t vertex_capacity; /* in vertices */
    int64_t *ring_offsets;  /* ring_capacity + 1 of them, from 0 */
    size_t ring_capacity;   /* in rings */
    int64_t *part_offsets;  /* part_capacity + 1 of them, from 0 */
    size_t part_capacity;   /* in parts */
    int64_t *offsets;       /* capacity + 1 of them, from 0 */
    size_t capacity;        /* in pieces */
    size_t *source;         /* the index of the input area */
    uint8_t *flags;         /* both cut flags unless it is its whole input; SIMDCLIP_FLAG_OUTSIDE */
    uint64_t *cell;         /* for a grid or zones, the number of its cell or zone */
} simdclip_area_output_f32;

typedef struct simdclip_area_output_f64 {
    double *coordinates;    /* with the input's dimensions */
    size_t vertex_capacity; /* in vertices */
    int64_t *ring_offsets;  /* ring_capacity + 1 of them, from 0 */
    size_t ring_capacity;   /* in rings */
    int64_t *part_offsets;  /* part_capacity + 1 of them, from 0 */
    size_t part_capacity;   /* in parts */
    int64_t *offsets;       /* capacity + 1 of them, from 0 */
    size_t capacity;        /* in pieces */
    size_t *source;         /* the index of the input area */
    uint8_t *flags;         /* both cut flags unless it is its whole input; SIMDCLIP_FLAG_OUTSIDE */
    uint64_t *cell;         /* for a grid or zones, the number of its cell or zone */
} simdclip_area_output_f64;

/* Gives one piece for each area whose kept part is more than a line or a point, in input order.
 * SIMDCLIP_KEEP_BOTH gives the inside, then the outside; a grid or zones give one piece for each
 * cell or zone, by rising number. Takes those, a rectangle or a polygon; `edges` and `join_rings`
 * change nothing.
 *
 * A valid area gives valid pieces, by the OGC rules. An area that is kept whole is copied as it is.
 * Cut rings repeat their first vertex, a shell winds as the shell it came from, and holes
 * wind the other way. Invalid input is no error: each part is filled even-odd over its rings, and
 * so is each part of the answer. A part with a NaN or infinite position is dropped and counted.
 * Working memory follows the largest area and its pieces. */
SIMDCLIP_API simdclip_status simdclip_clip_areas_f32(const simdclip_window *window,
                                                     const simdclip_areas_f32 *input,
                                                     const simdclip_area_output_f32 *output,
                                                     const simdclip_options *options,
                                                     simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_areas_f64(const simdclip_window *window,
                                                     const simdclip_areas_f64 *input,
                                                     const simdclip_area_output_f64 *output,
                                                     const simdclip_options *options,
                                                     simdclip_result *result);

/* ---- Prepared layers ------------------------------------------------------------------------- */

/* An index over polylines or areas, for clipping them to many windows. It never changes, so any
 * number of threads may share it. */
typedef struct simdclip_layer simdclip_layer;

/* Each checks the input and reads it once. The struct is copied, but its arrays are borrowed: they
 * must stay in place, unchanged, until the layer is destroyed. The layer takes under 1 byte for
 * each vertex and 41 for each line or area, of which it may have 2^32 - 2. Of the options, only
 * `isa` is read. On failure *layer is NULL. */
SIMDCLIP_API simdclip_status simdclip_layer_from_polylines_f32(const simdclip_polylines_f32 *input,
                                                               const simdclip_options *options,
                                                               simdclip_layer **layer,
                                                               simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_layer_from_polylines_f64(const simdclip_polylines_f64 *input,
                                                               const simdclip_options *options,
                                                               simdclip_layer **layer,
                                                               simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_layer_from_areas_f32(const simdclip_areas_f32 *input,
                                                           const simdclip_options *options,
                                                           simdclip_layer **layer,
                                                           simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_layer_from_areas_f64(const simdclip_areas_f64 *input,
                                                           const simdclip_options *options,
                                                           simdclip_layer **layer,
                                                           simdclip_result *result);
/* The memory that the layer itself holds; 0 for NULL. */
SIMDCLIP_API size_t simdclip_layer_bytes(const simdclip_layer *layer);
/* Accepts NULL. */
SIMDCLIP_API void simdclip_layer_destroy(simdclip_layer *layer);

/* Each gives exactly what simdclip_clip_polylines or simdclip_clip_areas gives for the layer's
 * input, which must be of that kind and type. It reads only what lies near the window's boundary
 * and what it copies, which `whole_by_index` keeps small. The index is of x and y, so it saves
 * nothing against a box, the pyramid or a frustum. */
SIMDCLIP_API simdclip_status
simdclip_clip_layer_polylines_f32(const simdclip_window *window, const simdclip_layer *layer,
                                  const simdclip_polyline_output_f32 *output,
                                  const simdclip_options *options, simdclip_result *result);
SIMDCLIP_API simdclip_status
simdclip_clip_layer_polylines_f64(const simdclip_window *window, const simdclip_layer *layer,
                                  const simdclip_polyline_output_f64 *output,
                                  const simdclip_options *options, simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_layer_areas_f32(const simdclip_window *window,
                                                           const simdclip_layer *layer,
                                                           const simdclip_area_output_f32 *output,
                                                           const simdclip_options *options,
                                                           simdclip_result *result);
SIMDCLIP_API simdclip_status simdclip_clip_layer_areas_f64(const simdclip_window *window,
                                                           const simdclip_layer *layer,
                                                           const simdclip_area_output_f64 *output,
                                                           const simdclip_options *options,
                                                           simdclip_result *result);

/* ---- Well-known binary ----------------------------------------------------------------------- */

/* Geometry i is bytes [offsets[i], offsets[i + 1]), as in an Arrow large binary array; one of no
 * bytes is missing. Each is a Point, LineString or Polygon, a Multi form of one, or a
 * GeometryCollection of these at any depth. It may be in either byte order, in the ISO or the
 * extended (PostGIS) form, with Z and M, and behind a GeoPackage header. */
typedef struct simdclip_wkb {
    const uint8_t *bytes;   /* the geometries, one after another */
    size_t byte_count;      /* the length of `bytes`; no offset may pass it */
    const int64_t *offsets; /* count + 1 of them; the first need not be 0 */
    size_t count;           /* of geometries */
} simdclip_wkb;

/* Room for `capacity` geometries, laid out like the input and apart from it. The arrays after
 * `capacity` are optional, and hold one element for each geometry. */
typedef struct simdclip_wkb_output {
    uint8_t *bytes;       /* the geometries, one after another */
    size_t byte_capacity; /* the length of `bytes` */
    int64_t *offsets;     /* capacity + 1 of them, from 0 */
    size_t capacity;      /* in geometries */
    size_t *source;       /* the index of the input geometry */
    uint8_t *flags;       /* both cut flags, unless it holds every member of its input whole */
    uint64_t *cell;       /* for a grid or zones, the number of its cell or zone */
} simdclip_wkb_output;

/* Clips the lines of each geometry as simdclip_clip_polylines_f64 does, each Polygon or
 * MultiPolygon as simdclip_clip_areas_f64 does, and each point as a line of no length. What is kept
 * becomes a MultiPoint of the points, a MultiLineString of the lines, and a MultiPolygon for each
 * area. If that makes more than one, they are the members of a GeometryCollection, in that order.
 * The answer has the input's byte order, form, dimensions and SRID, and no GeoPackage header.
 * A geometry with no piece gives nothing, but see `keep_misses`. SIMDCLIP_KEEP_BOTH gives the
 * inside, then the outside; a grid or zones give one for each cell or zone, by rising number. Every
 * count is checked against the bytes that remain before anything is allocated or written; the
 * message of SIMDCLIP_BAD_INPUT names the geometry and the byte. Working memory follows the largest
 * geometry, not the batch. */
SIMDCLIP_API simdclip_status simdclip_clip_wkb(const simdclip_window *window,
                                               const simdclip_wkb *input,
                                               const simdclip_wkb_output *output,
                                               const simdclip_options *options,
                                               simdclip_result *result);

/* ---- One call for any input ------------------------------------------------------------------ */

/* Names the member of simdclip_input that is set. */
typedef enum simdclip_input_kind {
    SIMDCLIP_SEGMENTS_F32 = 1,
    SIMDCLIP_SEGMENTS_F64 = 2,
    SIMDCLIP_SEGMENTS_I32 = 3,
    SIMDCLIP_INDEXED_F32 = 4,
    SIMDCLIP_INDEXED_F64 = 5,
    SIMDCLIP_POLYLINES_F32 = 6,
    SIMDCLIP_POLYLINES_F64 = 7,
    SIMDCLIP_AREAS_F32 = 8,
    SIMDCLIP_AREAS_F64 = 9,
    SIMDCLIP_WKB = 10,
    SIMDCLIP_LAYER = 11
} simdclip_input_kind;

/* Any of the inputs above. For example:
 *     simdclip_input input = {SIMDCLIP_AREAS_F64, .areas_f64 = areas}; */
typedef struct simdclip_input {
    simdclip_input_kind kind; /* which of the members below is set */
    SIMDCLIP_UNION {
        simdclip_segments_f32 segments_f32;   /* for SIMDCLIP_SEGMENTS_F32 */
        simdclip_segments_f64 segments_f64;   /* for SIMDCLIP_SEGMENTS_F64 */
        simdclip_segments_i32 segments_i32;   /* for SIMDCLIP_SEGMENTS_I32 */
        simdclip_indexed_f32 indexed_f32;     /* for SIMDCLIP_INDEXED_F32 */
        simdclip_indexed_f64 indexed_f64;     /* for SIMDCLIP_INDEXED_F64 */
        simdclip_polylines_f32 polylines_f32; /* for SIMDCLIP_POLYLINES_F32 */
        simdclip_polylines_f64 polylines_f64; /* for SIMDCLIP_POLYLINES_F64 */
        simdclip_areas_f32 areas_f32;         /* for SIMDCLIP_AREAS_F32 */
        simdclip_areas_f64 areas_f64;         /* for SIMDCLIP_AREAS_F64 */
        simdclip_wkb wkb;                     /* for SIMDCLIP_WKB */
        const simdclip_layer *layer;          /* for SIMDCLIP_LAYER */
        uint64_t reserved[20];                /* room for later kinds; not read */
    };
} simdclip_input;

/* Pieces in memory that the library owns. Only the library makes one of these, so later releases
 * may add members at its end. */
typedef struct simdclip_pieces {
    /* The pieces themselves, in the form of an input, so they can be clipped again. They have the
     * kind of the input, except that indexed segments give segments, and a layer gives polylines or
     * areas. Every array of offsets is given, and starts at 0. A piece that `whole_by_index` left
     * empty is empty for the next call too. */
    simdclip_input geometry;
    size_t count;         /* of pieces; each array below has one element for each, or is NULL */
    const size_t *source; /* the index of the input that the piece came from */
    const uint8_t *flags; /* SIMDCLIP_FLAG_ bits */
    const uint64_t *cell; /* for a grid or zones, the number of its cell or zone */
    /* If asked for, where each piece starts and ends on its segment, which runs from 0 to 1. These
     * are floats for f32, and doubles for f64 and i32. */
    const void *t0, *t1;
} simdclip_pieces;

/* Replaces malloc, realloc and free for all the memory of an answer. */
typedef struct simdclip_allocator {
    /* Resizes a block and keeps its contents, as realloc does. For a new block, `memory` is NULL
     * and `old_size` is 0. A `new_size` of 0 frees the block. Otherwise it returns memory that is
     * aligned to 8 bytes, or NULL to refuse, and the old block then stays as it was. If a call has
     * several threads, they may run this at the same time. */
    void *(*reallocate)(void *context, void *memory, size_t old_size, size_t new_size);
    void *context; /* passed to `reallocate` */
} simdclip_allocator;

/* How an answer holds segments. */
typedef enum simdclip_segment_layout {
    SIMDCLIP_LAYOUT_OF_INPUT = 0, /* separate arrays if the input has those, and else rows */
    SIMDCLIP_LAYOUT_ARRAYS = 1,   /* a separate array for each coordinate */
    SIMDCLIP_LAYOUT_ROWS = 2      /* one array of rows: the start's coordinates, then the end's */
} simdclip_segment_layout;

/* NULL stands for a zeroed struct. */
typedef struct simdclip_answer_options {
    simdclip_allocator allocator;           /* if it has no function, the C library's is used */
    simdclip_segment_layout segment_layout; /* for pieces that are segments */
    bool without_source;                    /* leave `source` out of the pieces */
    bool without_flags;        /* likewise `flags`; segments to a rectangle are then faster */
    bool with_t;               /* add `t0` and `t1` to the pieces of segments */
    uint8_t reserved_bytes[1]; /* must be zero */
    uint64_t reserved[4];      /* must be zero */
} simdclip_answer_options;

/* An output that grows as needed, so there is no capacity to guess. It also keeps the working
 * memory of its calls. Make one and reuse it: on one thread, a call like an earlier one allocates
 * nothing. It serves one call at a time. */
typedef struct simdclip_answer simdclip_answer;

/* On failure *answer is NULL. */
SIMDCLIP_API simdclip_status simdclip_answer_create(const simdclip_answer_options *options,
                                                    simdclip_answer **answer,
                                                    simdclip_result *result);
/* The pieces of the last simdclip_clip. The pointer stays valid until the answer is destroyed, but
 * the arrays in it only until the answer is next used or shrunk. Before any call, and after a
 * failed one or one with a sink, there are no pieces and `geometry` is of no kind. */
SIMDCLIP_API const simdclip_pieces *simdclip_answer_pieces(const simdclip_answer *answer);
/* Frees the working memory and all spare room, and keeps the pieces. Their arrays may move. */
SIMDCLIP_API void simdclip_answer_shrink(simdclip_answer *answer);
/* Accepts NULL. */
SIMDCLIP_API void simdclip_answer_destroy(simdclip_answer *answer);

/* Gives the pieces that the call for this kind of input gives, such as simdclip_clip_areas_f64, and
 * puts them in the answer in place of its earlier ones. The input may be those earlier pieces:
 *     simdclip_clip(&tiles, &simdclip_answer_pieces(answer)->geometry, answer, NULL, &result);
 * The new `source` then numbers the earlier pieces. */
SIMDCLIP_API simdclip_status simdclip_clip(const simdclip_window *window,
                                           const simdclip_input *input, simdclip_answer *answer,
                                           const simdclip_options *options,
                                           simdclip_result *result);

/* Takes the pieces of a call in batches, so that they need not all be in memory at once. */
typedef struct simdclip_sink {
    /* Gets the next pieces in order, which are valid until it returns. `source` counts from the
     * start of the whole input. Returns true to go on, or false to end the call with
     * SIMDCLIP_STOPPED. It runs in the default floating-point mode, on any of the call's threads
     * but never on two at once. Those threads have 1 MB of stack. It may call the library, with
     * another answer. */
    bool (*take)(void *context, const simdclip_pieces *pieces);
    void *context; /* passed to `take` */
} simdclip_sink;

/* A batch is never empty, and has at most this many pieces. It also has at most this many vertices,
 * or 16 times as many bytes of WKB, unless one piece is longer than half of that. */
#define SIMDCLIP_MAX_BATCH 32768

/* As simdclip_clip, but hands the pieces to the sink as they are made. The answer lends its options
 * and its memory, and may be NULL. The whole input is checked first, so bad input gives no batch.
 * If the call fails later, the batches so far are a correct beginning of the pieces. The result
 * counts the pieces of all batches, modulo SIZE_MAX + 1. */
SIMDCLIP_API simdclip_status simdclip_clip_to_sink(
    const simdclip_window *window, const simdclip_input *input, const simdclip_sink *sink,
    simdclip_answer *answer, const simdclip_options *options, simdclip_result *result);

#ifdef __cplusplus
}
#endif

#endif
