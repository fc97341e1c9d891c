/* The value of one of GDAL's fields as text, with all of its digits. */
#ifndef CLI_FORMATS_GDAL_FIELD_TEXT_H
#define CLI_FORMATS_GDAL_FIELD_TEXT_H

#include "../../base/batch.h"
#include "../../base/layer.h"

#include <ogr_api.h>
#include <stdbool.h>

/* As in 2020-01-02 03:04:05+00 and 2020-01-02T03:04:05Z. */
typedef enum date_style { DATES_SQL, DATES_ISO } date_style;

OGRFieldType field_type_for(value_type type);
bool field_type_is_list(OGRFieldType type);
bool field_type_is_time(OGRFieldType type);
/* Adds nothing for a missing value. A list becomes JSON. */
void field_add_text(bytes *text, OGRFeatureH source, int field, date_style dates);
void field_add_json(bytes *text, OGRFeatureH source, int field);
/* Warns of the first of GDAL's features whose text is not UTF-8, and then sets *warned. */
void native_text_check(const layer *table, const feature *item, bool *warned);

#endif
