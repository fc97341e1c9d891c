#include "file_sink.h"

#include "../../base/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 1 << 17 };

static bool check(const file_sink *sink, bool succeeded) {
    return succeeded || FAIL("%s: %s", sink->shown, strerror(errno));
}

static bool write_now(const file_sink *sink, const void *data, size_t count) {
    return check(sink, count == 0 || fwrite(data, 1, count, sink->file) == count);
}

static bool flush(file_sink *sink) {
    size_t count = sink->pending.size;
    sink->pending.size = 0;
    return write_now(sink, sink->pending.data, count);
}

bool sink_open(file_sink *sink, const char *path, const char *shown) {
    *sink = (file_sink){.file = fopen(path, "wb"), .shown = shown};
    return check(sink, sink->file && setvbuf(sink->file, NULL, _IONBF, 0) == 0);
}

uint8_t *sink_extend(file_sink *sink, size_t count) {
    if (sink->pending.size >= BLOCK_BYTES && !flush(sink)) {
        return NULL;
    }
    uint8_t *added = (uint8_t *)bytes_room(&sink->pending, count);
    sink->pending.size += count;
    sink->size += count;
    return added;
}

bool sink_add(file_sink *sink, const void *data, size_t count) {
    sink->size += count;
    if (count >= BLOCK_BYTES) {
        return flush(sink) && write_now(sink, data, count);
    }
    bytes_add(&sink->pending, data, count);
    return sink->pending.size < BLOCK_BYTES || flush(sink);
}

bool sink_rewrite_start(file_sink *sink, const void *data, size_t count) {
    return flush(sink) && check(sink, fseeko(sink->file, 0, SEEK_SET) == 0) &&
           write_now(sink, data, count);
}

bool sink_close(file_sink *sink, bool complete) {
    bool ok = complete;
    if (sink->file) {
        ok = ok && flush(sink);
        bool is_closed = fclose(sink->file) == 0;
        ok = ok && check(sink, is_closed);
    }
    free(sink->pending.data);
    *sink = (file_sink){0};
    return ok;
}
