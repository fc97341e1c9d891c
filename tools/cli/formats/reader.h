/* What every input format provides. A function that returns false or NULL has said why. */
#ifndef CLI_FORMATS_READER_H
#define CLI_FORMATS_READER_H

#include "../base/batch.h"
#include "../base/layer.h"
#include "format.h"

#include <simdclip/simdclip.h>

typedef struct read_request {
    const char *path;
    file_format format;
    const char *format_name; /* as --input-format gives it; may be NULL */
    simdclip_type type;
    const char *encoding, *geometry_column, *where; /* each may be NULL */
    string_list layers;                             /* empty for all */
    string_list columns, track;                     /* the names of a table's coordinates */
    size_t window_dimensions; /* tells what the columns of a file without a header are */
    bool is_mask;             /* a WKT geometry may then span lines */
    bool is_zones;            /* a mask whose features stay apart */
    string_list *files;       /* gains a new string for each file of the input; may be NULL */
} read_request;

static inline const char *mask_flag(const read_request *request) {
    return request->is_zones ? "--zones" : "--polygon";
}

/* What comes before "layer" and "where" in the flags of this file. */
static inline const char *flag_prefix(const read_request *request) {
    return request->is_zones ? "--zone-" : request->is_mask ? "--polygon-" : "--";
}

/* What a dataset may have beside its geometries and fields. */
typedef enum extra {
    EXTRA_IDS = 1,
    EXTRA_MEMBERS = 2, /* of GeoJSON features, beyond those of the standard */
    EXTRA_METADATA = 4,
    EXTRA_STYLES = 8,
    EXTRA_COLLECTION = 16, /* such members of their collection */
    EXTRA_GPX = 32,        /* the elements of a GPX file that are no field of a feature */
    EXTRA_ALL = 63
} extra;

/* A layer without geometry. */
typedef struct plain_table {
    const char *name;
    void *native;
} plain_table;

/* What the command does with GDAL's features without knowing them. */
typedef struct native_features {
    void (*release)(void *native);
    void (*add_field_text)(bytes *text, void *native, size_t field);
    /* Adds all but the geometry, as blocks. */
    void (*pack)(bytes *packed, void *native);
    void *(*unpack)(const char *packed, const layer *table);
    /* Whether the features of the other layer, which has the same columns, can join the first. */
    bool (*have_same_types)(const layer *first, const layer *other);
} native_features;

typedef struct reader reader;
struct reader {
    size_t layer_count;
    char *layer_names; /* as a list in a message; NULL for text */
    layer layer;       /* the open one */
    plain_table *tables;
    size_t table_count;
    bool is_text;
    /* The caller may set these two before it opens a layer. */
    bool keep_native;     /* pass GDAL's features on, in place of their values as text */
    unsigned lost_extras; /* the output has no place for them, so the first of each is named */
    bool (*open_layer)(reader *self, size_t index);
    /* Adds features until the batch is full; none at the end of the layer. */
    bool (*read)(reader *self, batch *lines, size_t vertex_limit);
    /* NULL if the format has no index. Called before a layer's first read, it lets the reader pass
     * over features that lie outside xmin, ymin, xmax, ymax. With `counts`, it then tells how many
     * in `passed_over`, once the layer has ended. */
    void (*narrow)(reader *self, const double box[4], bool counts);
    uint64_t passed_over;
    const native_features *natives; /* NULL for text */
    /* Of a direct reader (see direct.h): adds the text of a column, given a feature's opaque row.
     * It adds nothing for a null. It runs on the writer's thread. */
    void (*add_field_text)(const reader *self, bytes *text, const char *opaque_row, size_t size,
                           size_t column_index);
    void (*close)(reader *self);
};

static inline void request_add_file(const read_request *request, const char *path) {
    if (request->files) {
        add_string(request->files, new_string("%s", path));
    }
}

#endif
