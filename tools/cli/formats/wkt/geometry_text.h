/* A geometry in a line or a field of text, as WKT or as hexadecimal WKB. */
#ifndef CLI_FORMATS_WKT_GEOMETRY_TEXT_H
#define CLI_FORMATS_WKT_GEOMETRY_TEXT_H

#include "../../base/batch.h"
#include "../../base/layer.h"
#include "../text/source.h"

#include <simdclip/simdclip.h>

typedef struct geometry_reader {
    const text_source *source; /* gives the place in messages */
    layer *table;              /* takes the first SRID as its CRS, unless it has one */
    simdclip_type type;
    long srid;
    bool crs_is_final;
} geometry_reader;

/* Adds the geometry, unless it is missing, to the batch's last feature. */
bool geometry_text_read(geometry_reader *self, span text, batch *lines);
/* Whether the text begins as a geometry does, valid or not. */
bool geometry_text_is_likely(span text);
/* Blank, or one of the words that databases, R and Python write for no value. */
bool text_is_missing(span text);

#endif
