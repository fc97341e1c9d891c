#include "format.h"

#include "path.h"

#include <strings.h>

file_format format_named(const char *name) {
    if (strcasecmp(name, "csv") == 0) {
        return FORMAT_CSV;
    }
    if (strcasecmp(name, "wkt") == 0) {
        return FORMAT_WKT;
    }
    return strcasecmp(name, "svg") == 0 ? FORMAT_SVG : FORMAT_GDAL;
}

file_format format_of_path(const char *path) {
    bool plain = !*path_extension(path) || path_has_extension(path, "txt") ||
                 path_has_extension(path, "tsv");
    return plain ? FORMAT_UNKNOWN : format_named(path_extension(path));
}
