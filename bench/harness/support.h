/* What every kind of row shares: memory, numbers of any coordinate type, and names. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include "shim.h"

#include <simdclip/simdclip.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PI 3.14159265358979323846

/* What a clipping function returns in place of a count when it fails. */
#define CLIP_FAILED SIZE_MAX

enum { CACHE_LINE = 64, NAME_SIZE = 64 };

/* Aligned to a cache line, with every page touched so that no row times page faults.
 * Ends the program when memory runs out. */
void *allocate(size_t bytes);

size_t type_size(simdclip_type type);
double load_number(simdclip_type type, const void *array, size_t index);
/* Rounds to nearest. */
void store_number(simdclip_type type, void *array, size_t index, double value);

typedef struct row_name {
    const char *job, *workload;
    simdclip_type type;
    const char *contender;
    const char *variant; /* empty for the plain row */
} row_name;

void register_row(row_name name, bench_function *function, const void *row, size_t row_size);

/* Steps *isa, from SIMDCLIP_ISA_AUTO, through the instruction sets that run here. */
bool next_isa(simdclip_isa *isa);

/* Writes ALGORITHM:ISA. */
void name_contender(char name[NAME_SIZE], const simdclip_options *options);

#endif
