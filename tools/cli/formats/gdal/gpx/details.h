/* What a GPX file has beside its features, on its way to another format. */
#ifndef CLI_FORMATS_GDAL_GPX_DETAILS_H
#define CLI_FORMATS_GDAL_GPX_DETAILS_H

#include "document.h"

/* A new list of NAME=VALUE, with names such as AUTHOR_NAME and LINK_HREF. */
char **gpx_new_metadata(const gpx_document *document);
/* Names what the vertices of this layer's lines have beside a position, which no line can hold. */
void gpx_warn_of_vertices(const gpx_document *document, const char *layer_name, const char *shown);

#endif
