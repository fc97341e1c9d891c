#include "text_reader.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "../csv/header.h"
#include "../csv/names.h"
#include "../csv/tracks.h"
#include "../wkt/parse.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

typedef struct text_reader {
    reader base;
    read_request request;
    char *name; /* the request's path */
    text_origin origin;
    text_source source;
    geometry_reader geometries;
    csv_rows rows;
    tracks *tracks;
} text_reader;

/* A spreadsheet saves a column of WKT with each line in quotes. */
static span unquote(span line) {
    line = span_trim(line);
    bool quoted = span_length(line) >= 2 && *line.begin == '"' && line.end[-1] == '"';
    return quoted ? span_trim((span){line.begin + 1, line.end - 1}) : line;
}

static bool is_blank_or_comment(span text) { return span_length(text) == 0 || *text.begin == '#'; }

/* Extends a line over the following ones until its brackets balance. */
static bool peek_balanced(text_source *source, span *text) {
    for (;;) {
        span rest = source_rest(source);
        const char *at = rest.begin;
        for (long depth = 0; *at && (depth > 0 || (*at != '\n' && *at != '\r')); at++) {
            depth += (*at == '(') - (*at == ')');
        }
        *text = (span){rest.begin, at};
        if (source->ended || rest.end - at > 1) {
            return true;
        }
        if (!source_read_more(source)) {
            return false;
        }
    }
}

static bool read_wkt_line(text_reader *self, batch *lines) {
    span line;
    if (!source_peek_line(&self->source, &line)) {
        return false;
    }
    if (!is_blank_or_comment(unquote(line))) {
        batch_add_feature(lines, self->source.line);
        if ((self->request.is_mask && !peek_balanced(&self->source, &line)) ||
            !geometry_text_read(&self->geometries, unquote(line), lines)) {
            return false;
        }
    }
    source_consume(&self->source, line.end);
    return true;
}

/* A track with no CRS is in degrees if its columns are named so. */
static bool has_tracks_in_degrees(const text_reader *self) {
    return self->tracks && (strncasecmp(self->request.track.items[0], "lon", 3) == 0 ||
                            strncasecmp(self->request.track.items[0], "lng", 3) == 0);
}

static bool read_batch(reader *base, batch *lines, size_t vertex_limit) {
    text_reader *self = (text_reader *)base;
    bool is_wkt = self->request.format == FORMAT_WKT;
    if (self->tracks) {
        tracks_read(self->tracks, lines, vertex_limit);
    }
    while (!source_is_done(&self->source) && !batch_is_full(lines, vertex_limit)) {
        if (!(is_wkt ? read_wkt_line(self, lines) : csv_read_row(&self->rows, lines))) {
            return false;
        }
    }
    self->geometries.crs_is_final = true;
    base->layer.is_in_degrees = !base->layer.crs && has_tracks_in_degrees(self);
    lines->progress = source_progress(&self->source);
    if (lines->feature_count == 0) {
        csv_finish_rows(&self->rows);
    }
    return true;
}

static bool peek_content(text_source *source, span *line) {
    while (source_peek_line(source, line)) {
        if (!is_blank_or_comment(unquote(*line)) || source_is_done(source)) {
            return true;
        }
        source_consume(source, line->end);
    }
    return false;
}

/* Passes over one line of words above the geometries. A broken geometry is not taken for one. */
static bool skip_wkt_title(text_source *source) {
    span line;
    if (!peek_content(source, &line)) {
        return false;
    }
    span text = unquote(line);
    if (source_is_done(source) || memchr(text.begin, '(', span_length(text)) ||
        geometry_text_is_likely(text) || wkt_starts_with_type(text) || span_is(text, "EMPTY") ||
        text_is_missing(text)) {
        return true;
    }
    bool is_header = csv_is_geometry_name(text);
    int64_t title_line = source->line;
    source_consume(source, line.end);
    if (is_header) {
        return true;
    }
    if (!peek_content(source, &line)) {
        return false;
    }
    if (!geometry_text_is_likely(unquote(line))) {
        return FAIL("%s:%" PRId64 ": expected a geometry such as LINESTRING", source->name,
                    title_line);
    }
    say("warning: %s:%" PRId64 ": no geometry, so taken for a title", source->name, title_line);
    return true;
}

/* Consumes nothing, since a comment may be the header of a table. */
static bool detect_format(text_reader *self) {
    text_source *source = &self->source;
    span text;
    for (size_t offset = 0;;) {
        span line;
        if (!source_peek_line_at(source, offset, &line)) {
            return false;
        }
        text = unquote(line);
        offset = source_offset_after(source, line.end);
        if (!(is_blank_or_comment(text) || span_is(text, "\\N")) ||
            line.begin == source_rest(source).end) {
            break;
        }
    }
    if (span_length(text) && (*text.begin == '{' || *text.begin == '<')) {
        return FAIL("%s: neither CSV nor WKT; other formats need a file with their usual "
                    "extension, or --input-format=gdal",
                    source->name);
    }
    /* Other fields may follow a geometry. */
    const char *last = span_length(text) ? text.end - 1 : "";
    bool is_alone =
        wkt_is_likely(text)
            ? *last == ')' || !memchr(text.begin, ')', span_length(text)) || self->request.is_mask
            : text.begin + strcspn(text.begin, ",;|\t\r\n") >= text.end;
    bool is_wkt = span_length(text) == 0 || (geometry_text_is_likely(text) && is_alone);
    self->request.format = is_wkt ? FORMAT_WKT : FORMAT_CSV;
    return true;
}

static bool open_table(text_reader *self) {
    layer *table = &self->base.layer;
    const text_origin *origin = &self->origin;
    if (!csv_read_header(&self->source, &self->request, &self->rows.dialect, table) ||
        (origin->open_file && !csv_read_side_files(&self->request, origin->open_file, table))) {
        return false;
    }
    for (size_t i = 0; i < origin->type_count && i < table->column_count; i++) {
        table->columns[i].type = origin->types[i];
    }
    if (origin->name) {
        free(table->name);
        table->name = new_string("%s", origin->name);
    }
    size_t track_names = self->request.track.count;
    return !track_names || (self->tracks = tracks_load(&self->rows, table, track_names > 2));
}

static bool open_layer(reader *base, size_t index) {
    text_reader *self = (text_reader *)base;
    (void)index;
    char *unpacked = path_new_unpacked(self->name);
    base->layer.name = path_new_stem(unpacked);
    base->layer.place = new_string("%s:", self->name);
    free(unpacked);
    if (self->request.columns.count || self->request.track.count) {
        self->request.format = FORMAT_CSV;
    }
    if (self->request.format == FORMAT_UNKNOWN && !detect_format(self)) {
        return false;
    }
    return self->request.format == FORMAT_WKT ? skip_wkt_title(&self->source) : open_table(self);
}

static void close_reader(reader *base) {
    text_reader *self = (text_reader *)base;
    source_close(&self->source);
    layer_clear(&base->layer);
    csv_free_rows(&self->rows);
    tracks_free(self->tracks);
    free(self->name);
    free(self);
}

reader *text_reader_open(const text_origin *origin, const read_request *request) {
    text_reader *self = allocate_zeroed(sizeof *self);
    self->base = (reader){.layer_count = 1,
                          .is_text = true,
                          .open_layer = open_layer,
                          .read = read_batch,
                          .close = close_reader};
    self->origin = *origin;
    self->request = *request;
    self->request.path = self->name = new_string("%s", request->path);
    self->geometries = (geometry_reader){
        .source = &self->source, .table = &self->base.layer, .type = request->type};
    self->rows = (csv_rows){
        .source = &self->source, .table = &self->base.layer, .geometries = &self->geometries};
    if (!source_open(&self->source, origin->stream, self->name, request->encoding)) {
        close_reader(&self->base);
        return NULL;
    }
    return &self->base;
}
