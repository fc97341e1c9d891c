/* Unpacks gzip as it is read. */
#ifndef CLI_FORMATS_TEXT_GUNZIP_H
#define CLI_FORMATS_TEXT_GUNZIP_H

#include "../../base/buffer.h"
#include "byte_stream.h"

/* Replaces *stream by one that owns it and gives its content. `head` is what was read already. */
bool gunzip_wrap(byte_stream **stream, const bytes *head);

#endif
