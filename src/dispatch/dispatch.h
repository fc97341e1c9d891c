/* Validates a clipping call's window and options, and gathers them in an sc_call for the code that
 * does the work. */
#ifndef SC_DISPATCH_H
#define SC_DISPATCH_H

#include "core/task.h"
#include "jobs.h"
#include "offers.h"
#include "window/polygon/polygon.h"

/* The row of the table of named algorithms for this window, or SC_JOBS if there is none. */
sc_job sc_job_of(simdclip_shape shape, bool infinite);

/* A call whose window and options have passed their checks. */
typedef struct sc_call {
    sc_window window;
    simdclip_algorithm algorithm;
    simdclip_isa isa;
    size_t threads;
    sc_node_kernel *near_children;
    sc_task *task; /* each thread has a copy of the call, with a task of its own */
} sc_call;

/* The call keeps the task, and gives it the interrupt of the options. */
simdclip_status sc_call_prepare(const simdclip_window *window, const simdclip_options *options,
                                simdclip_type type, sc_geometry geometry, sc_task *task,
                                sc_call *call, simdclip_result *result);

#endif
