/* iconv. Windows has none, and there windows_iconv.c gives the part that decodes to UTF-8. */
#ifndef CLI_SYSTEM_DECODER_H
#define CLI_SYSTEM_DECODER_H

#ifdef _WIN32

#include <stddef.h>

#define ENCODING_ADVICE "name a code page, as in CP1252"

typedef struct windows_decoder *iconv_t;
iconv_t iconv_open(const char *to, const char *from);
size_t iconv(iconv_t decoder, char **in, size_t *left, char **out, size_t *room);
int iconv_close(iconv_t decoder);

#else

#include <iconv.h>

#define ENCODING_ADVICE "'iconv -l' lists the names"

#endif

#endif
