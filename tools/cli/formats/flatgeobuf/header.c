#include "header.h"

#include "../../base/message.h"
#include "properties.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_NODE_SIZE = 16 };

/* What each slot of a table holds: a number of so many bytes, or a string. Slots that are 0 here
 * are never copied. */
enum { STRING = 0xFF };
static const uint8_t HEADER_LAYOUT[HEADER_SLOTS] = {[HEADER_NAME] = STRING,
                                                    [HEADER_HAS_Z] = 1,
                                                    [HEADER_HAS_M] = 1,
                                                    [HEADER_TITLE] = STRING,
                                                    [HEADER_DESCRIPTION] = STRING,
                                                    [HEADER_METADATA] = STRING};
static const uint8_t COLUMN_LAYOUT[FIELD_SLOTS] = {STRING, 1, STRING, STRING, 4,     4,
                                                   4,      1, 1,      1,      STRING};
static const uint8_t CRS_LAYOUT[CRS_SLOTS] = {STRING, 4, STRING, STRING, STRING, STRING};

/* The width of each slot in a copy of the table. This also checks that the slots can be read. */
static void find_widths(flat_table table, const uint8_t *layout, size_t count, uint8_t *widths) {
    for (size_t i = 0; i < count; i++) {
        if (layout[i] == STRING) {
            widths[i] = flat_items(table, i, 1).items ? REFERENCE_BYTES : 0;
        } else {
            widths[i] = layout[i] && flat_slot(table, i, layout[i]) ? layout[i] : 0;
        }
    }
}

/* Slots that have a width but no layout are left to the caller, who finds them in `places`. */
static void copy_table(bytes *out, size_t reference, flat_table table, const uint8_t *layout,
                       size_t count, const uint8_t *widths, size_t *places) {
    flat_add_table(out, reference, widths, count, places);
    for (size_t i = 0; i < count; i++) {
        if (widths[i] && layout[i] == STRING) {
            flat_vector text = flat_items(table, i, 1);
            flat_add_string(out, places[i], text.items, text.count);
        } else if (widths[i] && layout[i]) {
            memcpy(flat_place(out, places[i]), flat_slot(table, i, widths[i]), widths[i]);
        }
    }
}

static bool is_word(const char *text) {
    while (isalnum((unsigned char)*text) || *text == '_') {
        text++;
    }
    return !*text;
}

/* GDAL would take any text but a code or WKT for the name of a file, or a URL to fetch. */
static void read_crs(fgb_header *header, flat_table crs) {
    uint8_t widths[CRS_SLOTS];
    find_widths(crs, CRS_LAYOUT, CRS_SLOTS, widths);
    char *authority = flat_new_string(crs, CRS_SLOT_AUTHORITY);
    char *wkt = flat_new_string(crs, CRS_SLOT_WKT);
    uint64_t code = flat_number(crs, CRS_SLOT_CODE, 4, 0);
    bool is_epsg = !authority || strcmp(authority, "EPSG") == 0 || strcmp(authority, "epsg") == 0;
    size_t keyword = wkt ? strspn(wkt, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_ ") : 0;
    bool has_wkt = keyword > 0 && wkt[keyword] == '[';
    char *code_text =
        code ? new_string("%" PRIu64, code) : flat_new_string(crs, CRS_SLOT_CODE_TEXT);
    header->has_epoch = has_wkt && strncmp(wkt, "COORDINATEMETADATA", keyword) == 0;
    if (code && is_epsg) {
        header->crs = new_string("EPSG:%s", code_text);
    } else if (has_wkt) {
        /* A GeoPackage's placeholders for "none" survive conversion. */
        header->crs = strncmp(wkt + keyword, "[\"Undefined ", 12) ? new_string("%s", wkt) : NULL;
    } else if (authority && code_text && is_word(authority) && is_word(code_text)) {
        header->crs = new_string("%s:%s", authority, code_text);
    }
    free(authority);
    free(wkt);
    free(code_text);
}

static bool read_columns(fgb_header *header, flat_table root) {
    flat_vector columns = flat_items(root, HEADER_COLUMNS, REFERENCE_BYTES);
    bool ok = columns.count <= FGB_MOST_COLUMNS;
    header->column_count = ok ? columns.count : 0;
    header->column_types = allocate_zeroed(header->column_count + 1);
    /* Columns that share a long name would otherwise take far more memory than the file. */
    size_t name_bytes = 0;
    for (size_t i = 0; ok && i < columns.count; i++) {
        flat_table field = flat_table_in(root.buffer, columns, i);
        uint8_t widths[FIELD_SLOTS];
        find_widths(field, COLUMN_LAYOUT, FIELD_SLOTS, widths);
        char *name = flat_new_string(field, FIELD_NAME);
        add_string(&header->column_names, name ? name : new_string("%s", ""));
        header->column_types[i] = (uint8_t)flat_number(field, FIELD_TYPE, 1, FGB_BYTE);
        name_bytes += flat_items(field, FIELD_NAME, 1).count;
        ok = widths[FIELD_NAME] && header->column_types[i] < FGB_COLUMN_TYPES &&
             name_bytes <= root.buffer->size;
    }
    return ok;
}

bool fgb_header_read(fgb_header *header, file_view *file) {
    *header = (fgb_header){0};
    const uint8_t *stored = view_bytes(file, FGB_MAGIC_BYTES, FGB_SIZE_BYTES);
    size_t size = stored ? load_u32(stored) : 0;
    if (!stored || !(stored = view_bytes(file, FGB_MAGIC_BYTES + FGB_SIZE_BYTES, size))) {
        return false;
    }
    bytes_add(&header->stored, stored, size);
    header->end = (uint64_t)FGB_MAGIC_BYTES + FGB_SIZE_BYTES + size;
    flat_buffer buffer = {stored, size, false};
    flat_table root = flat_root(&buffer);
    uint8_t widths[HEADER_SLOTS];
    find_widths(root, HEADER_LAYOUT, HEADER_SLOTS, widths);
    header->name = flat_new_string(root, HEADER_NAME);
    flat_vector envelope = flat_items(root, HEADER_ENVELOPE, sizeof(double));
    header->has_extent = envelope.count == 4;
    header->extent = header->has_extent ? load_box(envelope.items) : EMPTY_BOX;
    header->type = (fgb_geometry_type)flat_number(root, HEADER_GEOMETRY_TYPE, 1, FGB_ANY_TYPE);
    header->has_z = flat_number(root, HEADER_HAS_Z, 1, false);
    header->has_m = flat_number(root, HEADER_HAS_M, 1, false);
    header->has_times =
        flat_number(root, HEADER_HAS_T, 1, false) || flat_number(root, HEADER_HAS_TM, 1, false);
    header->feature_count = flat_number(root, HEADER_FEATURE_COUNT, 8, 0);
    header->node_size =
        header->feature_count ? flat_number(root, HEADER_NODE_SIZE, 2, DEFAULT_NODE_SIZE) : 0;
    read_crs(header, flat_child(root, HEADER_CRS));
    bool ok = read_columns(header, root) && !buffer.is_damaged && header->node_size != 1 &&
              header->type <= FGB_LAST_TYPE;
    return ok || FAIL("%s: the header is damaged, in bytes %d to %" PRIu64, file->path,
                      FGB_MAGIC_BYTES, header->end);
}

void fgb_header_free(fgb_header *header) {
    free(header->stored.data);
    free(header->name);
    free(header->crs);
    free(header->column_types);
    free_strings(&header->column_names);
}

static void add_columns(bytes *out, size_t reference, flat_table root, const fgb_changes *changes) {
    flat_vector columns = flat_items(root, HEADER_COLUMNS, REFERENCE_BYTES);
    size_t count = changes->added->count;
    for (size_t i = 0; i < columns.count; i++) {
        count += changes->table->columns[i].role == COLUMN_CARRIED;
    }
    size_t next = flat_add_vector(out, reference, count, REFERENCE_BYTES);
    size_t places[FIELD_SLOTS];
    for (size_t i = 0; i < columns.count; i++) {
        if (changes->table->columns[i].role != COLUMN_CARRIED) {
            continue;
        }
        flat_table field = flat_table_in(root.buffer, columns, i);
        uint8_t widths[FIELD_SLOTS];
        find_widths(field, COLUMN_LAYOUT, FIELD_SLOTS, widths);
        if (changes->repeats_features) {
            widths[FIELD_UNIQUE] = widths[FIELD_PRIMARY_KEY] = 0;
        }
        copy_table(out, next, field, COLUMN_LAYOUT, FIELD_SLOTS, widths, places);
        next += REFERENCE_BYTES;
    }
    for (size_t i = 0; i < changes->added->count; i++, next += REFERENCE_BYTES) {
        const added_field *field = &changes->added->items[i];
        const uint8_t widths[FIELD_SLOTS] = {[FIELD_NAME] = REFERENCE_BYTES, [FIELD_TYPE] = 1};
        flat_add_table(out, next, widths, FIELD_SLOTS, places);
        *flat_place(out, places[FIELD_TYPE]) = (uint8_t)fgb_type_for(field->type);
        flat_add_string(out, places[FIELD_NAME], field->name, strlen(field->name));
    }
}

bool fgb_header_make(bytes *out, const fgb_header *source, const fgb_changes *changes) {
    flat_buffer buffer = {(const uint8_t *)source->stored.data, source->stored.size, false};
    flat_table root = flat_root(&buffer);
    flat_table crs = flat_child(root, HEADER_CRS);
    uint8_t widths[HEADER_SLOTS];
    size_t places[HEADER_SLOTS];
    find_widths(root, HEADER_LAYOUT, HEADER_SLOTS, widths);
    widths[HEADER_ENVELOPE] = changes->feature_count ? REFERENCE_BYTES : 0;
    widths[HEADER_GEOMETRY_TYPE] = 1;
    widths[HEADER_COLUMNS] = REFERENCE_BYTES;
    widths[HEADER_FEATURE_COUNT] = 8;
    widths[HEADER_NODE_SIZE] = 2;
    widths[HEADER_CRS] = crs.start ? REFERENCE_BYTES : 0;
    copy_table(out, flat_begin(out), root, HEADER_LAYOUT, HEADER_SLOTS, widths, places);
    *flat_place(out, places[HEADER_GEOMETRY_TYPE]) = (uint8_t)changes->type;
    store_unsigned(flat_place(out, places[HEADER_FEATURE_COUNT]), changes->feature_count, 8);
    store_unsigned(flat_place(out, places[HEADER_NODE_SIZE]), changes->node_size, 2);
    if (changes->feature_count) {
        size_t envelope = flat_add_vector(out, places[HEADER_ENVELOPE], 4, sizeof(double));
        store_box(flat_place(out, envelope), changes->extent);
    }
    add_columns(out, places[HEADER_COLUMNS], root, changes);
    if (crs.start) {
        size_t reference = places[HEADER_CRS];
        find_widths(crs, CRS_LAYOUT, CRS_SLOTS, widths);
        copy_table(out, reference, crs, CRS_LAYOUT, CRS_SLOTS, widths, places);
    }
    return flat_end(out);
}
