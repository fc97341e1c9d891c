#include "geometry_text.h"

#include "../../base/message.h"
#include "hex_wkb.h"

#include <inttypes.h>

bool text_is_missing(span text) {
    text = span_trim(text);
    return span_length(text) <= 4 &&
           (span_length(text) == 0 || span_is(text, "\\N") || span_is(text, "NULL") ||
            span_is(text, "NA") || span_is(text, "None"));
}

bool geometry_text_is_likely(span text) { return wkt_is_likely(text) || hex_wkb_is_likely(text); }

bool geometry_text_read(geometry_reader *self, span text, batch *lines) {
    if (text_is_missing(text)) {
        return true;
    }
    const text_source *source = self->source;
    char first = *span_trim(text).begin;
    bool is_hex = first == '\\' || ((first == '0' || first == '4') && hex_wkb_is_likely(text));
    wkt_outcome outcome;
    if (!(is_hex ? hex_wkb_parse : wkt_parse)(text, self->type, lines, &outcome)) {
        return FAIL("%s:%" PRId64 ": %s", source->name, source->line, outcome.problem);
    }
    if (outcome.srid && !self->srid) {
        self->srid = outcome.srid;
        if (!self->crs_is_final && !self->table->crs) {
            self->table->crs = new_string("EPSG:%ld", outcome.srid);
        }
    }
    return !outcome.srid || outcome.srid == self->srid ||
           FAIL("%s:%" PRId64 ": SRID %ld, but earlier geometries have SRID %ld", source->name,
                source->line, outcome.srid, self->srid);
}
