/* What the command says about itself. Each function returns the exit status. */
#ifndef CLI_OPTIONS_HELP_H
#define CLI_OPTIONS_HELP_H

#include <stdbool.h>

int print_help(void);
int print_version(void);
int print_info(bool as_json);

#endif
