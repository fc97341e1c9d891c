/* Reads the features of a Shapefile (see shapefile.h), and passes over those outside a box. */
#include "../../base/message.h"
#include "../../base/path.h"
#include "dbf_plan.h"
#include "quadtree.h"
#include "shapefile.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { LONGEST_SIDE_FILE = 1 << 20 };

/* Beyond this share of the layer's extent, a scan is faster than a search of the index. */
static const double MOST_SEARCHED_SHARE = 0.25;

typedef struct shp_reader {
    reader base;
    direct_use use;
    shapefile source;
    file_view shapes, offsets; /* the .shp and .shx files */
    const char *crs;
    char *index_path; /* NULL if there is no index */
    bool has_metadata;
    stored_box extent, wanted;
    bool is_narrowed, counts_skipped;
    int *found; /* the shapes that the index gave, or NULL */
    size_t found_count, next;
    uint32_t shape_count;
    ring_nesting rings;
    bool warned_of_encoding;
} shp_reader;

/* A new string, or NULL if there is no such file in either letter case. */
static char *find_side_file(const char *path, const char *extension) {
    int stem_length = (int)(path_extension(path) - path);
    char *name = new_string("%.*s%s", stem_length, path, extension);
    if (!path_is_file(name)) {
        for (char *c = name + stem_length; *c; c++) {
            *c = (char)toupper((unsigned char)*c);
        }
    }
    if (!path_is_file(name)) {
        free(name);
        return NULL;
    }
    return name;
}

/* Finds a shape through the .shx file. NULL after a message. */
static const uint8_t *load_shape(shp_reader *self, uint64_t number, uint64_t *offset,
                                 size_t *size) {
    const uint8_t *entry =
        view_bytes(&self->offsets, SHP_HEADER_BYTES + number * SHX_ENTRY_BYTES, SHX_ENTRY_BYTES);
    if (!entry) {
        return NULL;
    }
    *offset = (uint64_t)load_big_u32(entry) * SHP_WORD_BYTES;
    uint64_t length = (uint64_t)load_big_u32(entry + 4) * SHP_WORD_BYTES;
    if (*offset < SHP_HEADER_BYTES) {
        say("%s: entry %" PRIu64 " is damaged: it points into the header", self->offsets.path,
            number);
        return NULL;
    }
    /* Some programs count the shape's head in its length, so the last one seems to be cut. */
    length -= length >= SHP_SHAPE_HEAD_BYTES && *offset + length == self->shapes.size
                  ? SHP_SHAPE_HEAD_BYTES
                  : 0;
    if (!view_has(&self->shapes, *offset + SHP_SHAPE_HEAD_BYTES, length)) {
        say("%s: the file is truncated: it ends at byte %" PRIu64 ", and lacks feature %" PRIu64
            " of its %" PRIu32 ", which %s puts at byte %" PRIu64,
            self->shapes.path, self->shapes.size, number, self->shape_count, self->offsets.path,
            *offset);
        return NULL;
    }
    *size = (size_t)length;
    return view_bytes(&self->shapes, *offset + SHP_SHAPE_HEAD_BYTES, *size);
}

static void add_values(shp_reader *self, const uint8_t *record, uint64_t number, batch *lines) {
    const dbf_table *fields = &self->source.fields;
    if (self->use == DIRECT_COPY) {
        bytes_add(&lines->values, record, fields->record_size);
    }
    for (size_t i = 0; self->use == DIRECT_ZONES && i < fields->field_count; i++) {
        if (self->base.layer.columns[i].role != COLUMN_CARRIED) {
            continue;
        }
        if (!dbf_add_text(&lines->values, fields, i, record) && !self->warned_of_encoding) {
            say("warning: %s%" PRIu64 ": the text is not valid %s, and such bytes become U+FFFD",
                self->base.layer.place, number, fields->encoding.name);
            self->warned_of_encoding = true;
        }
        bytes_add_char(&lines->values, '\0');
    }
}

static bool read_feature(shp_reader *self, uint64_t number, batch *lines) {
    uint64_t offset = 0;
    size_t size = 0;
    const uint8_t *shape = load_shape(self, number, &offset, &size);
    if (!shape) {
        return false;
    }
    shape_type type = self->source.type;
    bool is_skipped = self->is_narrowed && shape_is_outside(shape, size, type, self->wanted);
    /* A deleted record is no feature, and so is not counted as one that was passed over. */
    dbf_table *fields = &self->source.fields;
    bool needs_record = fields->file.file && (!is_skipped || self->counts_skipped);
    const uint8_t *record = needs_record ? dbf_record(fields, &fields->file, number) : NULL;
    if (needs_record && (!record || *record == DBF_DELETED)) {
        return record != NULL;
    }
    if (is_skipped) {
        self->base.passed_over++;
        return true;
    }
    batch_add_feature(lines, (int64_t)number);
    if (record) {
        add_values(self, record, number, lines);
    }
    return shape_read(shape, size, type, &self->rings, lines) ||
           FAIL("%s%" PRIu64 ", at byte %" PRIu64
                ": its shape is damaged, or is not of the file's type, %" PRIu32,
                self->base.layer.place, number, offset, type);
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    shp_reader *self = (shp_reader *)base;
    size_t count = self->found ? self->found_count : self->shape_count;
    bool ok = true;
    for (; ok && self->next < count && !batch_is_full(lines, vertex_limit); self->next++) {
        ok =
            read_feature(self, self->found ? (uint64_t)self->found[self->next] : self->next, lines);
    }
    lines->progress = count ? (double)self->next / (double)count : 1;
    return ok;
}

static void narrow(reader *base, const double box[4], bool counts) {
    shp_reader *self = (shp_reader *)base;
    self->wanted = box_to_search(box);
    self->is_narrowed = true;
    self->counts_skipped = counts;
    /* Shapelib cannot search a .sbn file for an infinite box. */
    stored_box within;
    double share = 1;
    for (size_t i = 0; i < 2; i++) {
        within.low[i] = fmax(self->wanted.low[i], self->extent.low[i]);
        within.high[i] = fmin(self->wanted.high[i], self->extent.high[i]);
        double length = within.high[i] - within.low[i];
        share *= fmax(length, 0) / (self->extent.high[i] - self->extent.low[i]);
        within.low[i] = isfinite(self->wanted.low[i]) ? self->wanted.low[i] : within.low[i];
        within.high[i] = isfinite(self->wanted.high[i]) ? self->wanted.high[i] : within.high[i];
    }
    if (self->index_path && self->shape_count > 0 && share < MOST_SEARCHED_SHARE) {
        self->found =
            quadtree_search(self->index_path, within, self->shape_count, &self->found_count);
        base->passed_over = self->found ? self->shape_count - self->found_count : 0;
    }
}

static void warn_of_side_files(const shp_reader *self) {
    const dbf_table *fields = &self->source.fields;
    const char *path = self->shapes.path;
    if (!fields->file.file) {
        say("warning: %s has no .dbf file beside it, and so no fields", path);
    } else if (fields->record_count > self->shape_count) {
        say("warning: %s has %" PRIu32 " records for %" PRIu32 " shapes; the rest are ignored",
            fields->file.path, fields->record_count, self->shape_count);
    }
    if (self->has_metadata && self->use == DIRECT_COPY) {
        say("warning: %s: the metadata in its .shp.xml file is not copied", path);
    }
}

static bool open_layer(reader *base, size_t index) {
    shp_reader *self = (shp_reader *)base;
    const dbf_table *fields = &self->source.fields;
    (void)index;
    one_layer_open(base, self->shapes.path, self->crs, self->shape_count ? &self->extent : NULL);
    layer *table = &base->layer;
    table->direct = &self->source;
    for (const dbf_field *at = fields->fields; table->column_count < fields->field_count; at++) {
        bytes name = {0};
        code_page_decode(&fields->encoding, &name, (const uint8_t *)at->name, strlen(at->name));
        bytes_string(&name);
        layer_add_column(table, name.data, COLUMN_CARRIED)->type = dbf_value_type(at);
    }
    layer_add_column(table, layer_unused_name(table, "wkt"), COLUMN_GEOMETRY);
    warn_of_side_files(self);
    return true;
}

static void add_field_text(const reader *base, bytes *text, const char *opaque_row, size_t size,
                           size_t column_index) {
    (void)size;
    dbf_add_text(text, &((const shp_reader *)base)->source.fields, column_index,
                 (const uint8_t *)opaque_row);
}

static void close_reader(reader *base) {
    shp_reader *self = (shp_reader *)base;
    view_close(&self->shapes);
    view_close(&self->offsets);
    dbf_plan_free(self->source.plan);
    dbf_close(&self->source.fields);
    for (size_t i = 0; i < COPIED_FILE_COUNT; i++) {
        free(self->source.copied[i].data);
    }
    rings_free(&self->rings);
    layer_clear(&base->layer);
    free(self->index_path);
    free(self->found);
    free(base->layer_names);
    free(self);
}

/* A search may never come to the missing end of the .shp file, so the last shape is tried now. */
static bool open_offsets(shp_reader *self) {
    char *path = find_side_file(self->shapes.path, "shx");
    if (!path) {
        return FAIL("%s: cannot open it: there is no .shx file beside it", self->shapes.path);
    }
    file_view *file = &self->offsets;
    const uint8_t *header = view_open(file, path) ? view_bytes(file, 0, SHP_HEADER_BYTES) : NULL;
    free(path);
    if (!header) {
        return false;
    }
    uint64_t size = (uint64_t)load_big_u32(header + SHP_LENGTH_AT) * SHP_WORD_BYTES;
    if (load_big_u32(header) != SHP_FILE_CODE || size < SHP_HEADER_BYTES) {
        return FAIL("%s: the header is damaged, in bytes 0 to %d", file->path, SHP_VERSION_AT);
    }
    if (size > file->size) {
        return FAIL("%s: the file is truncated: it has %" PRIu64 " of its %" PRIu64 " bytes",
                    file->path, file->size, size);
    }
    self->shape_count = (uint32_t)((size - SHP_HEADER_BYTES) / SHX_ENTRY_BYTES);
    uint64_t offset = 0;
    size_t length = 0;
    return self->shape_count == 0 || load_shape(self, self->shape_count - 1, &offset, &length);
}

static bool read_copied_files(shp_reader *self) {
    bool ok = true;
    for (size_t i = 0; ok && i < COPIED_FILE_COUNT; i++) {
        char *path = find_side_file(self->shapes.path, COPIED_EXTENSIONS[i]);
        file_view file = {0};
        ok = !path || (view_open(&file, path) &&
                       (file.size <= LONGEST_SIDE_FILE ||
                        FAIL("%s: it is too long to be a .%s file", path, COPIED_EXTENSIONS[i])));
        const uint8_t *content = path && ok ? view_bytes(&file, 0, (size_t)file.size) : NULL;
        if (content) {
            bytes_add(&self->source.copied[i], content, (size_t)file.size);
            bytes_string(&self->source.copied[i]);
        }
        ok = !path || content;
        view_close(&file);
        free(path);
    }
    return ok;
}

static bool open_side_files(shp_reader *self) {
    const char *path = self->shapes.path;
    self->index_path = find_side_file(path, "qix");
    self->source.has_qix = self->index_path != NULL;
    self->index_path = self->index_path ? self->index_path : find_side_file(path, "sbn");
    char *metadata = find_side_file(path, "shp.xml");
    self->has_metadata = metadata != NULL;
    free(metadata);
    char *table_path = find_side_file(path, "dbf");
    dbf_table *fields = &self->source.fields;
    bool ok = open_offsets(self) && read_copied_files(self) &&
              (!table_path ||
               (dbf_open(fields, table_path) &&
                (fields->record_count >= self->shape_count ||
                 FAIL("%s: it has only %" PRIu32 " records for the %" PRIu32 " shapes of %s",
                      table_path, fields->record_count, self->shape_count, path))));
    free(table_path);
    return ok;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* The two usual systems get their codes, by which they need no GDAL. False if the .prj file is not
 * WKT: GDAL also reads ArcInfo's older form, and otherwise warns. */
static bool find_crs(shp_reader *self) {
    static const char WGS_84[] =
        "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\"";
    const char *text = self->source.copied[COPIED_PRJ].data;
    if (!text) {
        return true;
    }
    text += starts_with(text, "\xEF\xBB\xBF") ? 3 : 0;
    bool is_plain = strstr(text, WGS_84) && !strstr(text, "VERTCS") &&
                    strstr(text, "PRIMEM[\"Greenwich\"") && strstr(text, "UNIT[\"Degree\"");
    bool is_mercator = starts_with(text, "PROJCS[\"WGS_1984_Web_Mercator_Auxiliary_Sphere\"");
    self->crs = is_plain && starts_with(text, WGS_84) ? "EPSG:4326"
                : is_plain && is_mercator             ? "EPSG:3857"
                                                      : text;
    size_t keyword = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
    return keyword > 0 && text[keyword] == '[' && !strstr(text, "[\"Undefined ");
}

/* Zones hand on UTF-8, but GDAL can pass on text of an unknown code page as it is. */
static bool has_unknown_text(shp_reader *self) {
    dbf_table *fields = &self->source.fields;
    bool found = false;
    for (size_t i = 0; !fields->encoding.name && i < fields->field_count; i++) {
        const char *name = fields->fields[i].name;
        found |= !bytes_are_utf8((const uint8_t *)name, strlen(name));
    }
    for (uint32_t i = 0; !found && !fields->encoding.name && i < fields->record_count; i++) {
        const uint8_t *record = dbf_record(fields, &fields->file, i);
        found = !record || !dbf_record_is_utf8(fields, record);
    }
    return found;
}

static bool needs_gdal(shp_reader *self, const read_request *request) {
    dbf_table *fields = &self->source.fields;
    if (!one_layer_is_chosen(request, self->base.layer_names) || !find_crs(self)) {
        return true;
    }
    return self->use != DIRECT_GEOMETRY &&
           (fields->is_unusual ||
            !code_page_open(&fields->encoding, request->encoding,
                            self->source.copied[COPIED_CPG].data, fields->language_driver) ||
            (self->use == DIRECT_ZONES && has_unknown_text(self)));
}

static void add_files(const read_request *request) {
    static const char *const EXTENSIONS[] = {"shp", "shx", "dbf", "prj",
                                             "qpj", "cpg", "qix", "sbn"};
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++) {
        char *path = find_side_file(request->path, EXTENSIONS[i]);
        if (path) {
            request_add_file(request, path);
        }
        free(path);
    }
}

static reader *open_reader(const direct_job *job, bool *declined) {
    const char *path = job->input->path;
    if ((*declined = !one_layer_serves(job, "shp") || !path_has_extension(path, "shp"))) {
        return NULL;
    }
    shp_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = 1,
                          .layer_names = path_new_stem(path),
                          .open_layer = open_layer,
                          .read = read_batch,
                          .narrow = narrow,
                          .add_field_text = add_field_text,
                          .close = close_reader};
    self->use = job->use;
    const uint8_t *header =
        view_open(&self->shapes, path) ? view_bytes(&self->shapes, 0, SHP_HEADER_BYTES) : NULL;
    if (header) {
        self->source.type = load_u32(header + SHP_TYPE_AT);
        self->extent = load_box(header + SHP_BOX_AT);
        *declined =
            load_big_u32(header) != SHP_FILE_CODE || !shape_type_is_plain(self->source.type);
    }
    if (header && !*declined && open_side_files(self) &&
        !(*declined = needs_gdal(self, job->input))) {
        add_files(job->input);
        return &self->base;
    }
    close_reader(&self->base);
    return NULL;
}

const direct_format SHAPEFILE_FORMAT = {.names =
                                            (const char *const[]){"shp", "ESRI Shapefile", NULL},
                                        .open_reader = open_reader,
                                        .open_writer = shp_writer_open,
                                        .takes_index_option = true};
