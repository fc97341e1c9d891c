/* Any text as XML and as JSON: whatever the scanners find must lie within it. */
#include "formats/gdal/xml.h"
#include "formats/geojson/json.h"

#include <stdlib.h>

enum { MOST_DEPTH = 8 };

static void expect_within(span part, span whole) {
    if (part.begin < whole.begin || part.end < part.begin || part.end > whole.end) {
        abort();
    }
}

static void walk_xml(span rest, int depth, bytes *plain) {
    const span whole = rest;
    for (xml_element element; depth < MOST_DEPTH && xml_next(&rest, &element);) {
        expect_within(element.whole, whole);
        expect_within(element.name, element.whole);
        expect_within(element.attributes, element.whole);
        expect_within(element.content, element.whole);
        for (span left = element.attributes, name, value;
             xml_next_attribute(&left, &name, &value);) {
            expect_within(name, whole);
            expect_within(value, element.attributes);
        }
        xml_add_plain(plain, element.content);
        walk_xml(element.content, depth + 1, plain);
    }
}

static void walk_json(span whole, int depth) {
    const char *cursor = whole.begin;
    for (json_member member; depth < MOST_DEPTH && json_next_member(&cursor, &member);) {
        expect_within(member.key, whole);
        expect_within(member.value, whole);
        walk_json(member.value, depth + 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    const span whole = span_of(text);
    bytes plain = {0};
    walk_xml(whole, 0, &plain);
    const char *end = json_skip(text);
    if (end) {
        expect_within((span){text, end}, whole);
        walk_json((span){text, end}, 0);
    }
    free(plain.data);
    free(text);
    return 0;
}
