/* Where a call writes its pieces, whatever the kind of input.
 *
 * An output is a set of parallel arrays with counts and capacities. A driver asks for room, writes,
 * and raises the counts. What happens when the room runs out depends on who owns the arrays:
 * - The caller's arrays are fixed. The driver goes on counting and writes nothing more, so that the
 *   call can say how much room it needs.
 * - The arrays of a buffer (buffer.h) grow.
 * - A buffer with a sink first hands its finished pieces over, and starts again from the front. So
 * a driver must read the counts and the pointers only after it has asked for room. */
#ifndef SC_OUTPUT_OUTPUT_H
#define SC_OUTPUT_OUTPUT_H

#include "core/task.h"

/* The levels of nesting. Segments have only pieces. A piece of a polyline is vertices, and one of
 * WKB is bytes, which count as vertices here. A piece of an area is parts, of rings, of vertices.
 */
enum { SC_PIECES, SC_PARTS, SC_RINGS, SC_VERTICES, SC_LEVELS };

typedef union sc_counts {
    struct {
        size_t pieces, parts, rings, vertices;
    };
    size_t of[SC_LEVELS];
} sc_counts;

enum { SC_MOST_COLUMNS = 8 };

/* The coordinates of segments: x0, y0, x1, y1, z0, z1, w0 and w1, or the first `count` of them. */
typedef struct sc_columns {
    void *at[SC_MOST_COLUMNS];
    size_t count, stride; /* the stride is in numbers */
    bool integers;
    /* If floating-point columns are interleaved with no gap, this is the first row, and column_at
     * says which column has each place in a row. Otherwise it is NULL. */
    void *rows;
    uint8_t column_at[SC_MOST_COLUMNS];
} sc_columns;

/* The arrays of an output, in the order of its members. Segments' columns come after these. */
enum {
    SC_OFFSETS,
    SC_PART_OFFSETS,
    SC_RING_OFFSETS,
    SC_COORDINATES,
    SC_SOURCE,
    SC_FLAG_BITS,
    SC_CELL,
    SC_START_T,
    SC_END_T,
    SC_FIRST_COLUMN,
    SC_ARRAYS = SC_FIRST_COLUMN + SC_MOST_COLUMNS
};

typedef struct sc_output {
    sc_counts count, capacity;
    size_t invalid; /* the inputs that were dropped for a position that is not finite */
    /* An array that is NULL is not wanted. Element 0 of each array of offsets is 0, and element
     * i + 1 is where item i ends on the level below. */
    union {
        struct {
            int64_t *offsets, *part_offsets, *ring_offsets;
            void *coordinates;
            size_t *source;
            uint8_t *flags;
            uint64_t *cell;
            void *t0, *t1;
        };
        void *array[SC_FIRST_COLUMN];
    };
    struct sc_buffer *buffer; /* NULL if the arrays are the caller's */
    sc_task *task;
    simdclip_input_kind kind; /* of the pieces, so neither indexed nor a layer */
    size_t dimensions;        /* the numbers in a vertex, or in one end of a segment */

    /* The rest is for segments. With a mask, row i answers input i, and nothing is compacted. */
    uint8_t *visible;
    sc_columns columns;
    /* A thread writes to a small buffer that stays in its cache. This says about where the rows
     * will be copied to afterwards, which is the memory to prefetch. */
    const sc_columns *final_columns;
    size_t final_first;
} sc_output;

/* The scratch memory for a call that writes to this output. */
sc_pool *sc_output_pool(const sc_output *output);

bool sc_output_has_sink(const sc_output *output);

/* Makes the output ready for pieces of this kind. `cell` is dropped unless the window has cells.
 * False if memory ran out, which the task then records. */
bool sc_output_open(sc_output *output, sc_task *task, simdclip_input_kind kind, size_t dimensions,
                    bool has_cells);

/* Hands any last pieces to the sink, and fills in the result. Returns the status of the call. */
simdclip_status sc_output_close(sc_output *output, simdclip_result *result);

static inline bool sc_output_fits(const sc_output *output, sc_counts more) {
    const sc_counts *count = &output->count, *capacity = &output->capacity;
    return (count->pieces + more.pieces <= capacity->pieces) &
           (count->parts + more.parts <= capacity->parts) &
           (count->rings + more.rings <= capacity->rings) &
           (count->vertices + more.vertices <= capacity->vertices);
}

static inline void sc_counts_add(sc_counts *sum, sc_counts more) {
    sum->pieces += more.pieces;
    sum->parts += more.parts;
    sum->rings += more.rings;
    sum->vertices += more.vertices;
}

/* The slow path of sc_output_reserve. It hands pieces to a sink only if it `may_drain`, which an
 * output of areas must not while a piece is half written. */
bool sc_output_make_room(sc_output *output, const sc_counts *more, bool may_drain);

/* Whether there is room for this much more. If not, the driver only counts it. */
static inline bool sc_output_reserve(sc_output *output, sc_counts more) {
    if (__builtin_expect(sc_output_fits(output, more), true)) {
        return true;
    }
    const sc_counts wanted = more;
    return output->buffer && sc_output_make_room(output, &wanted, true);
}

/* Counts more segments. If there is room for them, the first goes in row *at. */
static inline bool sc_output_add_segments(sc_output *output, size_t count, size_t *at) {
    const bool fits = output->count.pieces + count <= output->capacity.pieces ||
                      sc_output_reserve(output, (sc_counts){.pieces = count});
    *at = output->count.pieces;
    output->count.pieces += count;
    return fits;
}

/* Copies all the pieces of `from` to the end of `to`, which must have room. It changes no count. */
void sc_output_copy(const sc_output *from, const sc_output *to);

/* Describes the pieces as the public API does. */
void sc_output_view(const sc_output *output, simdclip_pieces *pieces);

#endif
