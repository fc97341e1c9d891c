/* The polygons that --polygon names. */
#ifndef CLI_MASK_H
#define CLI_MASK_H

#include "reader.h"

typedef struct mask {
    batch rings;
    char *crs; /* NULL if unknown */
} mask;

bool mask_read(mask *polygons, const read_request *request);
void mask_free(mask *polygons);

#endif
