#include "geojson_calls.h"

#include "../../geojson/crs_member.h"
#include "../crs.h"
#include "../field_text.h"
#include "../session.h"
#include "layer_crs.h"

#include <cpl_string.h>
#include <math.h>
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
    char *name = crs_is_wgs84(crs)   ? new_string(GEOJSON_DEFAULT_CRS)
                 : authority && code ? new_string("%s:%s", authority, code)
                                     : crs_new_wkt(crs);
    if (name) {
        crs_member_add(text, name);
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

static const char *members_of(const layer *table) {
    return table->native ? GDALGetMetadataItem(table->native, "NATIVE_DATA", "NATIVE_DATA") : NULL;
}

static const char *text_of(const feature *item) {
    return item->native ? OGR_F_GetNativeData(item->native) : NULL;
}

static bool add_fields(bytes *text, const layer *table, const feature *item) {
    OGRFeatureH source = item->native;
    bool is_finite = true;
    for (int i = 0; i < OGR_F_GetFieldCount(source); i++) {
        const column *heading = &table->columns[i];
        if (heading->role == COLUMN_CARRIED && OGR_F_IsFieldSet(source, i)) {
            json_add_key(text, heading->name);
            field_add_json(text, source, i);
            is_finite &= OGR_Fld_GetType(OGR_F_GetFieldDefnRef(source, i)) != OFTReal ||
                         isfinite(OGR_F_GetFieldAsDouble(source, i));
        }
    }
    return is_finite;
}

const geojson_gdal_calls GEOJSON_CALLS = {members_of, text_of,    add_metadata,
                                          add_crs,    add_fields, native_text_check};
