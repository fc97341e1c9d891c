#include "crs_member.h"

#include <stdlib.h>
#include <strings.h>

static const char WORD[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

bool crs_is_code(const char *crs) {
    const char *colon = crs + strspn(crs, WORD);
    return colon > crs && *colon == ':' && colon[1] && !colon[1 + strspn(colon + 1, WORD)];
}

/* The names urn:ogc:def:crs:EPSG::3857 and http://www.opengis.net/def/crs/EPSG/0/3857 both have an
 * authority, a version and a code. */
static char *new_code(const char *name) {
    const char *start = strstr(name, "def:crs:");
    start = start ? start : strstr(name, "opengis.net/def/crs/");
    if (!start) {
        return new_string("%s", name);
    }
    const char *authority = strstr(start, "crs") + strlen("crs:");
    return new_string("%.*s:%s", (int)strspn(authority, WORD), authority,
                      strrchr(name, authority[-1]) + 1);
}

char *crs_member_read(span value) {
    if (!value.begin || *value.begin == 'n') {
        return new_string(GEOJSON_DEFAULT_CRS);
    }
    const char *properties = json_find(value.begin, "properties").begin;
    span code = json_find(properties, "code");
    span given = *value.begin == '"' ? value : code.begin ? code : json_find(properties, "name");
    given = given.begin ? given : json_find(properties, "urn");
    if (!given.begin) {
        return NULL;
    }
    bytes name = {0};
    size_t quotes = *given.begin == '"';
    bytes_add_string(&name, code.begin ? "EPSG:" : "");
    json_add_decoded(&name, (span){given.begin + quotes, given.end - quotes});
    char *crs = new_code(bytes_string(&name));
    free(name.data);
    if (strcasecmp(crs, "OGC:CRS84") == 0 || strcasecmp(crs, "CRS84") == 0 ||
        strcasecmp(crs, "WGS84") == 0 || strcasecmp(crs, GEOJSON_DEFAULT_CRS) == 0) {
        free(crs);
        return new_string(GEOJSON_DEFAULT_CRS);
    }
    /* GDAL would take any other text for the name of a file or a URL, and open that. */
    bool is_definition = crs[strspn(crs, WORD)] == '[' || strncmp(crs, "+proj=", 6) == 0 ||
                         strncmp(crs, "urn:ogc:def:crs,", 16) == 0;
    if (!is_definition && !crs_is_code(crs)) {
        free(crs);
        return NULL;
    }
    return crs;
}

void crs_member_add(bytes *text, const char *crs) {
    size_t authority = strcspn(crs, ":");
    char *name = strcasecmp(crs, GEOJSON_DEFAULT_CRS) == 0
                     ? new_string("urn:ogc:def:crs:OGC:1.3:CRS84")
                 : crs_is_code(crs)
                     ? new_string("urn:ogc:def:crs:%.*s:%s", (int)authority, crs, crs + authority)
                     : new_string("%s", crs);
    bytes_add_string(text, "\"crs\": {\"type\": \"name\", \"properties\": {\"name\": ");
    json_add_string(text, name);
    bytes_add_string(text, "}},\n");
    free(name);
}
