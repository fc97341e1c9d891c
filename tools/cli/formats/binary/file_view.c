#include "file_view.h"

#include "../../base/buffer.h"
#include "../../base/message.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The fuzz targets set this to 0, so that a read past a range is a read past the buffer. */
#ifndef LEAST_READ_AHEAD
#define LEAST_READ_AHEAD 4096
#endif
/* The most is 128 KB, which stays in the second-level cache. */
enum { MOST_READ_AHEAD = 32 * LEAST_READ_AHEAD, SHORT_JUMP = 4 * LEAST_READ_AHEAD };

bool view_open(file_view *view, const char *path) {
    *view = (file_view){.file = fopen(path, "rb"), .path = new_string("%s", path)};
    bool ok = view->file && setvbuf(view->file, NULL, _IONBF, 0) == 0 &&
              fseeko(view->file, 0, SEEK_END) == 0;
    off_t size = ok ? ftello(view->file) : -1;
    view->size = size < 0 ? 0 : (uint64_t)size;
    return size >= 0 || FAIL("%s: %s", path, strerror(errno));
}

void view_close(file_view *view) {
    if (view->file) {
        fclose(view->file);
    }
    free(view->path);
    free(view->buffer);
    *view = (file_view){0};
}

const uint8_t *view_refill(file_view *view, uint64_t offset, size_t count) {
    if (!view_has(view, offset, count)) {
        say("%s: the file is truncated: it has %" PRIu64 " bytes, and lacks the %zu that start at "
            "byte %" PRIu64,
            view->path, view->size, count, offset);
        return NULL;
    }
    bool follows = view->held > 0 && offset - view->start <= view->held + SHORT_JUMP;
    view->ahead = !follows ? LEAST_READ_AHEAD : view->ahead << (view->ahead != MOST_READ_AHEAD);
    size_t wanted = count > view->ahead ? count : view->ahead;
    view->buffer = resize(view->buffer, wanted ? wanted : 1, 1);
    view->start = offset;
    bool is_placed = fseeko(view->file, (off_t)offset, SEEK_SET) == 0;
    view->held = is_placed ? fread(view->buffer, 1, wanted, view->file) : 0;
    if (view->held < count) {
        say("%s: cannot read byte %" PRIu64 ": %s", view->path, offset + view->held,
            is_placed && feof(view->file) ? "the file has shrunk" : strerror(errno));
        return NULL;
    }
    return view->buffer;
}
