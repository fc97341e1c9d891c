/* Finds which SIMD instruction sets (ISAs) this build has and this CPU runs, and picks the default:
 * the best of them, unless the environment variable SIMDCLIP_ISA names another. This file is
 * compiled without SIMD flags, so that it runs on any CPU. */
#include "isa.h"

#include "core/report.h"
#include "kernels.h"

#include <stdlib.h>
#include <string.h>

static const char *const names[] = {"auto", "scalar", "sse4", "avx2", "avx512", "neon", "wasm128"};
enum { ISA_COUNT = sizeof names / sizeof *names };

const char *simdclip_isa_name(simdclip_isa isa) {
    return (unsigned)isa < ISA_COUNT ? names[isa] : NULL;
}

simdclip_status simdclip_isa_from_name(const char *name, simdclip_isa *isa,
                                       simdclip_result *result) {
    int value = 0;
    const simdclip_status status =
        sc_find_name(names, ISA_COUNT, "instruction set", isa ? name : NULL, &value, result);
    if (status == SIMDCLIP_OK && isa) {
        *isa = (simdclip_isa)value;
    }
    return status;
}

/* A bit for each instruction set. Each needs every extension that its build flags allow. */
static unsigned detect(void) {
    unsigned missing = 0;
#ifdef __x86_64__
    __builtin_cpu_init();
    const bool sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt");
    const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw");
    missing = (unsigned)!sse4 << SIMDCLIP_ISA_SSE4 | (unsigned)!avx2 << SIMDCLIP_ISA_AVX2 |
              (unsigned)!avx512 << SIMDCLIP_ISA_AVX512;
#endif
#ifdef SC_PORTABLE_AVX512
    missing &= ~(1U << SIMDCLIP_ISA_AVX512);
#endif
    unsigned built = 0;
    for (unsigned isa = SIMDCLIP_ISA_SCALAR; isa < ISA_COUNT; isa++) {
        built |= (unsigned)(sc_kernels_for_f64((simdclip_isa)isa) != NULL) << isa;
    }
    return built & ~missing;
}

atomic_uint sc_isa_choice;

static unsigned choose(void) {
    const unsigned found = detect();
    const char *name = getenv("SIMDCLIP_ISA");
    simdclip_isa isa = SIMDCLIP_ISA_AUTO;
    if (name && *name && simdclip_isa_from_name(name, &isa, NULL) != SIMDCLIP_OK) {
        return found;
    }
    const unsigned best = 31 - (unsigned)__builtin_clz(found);
    return found | (isa == SIMDCLIP_ISA_AUTO ? best : (unsigned)isa) << SC_DEFAULT_ISA_SHIFT;
}

static simdclip_status refuse(simdclip_isa asked, unsigned choice, simdclip_result *result) {
    const char *variable = getenv("SIMDCLIP_ISA");
    const bool by_variable = asked == SIMDCLIP_ISA_AUTO;
    const bool left_out = !by_variable && !sc_kernels_for_f64(asked);
    sc_fail(result, SIMDCLIP_ISA_UNAVAILABLE,
            "%s%.40s cannot run here%s; these can:", by_variable ? "SIMDCLIP_ISA=" : "",
            by_variable && variable ? variable : names[asked],
            left_out ? ", as this build lacks it" : "");
    for (unsigned isa = 0; isa < ISA_COUNT; isa++) {
        if (choice >> isa & 1) {
            sc_list_name(result, names[isa]);
        }
    }
    return SIMDCLIP_ISA_UNAVAILABLE;
}

simdclip_status simdclip_isa_resolve(simdclip_isa isa, simdclip_isa *resolved,
                                     simdclip_result *result) {
    sc_result_clear(result);
    if ((unsigned)isa >= ISA_COUNT) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "%d is not an instruction set", (int)isa);
    }
    if (atomic_load_explicit(&sc_isa_choice, memory_order_relaxed) == 0) {
        sc_isa_choice = choose();
    }
    const simdclip_isa chosen = sc_isa_if_known(isa);
    if (chosen == SIMDCLIP_ISA_AUTO) {
        return refuse(isa, sc_isa_choice, result);
    }
    if (resolved) {
        *resolved = chosen;
    }
    return SIMDCLIP_OK;
}
