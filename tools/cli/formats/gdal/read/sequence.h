/* Shows GDAL a GeoJSON sequence as one collection. Its driver for sequences drops foreign members
 * and ids, takes text for dates, and passes over records that it does not know. */
#ifndef CLI_FORMATS_GDAL_READ_SEQUENCE_H
#define CLI_FORMATS_GDAL_READ_SEQUENCE_H

/* A new string: the name under which to open the dataset as a collection. NULL for any other. */
char *sequence_new_name(const char *name);

#endif
