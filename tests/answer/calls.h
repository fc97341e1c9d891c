/* Calls of every kind on seeded input, and a digest of their pieces that does not depend on how
 * those were divided into batches. */
#ifndef TEST_ANSWER_CALLS_H
#define TEST_ANSWER_CALLS_H

#include "platform/sample.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct test_call {
    simdclip_window window;
    simdclip_input input;
    simdclip_input features; /* the input, or what its layer was made of */
    simdclip_options options;
} test_call;

/* Tries each kind of input, of about `count` vertices, against each window that takes it. */
void for_each_call(size_t count, void (*check)(const test_call *call));

typedef struct digest {
    uint64_t hash;
    size_t pieces, batches;
} digest;

/* A simdclip_sink's function, whose context is a digest. It also checks the size of the batch. */
bool digest_batch(void *sum, const simdclip_pieces *pieces);
digest digest_of(const simdclip_pieces *pieces);

/* What the call of fixed capacity gives, into arrays of exactly the size that it asks for. */
digest digest_of_fixed_call(const test_call *call, bool with_t, simdclip_result *result);

/* An allocator that keeps accounts, checks the sizes that it is told, and can refuse one request.
 */
typedef struct heap {
    size_t requests, refused_request; /* counted from 1 */
    size_t bytes, most_bytes;
} heap;

simdclip_answer_options options_with_heap(heap *accounts);

#endif
