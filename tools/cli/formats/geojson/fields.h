/* Finds the fields of a GeoJSON layer. Each feature has properties of its own, but a table needs
 * one list of columns, each with a type that holds all its values. */
#ifndef CLI_FORMATS_GEOJSON_FIELDS_H
#define CLI_FORMATS_GEOJSON_FIELDS_H

#include "../../base/layer.h"
#include "records.h"

typedef struct geojson_field {
    char *name;
    unsigned kinds, item_kinds; /* of its values and of their items, as bits private to fields.c */
    /* These are set by fields_finish. */
    value_type type; /* of the items, if it is a list */
    bool is_list;    /* every value is an array, and all their items have one type */
    bool is_json;    /* it has objects, or arrays that are no such list */
    span value;      /* set by fields_read; `begin` is NULL if the record lacks the property */
} geojson_field;

typedef struct geojson_fields {
    geojson_field *items;
    size_t count, capacity;
    size_t *slots, slot_count; /* a hash table of 1 + the index of each name; 0 is a free slot */
    bytes scratch;
    bool has_whole_ids, has_other_ids;
    bool has_id_field; /* the last field holds the features' ids, since not all are whole numbers */
} geojson_fields;

/* Whether the id can be a row's id in other formats. */
bool geojson_read_id(span id, int64_t *whole);

void fields_note(geojson_fields *self, const geojson_record *record);
void fields_finish(geojson_fields *self);
/* Sets each field's `value`. */
void fields_read(geojson_fields *self, const geojson_record *record);
/* Adds a value that is not null, as a field of this type holds it: a string without its quotes and
 * escapes, a boolean field's value as 0 or 1, and anything else as JSON. */
void fields_add_text(bytes *text, span value, value_type type);
void fields_free(geojson_fields *self);

#endif
