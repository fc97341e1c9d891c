#include "number.h"

#include "decimal.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* All of these are doubles exactly. */
static const double POWERS_OF_TEN[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                       1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};

static const char *add_digits(const char *at, uint64_t *number) {
    for (unsigned digit; (digit = (unsigned char)*at - (unsigned)'0') <= 9; at++) {
        *number = *number * 10 + digit;
    }
    return at;
}

/* If the digits, taken as a whole number, and the power of ten are both doubles exactly, their
 * quotient is rounded once (Clinger, "How to Read Floating Point Numbers Accurately"). */
const char *number_parse_short(const char *text, double *value) {
    const char *first = text + (*text == '-');
    uint64_t digits = 0;
    const char *point = add_digits(first, &digits);
    const char *end = *point == '.' ? add_digits(point + 1, &digits) : point;
    if (FLT_EVAL_METHOD != 0 || point == first || end == point + 1 || end - first > 19 ||
        digits > (uint64_t)1 << 53 || (*end | 0x20) == 'e') {
        return NULL;
    }
    double size = (double)(int64_t)digits / POWERS_OF_TEN[end - point - (end > point)];
    *value = *text == '-' ? -size : size;
    return end;
}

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
