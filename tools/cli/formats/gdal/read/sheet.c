#include "sheet.h"

#include "../../csv/record.h"
#include "../../text/text_reader.h"
#include "../field_text.h"
#include "../session.h"

#include <stdlib.h>

typedef struct sheet_stream {
    byte_stream base;
    GDALDatasetH dataset;
    OGRLayerH sheet;
    value_type *types;
    bytes rows, cell;
    bool ended;
} sheet_stream;

static void add_row(sheet_stream *self, OGRFeatureH source) {
    for (int i = 0; i < OGR_F_GetFieldCount(source); i++) {
        self->cell.size = 0;
        field_add_text(&self->cell, source, i, DATES_SQL);
        bytes_add_string(&self->rows, i ? "," : "");
        csv_print_value(&self->rows, bytes_string(&self->cell));
    }
    bytes_add_char(&self->rows, '\n');
}

static bool read_rows(byte_stream *base, char *target, size_t count, size_t *got) {
    sheet_stream *self = (sheet_stream *)base;
    while (!self->ended && self->rows.size < count) {
        OGRFeatureH source = OGR_L_GetNextFeature(self->sheet);
        self->ended = !source;
        if (source) {
            add_row(self, source);
            OGR_F_Destroy(source);
        }
    }
    *got = count < self->rows.size ? count : self->rows.size;
    memcpy(target, bytes_string(&self->rows), *got);
    self->rows.size -= *got;
    memmove(self->rows.data, self->rows.data + *got, self->rows.size);
    return session_check(true, base->name, "the table is unreadable");
}

static void close_sheet(byte_stream *base) {
    sheet_stream *self = (sheet_stream *)base;
    GDALClose(self->dataset);
    session_forget_error();
    free(self->types);
    free(self->rows.data);
    free(self->cell.data);
    free(self);
}

static value_type type_of(OGRFieldDefnH field) {
    for (value_type type = VALUE_TYPE_COUNT; type-- > 0;) {
        if (field_type_for(type) == OGR_Fld_GetType(field) &&
            (type == VALUE_BOOLEAN) == (OGR_Fld_GetSubType(field) == OFSTBoolean)) {
            return type;
        }
    }
    return VALUE_TEXT;
}

reader *sheet_reader_open(GDALDatasetH dataset, OGRLayerH sheet, const read_request *request) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(sheet);
    int count = OGR_FD_GetFieldCount(definition);
    sheet_stream *self = allocate_zeroed(sizeof *self);
    *self = (sheet_stream){.base = {.read = read_rows, .close = close_sheet},
                           .dataset = dataset,
                           .sheet = sheet,
                           .types = resize(NULL, (size_t)count, sizeof(value_type))};
    /* Where GDAL saw no header it numbers the columns, and the header may be among the rows. */
    bool has_header = false;
    for (int i = 0; i < count; i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        char *numbered = new_string("Field%d", i + 1);
        has_header |= strcmp(OGR_Fld_GetNameRef(field), numbered) != 0;
        free(numbered);
        self->types[i] = type_of(field);
        bytes_add_string(&self->rows, i ? "," : "");
        csv_print_value(&self->rows, OGR_Fld_GetNameRef(field));
    }
    bytes_add_char(&self->rows, '\n');
    self->rows.size = has_header ? self->rows.size : 0;
    if (request->where &&
        !session_check(OGR_L_SetAttributeFilter(sheet, request->where) == OGRERR_NONE,
                       request->path, "cannot apply the filter")) {
        close_sheet(&self->base);
        return NULL;
    }
    read_request as_text = *request;
    as_text.format = FORMAT_CSV;
    as_text.encoding = NULL;
    text_origin origin = {.stream = &self->base,
                          .name = OGR_L_GetName(sheet),
                          .types = self->types,
                          .type_count = (size_t)count};
    return text_reader_open(&origin, &as_text);
}
