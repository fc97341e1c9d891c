/* Messages on standard error. The GDAL module links its own copy. */
#ifndef CLI_BASE_MESSAGE_H
#define CLI_BASE_MESSAGE_H

#include "printf_like.h"

#include <stdbool.h>

enum { EXIT_BAD_INPUT = 1, EXIT_BAD_USAGE = 2 };

PRINTF_LIKE void say(const char *format, ...);

/* From now on, a warning that differs from an earlier one only in its numbers is not printed. */
void say_each_warning_once(void);

/* Prints the cause of a failure and is false. A macro, so that analysers see the value. */
#define FAIL(...) (say(__VA_ARGS__), false)

PRINTF_LIKE _Noreturn void exit_for_usage(const char *format, ...);

#endif
