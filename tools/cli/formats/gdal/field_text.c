#include "field_text.h"

#include "../../base/message.h"
#include "../../base/number.h"
#include "../../base/utf8.h"
#include "../geojson/json.h"

#include <inttypes.h>
#include <stdlib.h>

OGRFieldType field_type_for(value_type type) {
    static const OGRFieldType types[VALUE_TYPE_COUNT] = {
        OFTString, OFTInteger, OFTInteger64, OFTInteger, OFTReal, OFTDate, OFTTime, OFTDateTime};
    return types[type];
}

bool field_type_is_list(OGRFieldType type) {
    return type == OFTIntegerList || type == OFTInteger64List || type == OFTRealList ||
           type == OFTStringList;
}

bool field_type_is_time(OGRFieldType type) {
    return type == OFTDate || type == OFTTime || type == OFTDateTime;
}

static simdclip_type real_type(OGRFieldDefnH definition) {
    return OGR_Fld_GetSubType(definition) == OFSTFloat32 ? SIMDCLIP_F32 : SIMDCLIP_F64;
}

static void add_json_whole(bytes *text, int64_t value, OGRFieldDefnH definition) {
    if (OGR_Fld_GetSubType(definition) == OFSTBoolean) {
        bytes_add_string(text, value ? "true" : "false");
    } else {
        json_add_whole(text, value);
    }
}

static void add_list(bytes *text, const OGRField *raw, OGRFieldDefnH definition) {
    OGRFieldType type = OGR_Fld_GetType(definition);
    bytes_add_char(text, '[');
    /* Every kind of list starts with its count. */
    for (int i = 0; i < raw->IntegerList.nCount; i++) {
        bytes_add_string(text, i ? "," : "");
        if (type == OFTStringList) {
            json_add_string(text, raw->StringList.paList[i]);
        } else if (type == OFTRealList) {
            json_add_real(text, raw->RealList.paList[i], real_type(definition));
        } else {
            add_json_whole(text,
                           type == OFTIntegerList ? raw->IntegerList.paList[i]
                                                  : raw->Integer64List.paList[i],
                           definition);
        }
    }
    bytes_add_char(text, ']');
}

/* GDAL writes 2020/01/02 03:04:05+0130, and leaves out an offset's minutes if they are zero. */
static void add_date(bytes *text, const char *given, date_style dates) {
    const char *time = strchr(given, ' ');
    const char *zone = time && dates == DATES_ISO ? strpbrk(time, "+-") : NULL;
    for (const char *c = given; *c && c != zone; c++) {
        bytes_add(text, *c == '/' ? "-" : c == time && dates == DATES_ISO ? "T" : c, 1);
    }
    if (zone) {
        char *offset = strcmp(zone, "+00") == 0
                           ? new_string("Z")
                           : new_string("%.3s:%s", zone, strlen(zone) > 3 ? zone + 3 : "00");
        bytes_add_string(text, offset);
        free(offset);
    }
}

void field_add_text(bytes *text, OGRFeatureH source, int field, date_style dates) {
    if (!OGR_F_IsFieldSetAndNotNull(source, field)) {
        return;
    }
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(source, field);
    OGRFieldType type = OGR_Fld_GetType(definition);
    if (type == OFTReal) {
        /* GDAL's own text has only 15 digits. */
        text->size += number_print(bytes_room(text, NUMBER_MAX_LENGTH),
                                   OGR_F_GetFieldAsDouble(source, field), real_type(definition));
    } else if (field_type_is_list(type)) {
        add_list(text, OGR_F_GetRawFieldRef(source, field), definition);
    } else if (field_type_is_time(type)) {
        add_date(text, OGR_F_GetFieldAsString(source, field), dates);
    } else {
        bytes_add_string(text, OGR_F_GetFieldAsString(source, field));
    }
}

static bool holds_json(OGRFieldDefnH definition, const char *value) {
    bool is_marked = OGR_Fld_GetSubType(definition) == OFSTJSON && (*value == '[' || *value == '{');
    const char *end = is_marked ? json_skip(value) : NULL;
    return end && !*end;
}

void field_add_json(bytes *text, OGRFeatureH source, int field) {
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(source, field);
    OGRFieldType type = OGR_Fld_GetType(definition);
    if (!OGR_F_IsFieldSetAndNotNull(source, field)) {
        bytes_add_string(text, "null");
    } else if (type == OFTReal) {
        json_add_real(text, OGR_F_GetFieldAsDouble(source, field), real_type(definition));
    } else if (type == OFTInteger || type == OFTInteger64) {
        add_json_whole(text, OGR_F_GetFieldAsInteger64(source, field), definition);
    } else if (field_type_is_list(type) ||
               holds_json(definition, OGR_F_GetFieldAsString(source, field))) {
        field_add_text(text, source, field, DATES_ISO);
    } else if (field_type_is_time(type)) {
        bytes_add_char(text, '"');
        field_add_text(text, source, field, DATES_ISO);
        bytes_add_char(text, '"');
    } else {
        json_add_string(text, OGR_F_GetFieldAsString(source, field));
    }
}

void native_text_check(const layer *table, const feature *item, bool *warned) {
    OGRFeatureH source = item->native;
    for (int i = 0; !*warned && i < OGR_F_GetFieldCount(source); i++) {
        if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, i)) == OFTString &&
            !utf8_is_valid(OGR_F_GetFieldAsString(source, i))) {
            say("warning: %s%" PRId64 ": the text is not UTF-8 and is copied as it is; name its "
                "code page with --encoding",
                table->place, item->place);
            *warned = true;
        }
    }
}
