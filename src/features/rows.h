/* Groups pieces into the rows of a table: one row for each feature and cell. The WKB call, the
 * command and the Python package all use this, so that they order their rows alike. */
#ifndef SC_FEATURES_ROWS_H
#define SC_FEATURES_ROWS_H

#include <simdclip/simdclip.h>

struct sc_pool;

/* Piece i belongs to feature[i], which never falls as i rises, and lies in cell[i]. Either array
 * may be NULL if all the pieces agree in it. The pool may be NULL too.
 *
 * Fills order[0..count) with the pieces by feature, then by rising cell, and otherwise in the order
 * that they had. Row r is then order[starts[r]] up to order[starts[r + 1]], so `starts` needs room
 * for count + 1 numbers. Returns the number of rows, or SIZE_MAX if memory ran out. */
size_t sc_group_pieces(struct sc_pool *pool, const size_t *feature, const uint64_t *cell,
                       size_t count, size_t *order, size_t *starts);

#endif
