#include "kml_chunks.h"

#include <stdlib.h>
#include <string.h>

/* With the namespaces that any chunk may use. */
static const char HEAD[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                           "<kml xmlns=\"http://www.opengis.net/kml/2.2\" "
                           "xmlns:gx=\"http://www.google.com/kml/ext/2.2\" "
                           "xmlns:atom=\"http://www.w3.org/2005/Atom\">\n  ";
static const char PLACEMARK_END[] = "</Placemark>";

static bool put(const kml_chunks *self, const char *begin, const char *end) {
    size_t size = end ? (size_t)(end - begin) : strlen(begin);
    return VSIFWriteL(begin, 1, size, self->file) == size;
}

static const char *find_last(const char *text, const char *word) {
    const char *last = NULL;
    for (const char *at = text; (at = strstr(at, word)); at++) {
        last = at;
    }
    return last;
}

/* The driver ends the ids of each chunk in .1, .2 and so on. They must count on through the layer.
 */
static bool put_placemarks(kml_chunks *self, const char *at, const char *end) {
    static const char START[] = "<Placemark id=\"";
    bool ok = true;
    for (const char *id; ok && (id = strstr(at, START));) {
        const char *quote = id + strlen(START) + strcspn(id + strlen(START), "\"");
        const char *digits = quote;
        while (digits[-1] >= '0' && digits[-1] <= '9') {
            digits--;
        }
        bool is_counted = digits[-1] == '.' &&
                          strtoull(digits, NULL, 10) == self->placemarks % ROWS_IN_A_KML_CHUNK + 1;
        self->placemarks++;
        char *number = new_string("%llu", self->placemarks);
        ok = put(self, at, is_counted ? digits : quote) && (!is_counted || put(self, number, NULL));
        free(number);
        at = quote;
    }
    return ok && at <= end && put(self, at, end);
}

/* A chunk is a root document round the layer's own, which holds the placemarks. */
static bool add_text(kml_chunks *self, const char *text, bool starts_layer) {
    const char *root = strstr(text, "<Document");
    const char *root_end = find_last(text, "</Document>");
    const char *first = strstr(text, "<Placemark");
    const char *last = find_last(text, PLACEMARK_END);
    if (!root || !root_end) {
        return false;
    }
    const char *end = last ? last + strlen(PLACEMARK_END) : root_end;
    if (!starts_layer) {
        return first && put(self, "\n      ", NULL) && put_placemarks(self, first, end);
    }
    self->placemarks = 0;
    bool ok = put(self, self->has_begun ? bytes_string(&self->layer_end) : HEAD, NULL) &&
              put_placemarks(self, self->has_begun ? root + strcspn(root, ">") + 1 : root, end);
    self->has_begun = true;
    self->layer_end.size = 0;
    bytes_add(&self->layer_end, end, (size_t)(root_end - end));
    return ok;
}

bool kml_chunks_add(kml_chunks *self, bool starts_layer) {
    GByte *text = NULL;
    bool ok = VSIIngestFile(NULL, KML_CHUNK_NAME, &text, NULL, -1) &&
              add_text(self, (const char *)text, starts_layer);
    VSIFree(text);
    VSIUnlink(KML_CHUNK_NAME);
    return ok;
}

bool kml_chunks_close(kml_chunks *self) {
    bool ok =
        put(self, bytes_string(&self->layer_end), NULL) && put(self, "</Document>\n</kml>\n", NULL);
    free(self->layer_end.data);
    return VSIFCloseL(self->file) == 0 && ok;
}
