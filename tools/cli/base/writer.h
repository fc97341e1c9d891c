/* What every output format provides. A function that returns false or NULL has said why. */
#ifndef CLI_BASE_WRITER_H
#define CLI_BASE_WRITER_H

#include "reader.h"

/* The library's answer for some parts of a batch, with the batch's dimensions. */
typedef struct pieces {
    size_t count;
    double *coordinates;
    int64_t *offsets;
    size_t *source; /* the part of the batch */
    uint8_t *flags;
    uint64_t *cell;
} pieces;

/* Those pieces of a feature that are written together. A feature that keeps nothing has one row
 * without pieces. */
typedef struct row {
    const batch *lines;
    const feature *feature;
    uint64_t number; /* of the feature in its layer, from 0 */
    const pieces *pieces;
    const size_t *chosen; /* indices of pieces */
    size_t count;
    uint64_t tile_column, tile_row;
    bool outside;
    bool first; /* of its feature's rows */
    bool whole; /* the feature has no other row, and this one holds all of it uncut */
} row;

typedef struct write_request {
    const char *path;  /* NULL for standard output */
    const char *shown; /* the name in messages */
    const char *title; /* of a picture */
    const char *driver;
    string_list dataset_options, layer_options;
    size_t layer_count;
    simdclip_type type;
    bool with_tile, with_side; /* the labels that rows have */
} write_request;

typedef struct window window;

typedef struct writer writer;
struct writer {
    bool (*open_layer)(writer *self, const layer *table, const window *frame);
    bool (*write)(writer *self, const row *result);
    /* Frees the writer. True if `complete` is, and everything reached the file. */
    bool (*close)(writer *self, bool complete);
};

typedef struct vertex_run {
    const double *coordinates;
    size_t count;
    bool is_point;
} vertex_run;

static inline vertex_run row_piece(const row *result, size_t index) {
    const pieces *all = result->pieces;
    size_t piece = result->chosen[index];
    bool is_point = result->lines->kinds[all->source[piece]] == PART_POINT;
    size_t count = (size_t)(all->offsets[piece + 1] - all->offsets[piece]);
    return (vertex_run){all->coordinates + (size_t)all->offsets[piece] * result->lines->dimensions,
                        is_point ? 1 : count, is_point};
}

typedef enum row_shape { ROW_LINES, ROW_POINT, ROW_POINTS, ROW_MIXED } row_shape;

/* Follows the input, so that a feature has one type whatever is left of it. */
static inline row_shape row_shape_of(const row *result) {
    const feature *item = result->feature;
    size_t points = 0;
    for (size_t i = 0; i < item->part_count; i++) {
        points += result->lines->kinds[item->first_part + i] == PART_POINT;
    }
    if (item->single_point) {
        return ROW_POINT;
    }
    return points == 0 ? ROW_LINES : points == item->part_count ? ROW_POINTS : ROW_MIXED;
}

static inline const char *row_side(const row *result) {
    return result->outside ? "outside" : "inside";
}

#endif
