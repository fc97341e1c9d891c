/* Each rows/NAME_rows.c that meson.build lists defines register_NAME_rows. Inputs are `shrink`
 * times smaller than their full size, and none is built until a row that needs it runs. */
#ifndef BENCH_ROWS_H
#define BENCH_ROWS_H

#include <stddef.h>

#define ROW_FILE(name) void register_##name##_rows(size_t shrink);
EVERY_ROW_FILE
#undef ROW_FILE

#endif
