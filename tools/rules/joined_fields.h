/* Names the fields that are joined to a table, such as those of the zones that split its rows. */
#ifndef RULES_JOINED_FIELDS_H
#define RULES_JOINED_FIELDS_H

#include <stddef.h>

/* `names` holds the table's own columns, and then the fields. Returns the name that the field at
 * `index` gets, as a new string, or NULL if memory ran out. Take the fields in order, and put each
 * new name in place of the old one before going on.
 *
 * A field keeps its name unless an earlier column has it, or file formats keep it for an id or a
 * geometry. It then becomes NAME_2, NAME_3 or the first such name that no other column has. Letter
 * case does not tell names apart, since it does not in a GeoPackage or a Shapefile. */
char *rules_new_joined_name(const char *const *names, size_t count, size_t index);

#endif
