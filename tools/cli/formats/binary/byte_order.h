/* Numbers as binary files store them, at any alignment and on a machine of either byte order.
 * They are little-endian unless the name says otherwise. Compilers make one move of each. */
#ifndef CLI_FORMATS_BINARY_BYTE_ORDER_H
#define CLI_FORMATS_BINARY_BYTE_ORDER_H

#include <stdint.h>
#include <string.h>

static inline uint16_t load_u16(const uint8_t *at) { return (uint16_t)(at[0] | at[1] << 8); }

static inline uint32_t load_u32(const uint8_t *at) {
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline uint64_t load_u64(const uint8_t *at) {
    return load_u32(at) | (uint64_t)load_u32(at + 4) << 32;
}

static inline uint32_t load_big_u32(const uint8_t *at) { return __builtin_bswap32(load_u32(at)); }

/* An unsigned number of up to 8 bytes. */
static inline uint64_t load_unsigned(const uint8_t *at, size_t width) {
    uint64_t value = 0;
    while (width-- > 0) {
        value = value << 8 | at[width];
    }
    return value;
}

static inline double load_double(const uint8_t *at) {
    uint64_t bits = load_u64(at);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Each store returns the place after the number. This one keeps the low `width` bytes. */
static inline uint8_t *store_unsigned(uint8_t *at, uint64_t value, size_t width) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    memcpy(at, &value, width);
    return at + width;
}

static inline uint8_t *store_big_u32(uint8_t *at, uint64_t value) {
    return store_unsigned(at, __builtin_bswap32((uint32_t)value), 4);
}

static inline uint8_t *store_double(uint8_t *at, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return store_unsigned(at, bits, sizeof bits);
}

#endif
