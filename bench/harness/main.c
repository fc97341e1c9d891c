#include "rows/rows.h"
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SHRINK = 10000 };

static const char usage[] =
    "simdclip-bench times simdclip, other clippers, and the limit that memory sets.\n"
    "Rows are named JOB/WORKLOAD/TYPE/CONTENDER[/VARIANT]. With no filter it runs the everyday\n"
    "ones: `exact` on the default instruction set, and its peers. A filter chooses from "
    "thousands:\n"
    "\n"
    "  simdclip-bench --benchmark_filter=/ --benchmark_list_tests\n"
    "  simdclip-bench --benchmark_filter='^rect/survey/f32/[^/]*$'\n"
    "  simdclip-bench --benchmark_filter='^polyline/.*/f64/' --benchmark_repetitions=5\n"
    "\n"
    "  --shrink=K  makes inputs K times smaller, but for variants of a fixed size\n";

static bool parse_arguments(int argc, char **argv, size_t *shrink) {
    static const char flag[] = "--shrink=";
    for (int i = 1; i < argc; i++) {
        if (strncmp(argv[i], flag, strlen(flag)) != 0) {
            fprintf(stderr, "simdclip-bench: unknown argument '%s'; see --help\n", argv[i]);
            return false;
        }
        char *end;
        const long value = strtol(argv[i] + strlen(flag), &end, 10);
        if (*end != '\0' || value < 1 || value > MAX_SHRINK) {
            fprintf(stderr, "simdclip-bench: '%s' needs a whole number from 1 to %d\n", argv[i],
                    MAX_SHRINK);
            return false;
        }
        *shrink = (size_t)value;
    }
    return true;
}

int main(int argc, char **argv) {
    size_t shrink = 1;
    bench_initialize(&argc, argv, usage);
    if (!parse_arguments(argc, argv, &shrink)) {
        return 2;
    }
    simdclip_result result;
    if (simdclip_isa_resolve(SIMDCLIP_ISA_AUTO, NULL, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "simdclip-bench: %s\n", result.message);
        return 2;
    }
    char shrink_text[NAME_SIZE];
    snprintf(shrink_text, sizeof shrink_text, "%zu", shrink);
    bench_describe("shrink", shrink_text);
    bench_describe("simdclip", simdclip_version());
    bench_describe("default_isa", simdclip_isa_name(default_isa()));
    bench_describe("compiler", BUILD_COMPILER);
    bench_describe("flags", BUILD_FLAGS);
    bench_describe("architecture", BUILD_ARCHITECTURE);
    bench_describe("peers", BUILD_PEERS);

    if (!bench_is_filtered()) {
        keep_to_everyday_rows();
    }
#define ROW_FILE(name) register_##name##_rows(shrink);
    EVERY_ROW_FILE
    return bench_run() > 0 ? 0 : 2;
}
