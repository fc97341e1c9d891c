#include "parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { STACK_BYTES = 1 << 20 };

typedef struct crew {
    const sc_parallel_job *job;
    atomic_size_t next_chunk, turn;
    atomic_bool failed;
} crew;

static void *work(void *argument) {
    crew *shared = argument;
    const sc_parallel_job *job = shared->job;
    void *worker = calloc(1, job->worker_size);
    if (!worker) {
        shared->failed = true;
        return NULL;
    }
    for (size_t chunk; !shared->failed && (chunk = shared->next_chunk++) < job->chunks;) {
        if (!job->produce(job->context, worker, chunk)) {
            shared->failed = true;
        }
        /* The wait is shorter than one chunk, which is less than sleeping would cost. */
        while (shared->turn != chunk && !shared->failed) {
            sched_yield();
        }
        if (!shared->failed) {
            job->reserve(job->context, worker);
            shared->turn = chunk + 1;
            job->deliver(job->context, worker);
        }
    }
    job->release(worker);
    free(worker);
    return NULL;
}

bool sc_parallel_run(const sc_parallel_job *job, size_t threads) {
    crew shared = {.job = job};
    pthread_t helpers[SIMDCLIP_MAX_THREADS];
    size_t started = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (started + 1 < threads && started + 1 < job->chunks &&
               pthread_create(&helpers[started], &attributes, work, &shared) == 0) {
            started++;
        }
        pthread_attr_destroy(&attributes);
    }
    work(&shared);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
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
