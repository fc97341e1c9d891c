#include "secrets.h"

#include "ascii.h"

#include <stdlib.h>
#include <string.h>

typedef struct secret {
    const char *begin, *end;
} secret;

static const char *end_of_value(const char *value, char before_key) {
    if (*value && strchr("'\"{", *value)) {
        const char *at = value + 1;
        while (*at && *at != (*value == '{' ? '}' : *value)) {
            at += at[0] == '\\' && at[1] ? 2 : 1;
        }
        at += *at != '\0';
        /* A brace may also be the first character of a value that has no quotes. */
        return *value == '{' ? at + strcspn(at, " \n&;") : at;
    }
    /* GDAL hides a password only up to its first space, and with it any opening quote. */
    const char *hidden_end = value + strspn(value, "X");
    if (hidden_end > value && *hidden_end == ' ') {
        const char *quote = strpbrk(hidden_end, "'\"");
        return quote ? quote + 1 : hidden_end + strlen(hidden_end);
    }
    /* Between semicolons, as ODBC has them, a value may hold spaces. */
    const char *at = value;
    while (*at && *at != '\n' && *at != (before_key == ';' ? ';' : ' ')) {
        at += at[0] == '\\' && at[1] ? 2 : 1;
    }
    return at;
}

/* As in password=x, PWD=x and api_key=x. A key may be the end of a longer word. A few such words
 * are listed too, since the character before a key decides where its value ends. */
static secret after_key(const char *text, const char *at) {
    static const char *const keys[] = {"password", "passwd",    "pwd",       "secret", "token",
                                       "key",      "api_key",   "apikey",    "sig",    "&sig",
                                       "?sig",     "signature", "credential"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (starts_in_any_case(at, keys[i])) {
            const char *sign = at + strlen(keys[i]);
            sign += strspn(sign, " \n");
            if (*sign == '=') {
                const char *value = sign + 1 + strspn(sign + 1, " \n");
                return (secret){value, end_of_value(value, *(at > text ? at - 1 : at))};
            }
        }
    }
    return (secret){0};
}

/* As in https://user:x@host and OCI:user/x@host. */
static secret after_user(const char *at) {
    static const char *const prefixes[] = {"://", "OCI:", "ODBC:", "GEORASTER:"};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (starts_in_any_case(at, prefixes[i])) {
            const char *user = at + strlen(prefixes[i]);
            const char *mark = user + strcspn(user, ":/@ ");
            const char *end = mark + strcspn(mark, " ");
            const char *host = end;
            while (host > mark && *host != '@') {
                host--;
            }
            if (*mark == (i == 0 ? ':' : '/') && (host > mark || i > 0)) {
                return (secret){mark + 1, host > mark ? host : end};
            }
        }
    }
    return (secret){0};
}

char *rules_new_without_secrets(const char *text) {
    static const char stars[] = {'*', '*', '*'};
    const size_t length = strlen(text);
    bool *is_hidden = calloc(length + 1, sizeof *is_hidden);
    char *shown = is_hidden ? calloc(length + 1, sizeof stars) : NULL;
    /* One secret may start within another and end after it, so every place is tried. */
    char *to = shown;
    for (size_t i = 0; shown && i < length; i++) {
        const secret found[] = {after_key(text, text + i), after_user(text + i)};
        for (size_t k = 0; k < 2; k++) {
            for (const char *at = found[k].begin; at != found[k].end; at++) {
                is_hidden[at - text] = true;
            }
        }
        if (!is_hidden[i]) {
            *to++ = text[i];
        } else if (i == 0 || !is_hidden[i - 1]) {
            memcpy(to, stars, sizeof stars);
            to += sizeof stars;
        }
    }
    free(is_hidden);
    return shown;
}
