/* A table with a row for each vertex. The rows of one id may be scattered among others, as in a log
 * of several vehicles, so all positions are read before the first line is given. */
#ifndef CLI_FORMATS_CSV_TRACKS_H
#define CLI_FORMATS_CSV_TRACKS_H

#include "rows.h"

typedef struct tracks tracks;

/* Reads all rows. The table then has a geometry column in place of its coordinates. NULL after
 * saying why. */
tracks *tracks_load(csv_rows *rows, layer *table, bool has_id);
/* Adds tracks, in the order of their first rows, until the batch is full. A column that varies
 * along any track is skipped from the first call on. */
void tracks_read(tracks *self, batch *lines, size_t vertex_limit);
/* Accepts NULL. */
void tracks_free(tracks *self);

#endif
