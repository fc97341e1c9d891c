/* Well-known binary in hexadecimal, as databases print it: ISO, PostGIS or GeoPackage. The
 * digits are decoded here, and the library's reader takes the bytes apart. */
#ifndef CLI_FORMATS_WKT_HEX_WKB_H
#define CLI_FORMATS_WKT_HEX_WKB_H

#include "parse.h"

/* Whether the text begins as such a geometry does, valid or not. */
bool hex_wkb_is_likely(span text);
/* Adds the geometry's parts to the batch's last feature. */
bool hex_wkb_parse(span text, simdclip_type type, batch *lines, wkt_outcome *outcome);

#endif
