#include "number.h"

#include "decimal.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* All of these are doubles exactly. */
static const double POWERS_OF_TEN[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};

static size_t add_digits(const char *text, size_t at, size_t limit, uint64_t *number) {
    for (unsigned digit; at < limit && (digit = (unsigned char)text[at] - (unsigned)'0') <= 9;
         at++) {
        *number = *number * 10 + digit;
    }
    return at;
}

/* If the digits, taken as a whole number, and the power of ten are both doubles exactly, their
 * quotient is rounded once (Clinger, "How to Read Floating Point Numbers Accurately"). */
const char *number_parse_short(const char *text, size_t limit, double *value) {
    enum { MOST_CHARACTERS = 16 }; /* with the point, so that the digits stay below 2^53 */
    size_t first = limit > 0 && *text == '-';
    size_t stop = limit < first + MOST_CHARACTERS + 1 ? limit : first + MOST_CHARACTERS + 1;
    uint64_t digits = 0;
    size_t point = add_digits(text, first, stop, &digits);
    size_t end =
        point < stop && text[point] == '.' ? add_digits(text, point + 1, stop, &digits) : point;
    if (FLT_EVAL_METHOD != 0 || point == first || point - first >= MOST_CHARACTERS ||
        end == point + 1 || end - first > MOST_CHARACTERS ||
        (end < limit && (text[end] | 0x20) == 'e')) {
        return NULL;
    }
    double size = (double)(int64_t)digits / POWERS_OF_TEN[end - point - (end > point)];
    *value = first ? -size : size;
    return text + end;
}

number_status number_parse(const char **cursor, const char *end, simdclip_type type,
                           double *value) {
    const char *at = *cursor;
    const char *after =
        type == SIMDCLIP_F64 ? number_parse_short(at, (size_t)(end - at), value) : NULL;
    if (after) {
        *cursor = after;
        return NUMBER_OK;
    }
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

/* Coordinates often have at most seven decimals. This prints one of those, and otherwise returns 0.
 * Its size is below 1e8, so it has at most 15 digits. No two decimals of 15 digits read as the same
 * double, so one that reads back is the shortest once its last zeros are gone. */
static size_t print_short(char *text, double value) {
    enum { DECIMALS = 7, SCALE = 10000000 };
    int64_t scaled = (int64_t)(fabs(value) * SCALE + 0.5);
    if (FLT_EVAL_METHOD != 0 || (double)scaled / SCALE != fabs(value)) {
        return 0;
    }
    size_t sign = value < 0;
    uint32_t whole = (uint32_t)(scaled / SCALE);
    uint32_t fraction = (uint32_t)(scaled % SCALE);
    size_t point = sign + 1;
    for (uint32_t power = 10; power <= whole; power *= 10) {
        point++;
    }
    text[0] = '-';
    for (size_t i = point; i > sign; whole /= 10) {
        text[--i] = (char)('0' + whole % 10);
    }
    text[point] = '.';
    size_t length = point;
    for (size_t i = DECIMALS; i > 0; i--, fraction /= 10) {
        text[point + i] = (char)('0' + fraction % 10);
        length = length == point && fraction % 10 ? point + i + 1 : length;
    }
    return length;
}

/* The shortest form of all would write an easting of 500000 as 5e+05. */
size_t number_print(char *text, double value, simdclip_type type) {
    const bool narrow = type == SIMDCLIP_F32;
    const double size = fabs(narrow ? (float)value : value);
    size_t length = !narrow && size >= 1e-4 && size < 1e8 ? print_short(text, value) : 0;
    if (length) {
        return length;
    }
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
