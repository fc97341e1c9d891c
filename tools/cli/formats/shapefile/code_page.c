#include "code_page.h"

#include "../binary/one_layer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The usual language drivers. Files with another one are left to GDAL. */
static const char *name_of_driver(uint8_t driver) {
    static const struct {
        uint8_t driver;
        const char *name;
    } DRIVERS[] = {{0, "UTF-8"},    {1, "CP437"},       {2, "CP850"},    {3, "CP1252"},
                   {19, "CP932"},   {38, "CP866"},      {77, "CP936"},   {78, "CP949"},
                   {79, "CP950"},   {87, "ISO-8859-1"}, {88, "CP1252"},  {89, "CP1252"},
                   {100, "CP852"},  {101, "CP866"},     {200, "CP1250"}, {201, "CP1251"},
                   {202, "CP1254"}, {203, "CP1253"},    {204, "CP1257"}};
    for (size_t i = 0; i < COUNT_OF(DRIVERS); i++) {
        if (DRIVERS[i].driver == driver) {
            return DRIVERS[i].name;
        }
    }
    return NULL;
}

/* ArcGIS writes 1252, ANSI 1251, 88591 or 8859-1, and other programs a name that iconv knows. */
static char *new_name_of_cpg(const char *text) {
    text += strncasecmp(text, "ANSI ", 5) == 0 ? 5 : 0;
    int length = (int)strcspn(text, " \r\n");
    if (strncmp(text, "8859", 4) == 0) {
        int skipped = text[4] == '-' ? 5 : 4;
        return new_string("ISO-8859-%.*s", length - skipped, text + skipped);
    }
    return new_string("%s%.*s", *text >= '0' && *text <= '9' ? "CP" : "", length, text);
}

bool code_page_open(code_page *page, const char *given, const char *cpg, uint8_t language_driver) {
    *page = (code_page){.is_given = given != NULL};
    const char *plain = given ? given : name_of_driver(language_driver);
    char *name =
        !given && cpg && *cpg ? new_name_of_cpg(cpg) : new_string("%s", plain ? plain : "");
    bool is_utf8 = strcasecmp(name, "UTF-8") == 0 || strcasecmp(name, "UTF8") == 0 ||
                   strcmp(name, "CP65001") == 0;
    if (!is_utf8 && *name) {
        page->decoder = iconv_open("UTF-8", name);
        if ((intptr_t)page->decoder != -1) {
            page->name = name;
            return true;
        }
    }
    free(name);
    return is_utf8;
}

bool code_page_decode(const code_page *page, bytes *out, const uint8_t *text, size_t length) {
    if (!page->name || bytes_are_ascii(text, length)) {
        bytes_add(out, text, length);
        return true;
    }
    bool is_valid = true;
    /* A decoder for Hebrew or Vietnamese holds a letter back in case an accent follows. A space
     * after the text brings it out, and is then removed. */
    bytes padded = {0};
    bytes_add(&padded, text, length);
    bytes_add_char(&padded, ' ');
    char *in = padded.data;
    for (size_t left = padded.size; left > 0;) {
        size_t room = 4 * left + 16;
        char *end = bytes_room(out, room);
        bool is_stuck =
            iconv(page->decoder, &in, &left, &end, &room) == (size_t)-1 && errno != E2BIG;
        out->size = (size_t)(end - out->data);
        if (is_stuck && left > 0) {
            bytes_add_string(out, "\xEF\xBF\xBD");
            is_valid = false;
            in++;
            left--;
        }
    }
    out->size -= out->size > 0 && out->data[out->size - 1] == ' ';
    free(padded.data);
    return is_valid;
}

void code_page_close(code_page *page) {
    if (page->name) {
        iconv_close(page->decoder);
    }
    free(page->name);
    *page = (code_page){0};
}
