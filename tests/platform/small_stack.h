/* Runs a function on a thread with a small stack, and measures how much of it is used. */
#ifndef TEST_SMALL_STACK_H
#define TEST_SMALL_STACK_H

#include <stddef.h>

/* Returns the bytes that the function used, its own frame included. It faults well past `limit`. */
size_t run_on_small_stack(size_t limit, void (*function)(void *), void *argument);

#endif
