#include "output.h"

#include "../../base/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { WRITE_BYTES = 1 << 17 };

static bool refuse(const text_sink *sink) { return FAIL("%s: %s", sink->shown, strerror(errno)); }

bool sink_open(text_sink *sink, const write_request *request) {
    *sink = (text_sink){request->path ? fopen(request->path, "wb") : stdout, request->shown, {0}};
    return sink->file || refuse(sink);
}

static bool write_text(text_sink *sink) {
    size_t size = sink->text.size;
    sink->text.size = 0;
    return size == 0 || fwrite(sink->text.data, 1, size, sink->file) == size || refuse(sink);
}

bool sink_drain(text_sink *sink) { return sink->text.size < WRITE_BYTES || write_text(sink); }

bool sink_close(text_sink *sink, bool complete) {
    bool ok = complete && write_text(sink);
    bool closed = (sink->file == stdout ? fflush(stdout) : fclose(sink->file)) == 0;
    ok = ok && (closed || refuse(sink));
    free(sink->text.data);
    return ok;
}
