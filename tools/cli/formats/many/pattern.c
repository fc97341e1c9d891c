#include "pattern.h"

#include "../../base/labels.h"
#include "../../base/message.h"
#include "../../base/path.h"
#include "../../system/system.h"
#include "../direct.h"
#include "../text/source.h"

#include <stdlib.h>

typedef enum part_source { FROM_TEXT, FROM_LABEL, FROM_COLUMN, FROM_ZONE } part_source;

struct pattern_part {
    part_source source;
    char *text;
    size_t index; /* of the label or the column */
};

/* The first {name} of the text, with its braces; empty, at the end, if there is none. */
static span find_placeholder(const char *text) {
    for (const char *at = text; (at = strchr(at, '{')); at++) {
        size_t length = 1 + strcspn(at + 1, "{}/");
        if (length > 1 && at[length] == '}') {
            return (span){at, at + length + 1};
        }
    }
    return span_of(text + strlen(text));
}

char *pattern_new_folder(const char *path) {
    for (span found = find_placeholder(path); span_length(found);
         found = find_placeholder(found.end)) {
        const char *slash = strchr(found.end, '/');
        char *folder = new_string("%.*s", (int)((slash ? slash : found.end) - path), path);
        if (!slash || !path_is_folder(folder)) {
            folder[path_base(folder) - folder] = '\0';
            return folder;
        }
        free(folder);
    }
    return NULL;
}

/* As in a URL, so that different values keep different names. */
static void add_escaped(bytes *name, const char *value) {
    bytes_add_string(name, *value ? "" : "unnamed");
    for (const char *c = value; *c; c++) {
        bool is_outer = c == value || !c[1];
        if ((unsigned char)*c < ' ' || strchr("/\\:*?\"<>|%{}\x7F", *c) ||
            (c == value && system_reserves_name(value)) || (is_outer && (*c == '.' || *c == ' '))) {
            name->size += (size_t)snprintf(bytes_room(name, 4), 4, "%%%02X", (unsigned char)*c);
        } else {
            bytes_add_char(name, *c);
        }
    }
}

bool pattern_has_placeholder(const char *text) { return span_length(find_placeholder(text)) > 0; }

char *pattern_new_filled(const char *text, const char *placeholder, const char *value) {
    bytes filled = {0};
    for (const char *at; (at = strstr(text, placeholder)); text = at + strlen(placeholder)) {
        bytes_add(&filled, text, (size_t)(at - text));
        add_escaped(&filled, value);
    }
    bytes_add_string(&filled, text);
    bytes_string(&filled);
    return filled.data;
}

void pattern_check(const char *text) {
    if (strstr(text, "/../") || !*path_base(text)) {
        exit_for_usage(
            "-o: after its first {name}, a pattern has no '..', and ends in a file's name");
    }
}

static pattern_part escaped_text(const char *value) {
    bytes text = {0};
    add_escaped(&text, value);
    bytes_string(&text);
    return (pattern_part){FROM_TEXT, text.data, 0};
}

static size_t find_column(const layer *table, span name, bool exactly) {
    for (size_t i = 0; table && i < table->column_count; i++) {
        const column *at = &table->columns[i];
        if (at->role == COLUMN_CARRIED && span_is(name, at->name) &&
            (!exactly || memcmp(name.begin, at->name, span_length(name)) == 0)) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* A label goes by its own name even where a column of the input has taken that. */
static bool find_label(const layer *table, const write_request *request, span name, size_t *index,
                       bytes *known) {
    layer bare = *table;
    column nameless = {.name = (char[]){""}};
    bare.columns = &nameless;
    bare.column_count = table->column_count > 0;
    bool found = false;
    for (label which = 0; !found && which < LABEL_COUNT; which++) {
        char *text = label_new_name(which, &bare, request);
        if (text) {
            found = span_is(name, text);
            *index = which;
            bytes_add_item(known, text);
        }
        free(text);
    }
    return found;
}

static pattern_part resolve(pattern *self, span name, const write_request *request) {
    const layer *table = &self->input->layer;
    bytes known = {0};
    pattern_part part = {.source = FROM_COLUMN};
    if (find_label(table, request, name, &part.index, &known)) {
        part.source = FROM_LABEL;
    } else if ((part.index = find_column(table, name, true)) != SIZE_MAX) {
        part.source = FROM_COLUMN;
    } else if ((part.index = find_column(self->zones, name, false)) != SIZE_MAX) {
        part.source = FROM_ZONE;
    } else if (span_is(name, "layer")) {
        part = escaped_text(table->name);
        self->names_layer = true;
    } else if (span_is(name, "zoom") && request->zoom >= 0) {
        part = (pattern_part){FROM_TEXT, new_string("%d", request->zoom), 0};
    } else if ((part.index = find_column(table, name, false)) == SIZE_MAX) {
        bytes_add_item(&known, request->zoom >= 0 ? "zoom, layer" : "layer");
        char *joined = self->zones ? layer_list_columns(self->zones, COLUMN_CARRIED) : NULL;
        if (joined && *joined) {
            bytes_add_item(&known, joined);
        }
        char *fields = layer_list_columns(table, COLUMN_CARRIED);
        exit_for_usage("-o: {%.*s} is none of %s%s%s", span_quoted(name), name.begin,
                       bytes_string(&known), *fields ? ", " : "", fields);
    }
    free(known.data);
    return part;
}

static void add_part(pattern *self, pattern_part part) {
    self->parts = resize(self->parts, self->count + 1, sizeof part);
    self->parts[self->count++] = part;
}

void pattern_open(pattern *self, const char *text, const reader *input, bool is_direct,
                  const write_request *request) {
    *self = (pattern){.input = input, .zones = request->zones, .is_direct = is_direct};
    pattern_check(text);
    while (*text) {
        span found = find_placeholder(text);
        add_part(self,
                 (pattern_part){FROM_TEXT, new_string("%.*s", (int)(found.begin - text), text), 0});
        if (span_length(found)) {
            add_part(self, resolve(self, (span){found.begin + 1, found.end - 1}, request));
        }
        text = found.end;
    }
}

static const char *text_of_value(const layer *table, size_t index, const row *result) {
    const char *value = result->lines->values.data + result->feature->values;
    for (size_t i = 0; i < index; i++) {
        value += table->columns[i].role == COLUMN_CARRIED ? strlen(value) + 1 : 0;
    }
    return value;
}

static void add_value(const pattern *self, bytes *text, const pattern_part *part,
                      const row *result) {
    if (part->source == FROM_ZONE) {
        row zone = row_of_zone(result);
        const char *value = text_of_value(self->zones, part->index, &zone);
        bytes_add_string(text, strcmp(value, EMPTY_STRING_MARK) == 0 ? "" : value);
    } else if (self->is_direct) {
        size_t size = 0;
        const char *opaque_row = direct_row(result, &size);
        self->input->add_field_text(self->input, text, opaque_row, size, part->index);
    } else if (result->feature->native) {
        self->input->natives->add_field_text(text, result->feature->native, part->index);
    } else {
        bytes_add_string(text, text_of_value(&self->input->layer, part->index, result));
    }
}

void pattern_add_name(pattern *self, bytes *name, const row *result) {
    bytes *value = &self->value;
    for (const pattern_part *part = self->parts; part < self->parts + self->count; part++) {
        value->size = 0;
        if (part->source == FROM_TEXT) {
            bytes_add_string(name, part->text);
            continue;
        }
        if (part->source == FROM_LABEL) {
            value->size =
                label_print(bytes_room(value, LABEL_MAX_LENGTH), (label)part->index, result);
        } else {
            add_value(self, value, part, result);
        }
        add_escaped(name, bytes_string(value));
    }
}

void pattern_free(pattern *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->parts[i].text);
    }
    free(self->parts);
    free(self->value.data);
    *self = (pattern){0};
}
