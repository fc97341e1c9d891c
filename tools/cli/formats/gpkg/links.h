/* Links to the rows of a layer, which clipping may drop or repeat. A GeoPackage has three kinds:
 * foreign keys, metadata about a row, and the relations of the Related Tables Extension, each of
 * which pairs the rows of two tables in a third, its mapping table. */
#ifndef CLI_FORMATS_GPKG_LINKS_H
#define CLI_FORMATS_GPKG_LINKS_H

#include "edition.h"

/* The columns of links_list_relations. A key is the column that the mapping table refers to. */
enum { RELATION_BASE, RELATION_BASE_KEY, RELATION_RELATED, RELATION_RELATED_KEY, RELATION_MAPPING };

/* NULL, which sql_next takes for no rows, if the file has no relations. */
sqlite3_stmt *links_list_relations(database *db);
/* Whether any link leads to rows of the table. */
bool links_lead_to(database *db, const char *table);
/* Whether a relation or a foreign key, in either direction, joins the table to a clipped layer. */
bool links_join_clipped_layer(const edition *self, const char *table);
/* Once all tables and indexes are copied, removes the links that lead nowhere, with a warning. */
void links_mend(edition *self);

#endif
