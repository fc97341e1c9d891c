/* The polygons that --polygon names. */
#ifndef CLI_MASK_H
#define CLI_MASK_H

#include "base/reader.h"

typedef struct mask {
    batch rings;
    int64_t *parts; /* the ring that each polygon starts with, and then the number of rings */
    size_t part_count;
    char *crs; /* NULL if unknown */
    bool is_inline;
} mask;

bool mask_read(mask *polygons, const read_request *request);
simdclip_rings mask_rings(const mask *polygons);
/* A bad polygon is bad input in a file, so this is false; written out as a flag it is bad usage,
 * so this exits. */
bool mask_refuse(const mask *polygons);
void mask_free(mask *polygons);

#endif
