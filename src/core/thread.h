/* Starts and joins a thread with the system's own calls, so that no threads library is needed. A
 * thread that waits may yield its core, or nap, which sleeps for a millisecond at most. */
#ifndef SC_THREAD_H
#define SC_THREAD_H

#include <stdbool.h>

/* Set here, since the default ranges from 128 KB on musl to 8 MB on glibc. */
enum { SC_THREAD_STACK_BYTES = 1 << 20 };

#if defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef HANDLE sc_thread;
typedef DWORD sc_thread_result;
#define SC_THREAD_CALL WINAPI

static inline bool sc_thread_start(sc_thread *thread, LPTHREAD_START_ROUTINE run, void *argument) {
    *thread = CreateThread(NULL, SC_THREAD_STACK_BYTES, run, argument,
                           STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return *thread != NULL;
}
static inline void sc_thread_join(sc_thread thread) {
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}
static inline void sc_thread_yield(void) { SwitchToThread(); }
static inline void sc_thread_nap(void) { Sleep(1); }

#elif defined(__wasm__)

/* A browser starts a thread only once its caller has returned, so a call could never join one. */
typedef int sc_thread;
typedef int sc_thread_result;
#define SC_THREAD_CALL

static inline bool sc_thread_start(sc_thread *thread, int (*run)(void *), void *argument) {
    (void)thread, (void)run, (void)argument;
    return false;
}
static inline void sc_thread_join(sc_thread thread) { (void)thread; }
static inline void sc_thread_yield(void) {}
static inline void sc_thread_nap(void) {}

#else

#include <pthread.h>
#include <sched.h>
#include <time.h>

typedef pthread_t sc_thread;
typedef void *sc_thread_result;
#define SC_THREAD_CALL

static inline bool sc_thread_start(sc_thread *thread, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    const bool started = pthread_attr_setstacksize(&attributes, SC_THREAD_STACK_BYTES) == 0 &&
                         pthread_create(thread, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}
static inline void sc_thread_join(sc_thread thread) { pthread_join(thread, NULL); }
static inline void sc_thread_yield(void) { sched_yield(); }
static inline void sc_thread_nap(void) { nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL); }

#endif

#endif
