/* Scans JSON text in place, and prints JSON values. No tree is built, so a value that is only
 * copied keeps its digits, its escapes and the order of its members.
 *
 * Every text ends in a NUL. A function that scans returns the place after what it has passed. On a
 * fault it returns NULL and describes the fault in the scanner. It also accepts NULL as its place,
 * so a caller can chain several steps and test once. As in GDAL, NaN and Infinity are numbers, a
 * string may hold control characters, and a comma may follow the last member or item. Such a comma
 * is overwritten with a space, so that a copy of the text is valid JSON. */
#ifndef CLI_FORMATS_GEOJSON_JSON_H
#define CLI_FORMATS_GEOJSON_JSON_H

#include "../text/source.h"

#include <simdclip/simdclip.h>

typedef struct json_scanner {
    const char *fault;       /* where the text goes wrong */
    const char *expected;    /* what should stand there, as a phrase for a message */
    bool saw_other_encoding; /* a string was not UTF-8 */
} json_scanner;

/* Records a fault, and returns NULL. */
static inline const char *json_fault(json_scanner *scanner, const char *at, const char *expected) {
    scanner->fault = at;
    scanner->expected = expected;
    return NULL;
}

static inline const char *json_skip_space(const char *at) {
    while ((unsigned char)*at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) {
        at++;
    }
    return at;
}

const char *json_scan_value(json_scanner *scanner, const char *at);
/* Rounds the number once, to `type`. */
const char *json_scan_number(json_scanner *scanner, const char *at, simdclip_type type,
                             double *value);

/* Steps through an object. *at is at its opening brace if `is_first`, and otherwise after a value.
 * If a member follows, it gives its key, without the quotes, and leaves *at at its value. Otherwise
 * it returns false, with *at after the closing brace, or NULL. */
bool json_scan_key(json_scanner *scanner, const char **at, bool is_first, span *key);

/* Called at the end of an object or array, with the mark before that: its opening, or a comma. */
static inline void json_blank_if_comma(const char *mark) {
    if (*mark == ',') {
        *(char *)mark = ' ';
    }
}

/* The same as json_scan_key, for the items of an array. */
static inline bool json_scan_item(json_scanner *scanner, const char **at, bool is_first) {
    if (!*at) {
        return false;
    }
    const char *mark = json_skip_space(*at);
    if (*mark == (is_first ? '[' : ',')) {
        *at = json_skip_space(mark + 1);
        if (**at != ']') {
            return true;
        }
        json_blank_if_comma(mark);
        ++*at;
        return false;
    }
    *at = is_first       ? json_fault(scanner, mark, "'['")
          : *mark == ']' ? mark + 1
                         : json_fault(scanner, mark, "',' or ']'");
    return false;
}

/* The following functions are for text whose faults need no message. */

typedef struct json_member {
    span key; /* within its quotes */
    span value;
} json_member;

/* Where the value that starts at `text` ends; NULL if it is malformed. */
const char *json_skip(const char *text);
/* Start with *cursor at an object. False after its last member, or if it is no object. */
bool json_next_member(const char **cursor, json_member *member);
/* Start with *cursor at an array. False after its last item. */
bool json_next_item(const char **cursor, span *item);
/* The value of an object's first member of this name. Its `begin` is NULL if there is none, or if
 * `object` is NULL. */
span json_find(const char *object, const char *name);

static inline bool json_key_is(span key, const char *name) {
    return span_length(key) == strlen(name) && memcmp(key.begin, name, strlen(name)) == 0;
}
/* Whether the key is one of a NULL-ended list. */
bool json_key_is_among(span key, const char *const *names);
/* Whether the value is this string, in any letter case. */
bool json_is_word(span value, const char *word);
/* Whether the value is a whole number that int64_t holds. */
bool json_read_whole(span value, int64_t *whole);

/* Adds the characters that the inside of a string stands for. A NUL, or half of a surrogate pair,
 * becomes U+FFFD. */
void json_add_decoded(bytes *text, span content);
/* Adds JSON text on one line, without the spaces between its tokens. */
void json_add_compact(bytes *text, span value);
/* Within an open object, adds a comma unless no member has come yet. */
void json_add_separator(bytes *text);
/* Adds that, the key and a colon. */
void json_add_key(bytes *text, const char *key);
void json_add_member(bytes *text, const json_member *member);
void json_add_string(bytes *text, const char *value);
/* With a decimal point or an exponent, so that it is read as a real. Null unless it is finite. */
void json_add_real(bytes *text, double value, simdclip_type type);
void json_add_whole(bytes *text, int64_t value);

#endif
