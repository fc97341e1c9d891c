#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t bytes) {
    const size_t rounded = (bytes / CACHE_LINE + 2) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, rounded);
    if (memory == NULL) {
        fprintf(stderr, "simdclip-bench: out of memory for %zu bytes; try --shrink\n", bytes);
        exit(1);
    }
    return memset(memory, 0, rounded);
}

void *scratch(size_t bytes) {
    static void *memory;
    static size_t size;
    if (memory == NULL || bytes > size) {
        free(memory);
        memory = allocate(bytes);
        size = bytes;
    }
    return memory;
}

/* Arrays a multiple of 4 KiB apart would compete for the same cache sets. */
size_t column_pitch(size_t bytes) { return (bytes / 4096 + 1) * 4096 + (size_t)5 * CACHE_LINE; }

size_t type_size(simdclip_type type) { return type == SIMDCLIP_F64 ? 8 : 4; }

double load_number(simdclip_type type, const void *array, size_t index) {
    switch (type) {
    case SIMDCLIP_F32:
        return ((const float *)array)[index];
    case SIMDCLIP_I32:
        return ((const int32_t *)array)[index];
    default:
        return ((const double *)array)[index];
    }
}

void store_number(simdclip_type type, void *array, size_t index, double value) {
    switch (type) {
    case SIMDCLIP_F32:
        ((float *)array)[index] = (float)value;
        break;
    case SIMDCLIP_I32:
        ((int32_t *)array)[index] = (int32_t)lrint(value);
        break;
    default:
        ((double *)array)[index] = value;
    }
}

simdclip_isa default_isa(void) {
    simdclip_isa isa = SIMDCLIP_ISA_SCALAR;
    simdclip_isa_resolve(SIMDCLIP_ISA_AUTO, &isa, NULL);
    return isa;
}

static bool everyday_only;

void keep_to_everyday_rows(void) { everyday_only = true; }

/* Leaves out named algorithms, other instruction sets, the variants with a number, and GEOS on ten
 * million separate segments, which alone would take over a minute. */
static bool is_everyday(row_name name) {
    char exact[NAME_SIZE];
    name_contender(exact, &(simdclip_options){.isa = default_isa()});
    return (strchr(name.contender, ':') == NULL || strcmp(name.contender, exact) == 0) &&
           strchr(name.variant, '=') == NULL && strcmp(name.variant, "accuracy") != 0 &&
           strncmp(name.workload, "case-", strlen("case-")) != 0 &&
           (strcmp(name.job, "rect") != 0 || strcmp(name.contender, "geos") != 0);
}

void register_row(row_name name, bench_function *function, const void *row, size_t row_size) {
    if (everyday_only && !is_everyday(name)) {
        return;
    }
    static const char *const type_names[] = {
        [SIMDCLIP_F64] = "f64", [SIMDCLIP_F32] = "f32", [SIMDCLIP_I32] = "i32"};
    char text[5 * NAME_SIZE];
    snprintf(text, sizeof text, "%s/%s/%s/%s%s%s", name.job, name.workload, type_names[name.type],
             name.contender, name.variant[0] ? "/" : "", name.variant);
    bench_register(text, function, row, row_size);
}

bool next_isa(simdclip_isa *isa) {
    while (simdclip_isa_name(++*isa) != NULL) {
        if (simdclip_isa_resolve(*isa, NULL, NULL) == SIMDCLIP_OK) {
            return true;
        }
    }
    return false;
}

void name_contender(char name[NAME_SIZE], const simdclip_options *options) {
    snprintf(name, NAME_SIZE, "%s:%s", simdclip_algorithm_name(options->algorithm),
             simdclip_isa_name(options->isa));
}
