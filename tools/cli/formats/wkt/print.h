/* Well-known text of one row. */
#ifndef CLI_FORMATS_WKT_PRINT_H
#define CLI_FORMATS_WKT_PRINT_H

#include "../writer.h"

void wkt_print(bytes *text, const row *result, simdclip_type type);

#endif
