#include "damage.h"

#include "../../../base/message.h"
#include "../../../base/path.h"
#include "../session.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <string.h>

enum { TAIL_BYTES = 1024, SMALLEST_PAGE = 512 };

typedef struct tail {
    char text[TAIL_BYTES];
    size_t size; /* 0 if the file cannot be read again */
    vsi_l_offset file_size;
} tail;

static tail read_tail(const char *name) {
    tail end = {0};
    VSILFILE *file = STARTS_WITH(name, "/vsistdin") ? NULL : VSIFOpenL(name, "rb");
    if (file) {
        VSIFSeekL(file, 0, SEEK_END);
        end.file_size = VSIFTellL(file);
        VSIFSeekL(file, end.file_size > TAIL_BYTES ? end.file_size - TAIL_BYTES : 0, SEEK_SET);
        end.size = VSIFReadL(end.text, 1, TAIL_BYTES, file);
        VSIFCloseL(file);
    }
    return end;
}

/* These formats have no count and no closing mark, so that is the only sign of a cut. */
static void check_last_line(const char *name) {
    tail end = read_tail(name);
    if (end.size && !strchr("\r\n", end.text[end.size - 1])) {
        say("warning: %s ends in the middle of a line, and may be truncated", name);
    }
}

/* In either letter case. NULL if there is none; otherwise good until GDAL's next few calls. */
static const char *side_file(const char *name, const char *lower, const char *upper) {
    VSIStatBufL status;
    const char *path = CPLResetExtension(name, lower);
    path = VSIStatL(path, &status) == 0 ? path : CPLResetExtension(name, upper);
    return VSIStatL(path, &status) == 0 ? path : NULL;
}

static void check_shapefile(GDALDatasetH dataset, const char *name, const char *shown) {
    if (!side_file(name, "dbf", "DBF")) {
        say("warning: %s has no .dbf file beside it, and so no fields", shown);
    }
    if (side_file(name, "prj", "PRJ") && !OGR_L_GetSpatialRef(GDALDatasetGetLayer(dataset, 0))) {
        say("warning: %s: its .prj file holds no CRS, and is ignored; see --crs", shown);
    }
}

/* The driver stops at the last row of the .mid file, but counts the features of the .mif file. */
static bool has_all_rows(OGRLayerH source) {
    GIntBig missing = OGR_L_GetFeatureCount(source, true);
    OGR_L_ResetReading(source);
    for (OGRFeatureH item; (item = OGR_L_GetNextFeature(source)); OGR_F_Destroy(item)) {
        missing--;
    }
    OGR_L_ResetReading(source);
    return missing <= 0;
}

bool damage_check(GDALDatasetH dataset, const char *shown) {
    const char *name = GDALGetDescription(dataset);
    bool is_whole = true;
    if (dataset_is(dataset, "DXF")) {
        tail end = read_tail(name);
        is_whole = end.size == 0 || memmem(end.text, end.size, "EOF", strlen("EOF"));
    } else if (dataset_is(dataset, "GPKG") || dataset_is(dataset, "SQLite")) {
        /* SQLite takes the missing part of its last page for zeros. */
        is_whole =
            path_has_extension(name, "sql") || read_tail(name).file_size % SMALLEST_PAGE == 0;
    } else if (dataset_is(dataset, "OGR_GMT")) {
        check_last_line(name);
    } else if (dataset_is(dataset, "MapInfo File") && path_has_extension(name, "mif")) {
        check_last_line(name);
        const char *rows = side_file(name, "mid", "MID");
        check_last_line(rows ? rows : "");
        is_whole = has_all_rows(GDALDatasetGetLayer(dataset, 0));
    } else if (dataset_is(dataset, "ESRI Shapefile") && path_has_extension(name, "shp")) {
        check_shapefile(dataset, name, shown);
    }
    return is_whole || FAIL("%s: the dataset is truncated: its end is missing", shown);
}
