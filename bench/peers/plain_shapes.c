/* Clips small filled shapes as a programmer does with no library: a test of the box, and then
 * Sutherland and Hodgman's algorithm on only the lines that the box crosses. For tiles it splits a
 * shape into rows, and each row into columns, so that each cut serves both sides. The loops are
 * compiled for each length of ring, and once for each VECTOR_BYTES. */
#include "plain_shapes.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

/* A line adds at most one vertex for every two, and a piece is cut by four lines. */
enum { ROOM = 6 * MOST_DRAWN_VERTICES };

typedef struct point {
    float at[2];
} point;

typedef struct writer {
    plain_rings out;
    size_t rings, vertices;
} writer;

INLINE float lesser(float a, float b) { return a < b ? a : b; }
INLINE float greater(float a, float b) { return a > b ? a : b; }

/* A long ring is taken four points at a time, as vectors. */
INLINE void bound(const point *ring, size_t length, point *low, point *high) {
    const size_t step = length % 8 == 0 ? 4 : 1;
    const float *numbers = (const float *)ring;
    float least[8], most[8];
    memcpy(least, ring, step * sizeof *ring);
    memcpy(most, ring, step * sizeof *ring);
    for (size_t i = step; i < length; i += step) {
#pragma GCC unroll 1
        for (size_t k = 0; k < 2 * step; k++) {
            least[k] = lesser(least[k], numbers[2 * i + k]);
            most[k] = greater(most[k], numbers[2 * i + k]);
        }
    }
    *low = (point){{least[0], least[1]}};
    *high = (point){{most[0], most[1]}};
    for (size_t k = 2; k < 2 * step; k++) {
        low->at[k % 2] = lesser(low->at[k % 2], least[k]);
        high->at[k % 2] = greater(high->at[k % 2], most[k]);
    }
}

INLINE point cut(point a, point b, size_t axis, float level) {
    const float t = (level - a.at[axis]) / (b.at[axis] - a.at[axis]);
    const float along = a.at[1 - axis] + t * (b.at[1 - axis] - a.at[1 - axis]);
    return axis ? (point){{along, level}} : (point){{level, along}};
}

/* Keeps what is above the level, or else what is below it. */
INLINE size_t keep_side(const point *ring, size_t length, size_t axis, float level, bool above,
                        point *kept) {
    size_t count = 0;
    for (size_t i = 0, before = length - 1; i < length; before = i++) {
        const bool is_kept = (ring[i].at[axis] >= level) == above;
        if (is_kept != ((ring[before].at[axis] >= level) == above)) {
            kept[count++] = cut(ring[before], ring[i], axis, level);
        }
        kept[count] = ring[i];
        count += is_kept;
    }
    return count;
}

/* Splits a ring at the level. Returns the length below it, and sets *length to that above. */
INLINE size_t split(const point *ring, size_t *length, size_t axis, float level, point *below,
                    point *above) {
    size_t low = 0, high = 0;
    for (size_t i = 0, before = *length - 1; i < *length; before = i++) {
        const bool is_above = ring[i].at[axis] >= level;
        if (is_above != (ring[before].at[axis] >= level)) {
            below[low++] = above[high++] = cut(ring[before], ring[i], axis, level);
        }
        below[low] = above[high] = ring[i];
        low += !is_above;
        high += is_above;
    }
    *length = high;
    return low;
}

INLINE point *next_ring(const writer *to) { return (point *)to->out.xy + to->vertices; }

INLINE void end_ring(writer *to, size_t length, size_t source, bool into_tiles, int tile) {
    if (length >= 3) {
        to->vertices += length;
        to->out.ends[to->rings] = (uint32_t)to->vertices;
        to->out.source[to->rings] = (uint32_t)source;
        if (into_tiles) {
            to->out.tile[to->rings] = (uint32_t)tile;
        }
        to->rings++;
    }
}

INLINE void split_row(writer *to, const point *ring, size_t length, size_t source, int row) {
    float left = ring->at[0], right = left;
    for (size_t i = 1; i < length; i++) {
        left = lesser(left, ring[i].at[0]);
        right = greater(right, ring[i].at[0]);
    }
    enum { COLUMNS = SCREEN_WIDTH / TILE_SIZE };
    const int last = (int)lesser(right / TILE_SIZE, COLUMNS - 1);
    int column = (int)lesser(left / TILE_SIZE, COLUMNS - 1);
    point rest[2][ROOM];
    for (; column < last; column++) {
        point *above = rest[column % 2];
        const size_t below =
            split(ring, &length, 0, (float)((column + 1) * TILE_SIZE), next_ring(to), above);
        end_ring(to, below, source, true, row * COLUMNS + column);
        ring = above;
    }
    memcpy(next_ring(to), ring, length * sizeof *ring);
    end_ring(to, length, source, true, row * COLUMNS + column);
}

INLINE void split_into_tiles(writer *to, const point *ring, size_t length, size_t source,
                             float bottom, float top) {
    enum { ROWS = SCREEN_HEIGHT / TILE_SIZE };
    const int last = (int)lesser(top / TILE_SIZE, ROWS - 1);
    point rest[2][ROOM], strip[ROOM];
    for (int row = (int)greater(bottom / TILE_SIZE, 0); row <= last; row++) {
        const point *own = ring;
        size_t own_length = length;
        if (row < last) {
            own_length =
                split(ring, &length, 1, (float)((row + 1) * TILE_SIZE), strip, rest[row % 2]);
            own = strip;
            ring = rest[row % 2];
        }
        if (own_length >= 3) {
            split_row(to, own, own_length, source, row);
        }
    }
}

INLINE size_t clip_all(const drawing *shapes, size_t given_length, bool into_tiles,
                       const plain_rings *out) {
    const point size = {{SCREEN_WIDTH, SCREEN_HEIGHT}};
    writer to = {*out, 0, 0};
    for (size_t shape = 0; shape < shapes->count; shape++) {
        const point *ring = (const point *)shapes->xy + shape * given_length;
        point low, high, kept[4][ROOM];
        bound(ring, given_length, &low, &high);
        if (lesser(lesser(high.at[0], high.at[1]),
                   lesser(size.at[0] - low.at[0], size.at[1] - low.at[1])) <= 0) {
            continue;
        }
        const bool is_inside =
            lesser(lesser(low.at[0], low.at[1]),
                   lesser(size.at[0] - high.at[0], size.at[1] - high.at[1])) >= 0;
        if (is_inside && !into_tiles) {
            memcpy(next_ring(&to), ring, given_length * sizeof *ring);
            end_ring(&to, given_length, shape, false, 0);
            continue;
        }
        size_t length = given_length;
#pragma GCC unroll 2
        for (size_t axis = 0; axis < 2; axis++) {
            if (low.at[axis] < 0) {
                length = keep_side(ring, length, axis, 0, true, kept[2 * axis]);
                ring = kept[2 * axis];
            }
            if (high.at[axis] > size.at[axis]) {
                length = keep_side(ring, length, axis, size.at[axis], false, kept[2 * axis + 1]);
                ring = kept[2 * axis + 1];
            }
        }
        if (into_tiles) {
            split_into_tiles(&to, ring, length, shape, low.at[1], high.at[1]);
        } else {
            memcpy(next_ring(&to), ring, length * sizeof *ring);
            end_ring(&to, length, shape, false, 0);
        }
    }
    return to.rings;
}

INLINE size_t clip_by_length(const drawing *shapes, bool into_tiles, const plain_rings *out) {
    return shapes->length == 3   ? clip_all(shapes, 3, into_tiles, out)
           : shapes->length == 4 ? clip_all(shapes, 4, into_tiles, out)
                                 : clip_all(shapes, MOST_DRAWN_VERTICES, into_tiles, out);
}

size_t FOR_THIS_WIDTH(clip_shapes_plainly)(const drawing *shapes, bool into_tiles,
                                           const plain_rings *out) {
    return into_tiles ? clip_by_length(shapes, true, out) : clip_by_length(shapes, false, out);
}
