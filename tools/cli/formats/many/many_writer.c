#include "many_writer.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "../../run/staging.h"
#include "buckets.h"
#include "pattern.h"

#include <stdlib.h>
#include <string.h>

typedef struct many_writer {
    writer base;
    write_request request;
    const char *names;
    writer_choice choice;
    const reader *input;
    const layer *table;
    const window *frame;
    pattern naming;
    buckets rows;
    bytes name, record;
    writer *current;
    batch parts; /* of the row that is being written */
    size_t *order, order_capacity;
} many_writer;

/* In a record, the values, the pieces and GDAL's feature follow it. */
typedef struct packed_row {
    row result;
    feature item;
    size_t dimensions;
} packed_row;

static bool keep_row(writer *base, const row *result) {
    many_writer *self = (many_writer *)base;
    if (result->count == 0) {
        return true;
    }
    bytes *record = &self->record;
    self->name.size = record->size = 0;
    packed_row head = {*result, *result->feature, result->lines->dimensions};
    bytes_add_block(record, &head, sizeof head);
    size_t size = 0;
    const char *values = direct_row(result, &size);
    bytes_add_block(record, values, size);
    for (size_t i = 0; i < result->count; i++) {
        vertex_run run = row_piece(result, i);
        bytes_add_block(record, &run.kind, sizeof run.kind);
        bytes_add_block(record, run.coordinates, run.count * head.dimensions * sizeof(double));
    }
    if (head.item.native) {
        self->input->natives->pack(record, head.item.native);
    }
    pattern_add_name(&self->naming, &self->name, result);
    return buckets_add(&self->rows, bytes_string(&self->name), record);
}

/* The row becomes a batch of one feature, whose parts are its pieces. */
static bool write_record(void *context, const char *record) {
    many_writer *self = context;
    const packed_row *head = take_block(&record, NULL);
    batch *parts = &self->parts;
    batch_clear(parts);
    batch_widen(parts, head->dimensions);
    feature *item = batch_add_feature(parts, 0);
    *item = head->item;
    item->first_part = item->part_count = item->values = 0;
    size_t size = 0;
    const char *values = take_block(&record, &size);
    bytes_add(&parts->values, values, size);
    row result = head->result;
    self->order = reserve(self->order, &self->order_capacity, result.count, sizeof(size_t));
    for (size_t i = 0; i < result.count; i++) {
        part_kind kind = *(const part_kind *)take_block(&record, NULL);
        const double *vertices = take_block(&record, &size);
        memcpy(batch_add_vertices(parts, size / sizeof(double) / parts->dimensions), vertices,
               size);
        batch_end_part(parts, kind);
        self->order[i] = i;
    }
    item->native = item->native ? self->input->natives->unpack(record, self->table) : NULL;
    result.lines = parts;
    result.feature = item;
    result.pieces = &(pieces){.count = result.count,
                              .coordinates = parts->coordinates,
                              .offsets = parts->offsets,
                              .kinds = parts->kinds};
    result.chosen = self->order;
    result.first = result.whole = false;
    bool ok = self->current->write(self->current, &result);
    if (item->native) {
        self->input->natives->release(item->native);
    }
    return ok;
}

static bool write_file(many_writer *self, size_t index) {
    const char *name = self->rows.items[index].name;
    char *path = new_string("%s%s", self->request.path, name);
    write_request request = self->request;
    request.path = path;
    request.layer_count = 1;
    bool ok = staging_make_folders(path) &&
              (!path_is_file(path) || FAIL("two files would have one name, as this file system or "
                                           "format does not tell their names apart")) &&
              (self->current = self->choice.open(&self->choice, &request));
    if (ok) {
        writer *one = self->current;
        ok = one->close(one, one->open_layer(one, self->table, self->frame) &&
                                 buckets_read(&self->rows, index, write_record, self));
    }
    free(path);
    return ok || FAIL("%s: no file is written, since %s failed", request.shown, name);
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    many_writer *self = (many_writer *)base;
    self->table = table;
    self->frame = frame;
    pattern_free(&self->naming);
    pattern_open(&self->naming, self->names, self->input, self->choice.direct != NULL,
                 &self->request);
    if (self->request.layer_count > 1 && !self->naming.names_layer) {
        exit_for_usage(
            "the input has %zu layers; put {layer} in the pattern, or choose one with --layer",
            self->request.layer_count);
    }
    self->rows = (buckets){.path = new_string("%s.simdclip-rows", self->request.path),
                           .shown = self->request.shown};
    return staging_make_folders(self->request.path);
}

static bool end_layer(writer *base) {
    many_writer *self = (many_writer *)base;
    bool ok = true;
    for (size_t i = 0; ok && i < self->rows.count; i++) {
        ok = write_file(self, i);
    }
    buckets_free(&self->rows);
    return ok;
}

static bool close_writer(writer *base, bool complete) {
    many_writer *self = (many_writer *)base;
    pattern_free(&self->naming);
    buckets_free(&self->rows);
    batch_free(&self->parts);
    free(self->name.data);
    free(self->record.data);
    free(self->order);
    free(self);
    return complete;
}

writer *many_writer_open(const write_request *request, const char *names, writer_choice choice) {
    many_writer *self = allocate_zeroed(sizeof *self);
    *self = (many_writer){.base = {.open_layer = open_layer,
                                   .write = keep_row,
                                   .end_layer = end_layer,
                                   .close = close_writer},
                          .request = *request,
                          .names = names,
                          .choice = choice,
                          .input = choice.input};
    self->request.is_one_of_many = true;
    say_each_warning_once();
    return &self->base;
}
