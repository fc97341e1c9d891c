/* The flags of `clip`, `tile` and `split`. */
#ifndef CLI_OPTIONS_FLAGS_H
#define CLI_OPTIONS_FLAGS_H

#include "settings.h"

enum {
    /* Those of clip alone, of tile alone, of split alone, and then of all. */
    RECT = 256,
    POLYGON,
    BOX,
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
    ZONES,
    ZONE_FIELDS,
    ZONE_LAYER,
    ZONE_WHERE,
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
    DATASET_OPTION,
    NO_CLOBBER
};

/* For the flags before TYPE, which describe the window, the grid or the zones. */
void set_window_flag(settings *given, int id, const char *flag, const char *value);

#endif
