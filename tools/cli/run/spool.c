#include "spool.h"

#include "base/message.h"
#include "staging.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Only one byte can be put back, and that tells a database, an archive and XML from the formats
 * that stream, which are GeoJSON and FlatGeobuf. GDAL knows the first two only by their names. */
static const char *name_for(int first_byte) {
    return first_byte == 'S'   ? "stdin.gpkg"
           : first_byte == 'P' ? "stdin.zip"
           : first_byte == '<' ? "stdin"
                               : NULL;
}

static bool copy_to(FILE *file, const char *path) {
    char block[1 << 14];
    for (size_t size = sizeof block; size == sizeof block;) {
        size = fread(block, 1, sizeof block, stdin);
        if (ferror(stdin)) {
            return FAIL("stdin: %s", strerror(errno));
        }
        if (fwrite(block, 1, size, file) != size) {
            return FAIL("%s: %s", path, strerror(errno));
        }
    }
    return true;
}

const char *spool_standard_input(const read_request *request) {
    const char *name = request->format == FORMAT_GDAL ? name_for(ungetc(getc(stdin), stdin)) : NULL;
    if (!name) {
        return "-";
    }
    const char *path = staging_scratch_path(name);
    FILE *file = path ? fopen(path, "wb") : NULL;
    if (!file) {
        if (path) {
            say("%s: %s", path, strerror(errno));
        }
        return NULL;
    }
    bool ok = copy_to(file, path);
    bool closed = fclose(file) == 0;
    return ok && (closed || FAIL("%s: %s", path, strerror(errno))) ? path : NULL;
}
