/* Reads the values of flags. Each function exits on bad usage, naming the flag. */
#ifndef CLI_OPTIONS_VALUES_H
#define CLI_OPTIONS_VALUES_H

#include "../formats/reader.h"

/* The position of `value` among choices written as "a|b|c". */
int choose(const char *flag, const char *value, const char *choices);
/* Returns how many numbers the list has, and stores the first `capacity`. It may be pasted from
 * another program, as in [0, 0, 9, 9], BOX(0 0,9 9) or (0, 0) - (9, 9). */
size_t parse_list(const char *flag, const char *list, double *values, size_t capacity);
void parse_exactly(const char *flag, const char *list, double *values, size_t count,
                   const char *form);
int whole_number(const char *what, double value, int least, int most);
int parse_whole(const char *flag, const char *text, int least, int most);
/* Adds a new string for each name between commas. */
void parse_names(string_list *list, const char *flag, const char *text);
void add_assignment(string_list *list, const char *flag, const char *text);

#endif
