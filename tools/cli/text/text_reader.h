/* Reads CSV and WKT files. */
#ifndef CLI_TEXT_TEXT_READER_H
#define CLI_TEXT_TEXT_READER_H

#include "base/reader.h"

#include <stdio.h>

/* Takes ownership of the file. With FORMAT_UNKNOWN, the first line tells CSV from WKT. */
reader *text_reader_open(FILE *file, const read_request *request);

#endif
