/* The flags of `clip` and `tile`. */
#ifndef CLI_OPTIONS_FLAGS_H
#define CLI_OPTIONS_FLAGS_H

#include "settings.h"

enum {
    /* Those of clip alone, then of tile alone, then of both. */
    RECT = 256,
    POLYGON,
    PYRAMID,
    FRUSTUM,
    POLYGON_LAYER,
    POLYGON_WHERE,
    INFINITE,
    GRID,
    ZOOM,
    X_LINES,
    Y_LINES,
    BUFFER,
    TYPE,
    ALGORITHM,
    ISA,
    THREADS,
    KEEP,
    EDGES,
    JOIN_RINGS,
    OUTLINES,
    STATS,
    FORMAT,
    INPUT_FORMAT,
    ENCODING,
    GEOMETRY_COLUMN,
    COLUMNS,
    TRACK,
    SELECT,
    ID_COLUMN,
    CRS,
    LAYER,
    WHERE,
    LAYER_OPTION,
    DATASET_OPTION
};

/* For the flags before TYPE, which describe the window or the grid. */
void set_window_flag(settings *given, int id, const char *flag, const char *value);

#endif
