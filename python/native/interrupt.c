/* Releases the GIL for a call of the library, and lets Ctrl-C end that call.
 *
 * Python's own signal handler only sets a flag. The handler that raises KeyboardInterrupt runs
 * when the main thread, holding the GIL, asks for it. So the call takes the GIL back now and then.
 */
#include "native.h"

#include <math.h>
#include <time.h>

static const double LEAST_SECONDS = 0.02;
static const double MOST_SECONDS = 0.1;

static double seconds_now(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool signal_has_raised(void *context) {
    unlocked_call *call = context;
    const double now = seconds_now();
    if (call->next_check == 0) {
        call->next_check = now + LEAST_SECONDS;
    } else if (!call->has_raised && now >= call->next_check) {
        PyEval_RestoreThread(call->thread);
        call->has_raised = PyErr_CheckSignals() != 0;
        call->thread = PyEval_SaveThread();
        /* A busy Python thread holds on to the GIL for 5 ms. Ask less often then, so that waiting
         * stays a small part of the call. */
        const double after = seconds_now();
        call->next_check = after + fmin(LEAST_SECONDS + 15 * (after - now), MOST_SECONDS);
    }
    return call->has_raised;
}

void begin_call(unlocked_call *call, simdclip_options *options, bool watches_signals) {
    *call = (unlocked_call){.interrupt = {signal_has_raised, call}};
    options->interrupt = watches_signals ? &call->interrupt : NULL;
    call->thread = PyEval_SaveThread();
}

void end_call(unlocked_call *call, loans *loans) {
    PyEval_RestoreThread(call->thread);
    loans->failed |= call->has_raised;
}
