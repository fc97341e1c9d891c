/* Well-known text of one row. */
#ifndef CLI_TEXT_WKT_PRINT_H
#define CLI_TEXT_WKT_PRINT_H

#include "base/writer.h"

void wkt_print(bytes *text, const row *result, simdclip_type type);

#endif
