/* Shuffles that move the 32-bit words chosen by a mask to the front of a vector. */
#ifndef SC_PACKING_H
#define SC_PACKING_H

#include <stdint.h>

/* For eight words: nibble i is the word that goes to place i. */
extern const uint32_t sc_packing_words[256];

/* For four words, as byte indices. */
extern const uint32_t sc_packing_bytes[16][4];

#endif
