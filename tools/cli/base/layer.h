/* What all the features of one table share. A text file is one layer. */
#ifndef CLI_BASE_LAYER_H
#define CLI_BASE_LAYER_H

#include "buffer.h"

#include <stdbool.h>

typedef enum column_role {
    COLUMN_CARRIED,
    COLUMN_COORDINATE,
    COLUMN_GEOMETRY,
    COLUMN_SKIPPED
} column_role;

/* What the text of a column stands for, where a .csvt file or a spreadsheet says so. */
typedef enum value_type {
    VALUE_TEXT,
    VALUE_INTEGER,
    VALUE_INTEGER64,
    VALUE_BOOLEAN,
    VALUE_REAL,
    VALUE_DATE,
    VALUE_TIME,
    VALUE_DATE_TIME,
    VALUE_TYPE_COUNT
} value_type;

/* As a .csvt file spells it. */
const char *value_type_name(value_type type);

typedef struct column {
    char *name;
    column_role role;
    value_type type;
    size_t end, axis; /* of a coordinate: 0 or 1, and 0 to 3 for x, y, z, w */
} column;

typedef struct layer {
    char *name;
    char *place;     /* with a feature's place after it, says where that feature is */
    char *crs;       /* NULL if unknown; final once the first batch is read */
    column *columns; /* none for a WKT file */
    size_t column_count;
    size_t segment_dimensions; /* 0 unless the rows are segments */
    size_t point_dimensions;   /* 0 unless the rows are points, with a column for each coordinate */
    size_t track_id_column;    /* the index of the column that --track names third */
    bool has_z, has_m;         /* in some feature of the first batch */
    unsigned part_kinds;       /* a bit for each part_kind in the first batch */
    bool has_ids; /* a feature's place is an id of its own; final once the first batch is read */
    bool is_text; /* set only for zones: they come from a CSV or WKT file */
    bool is_in_degrees;  /* the reader knows this, even if the name of the CRS does not show it */
    bool warned_of_jump; /* over 180 degrees */
    bool has_prj, has_csvt;         /* side files of a CSV file */
    bool crs_is_declared;           /* by --crs, not by the input */
    bool crs_is_final;              /* as soon as a direct reader has opened the layer */
    bool has_extent;                /* only where the file states it */
    double extent[4];               /* xmin, ymin, xmax, ymax */
    void *native, *native_dataset;  /* GDAL's own */
    void *direct;                   /* what a direct reader tells its writer; the reader owns it */
    const struct gpx_document *gpx; /* NULL unless the output copies its elements */
} layer;

/* Takes ownership of `name`. */
column *layer_add_column(layer *table, char *name, column_role role);
/* A new string: `name`, with a number after it if the layer has such a column already. */
char *layer_unused_name(const layer *table, const char *name);
/* Renames each carried column whose name an earlier one has, and says so. */
void layer_make_names_unique(layer *table);
/* Skips the carried columns that are not named. Returns a name that no column has, or NULL. */
const char *layer_select(layer *table, string_list names);
/* A new string that lists the columns of this role. */
char *layer_list_columns(const layer *table, column_role role);
void layer_clear(layer *table);

#endif
