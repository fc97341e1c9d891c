#include "kml_losses.h"

#include "../../../base/message.h"
#include "../xml.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <stdlib.h>

enum { MAX_DEPTH = 32, MAX_NAMES = 64 };

typedef struct search {
    GDALDatasetH dataset;
    char **names;
} search;

static bool is_among(span name, const char *words) {
    for (const char *word = words; *word; word += strspn(word, " ")) {
        size_t length = strcspn(word, " ");
        if (length == span_length(name) && memcmp(word, name.begin, length) == 0) {
            return true;
        }
        word += length;
    }
    return false;
}

static void note(search *s, span parent, span name) {
    char *path =
        new_string("%.*s/%.*s", span_quoted(parent), parent.begin, span_quoted(name), name.begin);
    if (CSLFindString(s->names, path) < 0 && CSLCount(s->names) < MAX_NAMES) {
        s->names = CSLAddString(s->names, path);
    }
    free(path);
}

static bool names_layer(const search *s, span escaped) {
    bytes name = {0};
    xml_add_plain(&name, span_trim(escaped));
    bool found = name.size == 0 || GDALDatasetGetLayerByName(s->dataset, bytes_string(&name));
    free(name.data);
    return found;
}

static void search_children(search *s, const xml_element *parent, int depth) {
    static const char SEARCHED[] =
        "Document Folder Placemark MultiGeometry Track MultiTrack GroundOverlay";
    static const char READ_ANYWHERE[] =
        "Style StyleMap styleUrl Schema open visibility Point LineString LinearRing Polygon coord "
        "altitudeMode interpolate";
    static const char READ_OF_FEATURES[] = "name description snippet Snippet TimeStamp TimeSpan "
                                           "ExtendedData drawOrder Icon LatLonBox LatLonQuad";
    span own = xml_local_name(parent->name);
    bool is_feature = is_among(own, "Placemark GroundOverlay");
    xml_element child;
    for (span rest = parent->content; xml_next(&rest, &child);) {
        span name = xml_local_name(child.name);
        if (is_among(name, SEARCHED) && depth < MAX_DEPTH) {
            search_children(s, &child, depth + 1);
        } else if (span_length(span_trim(child.content)) && !is_among(name, READ_ANYWHERE) &&
                   !(is_feature ? is_among(name, READ_OF_FEATURES)
                                : xml_is(name, "name") && names_layer(s, child.content))) {
            note(s, own, name);
        }
    }
}

void kml_warn_of_losses(GDALDatasetH dataset, const char *shown) {
    const char *name = GDALGetDescription(dataset);
    GByte *text = NULL;
    search s = {.dataset = dataset};
    CPLPushErrorHandler(CPLQuietErrorHandler);
    span rest = span_of(VSIIngestFile(NULL, name, &text, NULL, -1) ? (const char *)text : "");
    CPLPopErrorHandler();
    xml_element root;
    if (xml_next(&rest, &root) && xml_is(xml_local_name(root.name), "kml")) {
        search_children(&s, &root, 0);
    }
    bytes list = {0};
    for (char **item = s.names; item && *item; item++) {
        bytes_add_item(&list, *item);
    }
    if (list.size) {
        say("warning: %s: GDAL does not read the elements %s", shown, bytes_string(&list));
    }
    free(list.data);
    CSLDestroy(s.names);
    VSIFree(text);
}
