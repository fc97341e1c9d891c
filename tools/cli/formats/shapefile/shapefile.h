/* The direct path (see direct.h) for the Shapefile of the "ESRI Shapefile Technical Description".
 *
 * A Shapefile is several files with one name. The .shp file has a shape for each feature (see
 * shape.h), the .shx file tells where each shape starts, and the .dbf file has a record of fields
 * for each (see dbf.h). A .prj file may give the CRS, a .cpg file the code page, and a .qix or .sbn
 * file a spatial index (see quadtree.h). A feature's opaque row is its .dbf record. */
#ifndef CLI_FORMATS_SHAPEFILE_SHAPEFILE_H
#define CLI_FORMATS_SHAPEFILE_SHAPEFILE_H

#include "dbf.h"
#include "shape.h"

/* The .shp and .shx files start with the same header, and count lengths in 16-bit words. An entry
 * of the .shx file is a shape's offset and length. In the .shp file, a shape has its number and
 * length in front, which that length leaves out. */
enum {
    SHP_FILE_CODE = 9994,
    SHP_VERSION = 1000,
    SHP_HEADER_BYTES = 100,
    SHP_LENGTH_AT = 24,
    SHP_VERSION_AT = 28,
    SHP_TYPE_AT = 32,
    SHP_BOX_AT = 36,
    SHP_WORD_BYTES = 2,
    SHP_SHAPE_HEAD_BYTES = 8,
    SHX_ENTRY_BYTES = 8
};

/* Side files that clipping leaves true, and that are therefore copied. */
typedef enum copied_file { COPIED_PRJ, COPIED_QPJ, COPIED_CPG, COPIED_FILE_COUNT } copied_file;
#define COPIED_EXTENSIONS ((const char *const[]){"prj", "qpj", "cpg"})

/* What the reader tells the writer, through layer.direct. */
typedef struct shapefile {
    shape_type type;
    dbf_table fields;
    bytes copied[COPIED_FILE_COUNT]; /* its data is NULL if the file is absent */
    bool has_qix;
    /* Made for the first output file and used for all, by the writer's thread alone. */
    struct dbf_plan *plan;
} shapefile;

extern const direct_format SHAPEFILE_FORMAT;

writer *shp_writer_open(const write_request *request, const reader *input);

#endif
