/* Writes the rows of a FlatGeobuf input to a FlatGeobuf file.
 *
 * A spatial index comes before the features and decides their order, so they wait in a file beside
 * the output until the last is known. Only their boxes and sizes stay in memory. */
#include "../../base/message.h"
#include "flatgeobuf.h"
#include "geometry.h"
#include "packed_tree.h"
#include "properties.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    NODE_SIZE = 16,
    CHUNK_BYTES = 16 << 20 /* of the sorted features are gathered in memory at a time */
};

typedef struct fgb_writer {
    writer base;
    write_request request;
    const fgb_header *source;
    fgb_changes changes;
    added_fields added;
    size_t *new_numbers; /* of the input's columns; SIZE_MAX for one that is left out */
    size_t kept_columns;
    file_sink out, waiting;
    char *waiting_path; /* NULL if there is to be no index */
    tree_item *items;
    size_t item_capacity;
    bytes encoded, properties, header, scratch;
    uncut_row uncut;
} fgb_writer;

static bool open_layer(writer *base, const layer *table, const window *frame) {
    fgb_writer *self = (fgb_writer *)base;
    const write_request *request = &self->request;
    (void)frame;
    self->source = table->direct;
    self->added = added_fields_new(table, request);
    self->changes = (fgb_changes){.table = table,
                                  .added = &self->added,
                                  .repeats_features = repeats_features(request),
                                  .type = fgb_clipped_type(self->source->type, request->outlines),
                                  .extent = EMPTY_BOX};
    self->new_numbers = resize(NULL, table->column_count, sizeof(size_t));
    for (size_t i = 0; i < table->column_count; i++) {
        bool is_kept = table->columns[i].role == COLUMN_CARRIED;
        self->new_numbers[i] = is_kept ? self->kept_columns++ : SIZE_MAX;
    }
    if (self->kept_columns + self->added.count > FGB_MOST_COLUMNS) {
        return FAIL("%s: FlatGeobuf holds no more than %d fields (see --select)", request->shown,
                    FGB_MOST_COLUMNS);
    }
    bool has_index = direct_wants_index(request, true);
    self->waiting_path = has_index ? new_string("%s.simdclip-features", request->path) : NULL;
    return sink_open(&self->out, request->path, request->shown) &&
           (!has_index || sink_open(&self->waiting, self->waiting_path, request->shown));
}

/* Leaves the header in `header`, after the magic bytes. */
static bool make_header(fgb_writer *self) {
    bool ok = fgb_header_make(&self->scratch, self->source, &self->changes);
    self->header.size = 0;
    bytes_add(&self->header, FGB_MAGIC, FGB_MAGIC_BYTES);
    bytes_add(&self->header, self->scratch.data, self->scratch.size);
    return ok || FAIL("%s: the header would exceed 2 GB", self->request.shown);
}

static bool add_header(fgb_writer *self) {
    return make_header(self) && sink_add(&self->out, self->header.data, self->header.size);
}

/* The input's properties that are kept, with their columns' new numbers, and then the added. */
static bool edit_properties(fgb_writer *self, const row *result, const char *stored, size_t size) {
    bytes *edited = &self->properties;
    edited->size = 0;
    fgb_property at = {.next = (const uint8_t *)stored, .end = (const uint8_t *)stored + size};
    while (fgb_next_property(&at, self->source)) {
        size_t place = edited->size;
        if (self->new_numbers[at.column] != SIZE_MAX) {
            bytes_add(edited, at.start, (size_t)(at.next - at.start));
            store_unsigned(flat_place(edited, place), self->new_numbers[at.column],
                           FGB_COLUMN_NUMBER_BYTES);
        }
    }
    for (size_t i = 0; i < self->added.count; i++) {
        const added_field *field = &self->added.items[i];
        added_value value;
        if (!added_value_read(&value, field, result, &self->request)) {
            return false;
        }
        if (value.text) {
            fgb_add_property(edited, self->kept_columns + i, field->type, &value);
        }
    }
    return true;
}

static bool write_row(writer *base, const row *result) {
    fgb_writer *self = (fgb_writer *)base;
    if (result->count == 0) {
        return true;
    }
    size_t size = 0;
    const char *properties = direct_row(result, &size);
    if (self->added.count > 0 || self->kept_columns < self->source->column_count) {
        if (!edit_properties(self, result, properties, size)) {
            return false;
        }
        properties = self->properties.data;
        size = self->properties.size;
    }
    bytes *encoded = &self->encoded;
    const uint8_t widths[FEATURE_SLOTS] = {REFERENCE_BYTES, size ? REFERENCE_BYTES : 0};
    size_t places[FEATURE_SLOTS];
    flat_add_table(encoded, flat_begin(encoded), widths, FEATURE_SLOTS, places);
    stored_box box = fgb_add_geometry(encoded, places[FEATURE_GEOMETRY],
                                      row_to_write(&self->uncut, result, &self->request));
    if (size) {
        size_t place = flat_add_vector(encoded, places[FEATURE_PROPERTIES], size, 1);
        memcpy(flat_place(encoded, place), properties, size);
    }
    size_t count = (size_t)self->changes.feature_count++;
    if (!flat_end(encoded) || count == UINT32_MAX) {
        return FAIL("%s%" PRId64 ": %s cannot take a feature of over 2 GB, or 2^32 features",
                    self->changes.table->place, result->feature->place, self->request.shown);
    }
    box_include(&self->changes.extent, box);
    if (!self->waiting_path) {
        return (count > 0 || add_header(self)) &&
               sink_add(&self->out, encoded->data, encoded->size);
    }
    self->items = reserve(self->items, &self->item_capacity, count + 1, sizeof(tree_item));
    self->items[count] = (tree_item){box, encoded->size};
    return sink_add(&self->waiting, encoded->data, encoded->size);
}

/* A feature's way from the waiting file to its chunk of the output. */
typedef struct move {
    uint64_t from;
    uint32_t to, size;
} move;

/* A run of the sorted features. Its moves are [first, end). */
typedef struct chunk {
    size_t first, end, bytes;
} chunk;

/* Splits the sorted features into chunks, and lists the moves of each by ascending `from`. */
static chunk *plan_moves(const tree_item *items, const uint32_t *order, size_t count, move *moves,
                         size_t *chunk_count) {
    struct {
        uint32_t chunk, offset;
    } *targets = resize(NULL, count, sizeof *targets);
    chunk *chunks = NULL;
    size_t capacity = 0;
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        if (used == 0 || chunks[used - 1].bytes >= CHUNK_BYTES) {
            chunks = reserve(chunks, &capacity, used + 1, sizeof *chunks);
            chunks[used++] = (chunk){i, i, 0};
        }
        targets[order[i]].chunk = (uint32_t)(used - 1);
        targets[order[i]].offset = (uint32_t)chunks[used - 1].bytes;
        chunks[used - 1].bytes += items[order[i]].size;
    }
    uint64_t from = 0;
    for (size_t i = 0; i < count; from += items[i++].size) {
        moves[chunks[targets[i].chunk].end++] =
            (move){from, targets[i].offset, (uint32_t)items[i].size};
    }
    free(targets);
    *chunk_count = used;
    return chunks;
}

/* To fetch the features in their new order would take a system call for each. Within a chunk they
 * are fetched in their old order, so that one call serves many. */
static bool write_sorted_features(fgb_writer *self, const uint32_t *order, size_t count) {
    move *moves = resize(NULL, count, sizeof *moves);
    size_t chunk_count = 0;
    chunk *chunks = plan_moves(self->items, order, count, moves, &chunk_count);
    bytes gathered = {0};
    file_view waiting;
    bool ok = view_open(&waiting, self->waiting_path);
    for (size_t c = 0; ok && c < chunk_count; c++) {
        char *room = bytes_room(&gathered, chunks[c].bytes);
        for (size_t i = chunks[c].first; ok && i < chunks[c].end; i++) {
            const uint8_t *stored = view_bytes(&waiting, moves[i].from, moves[i].size);
            ok = stored && memcpy(room + moves[i].to, stored, moves[i].size);
        }
        ok = ok && sink_add(&self->out, room, chunks[c].bytes);
    }
    view_close(&waiting);
    free(gathered.data);
    free(chunks);
    free(moves);
    return ok;
}

static bool write_file(fgb_writer *self) {
    size_t count = (size_t)self->changes.feature_count;
    if (count > 0 && !self->waiting_path) {
        /* The header was written with the first feature, when the count and extent were open. */
        return make_header(self) &&
               sink_rewrite_start(&self->out, self->header.data, self->header.size);
    }
    self->changes.node_size = count ? NODE_SIZE : 0;
    bool ok = add_header(self);
    if (ok && count > 0) {
        tree_shape shape = tree_shape_of(count, NODE_SIZE);
        uint32_t *order = tree_new_order(self->items, count, self->changes.extent);
        ok = tree_write(&self->out, &shape, self->items, order) &&
             write_sorted_features(self, order, count);
        free(order);
    }
    return ok;
}

static bool close_writer(writer *base, bool complete) {
    fgb_writer *self = (fgb_writer *)base;
    bool ok = sink_close(&self->waiting, complete) && write_file(self);
    ok = sink_close(&self->out, ok);
    if (self->waiting_path) {
        remove(self->waiting_path);
    }
    added_fields_free(&self->added);
    free(self->waiting_path);
    free(self->new_numbers);
    free(self->items);
    free(self->encoded.data);
    free(self->properties.data);
    free(self->header.data);
    free(self->scratch.data);
    free(self->uncut.order);
    free(self);
    return ok;
}

writer *fgb_writer_open(const write_request *request, const reader *input) {
    (void)input;
    fgb_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){.open_layer = open_layer, .write = write_row, .close = close_writer};
    self->request = *request;
    return &self->base;
}
