#include "parallel.h"

#include "thread.h"

#include <simdclip/simdclip.h>
#include <stdatomic.h>

typedef struct thread_group {
    void (*work)(void *context, size_t thread);
    void *context;
    atomic_size_t started;
} thread_group;

static sc_thread_result SC_THREAD_CALL run_thread(void *argument) {
    thread_group *group = argument;
    group->work(group->context, ++group->started);
    return 0;
}

void sc_run_on_threads(size_t threads, void (*work)(void *context, size_t thread), void *context) {
    thread_group group = {work, context, 0};
    sc_thread others[SIMDCLIP_MAX_THREADS];
    size_t count = 0;
    while (count + 1 < threads && sc_thread_start(&others[count], run_thread, &group)) {
        count++;
    }
    work(context, 0);
    while (count > 0) {
        sc_thread_join(others[--count]);
    }
}
