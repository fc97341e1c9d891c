/* Twofold arithmetic on vectors. */
#ifndef SC_TWOFOLD_VECTORS_H
#define SC_TWOFOLD_VECTORS_H

#include "vec/vec.h"

typedef vreal word;
#define WORD_ROUNDOFF REAL_ROUNDOFF
#define WORD_HAS_FMA V_HAS_FMA
#if SC_BITS == 32
#define WORD_SPLITTER (0x1p12F + 1)
#else
#define WORD_SPLITTER (0x1p27 + 1)
#endif
#define word_splat v_splat
#define word_abs v_abs
#define word_mul_add v_mul_add

#include "exact/twofold.h"

#endif
