/* Well-known text of one geometry, in the ISO and the PostGIS forms. */
#ifndef CLI_FORMATS_WKT_PARSE_H
#define CLI_FORMATS_WKT_PARSE_H

#include "../../base/batch.h"
#include "../text/source.h"

#include <simdclip/simdclip.h>

typedef struct wkt_outcome {
    long srid; /* 0 for none */
    char problem[200];
} wkt_outcome;

/* Adds the geometry's parts to the batch's last feature. */
bool wkt_parse(span text, simdclip_type type, batch *lines, wkt_outcome *outcome);

/* Whether the text begins as a geometry does, valid or not. */
bool wkt_is_likely(span text);
bool wkt_starts_with_type(span text);

#endif
