/* Just enough JSON to copy members from one text to another without changing them. */
#ifndef CLI_FORMATS_GDAL_JSON_H
#define CLI_FORMATS_GDAL_JSON_H

#include "../text/source.h"

#include <simdclip/simdclip.h>

typedef struct json_member {
    span key; /* within its quotes */
    span value;
} json_member;

/* Where the value that starts at `text` ends; NULL if it is malformed. */
const char *json_skip(const char *text);
/* Start with *cursor at an object. False after its last member, or if it is no object. */
bool json_next_member(const char **cursor, json_member *member);
bool json_key_is(const json_member *member, const char *name);
/* Whether the key is one of a NULL-ended list. */
bool json_key_is_among(const json_member *member, const char *const *names);
/* Whether a member of a GeoJSON geometry is none of the standard's. */
bool json_is_foreign_to_geometry(const json_member *member);

void json_add_member(bytes *text, const json_member *member);
void json_add_string(bytes *text, const char *value);
/* With a decimal point or an exponent, so that it is read as a real. Null unless it is finite. */
void json_add_real(bytes *text, double value, simdclip_type type);
void json_add_whole(bytes *text, int64_t value);

#endif
