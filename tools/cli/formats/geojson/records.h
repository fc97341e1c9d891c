/* Streams the records of a GeoJSON text. A record is a feature, or a bare geometry that stands for
 * one. The text is a FeatureCollection, an array of records, or a sequence of any number of them
 * (RFC 8142, or one to a line). Only about one record is in memory at a time.
 *
 * A record is scanned in the hope that all of it is in the buffer. If the scan runs into the
 * buffer's end, more is read and the record is scanned again. */
#ifndef CLI_FORMATS_GEOJSON_RECORDS_H
#define CLI_FORMATS_GEOJSON_RECORDS_H

#include "../csv/side_files.h"
#include "geometry.h"

/* Its spans last until the next call. A member that is missing has a `begin` of NULL. */
typedef struct geojson_record {
    span text; /* `begin` is NULL after the last record */
    span id, properties, crs, geometry;
    geojson_geometry found;
    bool has_other_encoding;
} geojson_record;

typedef enum records_place {
    RECORDS_AT_START,
    RECORDS_IN_ARRAY,
    RECORDS_IN_SEQUENCE,
    RECORDS_AFTER_ARRAY,
    RECORDS_AT_END
} records_place;

/* What becomes of the text that has been passed. */
typedef enum records_pass {
    PASS_LAST,       /* it is dropped */
    PASS_LOOK_AHEAD, /* it stays in memory */
    PASS_FIRST       /* it stays while it is short, and is then read again or copied to a file */
} records_pass;

typedef struct geojson_records {
    text_source source;
    bool is_open;
    const char *path, *encoding;
    file_opener *reopen; /* NULL for a pipe */
    simdclip_type type;
    records_pass pass;
    FILE *copy;       /* of a pipe's text, for the second pass */
    bool has_dropped; /* some text, in this pass */
    size_t offset;    /* of the next step, in the source's unconsumed text */
    int64_t column;   /* of the start of that text, in bytes from 0 */
    records_place place;
    int64_t count; /* of the records so far */
    bool is_collection;
    /* The collection's members before and after its features, each as a JSON object. */
    bytes head, tail;
} geojson_records;

/* How much of a text a look ahead should cover. */
#define LOOK_AHEAD_BYTES ((size_t)4 * READ_BYTES)

/* Takes ownership of the stream. The caller has set path, encoding, reopen, type and pass, and
 * calls records_close in any case. */
bool records_open(geojson_records *self, byte_stream *stream);
/* Unless `lines` is NULL, the record adds a feature to it. False after a message. */
bool records_next(geojson_records *self, batch *lines, geojson_record *record);
/* Starts the last pass. A PASS_FIRST must have reached the end. */
bool records_rewind(geojson_records *self);
void records_close(geojson_records *self);

/* Takes the last feature out of a batch again. */
void batch_remove_last(batch *lines);

#endif
