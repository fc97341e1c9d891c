/* Draws the window, what is kept and what is removed. */
#ifndef CLI_FORMATS_SVG_SVG_WRITER_H
#define CLI_FORMATS_SVG_SVG_WRITER_H

#include "../writer.h"

writer *svg_writer_open(const write_request *request);

#endif
