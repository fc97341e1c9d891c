/* The polygons that --polygon or --zones names. */
#ifndef CLI_WINDOW_MASK_H
#define CLI_WINDOW_MASK_H

#include "../formats/reader.h"

typedef struct mask {
    batch rings;    /* those of zones have their values both as text and as GDAL's features */
    int64_t *parts; /* the ring that each polygon starts with, and then the number of rings */
    size_t part_count;
    char *crs; /* NULL if unknown */
    bool is_inline;
    const read_request *request;
    reader *source;          /* stays open for zones, whose fields it describes */
    string_list field_names; /* as that file has them */
} mask;

/* `fields` are those to keep of zones; empty for all. */
bool mask_read(mask *polygons, const read_request *request, string_list fields);
simdclip_rings mask_rings(const mask *polygons);
/* A bad polygon is bad input in a file, so this is false; written out as a flag it is bad usage,
 * so this exits. */
bool mask_refuse(const mask *polygons);
void mask_free(mask *polygons);

#endif
