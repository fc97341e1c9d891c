/* Writes the spatial index of a layer, which is an R-tree of SQLite's.
 *
 * Inserting boxes one at a time takes several times as long as writing the features. So the boxes
 * are gathered, packed into full nodes, and the nodes are written straight into the three ordinary
 * tables in which SQLite keeps an R-tree. This takes 44 bytes of memory for each row. */
#ifndef CLI_FORMATS_GPKG_RTREE_H
#define CLI_FORMATS_GPKG_RTREE_H

#include "geometry_blob.h"
#include "package.h"

typedef struct rtree_cell {
    int64_t id;      /* of a feature, or above the leaves, of a node */
    float bounds[4]; /* in the order of an envelope */
} rtree_cell;

typedef struct rtree_cells {
    rtree_cell *items;
    size_t count, capacity;
} rtree_cells;

void rtree_add(rtree_cells *cells, int64_t id, const envelope *box);
/* Creates the index, and the triggers that keep it true when the layer is edited, in the form that
 * this version of the standard has (as PRAGMA user_version gives it). Empties the cells. */
void rtree_write(database *db, const package_layer *indexed, rtree_cells *cells, int64_t version);

#endif
