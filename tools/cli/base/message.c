#include "message.h"

#include "../../rules/secrets.h"
#include "system/system.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REMEMBERED_WARNINGS = 64 };

static atomic_bool skips_repeats;

void say_each_warning_once(void) { skips_repeats = true; }

static bool is_repeated_warning(const char *text) {
    static _Thread_local uint64_t said[REMEMBERED_WARNINGS];
    if (!skips_repeats || strncmp(text, "warning: ", strlen("warning: ")) != 0) {
        return false;
    }
    uint64_t hash = 1;
    for (; *text; text++) {
        hash = *text >= '0' && *text <= '9' ? hash : hash * 1099511628211U + (unsigned char)*text;
    }
    size_t place = 0;
    while (place + 1 < REMEMBERED_WARNINGS && said[place] && said[place] != hash) {
        place++;
    }
    bool repeated = said[place] == hash;
    said[place] = hash;
    return repeated;
}

static void print(const char *format, va_list arguments) {
    char text[2048];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start it.
    vsnprintf(text, sizeof text, format, arguments);
    if (is_repeated_warning(text)) {
        return;
    }
    /* Messages quote the input, which must not be able to steer the terminal. */
    for (char *c = text; *c; c++) {
        if ((unsigned char)*c < ' ') {
            *c = ' ';
        }
    }
    const char *erase_progress = system_is_terminal(stderr) ? "\r\033[K" : "";
    char *shown = rules_new_without_secrets(text);
    fprintf(stderr, "%ssimdclip: %s\n", erase_progress, shown ? shown : "out of memory");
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
