#include "json.h"

#include "../../base/number.h"
#include "../../base/utf8.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_DEPTH = 1024 };

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* Returns the code unit of the four digits at `at`, or a negative number. */
static long read_code_unit(const char *at) {
    long unit = 0;
    for (int i = 0; i < 4; i++) {
        int letter = at[i] | 0x20;
        if (!is_digit(at[i]) && (letter < 'a' || letter > 'f')) {
            return -1;
        }
        unit = unit * 16 + (is_digit(at[i]) ? at[i] - '0' : letter - 'a' + 10);
    }
    return unit;
}

static const char ESCAPES[] = "\"\\/bfnrt";

/* `at` is at the opening quote. */
static inline const char *scan_string(json_scanner *scanner, const char *at) {
    for (at++;;) {
        /* As a signed char, a byte beyond ASCII is negative, so one test finds those and NUL. */
        while ((signed char)*at > 0 && *at != '"' && *at != '\\') {
            at++;
        }
        if (*at == '"') {
            return at + 1;
        }
        if (!*at) {
            return json_fault(scanner, at, "the quote that closes a string");
        }
        if (*at != '\\') {
            size_t length = utf8_length(at);
            scanner->saw_other_encoding |= length == 0;
            at += length ? length : 1;
        } else if (at[1] == 'u' ? read_code_unit(at + 2) >= 0 : at[1] && strchr(ESCAPES, at[1])) {
            at += 2;
        } else {
            return json_fault(scanner, at, "an escape such as \\\\, \\n or \\u00e9");
        }
    }
}

static const char *skip_digits(const char *at) {
    while (is_digit(*at)) {
        at++;
    }
    return at;
}

static const char *skip_word(const char *at, const char *word) {
    return strncmp(at, word, strlen(word)) == 0 ? at + strlen(word) : NULL;
}

/* NULL if no number starts here. */
static inline const char *skip_number(const char *at) {
    at += *at == '-';
    if (!is_digit(*at)) {
        return skip_word(at, *at == 'N' ? "NaN" : "Infinity");
    }
    at = skip_digits(at);
    if (*at == '.' && is_digit(at[1])) {
        at = skip_digits(at + 1);
    }
    if (*at == 'e' || *at == 'E') {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        at = is_digit(*exponent) ? skip_digits(exponent) : at;
    }
    return at;
}

const char *json_scan_number(json_scanner *scanner, const char *at, simdclip_type type,
                             double *value) {
    const char *end = type == SIMDCLIP_F64 ? number_parse_short(at, SIZE_MAX, value) : NULL;
    if (end) {
        return end;
    }
    if (!(end = skip_number(at))) {
        return json_fault(scanner, at, "a number");
    }
    const char *cursor = at;
    return number_parse(&cursor, end, type, value) == NUMBER_OK
               ? end
               : json_fault(scanner, at, "a number within the range of --type");
}

static inline bool scan_key(json_scanner *scanner, const char **at, bool is_first, span *key) {
    if (!*at) {
        return false;
    }
    const char *mark = json_skip_space(*at);
    if (*mark != (is_first ? '{' : ',')) {
        *at = is_first       ? json_fault(scanner, mark, "'{'")
              : *mark == '}' ? mark + 1
                             : json_fault(scanner, mark, "',' or '}'");
        return false;
    }
    const char *quote = json_skip_space(mark + 1);
    if (*quote == '}') {
        json_blank_if_comma(mark);
    }
    if (*quote != '"') {
        *at = *quote == '}' ? quote + 1 : json_fault(scanner, quote, "a name in double quotes");
        return false;
    }
    if (!(*at = scan_string(scanner, quote))) {
        return false;
    }
    *key = (span){quote + 1, *at - 1};
    mark = json_skip_space(*at);
    *at = *mark == ':' ? json_skip_space(mark + 1) : json_fault(scanner, mark, "':'");
    return *at != NULL;
}

bool json_scan_key(json_scanner *scanner, const char **at, bool is_first, span *key) {
    return scan_key(scanner, at, is_first, key);
}

static const char *scan_container(json_scanner *scanner, const char *at, int depth);

static inline const char *scan_value(json_scanner *scanner, const char *at, int depth) {
    if (*at == '"') {
        return scan_string(scanner, at);
    }
    if (*at == '{' || *at == '[') {
        return scan_container(scanner, at, depth);
    }
    const char *end = *at < 'a' ? skip_number(at)
                                : skip_word(at, *at == 't'   ? "true"
                                                : *at == 'f' ? "false"
                                                             : "null");
    return end ? end : json_fault(scanner, at, "a value");
}

static const char *scan_container(json_scanner *scanner, const char *at, int depth) {
    if (depth == MAX_DEPTH) {
        return json_fault(scanner, at, "at most 1024 levels of nesting");
    }
    bool is_object = *at == '{';
    span key;
    for (bool first = true;
         is_object ? scan_key(scanner, &at, first, &key) : json_scan_item(scanner, &at, first);
         first = false) {
        at = scan_value(scanner, at, depth + 1);
    }
    return at;
}

const char *json_scan_value(json_scanner *scanner, const char *at) {
    return at ? scan_value(scanner, json_skip_space(at), 0) : NULL;
}

const char *json_skip(const char *text) { return json_scan_value(&(json_scanner){0}, text); }

bool json_next_member(const char **cursor, json_member *member) {
    json_scanner scanner = {0};
    if (!*cursor || !scan_key(&scanner, cursor, *json_skip_space(*cursor) == '{', &member->key)) {
        return false;
    }
    member->value = (span){*cursor, scan_value(&scanner, *cursor, 0)};
    *cursor = member->value.end;
    return *cursor != NULL;
}

bool json_next_item(const char **cursor, span *item) {
    json_scanner scanner = {0};
    if (!json_scan_item(&scanner, cursor, *json_skip_space(*cursor) == '[')) {
        return false;
    }
    *item = (span){*cursor, scan_value(&scanner, *cursor, 0)};
    *cursor = item->end;
    return *cursor != NULL;
}

span json_find(const char *object, const char *name) {
    for (json_member member; json_next_member(&object, &member);) {
        if (json_key_is(member.key, name)) {
            return member.value;
        }
    }
    return (span){0};
}

bool json_key_is_among(span key, const char *const *names) {
    while (*names && !json_key_is(key, *names)) {
        names++;
    }
    return *names != NULL;
}

bool json_is_word(span value, const char *word) {
    return value.begin && *value.begin == '"' &&
           span_is((span){value.begin + 1, value.end - 1}, word);
}

bool json_read_whole(span value, int64_t *whole) {
    char *end = NULL;
    errno = 0;
    *whole = strtoll(value.begin, &end, 10);
    return end == value.end && !errno;
}

static void add_utf8(bytes *text, long code) {
    static const int LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    bytes_add_char(text, (char)(LEADS[more] | code >> 6 * more));
    while (more-- > 0) {
        bytes_add_char(text, (char)(0x80 | (code >> 6 * more & 0x3F)));
    }
}

/* `at` is at the backslash of a \u escape. Returns the place after the character. */
static const char *add_unicode_escape(bytes *text, const char *at) {
    long code = read_code_unit(at + 2);
    at += 6;
    long low = at[0] == '\\' && at[1] == 'u' ? read_code_unit(at + 2) : 0;
    if (code >= 0xD800 && code < 0xDC00 && low >= 0xDC00 && low < 0xE000) {
        code = 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00);
        at += 6;
    }
    add_utf8(text, code <= 0 || (code >= 0xD800 && code < 0xE000) ? 0xFFFD : code);
    return at;
}

void json_add_decoded(bytes *text, span content) {
    for (const char *at = content.begin; at < content.end;) {
        const char *escape = memchr(at, '\\', (size_t)(content.end - at));
        bytes_add(text, at, (size_t)((escape ? escape : content.end) - at));
        if (!escape) {
            return;
        }
        if (escape[1] == 'u') {
            at = add_unicode_escape(text, escape);
        } else {
            bytes_add_char(text, "\"\\/\b\f\n\r\t"[strchr(ESCAPES, escape[1]) - ESCAPES]);
            at = escape + 2;
        }
    }
}

void json_add_compact(bytes *text, span value) {
    char *out = bytes_room(text, 2 * span_length(value));
    bool in_string = false;
    for (const char *at = value.begin; at < value.end; at++) {
        if (*at == '\\') {
            *out++ = *at++;
            *out++ = *at;
        } else if (in_string && (*at == '\n' || *at == '\r')) {
            *out++ = '\\';
            *out++ = *at == '\n' ? 'n' : 'r';
        } else if (in_string || (unsigned char)*at > ' ') {
            in_string ^= *at == '"';
            *out++ = *at;
        }
    }
    text->size = (size_t)(out - text->data);
}

void json_add_separator(bytes *text) {
    bytes_add_string(text, text->data[text->size - 1] == '{' ? "" : ", ");
}

void json_add_key(bytes *text, const char *key) {
    json_add_separator(text);
    json_add_string(text, key);
    bytes_add_string(text, ": ");
}

void json_add_member(bytes *text, const json_member *member) {
    bytes_add(text, member->key.begin - 1, span_length(member->key) + 2);
    bytes_add_string(text, ": ");
    bytes_add(text, member->value.begin, span_length(member->value));
}

void json_add_string(bytes *text, const char *value) {
    static const char SHORT[] = "\"\\\n\r\t";
    bytes_add_char(text, '"');
    for (; *value; value++) {
        const char *special = strchr(SHORT, *value);
        if (special) {
            bytes_add(text, (char[]){'\\', "\"\\nrt"[special - SHORT]}, 2);
        } else if ((unsigned char)*value < ' ') {
            text->size += (size_t)snprintf(bytes_room(text, 8), 8, "\\u%04x", *value);
        } else {
            bytes_add_char(text, *value);
        }
    }
    bytes_add_char(text, '"');
}

void json_add_real(bytes *text, double value, simdclip_type type) {
    if (!isfinite(value)) {
        bytes_add_string(text, "null");
        return;
    }
    char *at = bytes_room(text, NUMBER_MAX_LENGTH);
    size_t length = number_print(at, value, type);
    text->size += length;
    if (!memchr(at, '.', length) && !memchr(at, 'e', length)) {
        bytes_add_string(text, ".0");
    }
}

void json_add_whole(bytes *text, int64_t value) {
    text->size += number_print_whole(bytes_room(text, NUMBER_MAX_LENGTH), value);
}
