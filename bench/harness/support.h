/* What every kind of row shares: memory, numbers of any coordinate type, and names. */
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include "shim.h"

#include <simdclip/simdclip.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PI 3.14159265358979323846

/* NAME_16, NAME_32 or NAME_64, in a file that is built once for each VECTOR_BYTES. */
#define FOR_THIS_WIDTH(name) JOIN_WIDTH(name, VECTOR_BYTES)
#define JOIN_WIDTH(name, bytes) JOIN_TOKENS(name, bytes)
#define JOIN_TOKENS(name, bytes) name##_##bytes

/* What a clipping function returns in place of a count when it fails. */
#define CLIP_FAILED SIZE_MAX

enum { CACHE_LINE = 64, NAME_SIZE = 64 };

/* Aligned to a cache line, with every page touched so that no row times page faults.
 * Ends the program when memory runs out. */
void *allocate(size_t bytes);

/* Room for a row's output, as from `allocate`. All rows share it, which spares each the page
 * faults, so it lasts only until the next call. */
void *scratch(size_t bytes);

/* The distance to keep between arrays of this size that are used side by side. */
size_t column_pitch(size_t bytes);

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

/* From now on register_row passes over all but the rows of a run with no filter. */
void keep_to_everyday_rows(void);

/* The instruction set of a call that names none. */
simdclip_isa default_isa(void);

/* Steps *isa, from SIMDCLIP_ISA_AUTO, through the instruction sets that run here. */
bool next_isa(simdclip_isa *isa);

/* Writes ALGORITHM:ISA. */
void name_contender(char name[NAME_SIZE], const simdclip_options *options);

#endif
