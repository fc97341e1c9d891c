#include "details.h"

#include "../../../base/message.h"

#include <cpl_string.h>
#include <ctype.h>
#include <stdlib.h>

enum { MAX_DEPTH = 8, MAX_NAMES = 64 };

static char *new_key(const char *parent, span name) {
    name = xml_is(name, "desc") ? span_of("description") : xml_local_name(name);
    char *key = new_string("%s%s%.*s", parent, *parent ? "_" : "", span_quoted(name), name.begin);
    for (char *c = key; *c; c++) {
        *c = (char)toupper((unsigned char)*c);
    }
    return key;
}

/* The values of a repeated element, such as a link, share their key. */
static char **with_value(char **items, const char *key, span value) {
    const char *earlier = CSLFetchNameValue(items, key);
    bytes text = {0};
    bytes_add_string(&text, earlier ? earlier : "");
    bytes_add_item(&text, "");
    size_t before = text.size;
    xml_add_plain(&text, span_trim(value));
    items = text.size > before ? CSLSetNameValue(items, key, bytes_string(&text)) : items;
    free(text.data);
    return items;
}

static char **with_elements(char **items, const char *parent, span rest, int depth) {
    for (xml_element element, child; xml_next(&rest, &element);) {
        /* The bounds describe the input, not the result. */
        if (xml_is(element.name, "bounds")) {
            continue;
        }
        bool only_wraps = xml_is(element.name, "metadata") || xml_is(element.name, "extensions");
        char *key = only_wraps ? new_string("%s", parent) : new_key(parent, element.name);
        for (span list = element.attributes, name, value;
             xml_next_attribute(&list, &name, &value);) {
            char *inner = new_key(key, name);
            items = strncmp(name.begin, "xmlns", 5) == 0 ? items : with_value(items, inner, value);
            free(inner);
        }
        span content = element.content;
        items = depth < MAX_DEPTH && xml_next(&content, &child)
                    ? with_elements(items, key, element.content, depth + 1)
                    : with_value(items, key, element.content);
        free(key);
    }
    return items;
}

char **gpx_new_metadata(const gpx_document *document) {
    return with_elements(with_elements(NULL, "", span_of(document->head.data), 0), "",
                         span_of(document->tail.data), 0);
}

typedef struct survey {
    span names[MAX_NAMES];
    size_t name_count, points, heights;
} survey;

static void note_name(survey *found, span name) {
    for (size_t i = 0; i < found->name_count; i++) {
        if (span_length(found->names[i]) == span_length(name) &&
            memcmp(found->names[i].begin, name.begin, span_length(name)) == 0) {
            return;
        }
    }
    if (found->name_count < MAX_NAMES) {
        found->names[found->name_count++] = name;
    }
}

/* An extension goes by its innermost elements, such as hr and cad. */
static void note_extensions(survey *found, span rest, int depth) {
    for (xml_element element, child; xml_next(&rest, &element);) {
        span content = element.content;
        if (depth < MAX_DEPTH && xml_next(&content, &child)) {
            note_extensions(found, element.content, depth + 1);
        } else {
            note_name(found, xml_local_name(element.name));
        }
    }
}

static void survey_segment(survey *found, const xml_element *segment, bool is_route) {
    xml_element point, child;
    for (span points = segment->content; xml_next(&points, &point);) {
        if (!xml_is(point.name, is_route ? "rtept" : "trkpt")) {
            /* Those of a route are its fields. */
            note_extensions(found, is_route ? span_of("") : point.content, 0);
            continue;
        }
        found->points++;
        for (span rest = point.content; xml_next(&rest, &child);) {
            if (xml_is(child.name, "ele")) {
                found->heights++;
            } else if (xml_is(child.name, "extensions")) {
                note_extensions(found, child.content, 0);
            } else {
                note_name(found, xml_local_name(child.name));
            }
        }
    }
}

void gpx_warn_of_vertices(const gpx_document *document, const char *layer_name, const char *shown) {
    gpx_kind kind = gpx_kind_of_layer(layer_name);
    if (kind == GPX_KIND_COUNT) {
        return;
    }
    survey found = {0};
    for (size_t i = 0; i < document->features[kind].count; i++) {
        const gpx_item *line = &document->features[kind].items[i];
        for (size_t part = line->first; part < line->first + line->count; part++) {
            xml_element segment = gpx_element(&document->segments.items[part]);
            survey_segment(&found, &segment, kind == GPX_ROUTE);
        }
    }
    bytes names = {0};
    for (size_t i = 0; i < found.name_count; i++) {
        bytes_add_item(&names, "");
        xml_add_span(&names, found.names[i]);
    }
    if (names.size) {
        say("warning: %s: the points of %s lose their %s; a plain .gpx output keeps them, and "
            "--layer=%s_points clips them as points",
            shown, layer_name, bytes_string(&names), kind == GPX_ROUTE ? "route" : "track");
    }
    if (found.heights > 0 && found.heights < found.points) {
        say("warning: %s: some points of %s have no ele, which may become 0", shown, layer_name);
    }
    free(names.data);
}
