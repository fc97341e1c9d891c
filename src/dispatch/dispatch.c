/* The first step of every clipping call: chooses the instruction set, validates the options and the
 * window, and checks that the combination is supported. It also converts between algorithms and
 * their names. */
#define SC_BITS 64
#include "dispatch.h"

#include "core/report.h"
#include "kernels.h"
#include "window/check.h"

#include <string.h>

const char *simdclip_algorithm_name(simdclip_algorithm algorithm) {
    return (unsigned)algorithm < SC_ALGORITHMS ? sc_algorithm_names[algorithm] : NULL;
}

simdclip_status simdclip_algorithm_from_name(const char *name, simdclip_algorithm *algorithm,
                                             simdclip_result *result) {
    int value = 0;
    const simdclip_status status = sc_find_name(sc_algorithm_names, SC_ALGORITHMS, "algorithm",
                                                algorithm ? name : NULL, &value, result);
    if (status == SIMDCLIP_OK && algorithm) {
        *algorithm = (simdclip_algorithm)value;
    }
    return status;
}

sc_job sc_job_of(simdclip_shape shape, bool infinite) {
    if (shape == SIMDCLIP_RECT) {
        return infinite ? SC_INFINITE : SC_RECT;
    }
    if (infinite) {
        return SC_JOBS;
    }
    return shape == SIMDCLIP_POLYGON ? SC_CONVEX : shape == SIMDCLIP_PYRAMID ? SC_PYRAMID : SC_JOBS;
}

static simdclip_status check_options(const simdclip_options *options, simdclip_result *result) {
    static const simdclip_options zeroed;
    const struct {
        const char *name;
        unsigned value, most;
    } ranges[] = {
        {"algorithm", options->algorithm, SC_ALGORITHMS - 1},
        {"keep", options->keep, SIMDCLIP_KEEP_BOTH},
        {"edges", options->edges, SIMDCLIP_EDGES_HALF_OPEN},
        {"kinds", options->kinds, SIMDCLIP_KIND_POINTS | SIMDCLIP_KIND_LINES | SIMDCLIP_KIND_AREAS},
        {"threads", options->threads, SIMDCLIP_MAX_THREADS}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (ranges[i].value > ranges[i].most) {
            return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                           "the option %s is %u, above its limit of %u", ranges[i].name,
                           ranges[i].value, ranges[i].most);
        }
    }
    if (options->interrupt && !options->interrupt->requested) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the interrupt's function is NULL");
    }
    if (memcmp(options->reserved_bytes, zeroed.reserved_bytes, sizeof zeroed.reserved_bytes) != 0 ||
        memcmp(options->reserved, zeroed.reserved, sizeof zeroed.reserved) != 0) {
        return sc_fail_for_reserved(result);
    }
    return SIMDCLIP_OK;
}

simdclip_status sc_call_prepare(const simdclip_window *window, const simdclip_options *options,
                                simdclip_type type, sc_geometry geometry, sc_task *task,
                                sc_call *call, simdclip_result *result) {
    static const simdclip_options defaults;
    options = options ? options : &defaults;
    simdclip_status status = simdclip_isa_resolve(options->isa, &call->isa, result);
    status = status ? status : check_options(options, result);
    status = status ? status : sc_window_prepare(window, type, options, &call->window, result);
    if (status != SIMDCLIP_OK) {
        return status;
    }
    call->algorithm = options->algorithm;
    call->threads = options->threads;
    call->task = task;
    task->interrupt = options->interrupt;
    call->near_children = sc_kernels_for_f64(call->isa)->near_children;
    if (options->infinite && geometry != SC_SEGMENTS) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED, "only segments can stand for infinite lines");
    }
    const bool concave = window->shape == SIMDCLIP_POLYGON && !sc_window_is_convex(&call->window);
    return sc_check_offered(&(sc_request){options->infinite ? SC_INFINITE_LINES : geometry,
                                          window->shape,
                                          concave ? window->polygon->why_not_convex : NULL, type,
                                          options->keep, options->edges, options->algorithm},
                            result);
}
