/* Plans the .dbf file (see dbf.h) of a clipped Shapefile, and makes its header and records.
 *
 * The fields that are kept are copied as bytes, so the output has the input's code page. It becomes
 * UTF-8 only if --encoding is given, or if the zones add text that the code page might not hold.
 * The added fields are as wide as GDAL makes them, or wider if a zone's value needs it. */
#ifndef CLI_FORMATS_SHAPEFILE_DBF_PLAN_H
#define CLI_FORMATS_SHAPEFILE_DBF_PLAN_H

#include "../binary/file_sink.h"
#include "../direct.h"
#include "dbf.h"

typedef struct dbf_plan {
    const dbf_table *source;
    const layer *table;
    added_fields added;
    dbf_field *fields; /* those that are kept, and then the added */
    size_t *origins;   /* the index in the source of each that is kept */
    size_t kept_count, field_count, record_size;
    bool becomes_utf8;
    bool numbers_rows; /* a table needs a field, so one that would have none gets FID */
    bool warned_of_encoding, warned_of_length;
    bytes text;
} dbf_plan;

/* `zones` is NULL if there are none, or if no row will be written. NULL after a message. */
dbf_plan *dbf_plan_new(const dbf_table *source, const layer *table, const write_request *request,
                       const batch *zones);
void dbf_plan_free(dbf_plan *plan);
/* Replaces the content of `out`. */
void dbf_make_header(bytes *out, const dbf_plan *plan, uint32_t record_count);
/* Writes a row's record, which has this number in its file. False after a message. */
bool dbf_write_record(file_sink *out, dbf_plan *plan, const row *result, uint32_t number,
                      const write_request *request);

#endif
