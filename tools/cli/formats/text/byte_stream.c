#include "byte_stream.h"

#include "../../base/buffer.h"
#include "../../base/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct plain_stream {
    byte_stream base;
    FILE *file;
    const char *memory;
} plain_stream;

static bool read_file(byte_stream *base, char *target, size_t count, size_t *got) {
    FILE *file = ((plain_stream *)base)->file;
    *got = fread(target, 1, count, file);
    base->position += *got;
    return !ferror(file) || FAIL("%s: %s", base->name, strerror(errno));
}

static bool read_memory(byte_stream *base, char *target, size_t count, size_t *got) {
    size_t left = (size_t)(base->size - base->position);
    *got = count < left ? count : left;
    memcpy(target, ((plain_stream *)base)->memory + base->position, *got);
    base->position += *got;
    return true;
}

static void close_stream(byte_stream *base) {
    plain_stream *self = (plain_stream *)base;
    if (self->file) {
        fclose(self->file);
    }
    free(self);
}

byte_stream *byte_stream_of_file(const char *path) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    return file ? byte_stream_of_open_file(file) : NULL;
}

byte_stream *byte_stream_of_open_file(FILE *file) {
    plain_stream *self = allocate_zeroed(sizeof *self);
    *self = (plain_stream){{.read = read_file, .close = close_stream}, .file = file};
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        self->base.size = (uint64_t)status.st_size;
    }
    return &self->base;
}

byte_stream *byte_stream_of_memory(const void *data, size_t size) {
    plain_stream *self = allocate_zeroed(sizeof *self);
    *self =
        (plain_stream){{.size = size, .read = read_memory, .close = close_stream}, .memory = data};
    return &self->base;
}
