#include "fields.h"

#include <stdlib.h>

enum {
    KIND_NULL = 1,
    KIND_BOOLEAN = 2,
    KIND_INTEGER = 4,
    KIND_INTEGER64 = 8,
    KIND_BEYOND_DOUBLE = 16, /* a whole number that a double would round */
    KIND_REAL = 32,
    KIND_TEXT = 64, /* or a whole number too long for int64_t */
    KIND_ARRAY = 128,
    KIND_OBJECT = 256
};

static unsigned kind_of(span value) {
    switch (*value.begin) {
    case 'n':
        return KIND_NULL;
    case 't':
    case 'f':
        return KIND_BOOLEAN;
    case '"':
        return KIND_TEXT;
    case '[':
        return KIND_ARRAY;
    case '{':
        return KIND_OBJECT;
    default:
        break;
    }
    if (value.begin + strspn(value.begin, "-0123456789") < value.end) {
        return KIND_REAL;
    }
    const int64_t EXACT = (int64_t)1 << 53;
    int64_t whole = 0;
    return !json_read_whole(value, &whole)            ? KIND_TEXT
           : whole >= INT32_MIN && whole <= INT32_MAX ? KIND_INTEGER
           : whole >= -EXACT && whole <= EXACT        ? KIND_INTEGER64
                                                      : KIND_BEYOND_DOUBLE;
}

static bool is_only(unsigned kinds, unsigned allowed) { return kinds && !(kinds & ~allowed); }

/* Text is the type that loses nothing of mixed values. */
static value_type type_of(unsigned kinds) {
    const unsigned EXACT = KIND_INTEGER | KIND_INTEGER64;
    return kinds == KIND_BOOLEAN                        ? VALUE_BOOLEAN
           : kinds == KIND_INTEGER                      ? VALUE_INTEGER
           : is_only(kinds, EXACT | KIND_BEYOND_DOUBLE) ? VALUE_INTEGER64
           : is_only(kinds, EXACT | KIND_REAL)          ? VALUE_REAL
                                                        : VALUE_TEXT;
}

/* The slot that has the name, or the free one where it belongs. The hash is FNV-1a. */
static size_t *find_slot(const geojson_fields *self, const char *name) {
    uint32_t hash = 2166136261U;
    for (const char *c = name; *c; c++) {
        hash = (hash ^ (unsigned char)*c) * 16777619U;
    }
    for (size_t at = hash;; at++) {
        size_t *slot = &self->slots[at & (self->slot_count - 1)];
        if (!*slot || strcmp(self->items[*slot - 1].name, name) == 0) {
            return slot;
        }
    }
}

static geojson_field *find_field(const geojson_fields *self, const char *name) {
    size_t slot = self->count ? *find_slot(self, name) : 0;
    return slot ? &self->items[slot - 1] : NULL;
}

static geojson_field *add_field(geojson_fields *self, const char *name) {
    self->items = reserve(self->items, &self->capacity, self->count + 1, sizeof(geojson_field));
    if (2 * self->count >= self->slot_count) {
        self->slot_count = self->slot_count ? 2 * self->slot_count : 16;
        free(self->slots);
        self->slots = allocate_zeroed(self->slot_count * sizeof(size_t));
        for (size_t i = 0; i < self->count; i++) {
            *find_slot(self, self->items[i].name) = i + 1;
        }
    }
    self->items[self->count] = (geojson_field){.name = new_string("%s", name)};
    *find_slot(self, name) = self->count + 1;
    return &self->items[self->count++];
}

static const char *decode_name(geojson_fields *self, span key) {
    self->scratch.size = 0;
    json_add_decoded(&self->scratch, key);
    return bytes_string(&self->scratch);
}

bool geojson_read_id(span id, int64_t *whole) {
    if (!id.begin) {
        return false;
    }
    /* A program that holds every number as a real writes 7 as 7.0. */
    if (span_length(id) > 2 && memcmp(id.end - 2, ".0", 2) == 0) {
        id.end -= 2;
    }
    return json_read_whole(id, whole) && *whole >= 0;
}

void fields_note(geojson_fields *self, const geojson_record *record) {
    int64_t id = 0;
    if (geojson_read_id(record->id, &id)) {
        self->has_whole_ids = true;
    } else if (record->id.begin && *record->id.begin != 'n') {
        self->has_other_ids = true;
    }
    const char *cursor = record->properties.begin;
    for (json_member member; json_next_member(&cursor, &member);) {
        const char *name = decode_name(self, member.key);
        geojson_field *field = find_field(self, name);
        field = field ? field : add_field(self, name);
        unsigned kind = kind_of(member.value);
        field->kinds |= kind;
        const char *items = member.value.begin;
        for (span item; kind == KIND_ARRAY && json_next_item(&items, &item);) {
            field->item_kinds |= kind_of(item);
        }
    }
}

void fields_finish(geojson_fields *self) {
    self->has_id_field = self->has_other_ids && !find_field(self, "id");
    if (self->has_id_field) {
        add_field(self, "id");
    }
    for (size_t i = 0; i < self->count; i++) {
        geojson_field *field = &self->items[i];
        unsigned kinds = field->kinds & ~(unsigned)KIND_NULL;
        field->is_list = kinds == KIND_ARRAY && (field->item_kinds == KIND_TEXT ||
                                                 type_of(field->item_kinds) != VALUE_TEXT);
        field->is_json = !field->is_list && kinds & (KIND_ARRAY | KIND_OBJECT);
        field->type = type_of(field->is_list ? field->item_kinds : kinds);
    }
}

void fields_read(geojson_fields *self, const geojson_record *record) {
    for (size_t i = 0; i < self->count; i++) {
        self->items[i].value = (span){0};
    }
    if (self->has_id_field) {
        self->items[self->count - 1].value = record->id;
    }
    const char *cursor = record->properties.begin;
    for (json_member member; json_next_member(&cursor, &member);) {
        geojson_field *field = find_field(self, decode_name(self, member.key));
        if (field) {
            field->value = member.value;
        }
    }
}

void fields_add_text(bytes *text, span value, value_type type) {
    if (*value.begin == '"') {
        json_add_decoded(text, (span){value.begin + 1, value.end - 1});
    } else if (type == VALUE_BOOLEAN) {
        bytes_add_char(text, *value.begin == 't' ? '1' : '0');
    } else {
        json_add_compact(text, value);
    }
}

void fields_free(geojson_fields *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->items[i].name);
    }
    free(self->items);
    free(self->slots);
    free(self->scratch.data);
}
