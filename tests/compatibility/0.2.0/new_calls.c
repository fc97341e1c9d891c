/* Makes each call that was new in 0.2.0, for both types, and prints all that it gives. */
#include <simdclip/simdclip.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 64 };

static simdclip_result result;

static void check(const char *call, simdclip_status status) {
    printf("%s: %s; %zu pieces, %zu parts, %zu rings, %zu vertices\n", call,
           status == SIMDCLIP_OUTPUT_TOO_SMALL ? "too small" : "done", result.count,
           result.part_count, result.ring_count, result.vertex_count);
    if (status != SIMDCLIP_OK && status != SIMDCLIP_OUTPUT_TOO_SMALL) {
        fprintf(stderr, "%s: %s\n", call, result.message);
        exit(1);
    }
}

#define PRINT(array, count)                                                                        \
    do {                                                                                           \
        printf("  %s:", #array);                                                                   \
        for (size_t i = 0; i < (count); i++) {                                                     \
            printf(" %.17g", (double)(array)[i]);                                                  \
        }                                                                                          \
        printf("\n");                                                                              \
    } while (0)

/* Two triangles that share the diagonal of the square from (0, 0) to (8, 8). */
static simdclip_zones *two_zones(simdclip_type type) {
    static const double xy[] = {0, 0, 8, 0, 8, 8, 0, 0, 8, 8, 0, 8};
    static const int64_t ring_offsets[] = {0, 3, 6}, part_offsets[] = {0, 1, 2};
    const simdclip_rings rings = {xy, 6, ring_offsets, 2, part_offsets, 2};
    simdclip_zones *zones;
    check("zones", simdclip_zones_create(type, &rings, NULL, 0, NULL, &zones, &result));
    return zones;
}

#define REAL float
#define TYPE SIMDCLIP_F32
#define TYPED(name) name##_f32
#include "new_calls.h"
#undef REAL
#undef TYPE
#undef TYPED

#define REAL double
#define TYPE SIMDCLIP_F64
#define TYPED(name) name##_f64
#include "new_calls.h"

int main(void) {
    make_calls_f32();
    make_calls_f64();
}
