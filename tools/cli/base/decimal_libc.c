/* For builds with no C++ compiler, or with a C++ library that cannot read floating-point numbers.
 * It relies on a C library that rounds correctly, and on the "C" locale. */
#include "decimal.h"

#include "buffer.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double read_back(const char *text, char **stop, bool narrow) {
    return narrow ? strtof(text, stop) : strtod(text, stop);
}

number_status decimal_parse(const char **cursor, const char *end, bool narrow, double *value) {
    /* strtod needs a NUL at the end, and must see no leading space or sign, and no hexadecimal. */
    const char *start = *cursor;
    size_t length = 0;
    while (start + length < end && start[length] &&
           (isdigit((unsigned char)start[length]) ||
            strchr(length ? ".eE+-aAfFiInNtTyY" : ".iInN", start[length]))) {
        length++;
    }
    char *text = new_string("%.*s", (int)length, start), *stop = NULL;
    errno = 0;
    const double parsed = read_back(text, &stop, narrow);
    const number_status status = stop == text                       ? NUMBER_MISSING
                                 : errno == ERANGE && isinf(parsed) ? NUMBER_NOT_OF_TYPE
                                                                    : NUMBER_OK;
    *cursor += stop - text;
    *value = status == NUMBER_OK ? parsed : *value;
    free(text);
    return status;
}

/* Writes a finite value in this many digits and an exponent, and says whether it reads back. */
static bool try_digits(char *text, double value, bool narrow, int digits) {
    snprintf(text, NUMBER_MAX_LENGTH, "%.*e", digits - 1, value);
    const double found = read_back(text, NULL, narrow);
    char *last = strchr(text, 'e') - 1;
    /* A power of two has twice the room above it, so the next decimal may do where the nearest
     * does not. */
    if (fabs(found) < fabs(value) && *last != '9') {
        ++*last;
        return read_back(text, NULL, narrow) == value;
    }
    return found == value;
}

static void drop_trailing_zeros(char *text) {
    char *const exponent = strchr(text, 'e'), *end = exponent;
    if (strchr(text, '.')) {
        while (end[-1] == '0') {
            end--;
        }
        memmove(end - (end[-1] == '.'), exponent, strlen(exponent) + 1);
    }
}

char *decimal_print(char *text, double value, bool narrow, bool with_exponent) {
    value = narrow ? (float)value : value;
    if (!isfinite(value)) {
        return text + snprintf(text, NUMBER_MAX_LENGTH, "%f", value);
    }
    /* Up to FLT_DIG or DBL_DIG digits survive the trip, so zeros show if fewer would do. */
    const bool is_normal = fabs(value) >= (narrow ? FLT_MIN : DBL_MIN);
    int digits = !is_normal ? 1 : narrow ? FLT_DIG : DBL_DIG;
    while (!try_digits(text, value, narrow, digits) && digits < DBL_DECIMAL_DIG) {
        digits++;
    }
    drop_trailing_zeros(text);
    if (!with_exponent) {
        const char *point = strchr(text, '.'), *exponent = strchr(text, 'e');
        const int decimals =
            (int)((point ? exponent - point - 1 : 0) - strtol(exponent + 1, NULL, 10));
        snprintf(text, NUMBER_MAX_LENGTH, "%.*f", decimals > 0 ? decimals : 0, value);
    }
    return text + strlen(text);
}
