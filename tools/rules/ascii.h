/* Letter case in ASCII. The C library's follows the locale, which Python sets and the command does
 * not, so the two could disagree. */
#ifndef RULES_ASCII_H
#define RULES_ASCII_H

#include <stdbool.h>

static inline char ascii_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

static inline bool starts_in_any_case(const char *text, const char *start) {
    while (*start && ascii_lower(*text) == ascii_lower(*start)) {
        text++;
        start++;
    }
    return *start == '\0';
}

#endif
