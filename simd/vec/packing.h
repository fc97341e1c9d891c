/* Shuffles that move the 32-bit words chosen by a mask to the front of a vector. */
#ifndef SC_PACKING_H
#define SC_PACKING_H

#include <stdint.h>

/* For eight words: byte i is the word that goes to place i, or the number of the i-th set bit. */
extern const uint64_t sc_set_bits[256];

/* Byte i counts the set bits up to bit i, and that one too. */
extern const uint64_t sc_bit_counts[256];

/* For four words, as byte indices. */
extern const uint32_t sc_packing_bytes[16][4];

#endif
