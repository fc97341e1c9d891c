#include "decimal.h"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

namespace {

// from_chars reports underflow as it does overflow, but zero is then the nearest value.
[[gnu::noinline, gnu::cold]] bool is_overflow(const char *begin, const char *end) {
    return std::fabs(std::strtod(std::string(begin, end).c_str(), nullptr)) > 1;
}

template <typename Real> number_status parse(const char *&cursor, const char *end, double &value) {
    Real parsed = 0;
    const auto [stop, error] = std::from_chars(cursor, end, parsed);
    if (error == std::errc::invalid_argument) {
        return NUMBER_MISSING;
    }
    if (error == std::errc::result_out_of_range && is_overflow(cursor, stop)) {
        cursor = stop;
        return NUMBER_NOT_OF_TYPE;
    }
    cursor = stop;
    value = parsed;
    return NUMBER_OK;
}

} // namespace

number_status decimal_parse(const char **cursor, const char *end, bool narrow, double *value) {
    return narrow ? parse<float>(*cursor, end, *value) : parse<double>(*cursor, end, *value);
}

char *decimal_print(char *text, double value, bool narrow, bool with_exponent) {
    const auto format = with_exponent ? std::chars_format::scientific : std::chars_format::fixed;
    char *const end = text + NUMBER_MAX_LENGTH;
    return narrow ? std::to_chars(text, end, static_cast<float>(value), format).ptr
                  : std::to_chars(text, end, value, format).ptr;
}
