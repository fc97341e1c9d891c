/* Names the fields that are joined to a table, such as those of the zones that split its rows. */
#ifndef RULES_JOINED_FIELDS_H
#define RULES_JOINED_FIELDS_H

#include <stdbool.h>
#include <stddef.h>

/* `names` holds the table's own columns, and then the fields. Returns the name that the field at
 * `index` gets, as a new string, or NULL if memory ran out. Take the fields in order, and put each
 * new name in place of the old one before going on.
 *
 * A field keeps its name unless an earlier column has it. It then becomes NAME_2, NAME_3 or the
 * first such name that no other column has. A file is stricter than a table in memory: formats such
 * as GeoPackage and Shapefile ignore letter case, and keep some names for an id or a geometry. */
char *rules_new_joined_name(const char *const *names, size_t count, size_t index, bool for_a_file);

#endif
