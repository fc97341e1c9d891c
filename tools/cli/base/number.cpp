#include "number.h"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <string>

namespace {

template <typename Real> number_status parse(const char *&cursor, const char *end, double &value) {
    Real parsed = 0;
    const auto [stop, error] = std::from_chars(cursor, end, parsed);
    if (error == std::errc::invalid_argument) {
        return NUMBER_MISSING;
    }
    // from_chars reports underflow as it does overflow, but zero is then the nearest value.
    if (error == std::errc::result_out_of_range &&
        std::fabs(std::strtod(std::string(cursor, stop).c_str(), nullptr)) > 1) {
        cursor = stop;
        return NUMBER_NOT_OF_TYPE;
    }
    cursor = stop;
    value = parsed;
    return NUMBER_OK;
}

// Left to itself, to_chars writes an easting of 500000 as 5e+05.
template <typename Real> char *print(char *text, Real value, double plain_below) {
    const double size = std::fabs(value);
    char *const end = text + NUMBER_MAX_LENGTH;
    if (size >= 1e-4 && size < plain_below) {
        return std::to_chars(text, end, value, std::chars_format::fixed).ptr;
    }
    if (size == 0) {
        return std::to_chars(text, end, value).ptr;
    }
    return std::to_chars(text, end, value, std::chars_format::scientific).ptr;
}

} // namespace

number_status number_parse(const char **cursor, const char *end, simdclip_type type,
                           double *value) {
    const char *at = *cursor;
    bool negative = false;
    if (at < end && (*at == '-' || *at == '+')) {
        negative = *at++ == '-';
    } else if (end - at >= 3 && std::memcmp(at, "\xE2\x88\x92", 3) == 0) { // U+2212 MINUS SIGN
        negative = true;
        at += 3;
    }
    if (at == end || *at == '-') {
        return NUMBER_MISSING;
    }
    const number_status status =
        type == SIMDCLIP_F32 ? parse<float>(at, end, *value) : parse<double>(at, end, *value);
    if (status != NUMBER_MISSING) {
        *cursor = at;
    }
    if (status != NUMBER_OK) {
        return status;
    }
    *value = negative ? -*value : *value;
    const bool fits = type != SIMDCLIP_I32 ||
                      (*value >= INT32_MIN && *value <= INT32_MAX && *value == std::floor(*value));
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

size_t number_print(char *text, double value, simdclip_type type) {
    if (std::isnan(value)) {
        value = std::fabs(value);
    }
    const char *end = type == SIMDCLIP_F32 ? print(text, static_cast<float>(value), 1e8)
                                           : print(text, value, 1e16);
    return static_cast<size_t>(end - text);
}

size_t number_print_whole(char *text, int64_t value) {
    return static_cast<size_t>(std::to_chars(text, text + 20, value).ptr - text);
}
