/* Reads CSV and WKT files. */
#ifndef CLI_FORMATS_TEXT_TEXT_READER_H
#define CLI_FORMATS_TEXT_TEXT_READER_H

#include "../csv/side_files.h"

typedef struct text_origin {
    byte_stream *stream;
    file_opener *open_file; /* for side files; NULL if there can be none */
    /* What a spreadsheet knows of its table. They last as long as the stream. */
    const char *name;
    const value_type *types;
    size_t type_count;
} text_origin;

/* Takes ownership of the stream. With FORMAT_UNKNOWN, the first line tells CSV from WKT. */
reader *text_reader_open(const text_origin *origin, const read_request *request);

#endif
