/* Turns the rows below a table's header into features. */
#ifndef CLI_FORMATS_CSV_ROWS_H
#define CLI_FORMATS_CSV_ROWS_H

#include "../wkt/geometry_text.h"
#include "record.h"

typedef struct csv_rows {
    text_source *source;
    const layer *table;
    geometry_reader *geometries;
    csv_dialect dialect;
    csv_record record;
    bytes scratch;
    /* The first lines with each decimal mark, and whether a comma has stood where no thousands
     * separator could. */
    int64_t point_line, comma_line;
    bool comma_is_decimal;
    int64_t total_line; /* of the latest row, if it is labelled as a sum of the others; else 0 */
} csv_rows;

/* Consumes one row, and adds a feature unless the row is blank or a comment. */
bool csv_read_row(csv_rows *self, batch *lines);
/* Warns of what only the whole table shows. */
void csv_finish_rows(const csv_rows *self);
void csv_free_rows(csv_rows *self);

#endif
