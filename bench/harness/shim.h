/* The part of Google Benchmark that the C rows need. */
#ifndef BENCH_SHIM_H
#define BENCH_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bench_state bench_state;
typedef void bench_function(bench_state *state, void *row);

/* Takes Google Benchmark's flags out of argv. `usage` is printed before their help. */
void bench_initialize(int *argc, char **argv, const char *usage);
bool bench_is_filtered(void);
/* Adds a line to the header of the output. */
void bench_describe(const char *key, const char *value);
/* Copies the name and the row. The copy lasts, so `function` may cache findings in it. */
void bench_register(const char *name, bench_function *function, const void *row, size_t row_size);
/* Returns the number of rows that the filter matched. */
size_t bench_run(void);

/* The timed loop: `while (bench_next(state)) { ... }`. */
bool bench_next(bench_state *state);
void bench_pause(bench_state *state);
void bench_resume(bench_state *state);

/* For bench_report, from a row that has no results to count. */
#define BENCH_KEEPS_NOTHING SIZE_MAX

/* After the loop: how many items one turn read, and how many results it kept. */
void bench_report(bench_state *state, size_t items, size_t kept);
void bench_counter(bench_state *state, const char *name, double value);
void bench_label(bench_state *state, const char *label);
/* Shows the reason in place of a time. bench_next is false from then on. */
void bench_skip(bench_state *state, const char *reason);

/* Seconds on a steady clock. */
double bench_now(void);

#ifdef __cplusplus
}
#endif

#endif
