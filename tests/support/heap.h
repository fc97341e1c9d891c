/* Counts allocations, and makes one fail. For one file of a program that is linked with
 * `heap_hooks`. */
#ifndef TEST_HEAP_H
#define TEST_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* The linker sends the library's allocations here. */
static size_t allocations, failing_allocation;

static bool may_allocate(void) {
    return __atomic_add_fetch(&allocations, 1, __ATOMIC_RELAXED) != failing_allocation;
}

// NOLINTBEGIN(*-reserved-identifier): the linker's own names
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size) { return may_allocate() ? __real_malloc(size) : NULL; }
void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? __real_calloc(count, size) : NULL;
}
void *__wrap_realloc(void *old, size_t size) {
    return may_allocate() ? __real_realloc(old, size) : NULL;
}
// NOLINTEND(*-reserved-identifier)

#endif
