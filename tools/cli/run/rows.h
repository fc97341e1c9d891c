/* Groups the pieces of each feature into rows, and hands them to the writer. A feature gets one
 * row, or one for each cell (a tile or a zone) by rising number, or else one for each piece.
 *
 * Pieces arrive in instalments, which may end in the middle of a feature, and a feature may have
 * more pieces than fit in memory. Those of a single area arrive by rising cell, so its rows are
 * written as they come. A line may return to any cell, and so may the next member of a collection.
 * Their pieces wait until the feature ends, in a temporary file if there are very many. */
#ifndef CLI_RUN_ROWS_H
#define CLI_RUN_ROWS_H

#include "../window/window.h"
#include "external_sort.h"
#include "tally.h"

/* The caller sets the first six members, and leaves the others zeroed. */
typedef struct row_maker {
    writer *output;
    const window *frame;
    const batch *zones; /* may be NULL */
    tally *counts;
    const layer *table;
    bool row_for_each_piece;

    const feature *end; /* the one after the last of the current range */
    uint64_t next_number;
    bool warned_of_faces;
    row draft;          /* the current feature's next row */
    size_t piece_count; /* of that feature, in rows or in the temporary file so far */
    bool matches_input; /* each of those is the feature's part of the same number, uncut */
    external_sort waiting;
    size_t *order, *starts; /* row r is order[starts[r]] up to order[starts[r + 1]] */
    size_t order_capacity;
} row_maker;

/* Expects the pieces of features [first, last), of which there is at least one. */
void rows_begin(row_maker *maker, const batch *lines, size_t first, size_t last);
/* Writes the rows that are complete, and removes from the list what it no longer needs. With
 * `is_last`, no more pieces follow, and that is all of them. False after a message. */
bool rows_write(row_maker *maker, piece_list *list, bool is_last);
void rows_free(row_maker *maker);

#endif
