/* Writes the rows of a Shapefile input to a Shapefile (see shapefile.h), with its side files. */
#include "../../base/message.h"
#include "../../base/path.h"
#include "dbf_plan.h"
#include "quadtree.h"
#include "shapefile.h"

#include <stdlib.h>

typedef struct shp_writer {
    writer base;
    write_request request;
    const layer *table;
    shapefile *source;
    shape_type type;
    file_sink shapes, offsets, records; /* the .shp, .shx and .dbf files */
    uint32_t count;
    shape_extent extent;
    bool has_index;
    stored_box *boxes; /* of the shapes, for the index */
    size_t box_capacity;
    bytes scratch;
    uncut_row uncut;
} shp_writer;

/* Every extension is written in lower case, as GDAL writes it. */
static char *new_path(const shp_writer *self, const char *extension) {
    const char *path = self->request.path;
    const char *end = path_has_extension(path, "shp") ? path_extension(path) - 1 : strchr(path, 0);
    return new_string("%.*s.%s", (int)(end - path), path, extension);
}

static bool open_file(const shp_writer *self, file_sink *sink, const char *extension) {
    char *path = new_path(self, extension);
    bool ok = sink_open(sink, path, self->request.shown);
    free(path);
    return ok;
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    shp_writer *self = (shp_writer *)base;
    (void)frame;
    self->table = table;
    self->source = table->direct;
    self->type = self->source->type;
    if (self->request.outlines && shape_family(self->type) == SHAPE_POLYGON) {
        self->type -= SHAPE_POLYGON - SHAPE_LINE;
    }
    self->has_index = direct_wants_index(&self->request, self->source->has_qix);
    self->extent = (shape_extent){EMPTY_BOX, EMPTY_BOX};
    const uint8_t blank[SHP_HEADER_BYTES] = {0};
    return open_file(self, &self->shapes, "shp") && open_file(self, &self->offsets, "shx") &&
           open_file(self, &self->records, "dbf") && sink_add(&self->shapes, blank, sizeof blank) &&
           sink_add(&self->offsets, blank, sizeof blank);
}

/* The widths of the fields depend on the zones' values, which only a row leads to. */
static bool begin_records(shp_writer *self, const batch *zones) {
    shapefile *source = self->source;
    if (!source->plan &&
        !(source->plan = dbf_plan_new(&source->fields, self->table, &self->request, zones))) {
        return false;
    }
    dbf_make_header(&self->scratch, source->plan, 0);
    return sink_add(&self->records, self->scratch.data, self->scratch.size);
}

static bool write_shape(shp_writer *self, const row *result) {
    bytes *shape = &self->scratch;
    shape_extent extent = shape_make(shape, self->type, result);
    box_include(&self->extent.plane, extent.plane);
    box_include(&self->extent.depths, extent.depths);
    if (self->has_index) {
        self->boxes =
            reserve(self->boxes, &self->box_capacity, self->count + 1, sizeof(stored_box));
        self->boxes[self->count] = extent.plane;
    }
    uint64_t offset = self->shapes.size;
    if (offset + SHP_SHAPE_HEAD_BYTES + shape->size > UINT32_MAX) {
        return FAIL("%s: a .shp file cannot exceed 4 GB; a GeoPackage or FlatGeobuf can",
                    self->request.shown);
    }
    uint8_t head[SHP_SHAPE_HEAD_BYTES];
    uint8_t entry[SHX_ENTRY_BYTES];
    store_big_u32(store_big_u32(head, ++self->count), shape->size / SHP_WORD_BYTES);
    store_big_u32(store_big_u32(entry, offset / SHP_WORD_BYTES), shape->size / SHP_WORD_BYTES);
    return sink_add(&self->offsets, entry, sizeof entry) &&
           sink_add(&self->shapes, head, sizeof head) &&
           sink_add(&self->shapes, shape->data, shape->size);
}

static bool write_row(writer *base, const row *result) {
    shp_writer *self = (shp_writer *)base;
    return result->count == 0 ||
           ((self->count > 0 || begin_records(self, result->zones)) &&
            dbf_write_record(&self->records, self->source->plan, result, self->count,
                             &self->request) &&
            write_shape(self, row_to_write(&self->uncut, result, &self->request)));
}

static bool write_header(const shp_writer *self, file_sink *sink) {
    uint8_t header[SHP_HEADER_BYTES] = {0};
    store_big_u32(header, SHP_FILE_CODE);
    store_big_u32(header + SHP_LENGTH_AT, sink->size / SHP_WORD_BYTES);
    store_unsigned(header + SHP_VERSION_AT, SHP_VERSION, 4);
    store_unsigned(header + SHP_TYPE_AT, self->type, 4);
    uint8_t *ranges = store_box(header + SHP_BOX_AT, self->extent.plane);
    shape_store_range(shape_store_range(ranges, self->extent.depths, 0), self->extent.depths, 1);
    return sink_rewrite_start(sink, header, sizeof header);
}

static bool write_side_files(const shp_writer *self) {
    bool ok = true;
    for (size_t i = 0; ok && i < COPIED_FILE_COUNT; i++) {
        const bytes *copied = &self->source->copied[i];
        bool is_new = i == COPIED_CPG && self->source->plan->becomes_utf8;
        const char *content = is_new ? "UTF-8" : copied->data;
        file_sink file = {0};
        ok = !content || sink_close(&file, open_file(self, &file, COPIED_EXTENSIONS[i]) &&
                                               sink_add(&file, content,
                                                        is_new ? strlen(content) : copied->size));
    }
    if (ok && self->has_index && self->count > 0) {
        char *path = new_path(self, "qix");
        ok =
            quadtree_write(path, self->request.shown, self->boxes, self->count, self->extent.plane);
        free(path);
    }
    return ok;
}

static bool finish_files(shp_writer *self) {
    if (self->count == 0 && !begin_records(self, NULL)) {
        return false;
    }
    if (self->count == 0) {
        self->extent.plane = box_of_point(0, 0);
    }
    if (self->shapes.size > INT32_MAX || self->records.size > INT32_MAX) {
        say("warning: %s: its .shp or .dbf file exceeds 2 GB, which many programs cannot read",
            self->request.shown);
    }
    dbf_make_header(&self->scratch, self->source->plan, self->count);
    return write_header(self, &self->shapes) && write_header(self, &self->offsets) &&
           sink_add(&self->records, &(char){DBF_FILE_END}, 1) &&
           sink_rewrite_start(&self->records, self->scratch.data, self->scratch.size) &&
           write_side_files(self);
}

static bool close_writer(writer *base, bool complete) {
    shp_writer *self = (shp_writer *)base;
    bool ok = sink_close(&self->shapes, complete && finish_files(self));
    ok = sink_close(&self->records, sink_close(&self->offsets, ok));
    free(self->boxes);
    free(self->scratch.data);
    free(self->uncut.order);
    free(self);
    return ok;
}

writer *shp_writer_open(const write_request *request, const reader *input) {
    (void)input;
    shp_writer *self = allocate_zeroed(sizeof *self);
    self->base = (writer){.open_layer = open_layer, .write = write_row, .close = close_writer};
    self->request = *request;
    return &self->base;
}
