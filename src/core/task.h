/* One thread's part in a call: where its memory comes from, and whether it should go on. */
#ifndef SC_CORE_TASK_H
#define SC_CORE_TASK_H

#include "memory.h"

#include <stdatomic.h>

/* Starts zeroed, but for the pointers that apply. */
typedef struct sc_task {
    sc_pool *pool;
    const simdclip_interrupt *interrupt; /* only on the thread that made the call */
    atomic_int *shared_status;           /* of all the call's threads, if it has several */
    simdclip_status status;              /* why it must end early, or SIMDCLIP_OK */
    uint64_t work;                       /* since the last poll */
} sc_task;

/* A unit of work is about one vertex, segment or piece. They take from 1 to 100 ns each, so polls
 * are some milliseconds apart at most. */
enum { SC_WORK_BETWEEN_POLLS = 1 << 16 };

/* What a segment counts for if it is split in scalar arithmetic, perhaps by many edges. */
enum { SC_SCALAR_SPLIT_WORK = 64 };

/* Asks the user's callback and the other threads whether to go on. */
bool sc_task_poll(sc_task *task);

/* Ends the call on all of its threads. The first reason is the one that is kept. Returns false. */
bool sc_task_fail(sc_task *task, simdclip_status reason);

/* Counts work in a place that cannot stop. The next check then polls that much sooner. */
static inline void sc_task_count(sc_task *task, size_t work) { task->work += work; }

/* Counts work, and says whether the call goes on. Every loop that can run for long calls this, and
 * ends if it is false. What the loop has produced is then never used. */
static inline bool sc_task_continues(sc_task *task, size_t work) {
    task->work += work;
    return __builtin_expect(task->work < SC_WORK_BETWEEN_POLLS, true) || sc_task_poll(task);
}

#endif
