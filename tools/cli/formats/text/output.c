#include "output.h"

#include "../../base/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { WRITE_BYTES = 1 << 17 };

static bool refuse(const text_output *out) { return FAIL("%s: %s", out->shown, strerror(errno)); }

bool text_output_open(text_output *out, const write_request *request) {
    *out = (text_output){request->path ? fopen(request->path, "wb") : stdout, request->shown, {0}};
    return out->file || refuse(out);
}

static bool write_text(text_output *out) {
    size_t size = out->text.size;
    out->text.size = 0;
    return size == 0 || fwrite(out->text.data, 1, size, out->file) == size || refuse(out);
}

bool text_output_drain(text_output *out) { return out->text.size < WRITE_BYTES || write_text(out); }

bool text_output_close(text_output *out, bool complete) {
    bool ok = complete && write_text(out);
    bool closed = (out->file == stdout ? fflush(stdout) : fclose(out->file)) == 0;
    ok = ok && (closed || refuse(out));
    free(out->text.data);
    return ok;
}
