#include "format.h"

#include "../base/buffer.h"
#include "../base/path.h"

#include <stdlib.h>
#include <string.h>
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

file_format format_of_input(const char *path) {
    char *unpacked = path_new_unpacked(path);
    file_format format = format_of_path(unpacked);
    free(unpacked);
    return format == FORMAT_SVG ? FORMAT_GDAL : format;
}

const char PARQUET_ADVICE[] = "Parquet needs a GDAL that has its driver, such as conda-forge's, or "
                              "Python: 'python -m simdclip clip ...'";

const char *format_advice(const char *head, size_t size) {
    static const struct {
        const char *mark, *advice;
    } marks[] = {
        {"PAR1\x15", PARQUET_ADVICE},
        {"PK\x03\x04", "this is a zip archive, which is read from a file named .zip"},
        {"BZh91AY", "this is packed with bzip2; use 'bzip2 -dc FILE | simdclip ... -'"},
        {"\xFD\x37zXZ", "this is packed with xz; use 'xz -dc FILE | simdclip ... -'"},
        {"\x28\xB5\x2F\xFD", "this is packed with zstd; use 'zstd -dc FILE | simdclip ... -'"},
        {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it first"},
        {"Rar!\x1A", "this is a RAR archive; unpack it first"},
        {"\x93NUMPY", "this is a NumPy array; use the Python package, or save it with savetxt"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t length = strlen(marks[i].mark);
        if (size >= length && memcmp(head, marks[i].mark, length) == 0) {
            return marks[i].advice;
        }
    }
    return NULL;
}
