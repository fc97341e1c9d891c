/* The direct path (see direct.h) for FlatGeobuf, whose layout is in schema.h. A feature's opaque
 * row is its properties (see properties.h), and layer.direct is the file's fgb_header. */
#ifndef CLI_FORMATS_FLATGEOBUF_FLATGEOBUF_H
#define CLI_FORMATS_FLATGEOBUF_FLATGEOBUF_H

#include "../direct.h"

extern const direct_format FLATGEOBUF_FORMAT;

writer *fgb_writer_open(const write_request *request, const reader *input);

#endif
