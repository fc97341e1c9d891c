/* Fills in a simdclip_result. Each function accepts NULL for it. */
#ifndef SC_REPORT_H
#define SC_REPORT_H

#include <simdclip/simdclip.h>
#include <stdio.h>

/* To gcc on Windows, "printf" means an old one without %zu, where MinGW supplies its own. */
#ifdef __MINGW_PRINTF_FORMAT
#define SC_PRINTF __MINGW_PRINTF_FORMAT
#else
#define SC_PRINTF printf
#endif

void sc_result_clear(simdclip_result *result);

/* Sets the message and returns `status`. */
__attribute__((format(SC_PRINTF, 3, 4), cold)) simdclip_status
sc_fail(simdclip_result *result, simdclip_status status, const char *format, ...);

/* Likewise, with the fixed sentence of the status for a message. */
simdclip_status sc_fail_plainly(simdclip_result *result, simdclip_status status);

/* The failure of a batch call that lacks its input, output or result. */
simdclip_status sc_fail_for_null(simdclip_result *result);

/* The failure for options whose reserved members are not zero. */
simdclip_status sc_fail_for_reserved(simdclip_result *result);

/* Adds a name to a message that ends in a colon or in an earlier name. */
void sc_list_name(simdclip_result *result, const char *name);

/* Finds a name's index, or fails with a message that lists the names of this `kind`. */
simdclip_status sc_find_name(const char *const *names, int count, const char *kind,
                             const char *name, int *index, simdclip_result *result);

/* Checks that offsets[0..count] exist, never fall, and stay within `limit` of the `unit`. */
simdclip_status sc_check_offsets(const int64_t *offsets, size_t count, size_t limit,
                                 const char *name, const char *unit, simdclip_result *result);

#endif
