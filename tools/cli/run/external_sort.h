/* Sorts more pieces by cell than should be in memory at once. A cell is a tile or a zone.
 *
 * This is an external merge sort. The pieces are added in runs, each already sorted, which go to a
 * temporary file. They are then read back cell by cell, with a small buffer for each run. */
#ifndef CLI_RUN_EXTERNAL_SORT_H
#define CLI_RUN_EXTERNAL_SORT_H

#include "piece_list.h"

#include <stdio.h>

/* Starts zeroed. A function that returns false has said why. */
typedef struct external_sort {
    FILE *file; /* NULL until a run is added */
    uint64_t file_size;
    struct sorted_run *runs; /* those with pieces left; a binary heap once reading has begun */
    size_t run_count, run_capacity;
    char *buffers; /* of all the runs; NULL until reading begins */
} external_sort;

/* Adds at least one piece. `order` lists them by rising cell. */
bool external_sort_add_run(external_sort *self, const pieces *some, const size_t *order,
                           size_t dimensions);
/* Replaces the list's pieces with those of the next cell, in the order in which they were added,
 * and without their `source`. The list is empty after the last cell. */
bool external_sort_read_cell(external_sort *self, piece_list *list);
/* Removes the file, and leaves `self` zeroed. */
void external_sort_free(external_sort *self);

#endif
