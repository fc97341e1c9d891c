/* Tells from the names in a header which columns hold coordinates or a geometry. */
#ifndef CLI_FORMATS_CSV_NAMES_H
#define CLI_FORMATS_CSV_NAMES_H

#include "../../../rules/coordinate_names.h"
#include "record.h"

/* x0,y0,x1,y1 or x1,y1,x2,y2, perhaps with z and w. */
bool csv_find_standard_names(const csv_record *header, coordinate_places *found);
/* Such as from_x, start_lon, lon1 and xend for segments, or else lon and lat for points. */
bool csv_find_usual_names(const csv_record *header, coordinate_places *found);
/* Whether a column of this name is taken to hold the geometry. */
bool csv_is_geometry_name(span name);

#endif
