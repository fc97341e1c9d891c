/* The command's own threads. */
#ifndef CLI_SYSTEM_THREAD_H
#define CLI_SYSTEM_THREAD_H

#include <pthread.h>

/* As much as a main thread has, which is what GDAL's drivers are written for. The default is as
 * little as 128 KB on musl and 512 KB on macOS. */
enum { THREAD_STACK_BYTES = 8 << 20 };

/* Returns 0, or the number of the error. */
static inline int thread_start(pthread_t *thread, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (!error) {
        error = pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
        error = error ? error : pthread_create(thread, &attributes, run, argument);
        pthread_attr_destroy(&attributes);
    }
    return error;
}

#endif
