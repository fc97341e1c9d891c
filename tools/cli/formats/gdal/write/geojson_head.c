#include "geojson_head.h"

#include "../../../base/utf8.h"
#include "../crs.h"
#include "../json.h"
#include "../session.h"
#include "layer_crs.h"

#include <cpl_string.h>
#include <stdlib.h>

static void add_text_member(bytes *text, const char *key, const char *value, const char *after) {
    json_add_string(text, key);
    bytes_add_string(text, ": ");
    json_add_string(text, value);
    bytes_add_string(text, after);
}

/* A CRS without a code goes by its WKT, which GDAL reads back. */
static bool add_crs(bytes *text, const layer *table) {
    OGRSpatialReferenceH crs = layer_crs_new(table);
    if (!crs) {
        return false;
    }
    const char *authority = OSRGetAuthorityName(crs, NULL);
    const char *code = OSRGetAuthorityCode(crs, NULL);
    char *name = crs_is_wgs84(crs)   ? new_string("urn:ogc:def:crs:OGC:1.3:CRS84")
                 : authority && code ? new_string("urn:ogc:def:crs:%s::%s", authority, code)
                                     : crs_new_text(crs);
    if (name) {
        bytes_add_string(text, "\"crs\": {\"type\": \"name\", \"properties\": {");
        add_text_member(text, "name", name, "}},\n");
    }
    if (OSRGetCoordinateEpoch(crs) > 0) {
        bytes_add_string(text, "\"coordinate_epoch\": ");
        json_add_real(text, OSRGetCoordinateEpoch(crs), SIMDCLIP_F64);
        bytes_add_string(text, ",\n");
    }
    free(name);
    OSRRelease(crs);
    return true;
}

static void add_metadata(bytes *text, const layer *table) {
    char **items = metadata_new(table->native_dataset, table->native);
    const char *description = CSLFetchNameValue(items, "DESCRIPTION");
    if (description) {
        add_text_member(text, "description", description, ",\n");
        items = CSLSetNameValue(items, "DESCRIPTION", NULL);
    }
    for (char **item = items; item && *item; item++) {
        char *key = NULL;
        const char *value = CPLParseNameValue(*item, &key);
        bytes_add_string(text, item == items ? "\"metadata\": {" : "");
        add_text_member(text, key ? key : "", value ? value : *item, item[1] ? ", " : "},\n");
        CPLFree(key);
    }
    CSLDestroy(items);
}

bool geojson_add_head(bytes *text, const layer *table, bool *had_box) {
    static const char *const rewritten[] = {"type", "features", "name", "bbox", NULL};
    static const char *const of_crs[] = {"crs", "coordinate_epoch", NULL};
    const char *native =
        table->native ? GDALGetMetadataItem(table->native, "NATIVE_DATA", "NATIVE_DATA") : NULL;
    bool copies_crs = native && !table->crs_is_declared;
    add_text_member(text, "type", "FeatureCollection", ",\n");
    add_text_member(text, "name", utf8_is_valid(table->name) ? table->name : "layer", ",\n");
    if (!native) {
        add_metadata(text, table);
    }
    for (json_member member; native && json_next_member(&native, &member);) {
        *had_box |= json_key_is(&member, "bbox");
        if (!json_key_is_among(&member, rewritten) &&
            (copies_crs || !json_key_is_among(&member, of_crs))) {
            json_add_member(text, &member);
            bytes_add_string(text, ",\n");
        }
    }
    return copies_crs || !table->crs || add_crs(text, table);
}
