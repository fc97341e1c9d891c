#include "message.h"

#include "secrets.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void print(const char *format, va_list arguments) {
    char text[2048];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start it.
    vsnprintf(text, sizeof text, format, arguments);
    /* Messages quote the input, which must not be able to steer the terminal. */
    for (char *c = text; *c; c++) {
        if ((unsigned char)*c < ' ') {
            *c = ' ';
        }
    }
    const char *erase_progress = isatty(STDERR_FILENO) ? "\r\033[K" : "";
    char *shown = new_without_secrets(text);
    fprintf(stderr, "%ssimdclip: %s\n", erase_progress, shown);
    free(shown);
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print(format, arguments);
    va_end(arguments);
}

void exit_for_usage(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print(format, arguments);
    va_end(arguments);
    fputs("Try 'simdclip --help'.\n", stderr);
    exit(EXIT_BAD_USAGE);
}
