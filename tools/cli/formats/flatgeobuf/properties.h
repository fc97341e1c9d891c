/* The properties of a FlatGeobuf feature: one string of bytes, which lists the values that are not
 * null. Each has the 16-bit number of its column, and then either a number of that column's width
 * or a 32-bit length and so many bytes. */
#ifndef CLI_FORMATS_FLATGEOBUF_PROPERTIES_H
#define CLI_FORMATS_FLATGEOBUF_PROPERTIES_H

#include "header.h"

enum { FGB_COLUMN_NUMBER_BYTES = 2 };

/* A place in a feature's properties. Set `next` and `end` to start. */
typedef struct fgb_property {
    const uint8_t *next, *end;
    const uint8_t *start; /* of the current property, which runs up to `next` */
    const uint8_t *value; /* after its length, if it has one */
    size_t column;
    fgb_column_type type;
} fgb_property;

/* Moves to the next property. False at the end, and then `next` is NULL if they are damaged. */
bool fgb_next_property(fgb_property *at, const fgb_header *header);
/* Adds the text of a column as direct.h wants it for zones, with `empty` for an empty string. */
void fgb_add_property_text(bytes *text, const fgb_header *header, flat_vector properties,
                           size_t column_index, const char *empty);
/* The value must not be null. */
void fgb_add_property(bytes *properties, size_t column_index, value_type type,
                      const added_value *value);

value_type fgb_value_type(fgb_column_type type);
fgb_column_type fgb_type_for(value_type type);

#endif
