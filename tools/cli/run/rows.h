/* Groups the pieces of each feature into rows, and hands them to the writer. */
#ifndef CLI_RUN_ROWS_H
#define CLI_RUN_ROWS_H

#include "../window/window.h"
#include "tally.h"

typedef struct row_maker {
    writer *output;
    const window *frame;
    const batch *zones; /* may be NULL */
    tally *counts;
    bool row_for_each_piece;
    uint64_t next_number;
    size_t *order;
    size_t order_capacity;
} row_maker;

/* `answer` holds the pieces of features [first, last). */
bool rows_write(row_maker *maker, const batch *lines, size_t first, size_t last,
                const pieces *answer);

#endif
