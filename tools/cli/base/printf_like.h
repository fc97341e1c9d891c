/* Has the compiler check a function whose first argument is a format, as printf's is. */
#ifndef CLI_BASE_PRINTF_LIKE_H
#define CLI_BASE_PRINTF_LIKE_H

#include <stdio.h>

/* To gcc on Windows, "printf" means an old one without %zu, where MinGW supplies its own. */
#ifdef __MINGW_PRINTF_FORMAT
#define PRINTF_LIKE __attribute__((format(__MINGW_PRINTF_FORMAT, 1, 2)))
#else
#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))
#endif

#endif
