/* A GeoJSON text as a layer. This is the command's only reader of the format: geojson_reader.c
 * uses it for the jobs without GDAL, and the GDAL module for conversions and for --where.
 *
 * GeoJSON declares no fields, and may give its CRS last. So the layer is described by a "survey":
 * a first pass over the whole text, or over its start where the job can do with that. */
#ifndef CLI_FORMATS_GEOJSON_INPUT_H
#define CLI_FORMATS_GEOJSON_INPUT_H

#include "../reader.h"
#include "fields.h"

typedef enum survey_extent {
    SURVEY_START,     /* the fields of the first records */
    SURVEY_FIELDS,    /* those of all records */
    SURVEY_GEOMETRIES /* and the types and dimensions of their geometries */
} survey_extent;

typedef struct geojson_input {
    geojson_records records;
    char *path;                 /* also its name in messages */
    bool keeps_missing_heights; /* as NaN; otherwise they become 0. The caller sets it. */

    /* What the survey finds. */
    geojson_fields fields;
    bool is_surveyed_whole;
    bytes members; /* of the collection, without its features, as a JSON object */
    char *name, *crs;
    bool has_crs_member;     /* in the collection */
    unsigned geometry_types; /* a bit for each geojson_type */
    bool has_z, has_m;

    bool warned_of_encoding, warned_of_type, warned_of_numbers, warned_of_heights, warned_of_inner;
} geojson_input;

/* Takes ownership of the stream. `reopen` opens request->path again, and is NULL for a pipe. Call
 * geojson_input_close even if it fails. */
bool geojson_input_open(geojson_input *self, byte_stream *stream, file_opener *reopen,
                        const read_request *request);
/* `layers` are the names of --layer, which must all be that of this one. */
bool geojson_input_survey(geojson_input *self, survey_extent extent, string_list layers);
/* Fills in the layer's name, place, CRS, columns and has_ids. */
void geojson_input_describe(const geojson_input *self, layer *table);
/* Adds the next feature to the batch, unless record->text.begin comes back NULL. */
bool geojson_input_next(geojson_input *self, const layer *table, batch *lines,
                        geojson_record *record);
/* Call it after the last feature of each batch. */
void geojson_input_end_batch(geojson_input *self, batch *lines);
void geojson_input_close(geojson_input *self);

/* Adds the record as a feature on one line, with [] in place of its positions, and then a NUL. */
void geojson_add_without_positions(bytes *text, const geojson_record *record);
/* Adds a part of a record's text, on one line. */
void geojson_add_on_one_line(bytes *text, span part);

#endif
