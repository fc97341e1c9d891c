/* Direct formats: GIS formats that the command reads and writes without GDAL.
 *
 * When the output has the input's format, the file is edited and not converted. The reader decodes
 * each feature's geometry and passes the rest on as an "opaque row": bytes that only the writer of
 * the same format understands. That is fast, and what is never decoded cannot be lost. A direct
 * reader also serves masks and zones. Every other job goes through GDAL, which is loaded only then.
 *
 * What a direct reader does, beside what reader.h asks of every reader:
 *
 * - Declining. It may decline a job that only GDAL can serve, such as --where in a format without
 *   SQL, or a variant of the format that it does not know. It does so before it prints anything or
 *   takes a byte from a pipe. A damaged file is an error, and no reason to decline.
 * - Files. It passes every file that it reads, side files too, to request_add_file.
 * - --layer. It opens only the layers in input->layers, or all if that is empty. An unknown name
 *   is bad usage, or a reason to decline. It sets layer_count and layer_names.
 * - Columns. open_layer clears the layer, sets its name and place, adds a COLUMN_CARRIED column
 *   for each field, and ends with a COLUMN_GEOMETRY column named layer_unused_name(table, "wkt").
 * - --select and --zone-fields. After open_layer and before the first read, the command turns the
 *   unwanted columns into COLUMN_SKIPPED. They must not reach the output.
 * - The CRS. layer.crs is "AUTHORITY:CODE" where the file gives a code, since equal texts need no
 *   GDAL to compare them, and otherwise WKT. GeoJSON's default is "EPSG:4326". If layer.crs is
 *   final after open_layer, the reader sets layer.crs_is_final; only then is `narrow` called.
 * - `narrow`. The reader may pass over any feature whose box misses the given one, by an index or
 *   by stored boxes. The features keep the order of the file.
 * - Ids. A feature's `place` is its id, or else its number. layer.has_ids says that the ids mean
 *   something, which brings the label source_fid where features repeat.
 * - For DIRECT_COPY it sets reader.add_field_text, by which a pattern such as {name}.shp names
 *   files after a field.
 * - It leaves feature.native, layer.native, reader.natives and reader.is_text zero.
 * - With --threads, `read` runs on another thread while the writer works on an earlier batch. So
 *   the two share nothing that changes after the first batch.
 *
 * What a direct writer does, beside what writer.h asks of every writer:
 *
 * - It finds what its reader knows of the layer in layer.direct, and a feature's opaque row with
 *   direct_row. A row with no pieces is a feature that keeps nothing, and is not written.
 * - Uncut geometry. If direct_is_uncut, it may copy the stored geometry from the opaque row. Where
 *   a layer declares its type, the types are those of the GDAL route: lines and polygons become
 *   multi-geometries (see row_shape), and polygons become lines if request->outlines is set.
 * - Labels and joined fields. It appends the fields of added_fields_new to the input's own. Where
 *   repeats_features(request) holds, a feature may have several rows, which cannot all keep its id.
 * - If layer.crs_is_declared, then --crs has replaced layer.crs. A format that cannot record that
 *   declines jobs with a `crs`.
 * - request->path is NULL for standard output, and otherwise usually staged, so that a failure
 *   leaves nothing behind. For a pattern of many files, a writer is opened for each file in turn,
 *   after the layer has been read. It then gets one open_layer, its rows, and close, with no
 *   end_layer. */
#ifndef CLI_FORMATS_DIRECT_H
#define CLI_FORMATS_DIRECT_H

#include "../base/labels.h"
#include "writer.h"

/* What a reader adds to batch.values after each batch_add_feature. */
typedef enum direct_use {
    /* The opaque row, of any length and alignment, for the writer of the same format. It must hold
     * no pointer into memory that a later read reuses, as it may wait in a temporary file. */
    DIRECT_COPY,
    /* Nothing. This is for a mask, and for the viewer. */
    DIRECT_GEOMETRY,
    /* With batch_add_value, the text of each carried column, which column.type describes. Numbers
     * are decimal, booleans 0 or 1, and dates and times as in ISO 8601. A null is the empty text,
     * and an empty string is EMPTY_STRING_MARK. The reader declines if a field has no value_type.
     */
    DIRECT_ZONES,
    /* The same for a writer of another format, except that an empty string is the empty text. The
     * reader warns of what reader.lost_extras names. Most formats decline this. */
    DIRECT_CONVERT
} direct_use;

typedef struct direct_job {
    direct_use use;
    const read_request *input;
    /* The rest is set only for DIRECT_COPY and DIRECT_CONVERT. */
    const write_request *output; /* its layer_count and layer_names are not yet set */
    file_format output_format;   /* FORMAT_GDAL stands for every GIS format, direct or not */
    string_list select;          /* empty for all */
    const char *crs;             /* --crs, or NULL */
} direct_job;

typedef struct direct_format {
    /* Its extensions and GDAL's names for it, in any letter case, ending in NULL. A file is
     * recognised by its extension, unless --input-format or --format gives a name. */
    const char *const *names;
    /* May be NULL. Recognises a further input by its path, which is "-" for standard input. */
    bool (*recognises)(const char *path);
    /* Returns NULL after an error message, or in silence after setting *declined. The job and its
     * requests last only for the call, but the strings and lists in them outlive the reader. */
    reader *(*open_reader)(const direct_job *job, bool *declined);
    /* `input` is this format's reader, opened for DIRECT_COPY, and outlives the writer. The request
     * lasts only for the call. Jobs with other options of GDAL than the next never come here. */
    writer *(*open_writer)(const write_request *request, const reader *input);
    bool takes_index_option; /* its writer obeys direct_wants_index */
} direct_format;

/* NULL if there is none. */
const direct_format *direct_format_named(const char *name);
/* NULL if there is none, as for --input-format=gdal. */
const direct_format *direct_format_of_input(const read_request *request);
/* Whether the output has this format, and asks for no option that only GDAL knows. */
bool direct_format_writes(const direct_format *format, const write_request *request);

/* Whether the output gets a spatial index, by --layer-option=SPATIAL_INDEX=YES or NO. */
bool direct_wants_index(const write_request *request, bool by_default);

/* The opaque row of a row's feature. */
static inline const char *direct_row(const row *result, size_t *size) {
    const batch *lines = result->lines;
    const feature *next = result->feature + 1;
    bool is_last = next == lines->features + lines->feature_count;
    *size = (is_last ? lines->values.size : next->values) - result->feature->values;
    return *size ? lines->values.data + result->feature->values : "";
}

/* Whether the row's coordinates and kinds of parts are exactly those that were read. */
static inline bool direct_is_uncut(const row *result, const write_request *request) {
    return result->whole && request->type == SIMDCLIP_F64 && !request->outlines;
}

/* A field that the command adds to the input's: a label (see labels.h), or a field of the zones. */
typedef struct added_field {
    char *name; /* differs from the names of the layer's columns */
    value_type type;
    label which;       /* LABEL_COUNT for a field of the zones */
    size_t zone_field; /* its index among the zones' carried columns */
} added_field;

typedef struct added_fields {
    added_field *items;
    size_t count;
} added_fields;

/* For a writer's open_layer. The fields are in the order in which they are written. */
added_fields added_fields_new(const layer *table, const write_request *request);
/* The value as text, in the forms of DIRECT_ZONES, or NULL for a null. An empty string is "". Text
 * from a CSV file may not fit the type that its .csvt file claims. A label is put in `scratch`. */
const char *added_field_text(const added_field *field, const row *result,
                             char scratch[LABEL_MAX_LENGTH + 1]);
void added_fields_free(added_fields *fields);

/* No UTF-8 text has this byte. */
#define EMPTY_STRING_MARK "\xFF"
/* Turns each mark into the empty text, for a writer that is not direct. */
void remove_empty_string_marks(batch *zones);

#endif
