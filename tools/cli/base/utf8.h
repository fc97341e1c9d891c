/* UTF-8 checks, for the formats that cannot carry unknown bytes. */
#ifndef CLI_BASE_UTF8_H
#define CLI_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

/* The length of the character that starts the string, or 0 if that is not UTF-8. */
size_t utf8_length(const char *text);
bool utf8_is_valid(const char *text);

#endif
