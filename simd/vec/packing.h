/* Lookup tables for "packing" (stream compaction): moving the 32-bit words that a bit mask selects
 * to the front of a SIMD vector. Each is indexed by the mask. */
#ifndef SC_PACKING_H
#define SC_PACKING_H

#include <stdint.h>

/* Byte i is the number of the i-th set bit, and so, of eight words, the one that goes to place
 * i. */
extern const uint64_t sc_set_bits[256];

/* Byte i counts the set bits from bit 0 to bit i, inclusive. */
extern const uint64_t sc_bit_counts[256];

/* For four words: the byte shuffle that packs them. */
extern const uint32_t sc_packing_bytes[16][4];

#endif
