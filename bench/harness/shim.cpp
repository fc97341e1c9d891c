#include "shim.h"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <memory>
#include <vector>

// Google Benchmark's rates are per second of the calling thread's CPU time, which flatters a row
// with threads, and asking it for real time lengthens the name. So rates use this wall clock.
struct bench_state {
    benchmark::State &inner;
    double seconds = 0;
    bool started = false;
    bool skipped = false;
};

namespace {

const char *own_usage = "";

void print_help() {
    std::puts(own_usage);
    benchmark::PrintDefaultHelp();
}

} // namespace

void bench_initialize(int *argc, char **argv, const char *usage) {
    own_usage = usage;
    // A shorter default than the library's half second. The caller's flags follow, and so win.
    static char min_time[] = "--benchmark_min_time=0.1";
    static std::vector<char *> arguments(argv, argv + *argc);
    arguments.insert(arguments.begin() + 1, min_time);
    ++*argc;
    benchmark::Initialize(argc, arguments.data(), print_help);
    std::copy_n(arguments.begin(), *argc, argv);
}

bool bench_is_filtered(void) { return !benchmark::GetBenchmarkFilter().empty(); }

void bench_describe(const char *key, const char *value) { benchmark::AddCustomContext(key, value); }

void bench_register(const char *name, bench_function *function, const void *row, size_t row_size) {
    const auto *bytes = static_cast<const char *>(row);
    auto copy = std::make_shared<std::vector<char>>(bytes, bytes + row_size);
    auto run = [function, copy](benchmark::State &inner) {
        bench_state state{inner};
        function(&state, copy->data());
    };
#ifndef __clang_analyzer__ // It cannot see that the library takes ownership.
    benchmark::RegisterBenchmark(name, run)->Unit(benchmark::kMillisecond);
#else
    (void)name, (void)run;
#endif
}

size_t bench_run(void) {
    const size_t matched = benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return matched;
}

bool bench_next(bench_state *state) {
    if (state->skipped) {
        return false;
    }
    const bool more = state->inner.KeepRunning();
    if (!state->started) {
        state->started = true;
        state->seconds -= bench_now();
    }
    if (!more) {
        state->seconds += bench_now();
    }
    return more;
}

void bench_pause(bench_state *state) {
    state->seconds += bench_now();
    state->inner.PauseTiming();
}

void bench_resume(bench_state *state) {
    state->inner.ResumeTiming();
    state->seconds -= bench_now();
}

void bench_report(bench_state *state, size_t items, size_t kept) {
    if (state->skipped) {
        return;
    }
    const double total = double(items) * double(state->inner.iterations());
    state->inner.counters["items_per_second"] = total / state->seconds;
    state->inner.counters["ns_per_item"] = state->seconds * 1e9 / total;
    if (kept != BENCH_KEEPS_NOTHING) {
        state->inner.counters["kept"] = double(kept);
    }
}

void bench_counter(bench_state *state, const char *name, double value) {
    state->inner.counters[name] = value;
}

void bench_label(bench_state *state, const char *label) { state->inner.SetLabel(label); }

void bench_skip(bench_state *state, const char *reason) {
    state->skipped = true;
    state->inner.SkipWithError(reason);
}

double bench_now(void) {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
}
