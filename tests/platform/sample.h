/* Seeded input that is the same on every platform, and a hash of the answers to it.
 * Nothing here needs more than C11, or a function of libm that rounds. */
#ifndef TEST_SAMPLE_H
#define TEST_SAMPLE_H

#include <simdclip/simdclip.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { MOST_BLOCKS = 64 };

typedef struct sample {
    simdclip_type type;
    simdclip_options options; /* the instruction set and the threads */
    simdclip_layer *layer;    /* if not NULL, a call takes it in place of its input */
    double scale, offset;     /* of every position; before those, windows lie within 4 of 0 */
    size_t count;             /* of segments or vertices in a call */
    uint64_t random, hash;
    size_t results; /* how many have been hashed */
    void *blocks[MOST_BLOCKS];
    size_t block_count;
} sample;

typedef enum window_kind {
    RECTANGLE,
    HEXAGON,
    ROUND,     /* convex, with 100 edges */
    STAR,      /* concave, with 10 edges */
    ISLANDS,   /* two parts that overlap, a hole, and 300 edges */
    TILES,     /* a grid whose lines need rounding */
    BUFFERED,  /* the same, with cells that overlap */
    DISTRICTS, /* zones that overlap: the rings of ISLANDS, each on its own */
    BOX,
    PYRAMID,
    FRUSTUM_GL,
    FRUSTUM_ZERO_TO_ONE
} window_kind;

simdclip_window make_window(sample *s, window_kind kind);
void free_window(simdclip_window *window);
/* How many numbers a position has there. */
size_t axes_of(window_kind kind);

/* Zeroed, and kept until free_blocks. */
void *block(sample *s, size_t count, size_t item_size);
void free_blocks(sample *s);

size_t number_size(const sample *s);
/* Rounds to the sample's type. */
void store_number(const sample *s, void *numbers, size_t index, double value);

/* From 0 up to, but not including, `limit`. */
uint32_t draw_below(sample *s, uint32_t limit);
double draw_between(sample *s, double low, double high);

/* `count` vertices in the sample's type, in runs of one kind: on a lattice, an ulp off it, spread
 * evenly, in short steps, of any exponent, and now and then not finite. */
void *draw_vertices(sample *s, size_t count, size_t dimensions);
/* Offsets that share `vertex_count` vertices among *count lines of `least` or more. */
int64_t *draw_offsets(sample *s, size_t vertex_count, size_t least, size_t *count);

/* Ends the program with the result's message unless the status is as expected. */
void expect(simdclip_status status, simdclip_status expected, const simdclip_result *result);

void hash_word(sample *s, uint64_t word);
/* Takes every NaN as one, since CPUs differ in the sign that they give it. */
void hash_numbers(sample *s, const void *numbers, size_t count);
/* Unsigned integers of any width, by value. NULL is passed over. */
void hash_integers(sample *s, const void *integers, size_t count, size_t width);
void hash_counts(sample *s, const simdclip_result *result);

#endif
