/* A Shapefile's spatial index, through shapelib: MapServer's quadtree in a .qix file, which is read
 * and written, and ESRI's tree in a .sbn file, which is only read. A build without shapelib does
 * neither, and passes over shapes by the boxes that they store. */
#ifndef CLI_FORMATS_SHAPEFILE_QUADTREE_H
#define CLI_FORMATS_SHAPEFILE_QUADTREE_H

#include "../binary/stored_box.h"

#include <stddef.h>

/* A new array with the ascending numbers of the shapes that may meet the box. NULL if the index
 * cannot be used, after a warning if it is damaged. */
int *quadtree_search(const char *path, stored_box box, uint32_t shape_count, size_t *found_count);
/* Writes a .qix file for shapes with these boxes, which `extent` covers. A build without shapelib
 * only warns. False after a message. */
bool quadtree_write(const char *path, const char *shown, const stored_box *boxes, size_t count,
                    stored_box extent);

#endif
