#include "digest.h"

#include "../field_text.h"
#include "../geometry.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The finaliser of SplitMix64, which spreads every bit over the word. */
static uint64_t mix(uint64_t word) {
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}

/* Text formats lose the sign of zero, which is no loss of position. */
static uint64_t mix_real(double value) {
    uint64_t bits = 0;
    value = value == 0 ? 0 : value;
    memcpy(&bits, &value, sizeof bits);
    return mix(bits + 1);
}

static void add(checksum *total, uint64_t word) {
    total->count++;
    total->sum += word;
}

size_t digest_field(digest *self, const char *name) {
    for (size_t i = 0; i < self->field_count; i++) {
        if (strcmp(self->fields[i].name, name) == 0) {
            return i;
        }
    }
    self->fields = resize(self->fields, self->field_count + 1, sizeof(field_digest));
    self->fields[self->field_count] = (field_digest){.name = new_string("%s", name)};
    return self->field_count++;
}

static void add_part(digest *self, const batch *parts, size_t part) {
    const feature *item = parts->features;
    const double *first = parts->coordinates + (size_t)parts->offsets[part] * parts->dimensions;
    const double *last =
        parts->coordinates + (size_t)(parts->offsets[part + 1] - 1) * parts->dimensions;
    /* A ring may come back with another start, and so with another vertex twice. */
    bool is_closed = first[0] == last[0] && first[1] == last[1];
    for (const double *v = first; v < last || (v == last && !is_closed); v += parts->dimensions) {
        add(&self->positions, mix(mix_real(v[0]) + 3 * mix_real(v[1])));
        /* Many formats give a flat geometry the height 0. */
        if (item->has_z && v[2] != 0 && !isnan(v[2])) {
            add(&self->heights, mix_real(v[2]));
        }
        if (item->has_m && !isnan(v[2 + item->has_z])) {
            add(&self->measures, mix_real(v[2 + item->has_z]));
        }
    }
    self->shells += parts->kinds[part] == PART_SHELL;
}

void digest_add_feature(digest *self, OGRFeatureH item) {
    static const char *const tools[STYLE_TOOL_COUNT] = {"PEN(", "BRUSH(", "SYMBOL(", "LABEL("};
    batch_clear(&self->scratch);
    batch_add_feature(&self->scratch, 0);
    if (OGR_F_GetGeometryRef(item)) {
        geometry_to_parts(OGR_F_GetGeometryRef(item), &self->scratch);
    }
    uint64_t before = self->positions.count;
    for (size_t part = 0; part < self->scratch.part_count; part++) {
        add_part(self, &self->scratch, part);
    }
    self->weight = self->positions.count - before;
    const char *style = OGR_F_GetStyleString(item);
    for (size_t i = 0; style && i < STYLE_TOOL_COUNT; i++) {
        self->styles[i] += strstr(style, tools[i]) != NULL;
    }
}

/* Empty text and NaN count as missing, since many formats cannot tell them from that. A time at
 * midnight counts as its date. */
void digest_add_text(digest *self, size_t field, const char *value) {
    static const char MIDNIGHT[] = "T00:00:00";
    size_t length = strlen(value);
    if (field == SIZE_MAX || length == 0 || strcmp(value, "nan") == 0) {
        return;
    }
    if (length > strlen(MIDNIGHT) && strcmp(value + length - strlen(MIDNIGHT), MIDNIGHT) == 0) {
        length -= strlen(MIDNIGHT);
    }
    uint64_t word = 1;
    for (size_t i = 0; i < length; i++) {
        word = mix(word + (unsigned char)value[i]);
    }
    add(&self->fields[field].values, word);
    self->fields[field].weighted += word * self->weight;
}

void digest_add_value(digest *self, size_t field, OGRFeatureH item, int index) {
    self->text.size = 0;
    field_add_text(&self->text, item, index, DATES_ISO);
    digest_add_text(self, field, bytes_string(&self->text));
}

void digest_add_id(digest *self, int64_t id) { add(&self->ids, mix((uint64_t)id)); }

void digest_free(digest *self) {
    for (size_t i = 0; i < self->field_count; i++) {
        free(self->fields[i].name);
    }
    free(self->fields);
    free(self->text.data);
    batch_free(&self->scratch);
}
