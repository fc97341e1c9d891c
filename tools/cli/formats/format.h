/* The kinds of file that the command tells apart. */
#ifndef CLI_FORMATS_FORMAT_H
#define CLI_FORMATS_FORMAT_H

#include <stddef.h>

typedef enum file_format {
    FORMAT_UNKNOWN,
    FORMAT_CSV,
    FORMAT_WKT,
    FORMAT_SVG,
    FORMAT_GDAL
} file_format;

/* Any other name than csv, wkt and svg is left to GDAL. */
file_format format_named(const char *name);
/* FORMAT_UNKNOWN for plain text, whose content decides. */
file_format format_of_path(const char *path);
/* The same for a file to read, which may be gzipped. */
file_format format_of_input(const char *path);
/* What to do with a file that starts with these bytes and could not be read, or NULL. */
const char *format_advice(const char *head, size_t size);
/* The same for Parquet, which many builds of GDAL lack. */
extern const char PARQUET_ADVICE[];

#endif
