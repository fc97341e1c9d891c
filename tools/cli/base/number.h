/* Numbers as text, whatever the locale. */
#ifndef CLI_BASE_NUMBER_H
#define CLI_BASE_NUMBER_H

#include <simdclip/simdclip.h>

enum { NUMBER_MAX_LENGTH = 32 };

typedef enum number_status { NUMBER_OK, NUMBER_MISSING, NUMBER_NOT_OF_TYPE } number_status;

/* Reads the number at *cursor, rounded once to `type`, and moves the cursor past it. */
number_status number_parse(const char **cursor, const char *end, simdclip_type type, double *value);

/* A quick way to read an f64 of the form -12.345 that has few digits. It reads up to `limit`
 * characters, and none beyond one that cannot belong to a number. Returns the place after the
 * number, or NULL to leave it to number_parse. */
const char *number_parse_short(const char *text, size_t limit, double *value);

/* What is wrong with a text that gave this status, to follow that text in a message. */
const char *number_problem(number_status status, simdclip_type type);

/* Writes the fewest digits that read back to the same value of `type`; returns their length. */
size_t number_print(char *text, double value, simdclip_type type);
/* Writes up to 20 characters. */
size_t number_print_whole(char *text, int64_t value);

#endif
