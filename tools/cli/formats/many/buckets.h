/* Sorts records into named buckets, which are then read back one at a time. Whatever their size,
 * they take one open file, a fixed buffer, and a few words of memory for each bucket. */
#ifndef CLI_FORMATS_MANY_BUCKETS_H
#define CLI_FORMATS_MANY_BUCKETS_H

#include "../../base/buffer.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct bucket {
    char *name;
    bytes held;          /* its latest records, which are not in the file yet */
    uint64_t last_chunk; /* where that ends in the file; 0 for none */
} bucket;

typedef struct buckets {
    char *path; /* of the file, which is made when first needed */
    const char *shown;
    FILE *file;
    uint64_t file_size;
    bucket *items; /* in the order of their first records */
    size_t count, capacity, held_size;
    size_t *slots; /* a hash table of indices plus one */
    size_t slot_count;
} buckets;

typedef bool record_reader(void *context, const char *record);

/* A function that returns false has said why. */
bool buckets_add(buckets *self, const char *name, const bytes *record);
/* Gives the records of one bucket in order, each at a multiple of 8 bytes. */
bool buckets_read(buckets *self, size_t index, record_reader *take, void *context);
/* Removes the file, and leaves `self` zeroed. */
void buckets_free(buckets *self);

#endif
