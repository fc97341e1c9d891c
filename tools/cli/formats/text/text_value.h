/* A value of a text table, read as its column's type says. */
#ifndef CLI_FORMATS_TEXT_TEXT_VALUE_H
#define CLI_FORMATS_TEXT_TEXT_VALUE_H

#include "../writer.h"

typedef struct text_value {
    value_type type;
    const char *text; /* NULL for a missing value */
    int64_t whole;
    double real;
} text_value;

/* False after saying that the text is not UTF-8, or not of the type. */
bool text_value_read(text_value *value, const char *text, const column *heading, const layer *table,
                     const feature *item);
bool text_value_refuse(const char *text, const column *heading, const layer *table,
                       const feature *item);
/* False after saying that a column's name is not UTF-8. */
bool text_names_are_utf8(const layer *table);

#endif
