/* Reads the features of a FlatGeobuf file: all of them in turn, or those that its index finds. */
#include "../../base/message.h"
#include "../../base/path.h"
#include "flatgeobuf.h"
#include "geometry.h"
#include "packed_tree.h"
#include "properties.h"

#include <inttypes.h>
#include <stdlib.h>

/* A file that declares no geometry type is searched this far for geometries that need GDAL. To
 * search all of a huge file would undo what its index saves. */
enum { SURVEYED_BYTES = 32 << 20 };

typedef struct fgb_reader {
    reader base;
    direct_use use;
    file_view file;
    file_view index_file; /* a second view, so that the index and the features each keep a buffer */
    fgb_header header;
    tree_shape tree;
    tree_search search;      /* its shape is NULL unless the index is used */
    uint64_t first_offset;   /* of the features in the file */
    uint64_t offset, number; /* of the next feature */
    uint64_t read_count;
    bool has_ended, warned_of_encoding;
} fgb_reader;

static bool refuse_truncated(const fgb_reader *self) {
    uint64_t count = self->header.feature_count;
    return count ? FAIL("%s: the file is truncated: it ends at byte %" PRIu64
                        ", and lacks some of its %" PRIu64 " features",
                        self->file.path, self->file.size, count)
                 : FAIL("%s: the file is truncated: it ends at byte %" PRIu64
                        ", within feature %" PRIu64,
                        self->file.path, self->file.size, self->number);
}

/* Finds the flatbuffer of the feature that starts at this place. */
static bool load_feature(fgb_reader *self, uint64_t offset, flat_buffer *buffer) {
    if (!view_has(&self->file, offset, FGB_SIZE_BYTES)) {
        return refuse_truncated(self);
    }
    const uint8_t *prefix = view_bytes(&self->file, offset, FGB_SIZE_BYTES);
    if (!prefix) {
        return false;
    }
    size_t size = load_u32(prefix);
    if (!view_has(&self->file, offset + FGB_SIZE_BYTES, size)) {
        return refuse_truncated(self);
    }
    *buffer = (flat_buffer){view_bytes(&self->file, offset + FGB_SIZE_BYTES, size), size, false};
    return buffer->data != NULL;
}

/* An offset beyond the file's end stays beyond it, and cannot wrap round. */
static uint64_t place_of_leaf(const fgb_reader *self, uint64_t offset) {
    return self->first_offset + (offset < self->file.size ? offset : self->file.size);
}

/* A search may never come to the missing end of a file, so the last leaf is tried at once. */
static bool open_index(fgb_reader *self) {
    const fgb_header *header = &self->header;
    self->first_offset = header->end;
    if (!header->node_size) {
        return true;
    }
    if (header->feature_count > self->file.size / TREE_NODE_BYTES) {
        return refuse_truncated(self);
    }
    self->tree = tree_shape_of(header->feature_count, header->node_size);
    self->first_offset += self->tree.bytes;
    if (self->first_offset > self->file.size) {
        return refuse_truncated(self);
    }
    const uint8_t *last = view_bytes(&self->file, self->first_offset - 8, 8);
    flat_buffer unused;
    return last && load_feature(self, place_of_leaf(self, load_u64(last)), &unused) &&
           view_open(&self->index_file, self->file.path);
}

static bool check_properties(fgb_reader *self, flat_vector properties) {
    if (properties.count == 0) {
        return true;
    }
    fgb_property at = {.next = properties.items, .end = properties.items + properties.count};
    while (fgb_next_property(&at, &self->header)) {
        if (at.type == FGB_STRING && self->use == DIRECT_COPY && !self->warned_of_encoding &&
            !bytes_are_utf8(at.value, (size_t)(at.next - at.value))) {
            warn_of_unknown_encoding(&self->base.layer, (int64_t)self->number);
            self->warned_of_encoding = true;
        }
    }
    return at.next != NULL;
}

static void add_values(const fgb_reader *self, flat_vector properties, batch *lines) {
    if (self->use == DIRECT_COPY && properties.items) {
        bytes_add(&lines->values, properties.items, properties.count);
    }
    for (size_t i = 0; self->use == DIRECT_ZONES && i < self->header.column_count; i++) {
        if (self->base.layer.columns[i].role == COLUMN_CARRIED) {
            fgb_add_property_text(&lines->values, &self->header, properties, i, EMPTY_STRING_MARK);
            bytes_add_char(&lines->values, '\0');
        }
    }
}

static bool add_feature(fgb_reader *self, batch *lines) {
    flat_buffer buffer;
    if (!load_feature(self, self->offset, &buffer)) {
        return false;
    }
    batch_add_feature(lines, (int64_t)self->number);
    flat_table root = flat_root(&buffer);
    fgb_geometry_status status =
        fgb_read_geometry(flat_child(root, FEATURE_GEOMETRY), &self->header, lines);
    flat_vector properties = flat_items(root, FEATURE_PROPERTIES, 1);
    const char *fault = buffer.is_damaged                 ? "it is damaged"
                        : status == FGB_GEOMETRY_DAMAGED  ? "its geometry is damaged"
                        : status == FGB_GEOMETRY_TOO_DEEP ? "its geometry nests too deeply"
                        : status == FGB_GEOMETRY_NEEDS_GDAL
                            ? "it is a curve or a surface of faces, which needs --input-format=gdal"
                        : !check_properties(self, properties)
                            ? "its properties do not fit the header's columns"
                            : NULL;
    if (fault) {
        return FAIL("%s%" PRIu64 ", at byte %" PRIu64 ": %s", self->base.layer.place, self->number,
                    self->offset, fault);
    }
    add_values(self, properties, lines);
    self->offset += FGB_SIZE_BYTES + buffer.size;
    self->number++;
    self->read_count++;
    return true;
}

/* Moves to the next feature that is wanted, or sets has_ended. */
static bool find_feature(fgb_reader *self) {
    uint64_t count = self->header.feature_count;
    if (self->search.shape) {
        uint64_t offset = 0;
        if ((self->read_count == 0 && !tree_search_begin(&self->search)) ||
            !tree_search_next(&self->search, &self->number, &offset)) {
            return false;
        }
        self->offset = place_of_leaf(self, offset);
        self->has_ended = self->number == count;
        self->base.passed_over = self->has_ended ? count - self->read_count : 0;
        return true;
    }
    self->has_ended = count ? self->number == count : self->offset == self->file.size;
    if (self->has_ended && self->offset < self->file.size) {
        say("warning: %s: the %" PRIu64 " bytes after the last of its %" PRIu64
            " features are ignored",
            self->file.path, self->file.size - self->offset, count);
    }
    return true;
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    fgb_reader *self = (fgb_reader *)base;
    bool ok = true;
    while (ok && !self->has_ended && !batch_is_full(lines, vertex_limit)) {
        ok = find_feature(self) && (self->has_ended || add_feature(self, lines));
    }
    lines->progress = self->has_ended ? 1 : (double)self->offset / (double)self->file.size;
    return ok;
}

static void narrow(reader *base, const double box[4], bool counts) {
    fgb_reader *self = (fgb_reader *)base;
    (void)counts;
    stored_box wide = box_to_search(box);
    if (self->header.node_size &&
        !(self->header.has_extent && box_contains(wide, self->header.extent))) {
        self->search = (tree_search){.shape = &self->tree,
                                     .file = &self->index_file,
                                     .start = self->header.end,
                                     .box = wide};
    }
}

static bool open_layer(reader *base, size_t index) {
    fgb_reader *self = (fgb_reader *)base;
    fgb_header *header = &self->header;
    (void)index;
    one_layer_open(base, self->file.path, header->crs, header->has_extent ? &header->extent : NULL);
    layer *table = &base->layer;
    table->direct = header;
    for (size_t i = 0; i < header->column_count; i++) {
        char *name = new_string("%s", header->column_names.items[i]);
        layer_add_column(table, name, COLUMN_CARRIED)->type =
            fgb_value_type(header->column_types[i]);
    }
    layer_add_column(table, layer_unused_name(table, "wkt"), COLUMN_GEOMETRY);
    if (header->has_times && self->use == DIRECT_COPY) {
        say("warning: %s: the times of its vertices (t and tm) are not kept", self->file.path);
    }
    self->offset = self->first_offset;
    return true;
}

static void add_field_text(const reader *base, bytes *text, const char *opaque_row, size_t size,
                           size_t column_index) {
    fgb_add_property_text(text, &((const fgb_reader *)base)->header,
                          (flat_vector){(const uint8_t *)opaque_row, size}, column_index, "");
}

static void close_reader(reader *base) {
    fgb_reader *self = (fgb_reader *)base;
    view_close(&self->file);
    view_close(&self->index_file);
    fgb_header_free(&self->header);
    layer_clear(&base->layer);
    free(self->search.parents);
    free(base->layer_names);
    free(self);
}

/* Damage ends the search in silence. It is reported when the feature is read. */
static bool has_geometry_for_gdal(fgb_reader *self) {
    bool found = self->header.type > FGB_COLLECTION;
    bool may_vary = self->header.type == FGB_ANY_TYPE || self->header.type == FGB_COLLECTION;
    batch scratch = {0};
    for (uint64_t offset = self->first_offset; may_vary && !found &&
                                               offset - self->first_offset < SURVEYED_BYTES &&
                                               view_has(&self->file, offset, FGB_SIZE_BYTES);) {
        const uint8_t *prefix = view_bytes(&self->file, offset, FGB_SIZE_BYTES);
        flat_buffer buffer;
        if (!prefix || !view_has(&self->file, offset + FGB_SIZE_BYTES, load_u32(prefix)) ||
            !load_feature(self, offset, &buffer)) {
            break;
        }
        batch_clear(&scratch);
        batch_add_feature(&scratch, 0);
        flat_table geometry = flat_child(flat_root(&buffer), FEATURE_GEOMETRY);
        found = fgb_read_geometry(geometry, &self->header, &scratch) == FGB_GEOMETRY_NEEDS_GDAL;
        offset += FGB_SIZE_BYTES + buffer.size;
    }
    batch_free(&scratch);
    return found;
}

static bool needs_gdal(fgb_reader *self, const read_request *request) {
    const fgb_header *header = &self->header;
    return !one_layer_is_chosen(request, self->base.layer_names) || header->has_epoch ||
           (self->use == DIRECT_ZONES &&
            memchr(header->column_types, FGB_BINARY, header->column_count)) ||
           has_geometry_for_gdal(self);
}

static reader *open_reader(const direct_job *job, bool *declined) {
    const char *path = job->input->path;
    if ((*declined = !one_layer_serves(job, "fgb"))) {
        return NULL;
    }
    fgb_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = 1,
                          .open_layer = open_layer,
                          .read = read_batch,
                          .narrow = narrow,
                          .add_field_text = add_field_text,
                          .close = close_reader};
    self->use = job->use;
    const uint8_t *magic =
        view_open(&self->file, path) ? view_bytes(&self->file, 0, FGB_MAGIC_BYTES) : NULL;
    /* GDAL tells formats by their content, and may know this one. */
    *declined = magic && memcmp(magic, FGB_MAGIC, FGB_MAGIC_BYTES - 1) != 0;
    if (magic && !*declined && fgb_header_read(&self->header, &self->file) && open_index(self)) {
        const char *name = self->header.name;
        self->base.layer_names = name ? new_string("%s", name) : path_new_stem(path);
        if (!(*declined = needs_gdal(self, job->input))) {
            request_add_file(job->input, path);
            return &self->base;
        }
    }
    close_reader(&self->base);
    return NULL;
}

const direct_format FLATGEOBUF_FORMAT = {.names = (const char *const[]){"fgb", "FlatGeobuf", NULL},
                                         .open_reader = open_reader,
                                         .open_writer = fgb_writer_open,
                                         .takes_index_option = true};
