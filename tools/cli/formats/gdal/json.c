#include "json.h"

#include "../../base/number.h"

#include <math.h>

enum { MAX_DEPTH = 1024 };

static const char *skip_space(const char *at) {
    while (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n') {
        at++;
    }
    return at;
}

static const char *skip_string(const char *at) {
    if (*at != '"') {
        return NULL;
    }
    for (at++; *at && *at != '"'; at++) {
        at += at[0] == '\\' && at[1];
    }
    return *at ? at + 1 : NULL;
}

/* GDAL also reads NaN and Infinity. */
static const char *skip_scalar(const char *at) {
    static const char *const words[] = {"true", "false", "null", "NaN", "Infinity"};
    at += *at == '-';
    for (size_t i = 0; *at > '9' && i < COUNT_OF(words); i++) {
        if (strncmp(at, words[i], strlen(words[i])) == 0) {
            return at + strlen(words[i]);
        }
    }
    return *at >= '0' && *at <= '9' ? at + strspn(at, "0123456789+-.eE") : NULL;
}

static const char *skip_value(const char *at, int depth) {
    at = skip_space(at);
    if (*at != '[' && *at != '{') {
        return *at == '"' ? skip_string(at) : skip_scalar(at);
    }
    char closer = *at == '[' ? ']' : '}';
    if (*skip_space(at + 1) == closer) {
        return skip_space(at + 1) + 1;
    }
    do {
        at = skip_space(at + 1);
        if (closer == '}') {
            at = skip_string(at);
            at = at && *skip_space(at) == ':' ? skip_space(at) + 1 : NULL;
        }
        if (!at || depth == MAX_DEPTH || !(at = skip_value(at, depth + 1))) {
            return NULL;
        }
        at = skip_space(at);
    } while (*at == ',');
    return *at == closer ? at + 1 : NULL;
}

const char *json_skip(const char *text) { return skip_value(text, 0); }

bool json_next_member(const char **cursor, json_member *member) {
    const char *at = skip_space(*cursor);
    const char *key = *at == '{' || *at == ',' ? skip_space(at + 1) : "";
    const char *key_end = skip_string(key);
    if (!key_end || *skip_space(key_end) != ':') {
        return false;
    }
    const char *value = skip_space(skip_space(key_end) + 1);
    *member = (json_member){{key + 1, key_end - 1}, {value, json_skip(value)}};
    *cursor = member->value.end;
    return *cursor != NULL;
}

bool json_key_is(const json_member *member, const char *name) {
    for (const char *at = member->key.begin; at < member->key.end; at++, name++) {
        at += *at == '\\';
        if (*at != *name) {
            return false;
        }
    }
    return !*name;
}

bool json_key_is_among(const json_member *member, const char *const *names) {
    while (*names && !json_key_is(member, *names)) {
        names++;
    }
    return *names != NULL;
}

bool json_is_foreign_to_geometry(const json_member *member) {
    static const char *const known[] = {"type", "coordinates", "geometries", "bbox", NULL};
    return !json_key_is_among(member, known);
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
