/* The kinds of file that the command tells apart. */
#ifndef CLI_BASE_FORMAT_H
#define CLI_BASE_FORMAT_H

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

#endif
