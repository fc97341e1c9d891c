/* Lookup tables, indexed by a bit mask and computed at compile time. They let SIMD code move the
 * lanes that a mask selects to the front of a vector ("packing", or stream compaction), and turn a
 * bit set into a list. packing.h says what each holds. */
#include "packing.h"

/* If `bit` is set in `bits`, its number goes in byte k, where k counts the set bits below it. */
#define PLACE(bits, bit)                                                                           \
    ((uint64_t)((bits) >> (bit)&1) * (bit) << 8 * __builtin_popcount((bits) % (1 << (bit))))
#define PLACES(n)                                                                                  \
    (PLACE(n, 1) | PLACE(n, 2) | PLACE(n, 3) | PLACE(n, 4) | PLACE(n, 5) | PLACE(n, 6) |           \
     PLACE(n, 7))
#define COUNT(bits, bit) ((uint64_t)__builtin_popcount((bits) % (2 << (bit))) << 8 * (bit))
#define COUNTS(n)                                                                                  \
    (COUNT(n, 0) | COUNT(n, 1) | COUNT(n, 2) | COUNT(n, 3) | COUNT(n, 4) | COUNT(n, 5) |           \
     COUNT(n, 6) | COUNT(n, 7))

#define NEXT_4(f, n) f(n), f((n) + 1), f((n) + 2), f((n) + 3)
#define NEXT_16(f, n) NEXT_4(f, n), NEXT_4(f, (n) + 4), NEXT_4(f, (n) + 8), NEXT_4(f, (n) + 12)
#define NEXT_64(f, n)                                                                              \
    NEXT_16(f, n), NEXT_16(f, (n) + 16), NEXT_16(f, (n) + 32), NEXT_16(f, (n) + 48)
#define EVERY_BYTE(f) NEXT_64(f, 0), NEXT_64(f, 64), NEXT_64(f, 128), NEXT_64(f, 192)

const uint64_t sc_set_bits[256] = {EVERY_BYTE(PLACES)};
const uint64_t sc_bit_counts[256] = {EVERY_BYTE(COUNTS)};

enum { WORD_0 = 0x03020100, WORD_1 = 0x07060504, WORD_2 = 0x0b0a0908, WORD_3 = 0x0f0e0d0c };

const uint32_t sc_packing_bytes[16][4] = {{0},
                                          {WORD_0},
                                          {WORD_1},
                                          {WORD_0, WORD_1},
                                          {WORD_2},
                                          {WORD_0, WORD_2},
                                          {WORD_1, WORD_2},
                                          {WORD_0, WORD_1, WORD_2},
                                          {WORD_3},
                                          {WORD_0, WORD_3},
                                          {WORD_1, WORD_3},
                                          {WORD_0, WORD_1, WORD_3},
                                          {WORD_2, WORD_3},
                                          {WORD_0, WORD_2, WORD_3},
                                          {WORD_1, WORD_2, WORD_3},
                                          {WORD_0, WORD_1, WORD_2, WORD_3}};
