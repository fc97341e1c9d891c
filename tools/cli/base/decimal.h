/* Between floating-point numbers and decimal text, as C++17's <charconv> does it. The build takes
 * decimal_charconv.cpp where it can, and else decimal_libc.c, which is slower but writes the same.
 * A number is `narrow` if it is an f32. */
#ifndef CLI_BASE_DECIMAL_H
#define CLI_BASE_DECIMAL_H

#include "number.h"

#ifdef __cplusplus
extern "C" {
#endif

/* As number_parse, for text with no sign. */
number_status decimal_parse(const char **cursor, const char *end, bool narrow, double *value);

/* Writes the fewest digits that read back, with an exponent or without, and returns their end. */
char *decimal_print(char *text, double value, bool narrow, bool with_exponent);

#ifdef __cplusplus
}
#endif

#endif
