/* Groups the rings of a Shapefile's polygon into shells, each with its holes.
 *
 * The file lists the rings in any order, and says only that shells run clockwise and holes the
 * other way. A hole belongs to the smallest shell round it. Some programs ignore the rule, so a
 * counter-clockwise ring that lies in no shell is a "reversed shell", and any ring directly within
 * that is its hole. */
#ifndef CLI_FORMATS_SHAPEFILE_RINGS_H
#define CLI_FORMATS_SHAPEFILE_RINGS_H

#include "../binary/one_layer.h"

/* Memory that one shape after another reuses. Set `count` to 0 to start on a shape. */
typedef struct ring_nesting {
    struct nested_ring *rings, **by_size;
    size_t count, capacity, by_size_capacity;
} ring_nesting;

/* Adds the ring of the vertices [begin, end), unless it is empty. */
void rings_add(ring_nesting *nesting, const uint8_t *xy, size_t begin, size_t end);
/* Adds the shells to the batch's last feature in the order of the file, each before its holes. */
void rings_to_polygons(ring_nesting *nesting, stored_vertices from, batch *lines);
void rings_free(ring_nesting *nesting);

#endif
