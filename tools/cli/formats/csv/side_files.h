/* The .prj and .csvt files that give a CSV file its CRS and its columns' types. */
#ifndef CLI_FORMATS_CSV_SIDE_FILES_H
#define CLI_FORMATS_CSV_SIDE_FILES_H

#include "../reader.h"
#include "../text/byte_stream.h"

/* Gives NULL, and says nothing, for a file that does not open. */
typedef byte_stream *file_opener(const char *path);

/* Reads those that stand beside the request's file into the table, which has its columns. */
bool csv_read_side_files(const read_request *request, file_opener *open_file, layer *table);

#endif
