#define SC_BITS 64
#include "dispatch.h"

#include "core/report.h"
#include "kernels.h"
#include "window/check.h"

#include <string.h>

static const char *const names[SC_ALGORITHMS] = {"exact",
                                                 "cohen-sutherland",
                                                 "cyrus-beck",
                                                 "liang-barsky",
                                                 "nicholl-lee-nicholl",
                                                 "midpoint",
                                                 "skala-2005",
                                                 "s-clip",
                                                 "kwc",
                                                 "matthes-drakopoulos",
                                                 "lsa",
                                                 "sf",
                                                 "msf",
                                                 "msf-1",
                                                 "pyramidal"};

static const bool named[SC_JOBS + 1][SC_ALGORITHMS] = {
    [SC_JOBS] = {false},
#define SC_NAMED(job, algorithm, name) [job][algorithm] = true,
#include "algorithms.def"
};

const char *simdclip_algorithm_name(simdclip_algorithm algorithm) {
    return (unsigned)algorithm < SC_ALGORITHMS ? names[algorithm] : NULL;
}

simdclip_status simdclip_algorithm_from_name(const char *name, simdclip_algorithm *algorithm,
                                             simdclip_result *result) {
    int value = 0;
    const simdclip_status status =
        sc_find_name(names, SC_ALGORITHMS, "algorithm", algorithm ? name : NULL, &value, result);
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

bool simdclip_algorithm_offered(simdclip_algorithm algorithm, simdclip_shape shape,
                                simdclip_type type, bool infinite) {
    if ((unsigned)algorithm >= SC_ALGORITHMS || (unsigned)shape > SIMDCLIP_FRUSTUM_ZERO_TO_ONE ||
        (unsigned)type > SIMDCLIP_I32) {
        return false;
    }
    if (type == SIMDCLIP_I32) {
        return algorithm == SIMDCLIP_EXACT && shape == SIMDCLIP_RECT && !infinite;
    }
    if (algorithm == SIMDCLIP_EXACT) {
        return !infinite || shape == SIMDCLIP_RECT || shape == SIMDCLIP_POLYGON;
    }
    return named[sc_job_of(shape, infinite)][algorithm];
}

static bool offers(simdclip_algorithm algorithm, const sc_window *window, sc_geometry geometry) {
    if (!simdclip_algorithm_offered(algorithm, window->shape, window->type, window->infinite)) {
        return false;
    }
    const bool gives_outside =
        window->shape == SIMDCLIP_RECT &&
        (algorithm == SIMDCLIP_COHEN_SUTHERLAND || algorithm == SIMDCLIP_LIANG_BARSKY);
    return algorithm == SIMDCLIP_EXACT || (geometry == SC_SEGMENTS && !window->open &&
                                           (window->keep == SIMDCLIP_KEEP_INSIDE || gives_outside));
}

/* The rule that no algorithm gets round, or NULL. */
static const char *broken_rule(const sc_window *window, sc_geometry geometry) {
    if (window->type == SIMDCLIP_I32 && window->infinite) {
        return "infinite lines are offered in f32 and f64, not i32";
    }
    if (geometry == SC_POLYLINES && (window->dimensions > 2 || window->infinite)) {
        return "the pyramid, frustums and infinite lines are offered for segments, not polylines";
    }
    if (geometry == SC_AREAS && (window->dimensions > 2 || window->infinite)) {
        return "areas are offered against a rectangle, a polygon or a grid, and not as infinite "
               "lines";
    }
    if (window->infinite && window->shape != SIMDCLIP_RECT && window->shape != SIMDCLIP_POLYGON) {
        return "infinite lines are offered against a rectangle or a convex polygon";
    }
    if (window->infinite && window->keep != SIMDCLIP_KEEP_INSIDE) {
        return "the outside of an infinite line has no ends; only the inside is offered";
    }
    if (window->shape == SIMDCLIP_GRID && (window->keep != SIMDCLIP_KEEP_INSIDE || window->open)) {
        return "a grid is offered only with the inside kept and closed edges";
    }
    return NULL;
}

static simdclip_status refuse_algorithm(const sc_call *call, sc_geometry geometry,
                                        simdclip_result *result) {
    static const char *const shapes[] = {"a rectangle", "a polygon", "a grid",
                                         "the pyramid", "a frustum", "a frustum"};
    const sc_window *window = &call->window;
    sc_fail(result, SIMDCLIP_NOT_OFFERED,
            "%s is not offered for %s %s against %s%s%s; these are:", names[call->algorithm],
            sc_type_name(window->type),
            geometry == SC_POLYLINES ? "polylines"
            : geometry == SC_AREAS   ? "areas"
            : window->infinite       ? "infinite lines"
                                     : "segments",
            shapes[window->shape], window->open ? " with open edges" : "",
            window->keep == SIMDCLIP_KEEP_INSIDE ? "" : ", keeping the outside");
    for (int other = 0; other < SC_ALGORITHMS; other++) {
        if (offers((simdclip_algorithm)other, window, geometry)) {
            sc_list_name(result, names[other]);
        }
    }
    return SIMDCLIP_NOT_OFFERED;
}

static simdclip_status check_options(const simdclip_options *options, simdclip_result *result) {
    static const simdclip_options zeroed;
    const struct {
        const char *name;
        unsigned value, most;
    } ranges[] = {
        {"algorithm", options->algorithm, SC_ALGORITHMS - 1},
        {"keep", options->keep, SIMDCLIP_KEEP_BOTH},
        {"edges", options->edges, SIMDCLIP_EDGES_OPEN},
        {"kinds", options->kinds, SIMDCLIP_KIND_POINTS | SIMDCLIP_KIND_LINES | SIMDCLIP_KIND_AREAS},
        {"threads", options->threads, SIMDCLIP_MAX_THREADS}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (ranges[i].value > ranges[i].most) {
            return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                           "the option %s is %u, above its limit of %u", ranges[i].name,
                           ranges[i].value, ranges[i].most);
        }
    }
    const size_t known = offsetof(simdclip_options, reserved_switches);
    if (memcmp((const char *)options + known, &zeroed, sizeof zeroed - known) != 0) {
        return sc_fail(
            result, SIMDCLIP_BAD_ARGUMENT,
            "the reserved options are not zero: zero the struct, or link a newer simdclip");
    }
    return SIMDCLIP_OK;
}

simdclip_status sc_call_prepare(const simdclip_window *window, const simdclip_options *options,
                                simdclip_type type, sc_geometry geometry, sc_call *call,
                                simdclip_result *result) {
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
    call->near_children = sc_kernels_for_f64(call->isa)->near_children;
    const char *rule = broken_rule(&call->window, geometry);
    if (rule) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED, "%s", rule);
    }
    if (!offers(call->algorithm, &call->window, geometry)) {
        return refuse_algorithm(call, geometry, result);
    }
    if (window->shape == SIMDCLIP_POLYGON && !sc_window_is_convex(&call->window) &&
        (call->algorithm != SIMDCLIP_EXACT || options->infinite)) {
        return sc_fail(result, SIMDCLIP_NOT_OFFERED, "%s needs a convex polygon, but %s%s",
                       options->infinite ? "an infinite line" : names[call->algorithm],
                       window->polygon->why_not_convex,
                       options->infinite ? "" : "; exact takes any polygon");
    }
    return SIMDCLIP_OK;
}
