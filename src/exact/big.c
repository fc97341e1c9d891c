/* Multiple-precision binary floating point, by the schoolbook methods on 32-bit limbs. Sums and
 * products are exact, and a quotient is rounded once to a float or a double. It is the last resort
 * when faster arithmetic cannot decide a sign or a rounding. */
#include "big.h"

#include "core/compiler.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void trim(sc_big *number) {
    while (number->length > 0 && number->limb[number->length - 1] == 0) {
        number->length--;
    }
    int zeros = 0;
    while (zeros < number->length && number->limb[zeros] == 0) {
        zeros++;
    }
    number->length -= zeros;
    number->exponent += zeros;
    for (int i = 0; zeros > 0 && i < number->length; i++) {
        number->limb[i] = number->limb[i + zeros];
    }
    if (number->length == 0) {
        number->sign = number->exponent = 0;
    }
}

/* sign * magnitude * 2^power */
static void set_scaled(sc_big *out, int sign, uint64_t magnitude, int power) {
    const int shift = power & 31;
    out->sign = sign;
    out->exponent = (power - shift) / 32;
    out->length = 3;
    out->limb[0] = (uint32_t)(magnitude << shift);
    out->limb[1] = (uint32_t)(magnitude >> (32 - shift));
    out->limb[2] = (uint32_t)((magnitude >> 32) >> (32 - shift));
    trim(out);
}

void sc_big_set(sc_big *out, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const int biased = (int)(bits >> 52) & 0x7ff;
    const uint64_t hidden = UINT64_C(1) << 52, fraction = bits & (hidden - 1);
    set_scaled(out, value < 0 ? -1 : 1, biased ? fraction | hidden : fraction,
               (biased ? biased : 1) - 1075);
}

static int top(const sc_big *number) { return number->exponent + number->length; }

static uint32_t limb_at(const sc_big *number, int place) {
    return place >= number->exponent && place < top(number) ? number->limb[place - number->exponent]
                                                            : 0;
}

/* Neither may be zero. */
static int compare_magnitudes(const sc_big *a, const sc_big *b) {
    const int low = a->exponent < b->exponent ? a->exponent : b->exponent;
    for (int place = (top(a) > top(b) ? top(a) : top(b)) - 1; place >= low; place--) {
        if (limb_at(a, place) != limb_at(b, place)) {
            return limb_at(a, place) > limb_at(b, place) ? 1 : -1;
        }
    }
    return 0;
}

int sc_big_compare(const sc_big *a, const sc_big *b) {
    if (a->sign != b->sign) {
        return a->sign > b->sign ? 1 : -1;
    }
    return a->sign ? a->sign * compare_magnitudes(a, b) : 0;
}

static void add_signed(sc_big *out, const sc_big *a, const sc_big *b, int b_sign) {
    const bool b_leads = a->sign == 0 || (b_sign != 0 && compare_magnitudes(a, b) < 0);
    const sc_big *large = b_leads ? b : a, *small = b_leads ? a : b;
    const int64_t direction = (int64_t)a->sign * b_sign;
    out->sign = b_leads ? b_sign : a->sign;
    out->exponent =
        direction && small->exponent < large->exponent ? small->exponent : large->exponent;
    out->length = top(large) + 1 - out->exponent;
    SC_ASSERT(out->length <= out->room);
    int64_t carry = 0;
    for (int i = 0; i < out->length; i++) {
        carry += limb_at(large, out->exponent + i) + direction * limb_at(small, out->exponent + i);
        out->limb[i] = (uint32_t)carry;
        carry = (carry - out->limb[i]) / (INT64_C(1) << 32);
    }
    trim(out);
}

void sc_big_add(sc_big *out, const sc_big *a, const sc_big *b) { add_signed(out, a, b, b->sign); }

void sc_big_subtract(sc_big *out, const sc_big *a, const sc_big *b) {
    add_signed(out, a, b, -b->sign);
}

void sc_big_multiply(sc_big *out, const sc_big *a, const sc_big *b) {
    out->sign = a->sign * b->sign;
    out->exponent = a->exponent + b->exponent;
    out->length = a->length + b->length;
    SC_ASSERT(out->length <= out->room);
    memset(out->limb, 0, (size_t)out->length * sizeof out->limb[0]);
    for (int i = 0; i < a->length; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < b->length; j++) {
            carry += (uint64_t)a->limb[i] * b->limb[j] + out->limb[i + j];
            out->limb[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        out->limb[i + b->length] = (uint32_t)carry;
    }
    trim(out);
}

void sc_big_difference(sc_big *out, double a, double b) {
    SC_BIG(first, 0);
    SC_BIG(second, 0);
    sc_big_set(&first, a);
    sc_big_set(&second, b);
    sc_big_subtract(out, &first, &second);
}

/* The magnitude divided by 2^(32 * top), to within two roundings. */
static double leading_value(const sc_big *number) {
    double value = 0;
    for (int place = top(number) - 3; place < top(number); place++) {
        value = (value + limb_at(number, place)) * 0x1p-32;
    }
    return value;
}

/* An IEEE 754 format. Its non-negative values are in the same order as their bit patterns, so
 * `number` below is a bit pattern, and adding 1 gives the next value. */
typedef struct format {
    int fraction_bits, least_power;
    uint64_t infinity;
} format;

/* Whether the quotient's magnitude rounds to a value above the one with this bit pattern. It is
 * compared with the midpoint to the next value, and a tie goes to the even one. */
static bool rounds_past(const sc_big *numerator, const sc_big *denominator, format f,
                        uint64_t number) {
    const uint64_t hidden = UINT64_C(1) << f.fraction_bits, fraction = number & (hidden - 1);
    const int biased = (int)(number >> f.fraction_bits);
    SC_BIG(midpoint, 0);
    SC_BIG(product, 3);
    set_scaled(&midpoint, 1, 2 * (biased ? fraction | hidden : fraction) + 1,
               (biased ? biased - 1 : 0) + f.least_power - 1);
    sc_big_multiply(&product, &midpoint, denominator);
    const int order = compare_magnitudes(numerator, &product);
    return order > 0 || (order == 0 && (number & 1));
}

double sc_big_divide(const sc_big *numerator, const sc_big *denominator, simdclip_type type) {
    if (numerator->sign == 0) {
        return 0;
    }
    const bool narrow = type == SIMDCLIP_F32;
    const format f =
        narrow ? (format){23, -149, 0x7f800000} : (format){52, -1074, UINT64_C(0x7ff) << 52};
    const double guess = ldexp(leading_value(numerator) / leading_value(denominator),
                               32 * (top(numerator) - top(denominator)));
    union {
        float value;
        uint32_t number;
    } f32 = {(float)guess};
    union {
        double value;
        uint64_t number;
    } f64 = {guess};

    /* The guess is within a few representable values of the answer. */
    uint64_t number = narrow ? f32.number : f64.number;
    while (number < f.infinity && rounds_past(numerator, denominator, f, number)) {
        number++;
    }
    while (number > 0 && !rounds_past(numerator, denominator, f, number - 1)) {
        number--;
    }
    f32.number = (uint32_t)number;
    f64.number = number;
    /* Adding zero turns -0 into +0. */
    return (narrow ? f32.value : f64.value) * numerator->sign * denominator->sign + 0.0;
}
