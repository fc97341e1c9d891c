#include "external_sort.h"

#include "base/message.h"
#include "system/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { WRITE_BYTES = 1 << 16, READ_BYTES = 1 << 13 };

/* In the file, the piece's coordinates follow this. */
typedef struct piece_header {
    uint64_t cell, vertex_count;
    uint32_t kind, flags;
} piece_header;

typedef struct sorted_run {
    uint64_t position, end; /* of the bytes in the file that are not in the buffer yet */
    char *buffer;
    size_t used, buffered;
    piece_header next;
} sorted_run;

static bool refuse(void) { return FAIL("a temporary file failed: %s", strerror(errno)); }

bool external_sort_add_run(external_sort *self, const pieces *some, const size_t *order,
                           size_t dimensions) {
    if (!self->file && !(self->file = system_temporary_file())) {
        return refuse();
    }
    uint64_t start = self->file_size;
    bytes block = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < some->count; i++) {
        size_t piece = order[i];
        size_t first = (size_t)some->offsets[piece];
        size_t count = (size_t)some->offsets[piece + 1] - first;
        piece_header header = {some->cell[piece], count, some->kinds[piece], some->flags[piece]};
        bytes_add(&block, &header, sizeof header);
        bytes_add(&block, some->coordinates + first * dimensions,
                  count * dimensions * sizeof(double));
        if (block.size >= WRITE_BYTES || i + 1 == some->count) {
            ok = fwrite(block.data, 1, block.size, self->file) == block.size || refuse();
            self->file_size += block.size;
            block.size = 0;
        }
    }
    free(block.data);
    self->runs = reserve(self->runs, &self->run_capacity, self->run_count + 1, sizeof(sorted_run));
    self->runs[self->run_count++] = (sorted_run){.position = start, .end = self->file_size};
    return ok;
}

static bool read_bytes(FILE *file, sorted_run *run, void *target, size_t size) {
    for (size_t done = 0; done < size;) {
        if (run->used == run->buffered) {
            uint64_t left = run->end - run->position;
            run->used = 0;
            run->buffered = left < READ_BYTES ? (size_t)left : READ_BYTES;
            if (fseeko(file, (off_t)run->position, SEEK_SET) != 0 ||
                fread(run->buffer, run->buffered, 1, file) != 1) {
                return refuse();
            }
            run->position += run->buffered;
        }
        size_t available = run->buffered - run->used;
        size_t step = size - done < available ? size - done : available;
        memcpy((char *)target + done, run->buffer + run->used, step);
        run->used += step;
        done += step;
    }
    return true;
}

/* Within a cell, the run that lies earlier in the file goes first, which keeps the sort stable. */
static bool goes_before(const sorted_run *a, const sorted_run *b) {
    return a->next.cell != b->next.cell ? a->next.cell < b->next.cell : a->end < b->end;
}

static void sift_down(external_sort *self, size_t parent) {
    sorted_run *heap = self->runs;
    for (size_t child; (child = 2 * parent + 1) < self->run_count; parent = child) {
        child += child + 1 < self->run_count && goes_before(&heap[child + 1], &heap[child]);
        if (goes_before(&heap[parent], &heap[child])) {
            break;
        }
        sorted_run lower = heap[child];
        heap[child] = heap[parent];
        heap[parent] = lower;
    }
}

static bool start_reading(external_sort *self) {
    self->buffers = resize(NULL, self->run_count, READ_BYTES);
    bool ok = fflush(self->file) == 0 || refuse();
    for (size_t i = self->run_count; ok && i-- > 0;) {
        self->runs[i].buffer = self->buffers + i * READ_BYTES;
        ok = read_bytes(self->file, &self->runs[i], &self->runs[i].next, sizeof(piece_header));
        sift_down(self, i);
    }
    return ok;
}

/* Moves the next piece of the run at the top of the heap to the list. */
static bool read_piece(external_sort *self, piece_list *list) {
    sorted_run *run = self->runs;
    size_t count = (size_t)run->next.vertex_count;
    pieces added = piece_list_extend(list, 1, count);
    added.offsets[1] = added.offsets[0] + (int64_t)count;
    added.cell[0] = run->next.cell;
    added.kinds[0] = (uint8_t)run->next.kind;
    added.flags[0] = (uint8_t)run->next.flags;
    double *vertices = added.coordinates + (size_t)added.offsets[0] * list->dimensions;
    bool ok = read_bytes(self->file, run, vertices, count * list->dimensions * sizeof(double));
    if (run->used == run->buffered && run->position == run->end) {
        *run = self->runs[--self->run_count];
    } else {
        ok = ok && read_bytes(self->file, run, &run->next, sizeof run->next);
    }
    sift_down(self, 0);
    return ok;
}

bool external_sort_read_cell(external_sort *self, piece_list *list) {
    bool ok = self->buffers || start_reading(self);
    list->all.count = 0;
    while (ok && self->run_count > 0 &&
           (list->all.count == 0 || self->runs->next.cell == list->all.cell[0])) {
        ok = read_piece(self, list);
    }
    return ok;
}

void external_sort_free(external_sort *self) {
    if (self->file) {
        fclose(self->file);
    }
    free(self->buffers);
    free(self->runs);
    *self = (external_sort){0};
}
