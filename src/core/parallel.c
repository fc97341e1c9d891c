#include "parallel.h"

#include "thread.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct crew {
    const sc_parallel_job *job;
    atomic_size_t next_chunk, turn;
    atomic_bool failed;
} crew;

static sc_thread_result SC_THREAD_CALL work(void *argument) {
    crew *shared = argument;
    const sc_parallel_job *job = shared->job;
    void *worker = calloc(1, job->worker_size);
    if (!worker) {
        shared->failed = true;
        return 0;
    }
    for (size_t chunk; !shared->failed && (chunk = shared->next_chunk++) < job->chunks;) {
        if (!job->produce(job->context, worker, chunk)) {
            shared->failed = true;
        }
        if (!job->reserve) {
            continue;
        }
        /* The wait is shorter than one chunk, which is less than sleeping would cost. */
        while (shared->turn != chunk && !shared->failed) {
            sc_thread_yield();
        }
        if (!shared->failed) {
            job->reserve(job->context, worker);
            shared->turn = chunk + 1;
            job->deliver(job->context, worker);
        }
    }
    if (job->release) {
        job->release(worker);
    }
    free(worker);
    return 0;
}

bool sc_parallel_run(const sc_parallel_job *job, size_t threads) {
    crew shared = {.job = job};
    sc_thread helpers[SIMDCLIP_MAX_THREADS];
    size_t started = 0;
    while (started + 1 < threads && started + 1 < job->chunks &&
           sc_thread_start(&helpers[started], work, &shared)) {
        started++;
    }
    work(&shared);
    while (started > 0) {
        sc_thread_join(helpers[--started]);
    }
    return !shared.failed;
}

size_t sc_first_from(const int64_t *offsets, size_t count, size_t distance) {
    size_t least = 0, most = count;
    while (least < most) {
        const size_t middle = least + (most - least) / 2;
        if ((size_t)(offsets[middle] - offsets[0]) < distance) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    return least;
}
