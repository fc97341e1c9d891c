#include "gpx_writer.h"

#include "../../../base/labels.h"
#include "../../../base/message.h"
#include "../../text/output.h"
#include "../field_text.h"
#include "points.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

typedef struct gpx_writer {
    writer base;
    write_request request;
    text_output out;
    const layer *table;
    const gpx_document *document;
    bytes sections[GPX_KIND_COUNT]; /* held back, since their bounds come before them */
    bytes added, value;
    double box[4];
    bool uses_ogr; /* the namespace that GDAL gives to fields of its own */
} gpx_writer;

static void add_tag(bytes *text, const char *before, span name) {
    bytes_add_string(text, before);
    xml_add_span(text, name);
    bytes_add_char(text, '>');
}

static void add_start(bytes *text, const char *indent, const xml_element *element) {
    bytes_add_string(text, indent);
    add_tag(text, "", (span){element->whole.begin, element->attributes.end});
}

static void add_field(gpx_writer *self, const char *name, const char *value) {
    if (!*value) {
        return;
    }
    char *tag = new_string("ogr:%s%s", isalpha((unsigned char)*name) ? "" : "_", name);
    for (char *c = tag + strlen("ogr:"); *c; c++) {
        *c = (char)(isalnum((unsigned char)*c) || (unsigned char)*c > 127 ? *c : '_');
    }
    add_tag(&self->added, "<", span_of(tag));
    xml_add_escaped(&self->added, value);
    add_tag(&self->added, "</", span_of(tag));
    self->uses_ogr = true;
    free(tag);
}

static void make_added_fields(gpx_writer *self, const row *result) {
    self->added.size = 0;
    for (label which = 0; which < LABEL_COUNT; which++) {
        char *name = label_new_name(which, self->table, &self->request);
        if (name) {
            char value[LABEL_MAX_LENGTH + 1];
            value[label_print(value, which, result)] = '\0';
            add_field(self, name, value);
        }
        free(name);
    }
    const layer *zones = self->request.zones;
    const feature *zone = zones ? row_of_zone(result).feature : NULL;
    for (size_t i = 0, offset = 0; zones && i < zones->column_count; i++) {
        if (zones->columns[i].role != COLUMN_CARRIED) {
            continue;
        }
        self->value.size = 0;
        if (zone->native) {
            field_add_text(&self->value, zone->native, (int)i, DATES_ISO);
        } else {
            bytes_add_string(&self->value, result->zones->values.data + zone->values + offset);
            offset += self->value.size + 1;
        }
        add_field(self, zones->columns[i].name, bytes_string(&self->value));
    }
}

/* Whether --select leaves it in. GDAL's fields are named as link1_href and prefix_name are. */
static bool is_selected(const layer *table, span element) {
    char *name = xml_is(element, "link")
                     ? new_string("link1_href")
                     : new_string("%.*s", (int)span_length(element), element.begin);
    char *colon = strchr(name, ':');
    if (colon) {
        *colon = '_';
    }
    bool skips_any = false, is_named = false;
    for (const column *at = table->columns; at < table->columns + table->column_count; at++) {
        skips_any |= at->role == COLUMN_SKIPPED;
        is_named |= at->role == COLUMN_CARRIED && strcasecmp(at->name, name) == 0;
    }
    free(name);
    return !skips_any || is_named || xml_is(element, "ele");
}

/* All that comes before its vertices. */
static void open_feature(gpx_writer *self, bytes *text, const xml_element *source) {
    add_start(text, "\n  ", source);
    xml_element child, extensions = {0};
    for (span rest = source->content; xml_next(&rest, &child);) {
        if (xml_is(child.name, "extensions")) {
            extensions = child;
        } else if (is_selected(self->table, child.name)) {
            bytes_add_string(text, "\n    ");
            xml_add_span(text, child.whole);
        }
    }
    /* GPX 1.0 has no <extensions>, and takes elements of other namespaces as they are. */
    if (!extensions.whole.begin &&
        span_is(xml_attribute(&self->document->root, "version"), "1.0")) {
        bytes_add_string(text, bytes_string(&self->added));
        return;
    }
    size_t before = text->size;
    bytes_add_string(text, "\n    <extensions");
    add_tag(text, "", extensions.whole.begin ? extensions.attributes : span_of(""));
    size_t empty = text->size;
    for (span rest = extensions.content; xml_next(&rest, &child);) {
        if (is_selected(self->table, child.name)) {
            xml_add_span(text, child.whole);
        }
    }
    bytes_add_string(text, bytes_string(&self->added));
    if (text->size == empty) {
        text->size = before;
    } else {
        bytes_add_string(text, "</extensions>");
    }
}

/* What follows the points of the input's segment that has this point. */
static span segment_tail(const gpx_document *document, const gpx_item *track, double point) {
    const gpx_item *segment = document->segments.items + track->first;
    for (size_t count = track->count; count > 1; count -= count / 2) {
        const gpx_item *middle = segment + count / 2;
        segment = (double)middle->first <= point ? middle : segment;
    }
    const gpx_item *last = &document->points.items[segment->first + segment->count - 1];
    return (span){last->text.end, segment->text.end};
}

static void add_piece(gpx_writer *self, bytes *text, const row *result, size_t index,
                      const gpx_item *source, gpx_kind kind) {
    vertex_run run = row_piece(result, index);
    bytes_add_string(text, kind == GPX_TRACK ? "\n    <trkseg>" : "");
    bool is_lone = run.count == 2 && run.coordinates[3] == run.coordinates[7] &&
                   run.coordinates[0] == run.coordinates[4] &&
                   run.coordinates[1] == run.coordinates[5];
    for (size_t i = is_lone; i < run.count; i++) {
        const double *vertex = run.coordinates + i * result->lines->dimensions;
        for (size_t axis = 0; axis < 2; axis++) {
            self->box[axis] = fmin(self->box[axis], vertex[axis]);
            self->box[axis + 2] = fmax(self->box[axis + 2], vertex[axis]);
        }
        if (kind != GPX_WAYPOINT) {
            bytes_add_string(text, kind == GPX_TRACK ? "\n      " : "\n    ");
            gpx_add_point(text, self->document, vertex);
        }
    }
    if (kind == GPX_TRACK) {
        xml_add_span(text, segment_tail(self->document, source, run.coordinates[3]));
    }
}

static bool write_row(writer *base, const row *result) {
    gpx_writer *self = (gpx_writer *)base;
    if (result->count == 0) {
        return true;
    }
    gpx_kind kind = gpx_kind_of_layer(self->table->name);
    const gpx_item *source = &self->document->features[kind].items[result->feature->place];
    xml_element element = gpx_element(source);
    bytes *text = &self->sections[kind];
    make_added_fields(self, result);
    /* A route has no gaps, so each piece becomes one. */
    for (size_t i = 0; i < result->count; i++) {
        if (i == 0 || kind != GPX_TRACK) {
            open_feature(self, text, &element);
        }
        add_piece(self, text, result, i, source, kind);
        if (i + 1 == result->count || kind != GPX_TRACK) {
            add_tag(text, "\n  </", element.name);
        }
    }
    return true;
}

static bool open_layer(writer *base, const layer *table, const window *frame) {
    gpx_writer *self = (gpx_writer *)base;
    (void)frame;
    if (table->crs_is_declared && !self->document) {
        say("warning: %s has no place for the CRS of --crs", self->request.shown);
    }
    self->table = table;
    self->document = table->gpx;
    return true;
}

static void add_bounds(gpx_writer *self) {
    static const char *const names[] = {"minlon", "minlat", "maxlon", "maxlat"};
    if (self->box[0] <= self->box[2]) {
        bytes_add_string(&self->out.text, "\n  <bounds");
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            gpx_add_degrees(&self->out.text, names[i], self->box[i]);
        }
        bytes_add_string(&self->out.text, "/>");
    }
}

/* GPX 1.1 has these elements within <metadata>, and GPX 1.0 in the root. */
static void add_head(gpx_writer *self, span rest, bool is_root) {
    bytes *text = &self->out.text;
    for (xml_element child; xml_next(&rest, &child);) {
        if (xml_is(child.name, "bounds")) {
            add_bounds(self);
        } else if (is_root && xml_is(child.name, "metadata")) {
            add_start(text, "\n  ", &child);
            add_head(self, child.content, false);
            add_tag(text, "\n  </", child.name);
        } else {
            bytes_add_string(text, is_root ? "\n  " : "\n    ");
            xml_add_span(text, child.whole);
        }
    }
}

static void add_document(gpx_writer *self) {
    const gpx_document *document = self->document;
    const xml_element *root = &document->root;
    bytes *text = &self->out.text;
    bytes_add_string(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    xml_add_span(text, (span){document->doctype.begin, root->attributes.end});
    bool declares = self->uses_ogr && span_length(xml_attribute(root, "xmlns:ogr")) == 0;
    bytes_add_string(text, declares ? " xmlns:ogr=\"http://osgeo.org/gdal\">" : ">");
    add_head(self, span_of(document->head.data), true);
    for (gpx_kind kind = 0; kind < GPX_KIND_COUNT; kind++) {
        bytes_add_string(text, bytes_string(&self->sections[kind]));
    }
    add_head(self, span_of(document->tail.data), true);
    add_tag(text, "\n</", root->name);
    bytes_add_char(text, '\n');
}

static bool close_writer(writer *base, bool complete) {
    gpx_writer *self = (gpx_writer *)base;
    if (complete) {
        add_document(self);
    }
    bool ok = text_output_close(&self->out, complete);
    for (gpx_kind kind = 0; kind < GPX_KIND_COUNT; kind++) {
        free(self->sections[kind].data);
    }
    free(self->added.data);
    free(self->value.data);
    free(self);
    return ok;
}

writer *gpx_writer_open(const write_request *request) {
    gpx_writer *self = allocate_zeroed(sizeof *self);
    *self =
        (gpx_writer){.base = {.open_layer = open_layer, .write = write_row, .close = close_writer},
                     .request = *request,
                     .box = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
    if (!text_output_open(&self->out, request)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
