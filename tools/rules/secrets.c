#include "secrets.h"

#include "../cli/base/buffer.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

typedef struct secret {
    const char *begin, *end;
} secret;

static bool starts_with(const char *text, const char *word) {
    return strncasecmp(text, word, strlen(word)) == 0;
}

static const char *end_of_value(const char *value, char before_key) {
    if (*value && strchr("'\"{", *value)) {
        const char *at = value + 1;
        while (*at && *at != (*value == '{' ? '}' : *value)) {
            at += at[0] == '\\' && at[1] ? 2 : 1;
        }
        return at + (*at != '\0');
    }
    /* GDAL hides a password only up to its first space, and with it any opening quote. */
    const char *hidden_end = value + strspn(value, "X");
    if (hidden_end > value && *hidden_end == ' ') {
        const char *quote = strpbrk(hidden_end, "'\"");
        return quote ? quote + 1 : hidden_end + strlen(hidden_end);
    }
    /* Between semicolons, as ODBC has them, a value may hold spaces. */
    const char *at = value;
    while (*at && *at != (before_key == ';' ? ';' : ' ')) {
        at += at[0] == '\\' && at[1] ? 2 : 1;
    }
    return at;
}

/* As in password=x, PWD=x and api_key=x. */
static secret after_key(const char *text, const char *at) {
    static const char *const keys[] = {"password", "passwd", "pwd",       "secret", "token",
                                       "api_key",  "apikey", "signature", "&sig",   "?sig"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (starts_with(at, keys[i])) {
            const char *sign = at + strlen(keys[i]);
            sign += strspn(sign, " ");
            if (*sign == '=') {
                const char *value = sign + 1 + strspn(sign + 1, " ");
                return (secret){value, end_of_value(value, *(at > text ? at - 1 : at))};
            }
        }
    }
    return (secret){0};
}

/* As in https://user:x@host and OCI:user/x@host. */
static secret after_user(const char *at) {
    static const char *const prefixes[] = {"://", "OCI:", "ODBC:", "GEORASTER:"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (starts_with(at, prefixes[i])) {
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

char *new_without_secrets(const char *text) {
    bytes shown = {0};
    for (const char *at = text; *at;) {
        secret found = after_key(text, at);
        found = found.begin ? found : after_user(at);
        if (found.begin) {
            bytes_add(&shown, at, (size_t)(found.begin - at));
            bytes_add_string(&shown, "***");
            at = found.end;
        } else {
            bytes_add_char(&shown, *at++);
        }
    }
    bytes_string(&shown);
    return shown.data;
}
