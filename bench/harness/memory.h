/* This process's resident memory, by Linux's account. Elsewhere each figure is NaN. */
#ifndef BENCH_MEMORY_H
#define BENCH_MEMORY_H

/* Gives freed memory back and restarts the high-water mark. Returns the resident bytes. */
double restart_peak(void);

/* The most resident bytes since then. */
double peak_bytes(void);

#endif
