#include "base/message.h"
#include "options/help.h"
#include "run/job.h"
#include "system/system.h"

#include <string.h>

static bool is(const char *argument, const char *word) { return strcmp(argument, word) == 0; }

static bool asks_for_help(const char *argument) {
    return is(argument, "--help") || is(argument, "-h") || is(argument, "help");
}

static int run_info(int argc, char **argv) {
    for (int i = 2; i < argc; i++) {
        if (asks_for_help(argv[i])) {
            return print_help();
        }
        if (!is(argv[i], "--json")) {
            exit_for_usage("info takes only --json, not '%s'", argv[i]);
        }
    }
    return print_info(argc > 2);
}

int main(int argc, char **argv) {
    system_start();
    if (argc < 2) {
        exit_for_usage("name a command: clip, tile, split or info");
    }
    if (asks_for_help(argv[1])) {
        return print_help();
    }
    if (is(argv[1], "--version")) {
        return print_version();
    }
    if (is(argv[1], "info")) {
        return run_info(argc, argv);
    }
    if (subcommand_named(argv[1]) == COMMAND_COUNT) {
        exit_for_usage("unknown command '%s'; the commands are clip, tile, split and info",
                       argv[1]);
    }
    settings given;
    settings_parse(&given, argc - 1, argv + 1);
    bool ok = job_run(&given);
    settings_free(&given);
    return ok ? 0 : EXIT_BAD_INPUT;
}
