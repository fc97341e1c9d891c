/* Edits the CREATE statements of an input's schema. SQLite cannot change a column's type or drop a
 * constraint, and rebuilding a table from its pragmas would lose its checks and collations. So the
 * text is split into tokens, and all that need not change is copied. Any text is safe to pass. */
#ifndef CLI_FORMATS_GPKG_DEFINITION_H
#define CLI_FORMATS_GPKG_DEFINITION_H

#include "../../base/buffer.h"

#include <stdbool.h>

typedef struct table_edit {
    const char *geometry_column, *old_type, *new_type; /* NULL if no type changes */
    string_list dropped_columns;                       /* the constraints that name them go too */
    const char *added_columns;                         /* their definitions, each after a comma */
    bool drops_unique;           /* rows may repeat, so UNIQUE constraints go */
    string_list unlinked_tables; /* the foreign keys that refer to them go */
} table_edit;

/* Returns a new CREATE TABLE statement. Sets *lost_constraint if one went with a dropped column,
 * other than those in that column's own definition. */
char *definition_edit_table(const char *sql, const table_edit *edit, bool *lost_constraint);
/* Whether one of the names is a token of the statement. With `in_parentheses`, only the tokens
 * after the first opening parenthesis count. */
bool definition_mentions(const char *sql, string_list names, bool in_parentheses);

#endif
