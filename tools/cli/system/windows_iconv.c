/* Decodes UTF-16, UTF-32 and the code pages of Windows that have no shift state. */
#include "decoder.h"

#include "base/buffer.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* Windows numbers these as code pages too, but does not convert them. */
enum { UTF_16LE = 1200, UTF_16BE = 1201, UTF_32LE = 12000, UTF_32BE = 12001 };

struct windows_decoder {
    UINT page;
};

/* 0 for an unknown name. */
static UINT page_named(const char *name) {
    static const struct {
        const char *name;
        UINT page;
        bool takes_number; /* which follows the name, and is added to the page */
    } known[] = {{"UTF-8", CP_UTF8, false},
                 {"UTF8", CP_UTF8, false},
                 {"UTF-16LE", UTF_16LE, false},
                 {"UTF-16BE", UTF_16BE, false},
                 {"UTF-32LE", UTF_32LE, false},
                 {"UTF-32BE", UTF_32BE, false},
                 {"LATIN1", 28591, false},
                 {"SHIFT_JIS", 932, false},
                 {"GBK", 936, false},
                 {"EUC-KR", 949, false},
                 {"BIG5", 950, false},
                 {"KOI8-R", 20866, false},
                 {"CP", 0, true},
                 {"WINDOWS-", 0, true},
                 {"ISO-8859-", 28590, true}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (_strnicmp(name, known[i].name, strlen(known[i].name)) == 0) {
            char *rest = (char *)name + strlen(known[i].name);
            const UINT number = known[i].takes_number ? (UINT)strtoul(rest, &rest, 10) : 0;
            return *rest ? 0 : known[i].page + number;
        }
    }
    return 0;
}

static size_t unit_bytes(UINT page) {
    return page == UTF_16LE || page == UTF_16BE ? 2 : page == UTF_32LE || page == UTF_32BE ? 4 : 1;
}

iconv_t iconv_open(const char *to, const char *from) {
    const UINT page = page_named(from);
    CPINFO about;
    const bool is_known =
        unit_bytes(page) > 1 || page == CP_UTF8 ||
        (IsValidCodePage(page) && GetCPInfo(page, &about) && about.MaxCharSize <= 2);
    if (!is_known || page_named(to) != CP_UTF8) {
        errno = EINVAL;
        return (iconv_t)-1;
    }
    iconv_t decoder = allocate_zeroed(sizeof *decoder);
    decoder->page = page;
    return decoder;
}

static uint32_t unit_at(UINT page, const unsigned char *at) {
    const bool big_endian = page == UTF_16BE || page == UTF_32BE;
    uint32_t unit = 0;
    for (size_t i = 0, size = unit_bytes(page); i < size; i++) {
        unit = unit << 8 | at[big_endian ? i : size - 1 - i];
    }
    return unit;
}

/* Of the character that starts with this unit. */
static size_t character_bytes(UINT page, uint32_t unit) {
    if (unit_bytes(page) > 1) {
        return IS_HIGH_SURROGATE(unit) ? 4 : unit_bytes(page);
    }
    if (page == CP_UTF8) {
        return 1U + (unit >= 0xC0) + (unit >= 0xE0) + (unit >= 0xF0);
    }
    return IsDBCSLeadByteEx(page, (BYTE)unit) ? 2 : 1;
}

/* Writes one character in UTF-16, and returns its length there, or 0 if it is not valid. */
static int widen(UINT page, const unsigned char *at, size_t size, WCHAR *wide) {
    if (unit_bytes(page) == 1) {
        return MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, (const char *)at, (int)size, wide,
                                   2);
    }
    const uint32_t unit = unit_at(page, at);
    if (unit > 0xFFFF) {
        wide[0] = (WCHAR)(0xD800 + ((unit - 0x10000) >> 10));
        wide[1] = (WCHAR)(0xDC00 + (unit & 0x3FF));
        return unit <= 0x10FFFF ? 2 : 0;
    }
    const bool is_pair = size > unit_bytes(page);
    wide[0] = (WCHAR)unit;
    wide[1] = is_pair ? (WCHAR)unit_at(page, at + 2) : 0;
    return 1 + is_pair;
}

static size_t fail_with(int error) {
    errno = error;
    return (size_t)-1;
}

size_t iconv(iconv_t decoder, char **in, size_t *left, char **out, size_t *room) {
    enum { MOST_UTF8_BYTES = 4 };
    const UINT page = decoder->page;
    while (*left >= unit_bytes(page)) {
        const unsigned char *at = (const unsigned char *)*in;
        const size_t size = character_bytes(page, unit_at(page, at));
        if (size > *left || *room < MOST_UTF8_BYTES) {
            return fail_with(size > *left ? EINVAL : E2BIG);
        }
        WCHAR wide[2];
        const int length = widen(page, at, size, wide);
        const int written = length ? WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide,
                                                         length, *out, MOST_UTF8_BYTES, NULL, NULL)
                                   : 0;
        if (written == 0) {
            return fail_with(EILSEQ);
        }
        *in += size;
        *left -= size;
        *out += written;
        *room -= (size_t)written;
    }
    return *left ? fail_with(EINVAL) : 0;
}

int iconv_close(iconv_t decoder) {
    free(decoder);
    return 0;
}
