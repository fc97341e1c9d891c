#include "gunzip.h"

#include "../../base/message.h"
#include "config.h"
#include "source.h"

#if HAS_ZLIB

#include <limits.h>
#include <stdlib.h>
#include <zlib.h>

typedef struct gunzip {
    byte_stream base;
    byte_stream *packed;
    bytes held;
    z_stream state;
    bool between_members; /* a file may be several, one after another */
} gunzip;

static bool refill(gunzip *self) {
    self->held.size = 0;
    bool ok = self->packed->read(self->packed, bytes_room(&self->held, READ_BYTES), READ_BYTES,
                                 &self->held.size);
    self->state.next_in = (Bytef *)self->held.data;
    self->state.avail_in = (uInt)self->held.size;
    return ok;
}

static bool read_unpacked(byte_stream *base, char *target, size_t count, size_t *got) {
    gunzip *self = (gunzip *)base;
    z_stream *state = &self->state;
    for (*got = 0; *got < count;) {
        if (state->avail_in == 0 && !refill(self)) {
            return false;
        }
        if (self->between_members && state->avail_in == 0) {
            break;
        }
        state->next_out = (Bytef *)target + *got;
        state->avail_out = count - *got < UINT_MAX ? (uInt)(count - *got) : UINT_MAX;
        int status = inflate(state, Z_NO_FLUSH);
        *got = (size_t)((char *)state->next_out - target);
        self->between_members = status == Z_STREAM_END;
        if (status == Z_BUF_ERROR) {
            return FAIL("%s: the gzip file is truncated", base->name);
        }
        if ((self->between_members ? inflateReset(state) : status) != Z_OK) {
            return FAIL("%s: the gzip file is damaged: %s", base->name,
                        state->msg ? state->msg : zError(status));
        }
    }
    base->position = self->packed->position;
    return true;
}

static void close_unpacked(byte_stream *base) {
    gunzip *self = (gunzip *)base;
    inflateEnd(&self->state);
    self->packed->close(self->packed);
    free(self->held.data);
    free(self);
}

bool gunzip_wrap(byte_stream **stream, const bytes *head) {
    enum { GZIP_HEADER = 16 };
    gunzip *self = allocate_zeroed(sizeof *self);
    self->packed = *stream;
    self->base =
        (byte_stream){self->packed->name, 0, self->packed->size, read_unpacked, close_unpacked};
    *stream = &self->base;
    bytes_add(&self->held, head->data, head->size);
    self->state.next_in = (Bytef *)self->held.data;
    self->state.avail_in = (uInt)self->held.size;
    int status = inflateInit2(&self->state, GZIP_HEADER + MAX_WBITS);
    return status == Z_OK || FAIL("%s: %s", self->base.name, zError(status));
}

#else

bool gunzip_wrap(byte_stream **stream, const bytes *head) {
    (void)head;
    return FAIL("%s: this simdclip was built without zlib; unpack the file into it with "
                "'gzip -dc FILE | simdclip ... -'",
                (*stream)->name);
}

#endif
