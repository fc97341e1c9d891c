/* The code page of a Shapefile's text. It is named by --encoding, or else by the .cpg file, or else
 * by a byte of the .dbf header that dBASE calls the language driver. */
#ifndef CLI_FORMATS_SHAPEFILE_CODE_PAGE_H
#define CLI_FORMATS_SHAPEFILE_CODE_PAGE_H

#include "../../base/buffer.h"
#include "../../system/decoder.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct code_page {
    char *name; /* for iconv; NULL if the text is UTF-8, or nothing says what it is */
    iconv_t decoder;
    bool is_given; /* by --encoding, so that what the files say of it may be false */
} code_page;

/* `given` and `cpg` may be NULL. False, in silence, if the code page is unknown here. */
bool code_page_open(code_page *page, const char *given, const char *cpg, uint8_t language_driver);
/* Adds the text as UTF-8, or as it is if the page has no name. False if it had bytes that are no
 * character of the page, each of which has become U+FFFD. Only one thread at a time may call it. */
bool code_page_decode(const code_page *page, bytes *out, const uint8_t *text, size_t length);
void code_page_close(code_page *page);

#endif
