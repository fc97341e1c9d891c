/* A task is one thread's part in a call. These functions decide whether it goes on: a call ends
 * early if the user interrupts it, or if any of its threads fails. */
#include "task.h"

bool sc_task_fail(sc_task *task, simdclip_status reason) {
    if (task->status == SIMDCLIP_OK) {
        task->status = reason;
    }
    if (task->shared_status) {
        atomic_compare_exchange_strong(task->shared_status, &(int){SIMDCLIP_OK}, (int)reason);
    }
    /* From now on, sc_task_continues always polls, and so finds the failure. */
    task->work = SC_WORK_BETWEEN_POLLS;
    return false;
}

bool sc_task_poll(sc_task *task) {
    simdclip_status status = task->status;
    if (status == SIMDCLIP_OK && task->shared_status) {
        status = (simdclip_status)*task->shared_status;
    }
    if (status == SIMDCLIP_OK && task->interrupt &&
        task->interrupt->requested(task->interrupt->context)) {
        status = SIMDCLIP_STOPPED;
    }
    task->work = 0;
    return status == SIMDCLIP_OK || sc_task_fail(task, status);
}
