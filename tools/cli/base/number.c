#include "number.h"

#include "decimal.h"

#include <math.h>
#include <string.h>

number_status number_parse(const char **cursor, const char *end, simdclip_type type,
                           double *value) {
    const char *at = *cursor;
    bool negative = false;
    if (at < end && (*at == '-' || *at == '+')) {
        negative = *at++ == '-';
    } else if (end - at >= 3 && memcmp(at, "\xE2\x88\x92", 3) == 0) { /* U+2212 MINUS SIGN */
        negative = true;
        at += 3;
    }
    if (at == end || *at == '-') {
        return NUMBER_MISSING;
    }
    const number_status status = decimal_parse(&at, end, type == SIMDCLIP_F32, value);
    if (status != NUMBER_MISSING) {
        *cursor = at;
    }
    if (status != NUMBER_OK) {
        return status;
    }
    *value = negative ? -*value : *value;
    const bool fits = type != SIMDCLIP_I32 ||
                      (*value >= INT32_MIN && *value <= INT32_MAX && *value == floor(*value));
    return fits ? NUMBER_OK : NUMBER_NOT_OF_TYPE;
}

const char *number_problem(number_status status, simdclip_type type) {
    if (status == NUMBER_MISSING) {
        return "is not a number";
    }
    if (type == SIMDCLIP_I32) {
        return "is not a whole number in the range of i32";
    }
    return type == SIMDCLIP_F32 ? "is too large for f32" : "is too large for f64";
}

/* The shortest form of all would write an easting of 500000 as 5e+05. */
size_t number_print(char *text, double value, simdclip_type type) {
    const bool narrow = type == SIMDCLIP_F32;
    const double size = fabs(narrow ? (float)value : value);
    if (size >= 1e-4 && size < (narrow ? 1e8 : 1e16)) {
        return (size_t)(decimal_print(text, value, narrow, false) - text);
    }
    return (size_t)(decimal_print(text, isnan(value) ? size : value, narrow, size != 0) - text);
}

size_t number_print_whole(char *text, int64_t value) {
    char digits[20], *const end = digits + sizeof digits, *first = end;
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do {
        *--first = (char)('0' + size % 10);
    } while ((size /= 10) > 0);
    if (value < 0) {
        *--first = '-';
    }
    memcpy(text, first, (size_t)(end - first));
    return (size_t)(end - first);
}
