/* Writes the messages of failed calls, and makes the checks that many calls share. */
#include "report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sc_result_clear(simdclip_result *result) {
    if (result) {
        memset(result, 0, offsetof(simdclip_result, message) + 1);
    }
}

simdclip_status sc_fail(simdclip_result *result, simdclip_status status, const char *format, ...) {
    if (result) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(result->message, sizeof result->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

simdclip_status sc_fail_plainly(simdclip_result *result, simdclip_status status) {
    return sc_fail(result, status, "%s", simdclip_status_message(status));
}

simdclip_status sc_fail_for_null(simdclip_result *result) {
    sc_result_clear(result);
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the input or the output is NULL");
}

simdclip_status sc_fail_for_reserved(simdclip_result *result) {
    return sc_fail(result, SIMDCLIP_BAD_ARGUMENT,
                   "the reserved options are not zero: zero the struct, or link a newer simdclip");
}

void sc_list_name(simdclip_result *result, const char *name) {
    if (result) {
        const size_t used = strlen(result->message);
        snprintf(result->message + used, sizeof result->message - used, "%s %s",
                 result->message[used - 1] == ':' ? "" : ",", name);
    }
}

simdclip_status sc_find_name(const char *const *names, int count, const char *kind,
                             const char *name, int *index, simdclip_result *result) {
    sc_result_clear(result);
    if (!name) {
        return sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "the name or the %s is NULL", kind);
    }
    for (*index = 0; *index < count; ++*index) {
        if (strcmp(name, names[*index]) == 0) {
            return SIMDCLIP_OK;
        }
    }
    sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "unknown %s '%.40s'; the names are:", kind, name);
    for (int i = 0; i < count; i++) {
        sc_list_name(result, names[i]);
    }
    return SIMDCLIP_BAD_ARGUMENT;
}

/* Has no branch, so that the compiler uses vectors. While no offset is negative, a difference of
 * two cannot overflow, and its sign bit shows a fall. */
static bool are_in_order(const int64_t *offsets, size_t count) {
    uint64_t signs = (uint64_t)offsets[0];
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        signs |= (uint64_t)offsets[i + 1] | ((uint64_t)offsets[i + 1] - (uint64_t)offsets[i]);
    }
    return signs >> 63 == 0;
}

simdclip_status sc_check_offsets(const int64_t *offsets, size_t count, size_t limit,
                                 const char *name, const char *unit, simdclip_result *result) {
    if (!offsets) {
        return count ? sc_fail(result, SIMDCLIP_BAD_ARGUMENT, "%s is NULL", name) : SIMDCLIP_OK;
    }
    if (are_in_order(offsets, count) && (uint64_t)offsets[count] <= limit) {
        return SIMDCLIP_OK;
    }
    int64_t previous = 0;
    for (size_t i = 0; i <= count; previous = offsets[i++]) {
        if (offsets[i] < previous) {
            return sc_fail(result, SIMDCLIP_BAD_INPUT, "%s[%zu] is %" PRId64 ", below %" PRId64,
                           name, i, offsets[i], previous);
        }
        if ((uint64_t)offsets[i] > limit) {
            return sc_fail(result, SIMDCLIP_BAD_INPUT, "%s[%zu] is %" PRId64 ", past the %zu %s",
                           name, i, offsets[i], limit, unit);
        }
    }
    return SIMDCLIP_OK;
}

const char *simdclip_status_message(simdclip_status status) {
    switch (status) {
    case SIMDCLIP_OK:
        return "success";
    case SIMDCLIP_BAD_ARGUMENT:
        return "an argument is missing or out of range";
    case SIMDCLIP_BAD_WINDOW:
        return "the window is not valid";
    case SIMDCLIP_BAD_INPUT:
        return "the input is malformed";
    case SIMDCLIP_NOT_OFFERED:
        return "this combination of algorithm, window, type and options is not offered";
    case SIMDCLIP_ISA_UNAVAILABLE:
        return "the instruction set cannot run here";
    case SIMDCLIP_OUTPUT_TOO_SMALL:
        return "the output is too small for the answer";
    case SIMDCLIP_OUT_OF_MEMORY:
        return "out of memory";
    case SIMDCLIP_STOPPED:
        return "the caller stopped the call";
    case SIMDCLIP_TOO_MANY_PIECES:
        return "one input would give more pieces than the limit";
    }
    return "unknown status";
}

const char *simdclip_version(void) { return SIMDCLIP_VERSION_STRING; }
