#include "native.h"

#include "../field_text.h"
#include "same_types.h"

#include <stdlib.h>
#include <string.h>

static void release(void *native) { OGR_F_Destroy(native); }

static void add_field_text(bytes *text, void *native, size_t field) {
    field_add_text(text, native, (int)field, DATES_SQL);
}

static void pack_string(bytes *packed, const char *text) {
    bytes_add_block(packed, text, text ? strlen(text) + 1 : 0);
}

static const char *unpack_string(const char **cursor) {
    size_t size = 0;
    const char *text = take_block(cursor, &size);
    return size ? text : NULL;
}

/* The size of an item of a list or of binary data; 0 for other types. */
static size_t item_size(OGRFieldType type) {
    return type == OFTBinary                                 ? 1
           : type == OFTIntegerList                          ? sizeof(int)
           : type == OFTInteger64List || type == OFTRealList ? 8
                                                             : 0;
}

/* A raw field also tells an unset value from a null one. What it points to follows it. Every kind
 * of list has its count and its items in the same places. */
static void pack(bytes *packed, void *native) {
    int64_t id = OGR_F_GetFID(native);
    bytes_add_block(packed, &id, sizeof id);
    pack_string(packed, OGR_F_GetStyleString(native));
    pack_string(packed, OGR_F_GetNativeData(native));
    pack_string(packed, OGR_F_GetNativeMediaType(native));
    for (int i = 0; i < OGR_F_GetFieldCount(native); i++) {
        const OGRField *raw = OGR_F_GetRawFieldRef(native, i);
        OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(native, i));
        bytes_add_block(packed, raw, sizeof *raw);
        if (!OGR_F_IsFieldSetAndNotNull(native, i)) {
            continue;
        }
        if (type == OFTString) {
            pack_string(packed, raw->String);
        } else if (item_size(type)) {
            bytes_add_block(packed, raw->Binary.paData,
                            (size_t)raw->Binary.nCount * item_size(type));
        }
        for (int item = 0; type == OFTStringList && item < raw->StringList.nCount; item++) {
            pack_string(packed, raw->StringList.paList[item]);
        }
    }
}

static void unpack_field(OGRFeatureH native, int field, const char **cursor) {
    OGRField raw = *(const OGRField *)take_block(cursor, NULL);
    OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(native, field));
    bool has_value = !OGR_RawField_IsUnset(&raw) && !OGR_RawField_IsNull(&raw);
    char **strings = NULL;
    if (has_value && type == OFTString) {
        raw.String = (char *)unpack_string(cursor);
    } else if (has_value && item_size(type)) {
        raw.Binary.paData = (GByte *)take_block(cursor, NULL);
    } else if (has_value && type == OFTStringList) {
        strings = (char **)allocate_zeroed(((size_t)raw.StringList.nCount + 1) * sizeof(char *));
        for (int item = 0; item < raw.StringList.nCount; item++) {
            strings[item] = (char *)unpack_string(cursor);
        }
        raw.StringList.paList = strings;
    }
    OGR_F_SetFieldRaw(native, field, &raw);
    free((void *)strings);
}

static void *unpack(const char *packed, const layer *table) {
    OGRFeatureH native = OGR_F_Create(OGR_L_GetLayerDefn(table->native));
    OGR_F_SetFID(native, *(const int64_t *)take_block(&packed, NULL));
    OGR_F_SetStyleString(native, unpack_string(&packed));
    OGR_F_SetNativeData(native, unpack_string(&packed));
    OGR_F_SetNativeMediaType(native, unpack_string(&packed));
    for (int i = 0; i < OGR_F_GetFieldCount(native); i++) {
        unpack_field(native, i, &packed);
    }
    return native;
}

const native_features NATIVE_FEATURES = {release, add_field_text, pack, unpack,
                                         layers_have_same_types};

void native_attach(const reader *input, const read_request *request, void *source, batch *lines) {
    if (request->is_zones) {
        /* A zone lends rows only its fields. */
        OGR_F_SetGeometryDirectly(source, NULL);
        OGR_F_SetStyleString(source, NULL);
    }
    if (request->is_zones || input->keep_native) {
        lines->features[lines->feature_count - 1].native = source;
        return;
    }
    for (int i = 0; !request->is_mask && i < OGR_F_GetFieldCount(source); i++) {
        if (input->layer.columns[i].role == COLUMN_CARRIED) {
            field_add_text(&lines->values, source, i, DATES_SQL);
            bytes_add_char(&lines->values, '\0');
        }
    }
    OGR_F_Destroy(source);
}
