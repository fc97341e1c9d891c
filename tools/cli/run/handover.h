/* Lets work that runs on several threads have one of its steps done by the thread that started it.
 *
 * The library may deliver pieces on any of its threads, but writers must stay on the main thread:
 * GDAL needs a large stack, and both GDAL and the command's messages keep state for each thread. */
#ifndef CLI_RUN_HANDOVER_H
#define CLI_RUN_HANDOVER_H

#include <pthread.h>
#include <stdbool.h>

/* The caller sets the first three members, and leaves the others zeroed. */
typedef struct handover {
    void (*work)(void *context);
    void (*step)(void *context);
    void *context;
    bool has_thread, step_is_due, work_is_done;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} handover;

/* Runs `work` to its end. If it is `threaded`, it gets a new thread while this one waits for steps.
 * Otherwise it runs on this thread. */
void handover_run(handover *self, bool threaded);
/* For `work` to call, on one of its threads at a time. Returns when `step` has run. */
void handover_step(handover *self);

#endif
