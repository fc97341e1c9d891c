/* A seeded batch of every kind of call, with the hash that it has on every platform. */
#ifndef TEST_BATCHES_H
#define TEST_BATCHES_H

#include "calls.h"

typedef struct batch {
    const char *name;
    hashed_calls *calls;
    unsigned types, windows; /* a bit for each simdclip_type and window_kind to try */
    uint64_t hash;
} batch;

extern const batch batches[];
extern const size_t batch_count;

/* Runs one batch on one thread, or on more. */
uint64_t hash_batch(const batch *kind, simdclip_isa isa, uint32_t threads);

/* Steps *isa, from SIMDCLIP_ISA_AUTO, through the instruction sets that run here. */
bool next_isa(simdclip_isa *isa);

#endif
