#include "input.h"

#include "base/message.h"
#include "gdal/load.h"
#include "text/text_reader.h"
#include "text/wkt_parse.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* GDAL also opens names that are no file: /vsizip/a.zip, or a connection such as PG:dbname=gis. */
static bool is_gdal_name(const char *path) {
    return access(path, F_OK) != 0 &&
           (strncmp(path, "/vsi", 4) == 0 || path[strcspn(path, ":/.")] == ':');
}

bool is_inline_mask(const read_request *request) {
    span text = {request->path, request->path + strlen(request->path)};
    return request->is_mask && access(request->path, F_OK) != 0 && wkt_is_likely(text);
}

file_format input_format(const read_request *request) {
    struct stat status;
    if (request->format != FORMAT_UNKNOWN) {
        return request->format;
    }
    if (is_inline_mask(request)) {
        return FORMAT_WKT;
    }
    file_format format = format_of_path(request->path);
    bool is_folder = stat(request->path, &status) == 0 && S_ISDIR(status.st_mode);
    return is_folder || format == FORMAT_SVG || is_gdal_name(request->path) ? FORMAT_GDAL : format;
}

reader *input_open(const read_request *request) {
    read_request resolved = *request;
    resolved.format = input_format(request);
    const char *path = request->path;
    bool is_stdin = strcmp(path, "-") == 0;
    FILE *file = NULL;
    if (resolved.format == FORMAT_GDAL) {
        resolved.path = is_stdin ? "/vsistdin/" : path;
        if (is_gdal_name(resolved.path) || access(path, R_OK) == 0) {
            const gdal_module *gdal = gdal_load(path);
            return gdal ? gdal->open_reader(&resolved) : NULL;
        }
    } else if (request->layers.count || request->where) {
        exit_for_usage("%s is read as text, which has no layers or SQL filters", path);
    } else if (is_inline_mask(request)) {
        file = fmemopen((void *)path, strlen(path), "r");
        resolved.path = "--polygon";
    } else {
        file = is_stdin ? stdin : fopen(path, "rb");
        resolved.path = is_stdin ? "stdin" : path;
    }
    if (!file) {
        say("%s: %s", path, strerror(errno));
        return NULL;
    }
    return text_reader_open(file, &resolved);
}
