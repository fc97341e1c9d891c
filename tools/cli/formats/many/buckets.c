#include "buckets.h"

#include "../../base/message.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HELD_BYTES = 8 << 20 };

/* Follows each chunk of a bucket in the file. */
typedef struct chunk_end {
    uint64_t size, previous;
} chunk_end;

static bool refuse(const buckets *self) { return FAIL("%s: %s", self->shown, strerror(errno)); }

/* The slot of this name, or the empty one that it would take. */
static size_t *find_slot(const buckets *self, const char *name) {
    uint64_t hash = 14695981039346656037U; /* FNV-1a */
    for (const char *c = name; *c; c++) {
        hash = (hash ^ (unsigned char)*c) * 1099511628211U;
    }
    size_t place = (size_t)(hash % self->slot_count);
    while (self->slots[place] && strcmp(self->items[self->slots[place] - 1].name, name) != 0) {
        place = (place + 1) % self->slot_count;
    }
    return &self->slots[place];
}

static bucket *find_bucket(buckets *self, const char *name) {
    if (2 * self->count >= self->slot_count) {
        free(self->slots);
        self->slot_count = 4 * self->count + 61;
        self->slots = allocate_zeroed(self->slot_count * sizeof(size_t));
        for (size_t i = 0; i < self->count; i++) {
            *find_slot(self, self->items[i].name) = i + 1;
        }
    }
    size_t *slot = find_slot(self, name);
    if (!*slot) {
        self->items = reserve(self->items, &self->capacity, self->count + 1, sizeof(bucket));
        self->items[self->count] = (bucket){.name = new_string("%s", name)};
        *slot = ++self->count;
    }
    return &self->items[*slot - 1];
}

static bool write_held(buckets *self) {
    if (!self->file && !(self->file = fopen(self->path, "w+b"))) {
        return refuse(self);
    }
    for (bucket *at = self->items; at < self->items + self->count; at++) {
        if (at->held.size) {
            chunk_end end = {at->held.size, at->last_chunk};
            fwrite(at->held.data, 1, at->held.size, self->file);
            fwrite(&end, sizeof end, 1, self->file);
            at->last_chunk = self->file_size += at->held.size + sizeof end;
            free(at->held.data);
            at->held = (bytes){0};
        }
    }
    self->held_size = 0;
    return (fflush(self->file) == 0 && !ferror(self->file)) || refuse(self);
}

bool buckets_add(buckets *self, const char *name, const bytes *record) {
    bytes_add_block(&find_bucket(self, name)->held, record->data, record->size);
    self->held_size += record->size;
    return self->held_size < MOST_HELD_BYTES || write_held(self);
}

static bool read_before(const buckets *self, uint64_t end, void *target, size_t size) {
    return (fseeko(self->file, (off_t)(end - size), SEEK_SET) == 0 &&
            fread(target, 1, size, self->file) == size) ||
           refuse(self);
}

static bool give_records(const bytes *chunk, record_reader *take, void *context) {
    bool ok = true;
    for (const char *at = chunk->data; ok && chunk->size && at < chunk->data + chunk->size;) {
        ok = take(context, take_block(&at, NULL));
    }
    return ok;
}

bool buckets_read(buckets *self, size_t index, record_reader *take, void *context) {
    const bucket *chosen = &self->items[index];
    chunk_end *ends = NULL; /* from the last to the first */
    size_t count = 0;
    size_t capacity = 0;
    bool ok = true;
    for (uint64_t at = chosen->last_chunk; ok && at; at = ends[count++].previous) {
        ends = reserve(ends, &capacity, count + 1, sizeof *ends);
        ends[count] = (chunk_end){0};
        ok = read_before(self, at, &ends[count], sizeof *ends);
    }
    bytes chunk = {0};
    while (ok && count-- > 0) {
        uint64_t end = (count ? ends[count - 1].previous : chosen->last_chunk) - sizeof *ends;
        size_t size = (size_t)ends[count].size;
        chunk.size = 0;
        ok = read_before(self, end, bytes_room(&chunk, size), size);
        chunk.size = size;
        ok = ok && give_records(&chunk, take, context);
    }
    free(chunk.data);
    free(ends);
    return ok && give_records(&chosen->held, take, context);
}

void buckets_free(buckets *self) {
    if (self->file) {
        fclose(self->file);
        remove(self->path);
    }
    for (size_t i = 0; i < self->count; i++) {
        free(self->items[i].name);
        free(self->items[i].held.data);
    }
    free(self->items);
    free(self->slots);
    free(self->path);
    *self = (buckets){0};
}
