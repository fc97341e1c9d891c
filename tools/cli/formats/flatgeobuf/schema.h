/* The layout of a FlatGeobuf file, version 3.
 *
 * It has eight magic bytes, a header, an optional index (see packed_tree.h), and the features. The
 * header and each feature are a flatbuffer (see flatbuffer.h) with its 32-bit size in front. The
 * enumerations below are the slots and constants of the format's header.fbs and feature.fbs. */
#ifndef CLI_FORMATS_FLATGEOBUF_SCHEMA_H
#define CLI_FORMATS_FLATGEOBUF_SCHEMA_H

/* The last byte is a patch level, which readers ignore. */
#define FGB_MAGIC "fgb\3fgb\1"
enum { FGB_MAGIC_BYTES = 8, FGB_SIZE_BYTES = 4, FGB_MOST_COLUMNS = 1 << 16 };

enum fgb_header_slot {
    HEADER_NAME,
    HEADER_ENVELOPE,
    HEADER_GEOMETRY_TYPE,
    HEADER_HAS_Z,
    HEADER_HAS_M,
    HEADER_HAS_T,
    HEADER_HAS_TM,
    HEADER_COLUMNS,
    HEADER_FEATURE_COUNT,
    HEADER_NODE_SIZE,
    HEADER_CRS,
    HEADER_TITLE,
    HEADER_DESCRIPTION,
    HEADER_METADATA,
    HEADER_SLOTS
};

enum fgb_column_slot {
    FIELD_NAME,
    FIELD_TYPE,
    FIELD_TITLE,
    FIELD_DESCRIPTION,
    FIELD_WIDTH,
    FIELD_PRECISION,
    FIELD_SCALE,
    FIELD_NULLABLE,
    FIELD_UNIQUE,
    FIELD_PRIMARY_KEY,
    FIELD_METADATA,
    FIELD_SLOTS
};

enum fgb_crs_slot {
    CRS_SLOT_AUTHORITY,
    CRS_SLOT_CODE,
    CRS_SLOT_NAME,
    CRS_SLOT_DESCRIPTION,
    CRS_SLOT_WKT,
    CRS_SLOT_CODE_TEXT,
    CRS_SLOTS
};

enum fgb_feature_slot { FEATURE_GEOMETRY, FEATURE_PROPERTIES, FEATURE_COLUMNS, FEATURE_SLOTS };

enum fgb_geometry_slot {
    GEOMETRY_ENDS, /* the vertex after each ring or line; may be absent if there is only one */
    GEOMETRY_XY,
    GEOMETRY_Z,
    GEOMETRY_M,
    GEOMETRY_T,
    GEOMETRY_TM,
    GEOMETRY_TYPE,
    GEOMETRY_PARTS, /* the members of a MultiPolygon or a collection */
    GEOMETRY_SLOTS
};

typedef enum fgb_geometry_type {
    FGB_ANY_TYPE, /* in the header: each feature gives its own */
    FGB_POINT,
    FGB_LINE,
    FGB_POLYGON,
    FGB_MULTI_POINT,
    FGB_MULTI_LINE,
    FGB_MULTI_POLYGON,
    FGB_COLLECTION,
    /* Those that follow, up to this one, are curves and surfaces of faces. */
    FGB_LAST_TYPE = 17
} fgb_geometry_type;

typedef enum fgb_column_type {
    FGB_BYTE,
    FGB_UNSIGNED_BYTE,
    FGB_BOOL,
    FGB_SHORT,
    FGB_UNSIGNED_SHORT,
    FGB_INT,
    FGB_UNSIGNED_INT,
    FGB_LONG,
    FGB_UNSIGNED_LONG,
    FGB_FLOAT,
    FGB_DOUBLE,
    FGB_STRING,
    FGB_JSON,
    FGB_DATE_TIME,
    FGB_BINARY,
    FGB_COLUMN_TYPES
} fgb_column_type;

#endif
