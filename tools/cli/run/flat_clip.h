/* Warnings for features that a clip in the plane of x and y may get wrong, though the clip itself
 * is exact: surfaces in space, and lines on the globe. Each is given once for a layer. */
#ifndef CLI_RUN_FLAT_CLIP_H
#define CLI_RUN_FLAT_CLIP_H

#include "../formats/writer.h"

/* A multipolygon is clipped as one area. If its polygons are really the faces of a building or a
 * TIN, a cut merges them, and drops upright walls and the vertices within. This warns of a row that
 * is cut from such a feature. */
void check_cut_faces(const layer *table, const row *result, bool *warned);

/* In a layer of longitudes and latitudes, a line from 179.9 to -179.9 degrees is meant to cross the
 * antimeridian, but is clipped as a straight line round the other side of the world. */
void check_antimeridian(layer *table, const batch *lines);

#endif
