/* What every input format provides. A function that returns false or NULL has said why. */
#ifndef CLI_BASE_READER_H
#define CLI_BASE_READER_H

#include "batch.h"
#include "format.h"
#include "layer.h"

#include <simdclip/simdclip.h>

typedef struct string_list {
    const char **items; /* NULL, or ends in NULL */
    size_t count;
} string_list;

typedef struct read_request {
    const char *path;
    const char *output_path; /* which must be none of the input's files; may be NULL */
    file_format format;
    simdclip_type type;
    const char *encoding, *geometry_column, *where; /* each may be NULL */
    string_list layers;                             /* empty for all */
    size_t window_dimensions; /* tells what the columns of a file without a header are */
    bool is_mask;             /* a WKT geometry may then span lines */
    bool keep_native;         /* pass GDAL's features on, in place of their values as text */
} read_request;

typedef struct reader reader;
struct reader {
    size_t layer_count;
    layer layer; /* the open one */
    bool (*open_layer)(reader *self, size_t index);
    /* Adds features until the batch is full; none at the end of the layer. */
    bool (*read)(reader *self, batch *lines, size_t vertex_limit);
    void (*release_native)(void *native);
    void (*close)(reader *self);
};

#endif
