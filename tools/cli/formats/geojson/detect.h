/* Tells GeoJSON from other files, above all from the other formats that are written in JSON:
 * TopoJSON, Esri JSON and JSON-FG. Those are left to GDAL. */
#ifndef CLI_FORMATS_GEOJSON_DETECT_H
#define CLI_FORMATS_GEOJSON_DETECT_H

#include "../text/source.h"

/* The extensions of GeoJSON and of its sequences, and GDAL's names for them, ending in NULL. */
extern const char *const GEOJSON_NAMES[];

/* Whether the path has one of these extensions, perhaps before a .gz. */
bool geojson_has_extension(const char *path);
/* Whether a format's name, or an extension, stands for a sequence. */
bool geojson_names_sequence(const char *name);
/* Judges by the first bytes of the file, in any Unicode encoding. If they do not decide, as in a
 * damaged file, the answer is `otherwise`. */
bool geojson_starts(span head, bool otherwise);

#endif
