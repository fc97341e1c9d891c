/* Runs one function on several threads, which all end before it returns. */
#ifndef SC_CORE_PARALLEL_H
#define SC_CORE_PARALLEL_H

#include <stddef.h>

/* The calling thread is number 0. If fewer threads can be started than were asked for, the others
 * do not run, so the function must share out its work by a counter. The caller must be in the
 * default floating-point mode, which the threads then have too. */
void sc_run_on_threads(size_t threads, void (*work)(void *context, size_t thread), void *context);

#endif
