#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t bytes) {
    const size_t rounded = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, rounded);
    if (memory == NULL) {
        fprintf(stderr, "simdclip-bench: out of memory for %zu bytes; try --shrink\n", bytes);
        exit(1);
    }
    return memset(memory, 0, rounded);
}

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

void register_row(row_name name, bench_function *function, const void *row, size_t row_size) {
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
