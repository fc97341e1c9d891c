/* Writes the vertices of a clipped route or track as GPX points. */
#ifndef CLI_FORMATS_GDAL_GPX_POINTS_H
#define CLI_FORMATS_GDAL_GPX_POINTS_H

#include "document.h"

/* The vertex is one of gpx_add_numbered_lines. A point of the input is copied, and a cut gets a
 * height and a time if both its neighbours have them. */
void gpx_add_point(bytes *text, const gpx_document *document, const double vertex[4]);
/* Adds an attribute whose value is a number. */
void gpx_add_degrees(bytes *text, const char *name, double value);

#endif
