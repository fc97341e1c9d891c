/* What all the features of one table share. A text file is one layer. */
#ifndef CLI_BASE_LAYER_H
#define CLI_BASE_LAYER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum column_role { COLUMN_CARRIED, COLUMN_COORDINATE, COLUMN_GEOMETRY } column_role;

typedef struct column {
    char *name;
    column_role role;
    size_t end, axis; /* of a coordinate: 0 or 1, and 0 to 3 for x, y, z, w */
} column;

typedef struct layer {
    char *name;
    char *place;     /* with a feature's place after it, says where that feature is */
    char *crs;       /* NULL if unknown; final once the first batch is read */
    column *columns; /* none for a WKT file */
    size_t column_count;
    size_t segment_dimensions;     /* 0 unless the rows are segments */
    bool has_z, has_m, has_points; /* in some feature of the first batch */
    bool has_extent;               /* only where the file states it */
    double extent[4];              /* xmin, ymin, xmax, ymax */
    void *native, *native_dataset; /* GDAL's own */
} layer;

/* Takes ownership of `name`. */
column *layer_add_column(layer *table, char *name, column_role role);
/* A new string: `name`, with a number after it if the layer has such a column already. */
char *layer_unused_name(const layer *table, const char *name);
void layer_clear(layer *table);

#endif
