/* The text of a GPX file, for all that GDAL's layers do not show of it. */
#ifndef CLI_FORMATS_GDAL_GPX_DOCUMENT_H
#define CLI_FORMATS_GDAL_GPX_DOCUMENT_H

#include "../../../base/batch.h"
#include "../xml.h"

/* In the order that a file must have. */
typedef enum gpx_kind { GPX_WAYPOINT, GPX_ROUTE, GPX_TRACK, GPX_KIND_COUNT } gpx_kind;

typedef struct gpx_item {
    span text; /* a feature's is a copy without its vertices, since each of its rows reads it */
    size_t first, count; /* of the items one level down */
} gpx_item;

typedef struct gpx_items {
    gpx_item *items;
    size_t count, capacity;
} gpx_items;

typedef struct gpx_document {
    char *text;   /* in UTF-8 */
    span doctype; /* and any comments before the root */
    xml_element root;
    bytes head, tail;                   /* the root's other children; its extensions come last */
    gpx_items features[GPX_KIND_COUNT]; /* by GDAL's feature id */
    gpx_items segments;                 /* a route is its own only one */
    gpx_items points;                   /* of the segments */
} gpx_document;

/* NULL after saying why. */
gpx_document *gpx_read(const char *name, const char *shown);
/* Accepts NULL. */
void gpx_free(gpx_document *self);

/* GPX_KIND_COUNT for GDAL's layers of vertices. */
gpx_kind gpx_kind_of_layer(const char *name);
gpx_kind gpx_kind_of_element(span name);
xml_element gpx_element(const gpx_item *item);
/* Longitude, latitude and height; NaN for one that is missing. */
void gpx_position(const xml_element *point, double position[3]);
/* Gives the last feature the lines of a route or track. M numbers the document's points, so that
 * after clipping it tells which point a vertex is, or between which two it lies. */
void gpx_add_numbered_lines(const gpx_document *self, const gpx_item *line, batch *lines);

#endif
