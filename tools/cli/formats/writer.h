/* What every output format provides. A function that returns false or NULL has said why. */
#ifndef CLI_FORMATS_WRITER_H
#define CLI_FORMATS_WRITER_H

#include "reader.h"

/* What clipping has left of some parts of a batch, with the batch's dimensions. */
typedef struct pieces {
    size_t count;
    double *coordinates;
    int64_t *offsets;
    size_t *source; /* the part of the batch */
    uint8_t *kinds; /* the part_kind of each piece: a polygon is a shell, then its holes */
    uint8_t *flags;
    uint64_t *cell;
} pieces;

/* Follows the input, so that a feature has one type whatever is left of it. */
typedef enum row_shape { ROW_LINES, ROW_POINT, ROW_POINTS, ROW_AREAS, ROW_MIXED } row_shape;

/* Those pieces of a feature that are written together. A feature that keeps nothing has one row
 * without pieces. */
typedef struct row {
    const batch *lines;
    const feature *feature;
    row_shape shape;
    uint64_t number; /* of the feature in its layer, from 0 */
    const pieces *pieces;
    const size_t *chosen; /* indices of pieces */
    size_t count;
    uint64_t tile_column, tile_row;
    const batch *zones; /* NULL unless the input is split by them */
    uint64_t zone;
    bool outside;
    bool first; /* of its feature's rows */
    bool whole; /* the feature has no other row, and this one holds all of it uncut */
} row;

typedef struct write_request {
    const char *path;  /* NULL for standard output */
    const char *shown; /* the name in messages */
    const char *title; /* the input's name, without its folder */
    const char *driver;
    string_list dataset_options, layer_options;
    size_t layer_count;
    const char *layer_names;
    simdclip_type type;
    bool with_tile, with_side; /* the labels that rows have */
    const layer *zones;        /* whose carried columns follow the labels; may be NULL */
    const char *id_column;     /* the name of a label for feature ids; may be NULL */
    bool is_staged;      /* the path is in a folder of its own, so side files may go beside it */
    bool is_one_of_many; /* files, which share their warnings */
    bool outlines;       /* polygons arrive as lines */
    int zoom;            /* of web-map tiles; negative for none */
    bool buffered;       /* tiles overlap */
} write_request;

typedef struct window window;

typedef struct writer writer;
struct writer {
    bool shows_misses; /* it writes something of a feature that keeps nothing */
    bool (*open_layer)(writer *self, const layer *table, const window *frame);
    bool (*write)(writer *self, const row *result);
    /* Called while the layer and its window still exist. May be NULL. */
    bool (*end_layer)(writer *self);
    /* Copies a table as it is. NULL if the format has no place for one. */
    bool (*add_table)(writer *self, const plain_table *table);
    /* Frees the writer. True if `complete` is, and everything reached the file. */
    bool (*close)(writer *self, bool complete);
};

/* A row's zone in the form of a row, for reading its fields. */
static inline row row_of_zone(const row *result) {
    return (row){.lines = result->zones, .feature = &result->zones->features[result->zone]};
}

typedef struct vertex_run {
    const double *coordinates;
    size_t count;
    part_kind kind;
} vertex_run;

static inline vertex_run row_piece(const row *result, size_t index) {
    const pieces *all = result->pieces;
    size_t piece = result->chosen[index];
    part_kind kind = all->kinds[piece];
    size_t count = (size_t)(all->offsets[piece + 1] - all->offsets[piece]);
    return (vertex_run){all->coordinates + (size_t)all->offsets[piece] * result->lines->dimensions,
                        kind == PART_POINT ? 1 : count, kind};
}

/* The index after the point, line or polygon that starts with this piece. */
static inline size_t row_member_end(const row *result, size_t index) {
    do {
        index++;
    } while (index < result->count && result->pieces->kinds[result->chosen[index]] == PART_HOLE);
    return index;
}

#endif
