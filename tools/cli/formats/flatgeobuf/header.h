/* Reads the header of a FlatGeobuf file (see schema.h), and makes that of a clipped copy. */
#ifndef CLI_FORMATS_FLATGEOBUF_HEADER_H
#define CLI_FORMATS_FLATGEOBUF_HEADER_H

#include "../binary/file_view.h"
#include "../binary/one_layer.h"
#include "flatbuffer.h"
#include "schema.h"

typedef struct fgb_header {
    bytes stored; /* the flatbuffer, from which a copy takes all that clipping leaves true */
    char *name;   /* NULL if it has none */
    char *crs;    /* as layer.crs wants it */
    bool has_extent, has_z, has_m;
    bool has_times; /* of vertices */
    bool has_epoch; /* its CRS has a coordinate epoch, which `crs` lacks */
    stored_box extent;
    fgb_geometry_type type;
    uint64_t feature_count; /* 0 if unknown */
    size_t node_size;       /* of the index; 0 if there is none */
    size_t column_count;
    uint8_t *column_types; /* each is an fgb_column_type */
    string_list column_names;
    uint64_t end; /* its place in the file */
} fgb_header;

/* False after a message. The header must be freed in either case. */
bool fgb_header_read(fgb_header *header, file_view *file);
void fgb_header_free(fgb_header *header);

/* How a copy differs from its source. */
typedef struct fgb_changes {
    const layer *table; /* tells which columns are kept */
    const added_fields *added;
    bool repeats_features; /* so that no column is unique any more */
    fgb_geometry_type type;
    stored_box extent;
    uint64_t feature_count;
    size_t node_size;
} fgb_changes;

/* Makes the header of a copy, from its size on. Its length does not depend on the extent, the node
 * size, or a count above 0. False if it is too long for the format. */
bool fgb_header_make(bytes *out, const fgb_header *source, const fgb_changes *changes);

#endif
