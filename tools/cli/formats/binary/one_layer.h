/* What the direct paths (see direct.h) of FlatGeobuf and Shapefile share. Both formats hold one
 * layer, have no SQL, and store x and y in pairs, with Z and M in arrays of their own. */
#ifndef CLI_FORMATS_BINARY_ONE_LAYER_H
#define CLI_FORMATS_BINARY_ONE_LAYER_H

#include "../direct.h"
#include "stored_box.h"

/* Whether a job asks for nothing that these formats leave to GDAL. An output must be a regular
 * file with this extension. */
bool one_layer_serves(const direct_job *job, const char *extension);
/* Whether --layer is absent, or names just this layer. */
bool one_layer_is_chosen(const read_request *request, const char *name);
/* Starts a reader's layer afresh, with no columns. `crs` and `extent` may be NULL. */
void one_layer_open(reader *input, const char *path, const char *crs, const stored_box *extent);

/* The arrays of a geometry within a file's bytes. `z` and `m` are NULL if the feature has none. */
typedef struct stored_vertices {
    const uint8_t *xy, *z, *m;
} stored_vertices;

/* Adds the vertices [begin, end) as a part of the batch's last feature. */
void add_stored_part(batch *lines, stored_vertices from, size_t begin, size_t end, part_kind kind);

/* Room for the result of row_to_write. */
typedef struct uncut_row {
    row result;
    pieces parts;
    size_t *order, capacity;
} uncut_row;

/* The row itself if it is cut. Otherwise a row whose pieces are the feature's parts as they were
 * read, so that every coordinate keeps its bits and its place. The caller frees room->order. */
const row *row_to_write(uncut_row *room, const row *result, const write_request *request);
/* The box of the row's pieces [begin, end), whose vertices it adds to *vertex_count. */
stored_box measure_pieces(const row *result, size_t begin, size_t end, size_t *vertex_count);

bool bytes_are_ascii(const uint8_t *text, size_t length);
bool bytes_are_utf8(const uint8_t *text, size_t length);
void warn_of_unknown_encoding(const layer *table, int64_t place);

/* The value of a field that the command adds to a row. */
typedef struct added_value {
    const char *text; /* NULL for a null */
    int64_t whole;    /* of an integer or a boolean */
    double real;
    char scratch[LABEL_MAX_LENGTH + 1];
} added_value;

/* False after a message if a zone's text is not of its field's type, or is not UTF-8. */
bool added_value_read(added_value *value, const added_field *field, const row *result,
                      const write_request *request);

#endif
