#include "document.h"

#include "../../../base/number.h"
#include "../session.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <math.h>
#include <stdlib.h>

static gpx_kind kind_among(span name, const char *const names[GPX_KIND_COUNT]) {
    gpx_kind kind = 0;
    while (kind < GPX_KIND_COUNT && !xml_is(name, names[kind])) {
        kind++;
    }
    return kind;
}

gpx_kind gpx_kind_of_layer(const char *name) {
    return kind_among(span_of(name), (const char *const[]){"waypoints", "routes", "tracks"});
}

gpx_kind gpx_kind_of_element(span name) {
    return kind_among(name, (const char *const[]){"wpt", "rte", "trk"});
}

xml_element gpx_element(const gpx_item *item) {
    span text = item->text;
    xml_element element = {0};
    xml_next(&text, &element);
    return element;
}

static void add_item(gpx_items *list, span text, size_t first, size_t end) {
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof(gpx_item));
    list->items[list->count++] = (gpx_item){text, first, end - first};
}

static void add_segment(gpx_document *self, const xml_element *segment, const char *point_name) {
    size_t first = self->points.count;
    xml_element child;
    for (span rest = segment->content; xml_next(&rest, &child);) {
        if (xml_is(child.name, point_name)) {
            add_item(&self->points, child.whole, 0, 0);
        }
    }
    add_item(&self->segments, segment->whole, first, self->points.count);
}

static void add_child_of_root(gpx_document *self, const xml_element *element) {
    gpx_kind kind = gpx_kind_of_element(element->name);
    if (kind == GPX_KIND_COUNT) {
        bool is_last = xml_is(element->name, "extensions") ||
                       memchr(element->name.begin, ':', span_length(element->name));
        xml_add_span(is_last ? &self->tail : &self->head, element->whole);
        return;
    }
    size_t first = self->segments.count;
    if (kind == GPX_ROUTE) {
        add_segment(self, element, "rtept");
    }
    bytes copy = {0};
    xml_add_span(&copy, (span){element->whole.begin, element->content.begin});
    xml_element child;
    for (span rest = element->content; xml_next(&rest, &child);) {
        if (xml_is(child.name, "trkseg")) {
            add_segment(self, &child, "trkpt");
        } else if (!xml_is(child.name, "rtept")) {
            xml_add_span(&copy, child.whole);
        }
    }
    xml_add_span(&copy, (span){element->content.end, element->whole.end});
    add_item(&self->features[kind], span_of(bytes_string(&copy)), first, self->segments.count);
}

/* Recodes the text if need be, and returns what follows its XML declaration. */
static const char *decode(gpx_document *self) {
    const char *start = self->text + strspn(self->text, "\xEF\xBB\xBF");
    const char *end = strncmp(start, "<?xml ", 6) == 0 ? strstr(start, "?>") : NULL;
    if (!end) {
        return start;
    }
    span name = xml_attribute(&(xml_element){.attributes = {start + 5, end}}, "encoding");
    if (span_length(name) == 0 || span_is(name, "UTF-8")) {
        return end + 2;
    }
    char *encoding = new_string("%.*s", span_quoted(name), name.begin);
    char *recoded = CPLRecode(end + 2, encoding, CPL_ENC_UTF8);
    free(encoding);
    CPLFree(self->text);
    return self->text = recoded;
}

gpx_document *gpx_read(const char *name, const char *shown) {
    gpx_document *self = allocate_zeroed(sizeof *self);
    GByte *text = NULL;
    bool ok = VSIIngestFile(NULL, name, &text, NULL, -1);
    self->text = (char *)text;
    span rest = span_of(ok ? decode(self) : "");
    const char *start = rest.begin;
    ok = xml_next(&rest, &self->root);
    if (!session_check(ok, shown, "the GPX file is truncated or malformed")) {
        gpx_free(self);
        return NULL;
    }
    self->doctype = (span){start, self->root.whole.begin};
    xml_element child;
    for (rest = self->root.content; xml_next(&rest, &child);) {
        add_child_of_root(self, &child);
    }
    bytes_string(&self->head);
    bytes_string(&self->tail);
    return self;
}

void gpx_free(gpx_document *self) {
    if (self) {
        for (gpx_kind kind = 0; kind < GPX_KIND_COUNT; kind++) {
            for (size_t i = 0; i < self->features[kind].count; i++) {
                free((void *)self->features[kind].items[i].text.begin);
            }
            free(self->features[kind].items);
        }
        free(self->segments.items);
        free(self->points.items);
        free(self->head.data);
        free(self->tail.data);
        CPLFree(self->text);
        free(self);
    }
}

static double number_of(span text) {
    text.begin += strspn(text.begin, " \t\r\n");
    double value = NAN;
    return number_parse(&text.begin, text.end, SIMDCLIP_F64, &value) == NUMBER_OK ? value : NAN;
}

void gpx_position(const xml_element *point, double position[3]) {
    xml_element height;
    position[0] = number_of(xml_attribute(point, "lon"));
    position[1] = number_of(xml_attribute(point, "lat"));
    position[2] = xml_find(point, "ele", &height) ? number_of(height.content) : NAN;
}

void gpx_add_numbered_lines(const gpx_document *self, const gpx_item *line, batch *lines) {
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = item->has_m = true;
    batch_widen(lines, feature_dimensions(item));
    for (size_t part = line->first; part < line->first + line->count; part++) {
        const gpx_item *segment = &self->segments.items[part];
        /* A lone point is given twice, since a line of one vertex keeps nothing. */
        for (size_t n = 0; n < (segment->count == 1 ? 2 : segment->count); n++) {
            size_t i = segment->first + n % segment->count;
            xml_element point = gpx_element(&self->points.items[i]);
            double *vertex = batch_add_vertices(lines, 1);
            gpx_position(&point, vertex);
            vertex[3] = (double)i;
        }
        batch_end_part(lines, PART_LINE);
    }
}
