#include "layer.h"

#include "message.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *value_type_name(value_type type) {
    static const char *const names[VALUE_TYPE_COUNT] = {
        "String", "Integer", "Integer64", "Integer(Boolean)", "Real", "Date", "Time", "DateTime"};
    return names[type];
}

column *layer_add_column(layer *table, char *name, column_role role) {
    table->columns = resize(table->columns, table->column_count + 1, sizeof(column));
    column *added = &table->columns[table->column_count++];
    *added = (column){.name = name, .role = role};
    return added;
}

static bool has_column(const layer *table, const char *name) {
    for (size_t i = 0; i < table->column_count; i++) {
        if (strcasecmp(table->columns[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

char *layer_unused_name(const layer *table, const char *name) {
    char *candidate = new_string("%s", name);
    for (size_t number = 2; has_column(table, candidate); number++) {
        free(candidate);
        candidate = new_string("%s_%zu", name, number);
    }
    return candidate;
}

void layer_make_names_unique(layer *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        column *at = &table->columns[i];
        const column *same = table->columns;
        while (same < at && (same->role != COLUMN_CARRIED || strcmp(same->name, at->name) != 0)) {
            same++;
        }
        if (same < at && at->role == COLUMN_CARRIED) {
            char *numbered = new_string("%s_%zu", *at->name ? at->name : "unnamed", i + 1);
            char *unused = layer_unused_name(table, numbered);
            free(at->name);
            at->name = unused;
            free(numbered);
            say("the name '%s' is taken, so column %zu is written as '%s'", same->name, i + 1,
                at->name);
        }
    }
}

const char *layer_select(layer *table, string_list names) {
    for (column *at = table->columns; at < table->columns + table->column_count; at++) {
        bool named = false;
        for (size_t i = 0; i < names.count; i++) {
            named |= strcasecmp(names.items[i], at->name) == 0;
        }
        at->role = at->role == COLUMN_CARRIED && !named ? COLUMN_SKIPPED : at->role;
    }
    bool none = names.count == 1 && strcasecmp(names.items[0], "none") == 0;
    for (size_t i = 0; !none && i < names.count; i++) {
        if (!has_column(table, names.items[i])) {
            return names.items[i];
        }
    }
    return NULL;
}

char *layer_list_columns(const layer *table, column_role role) {
    bytes names = {0};
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].role == role) {
            bytes_add_item(&names, table->columns[i].name);
        }
    }
    bytes_string(&names);
    return names.data;
}

void layer_clear(layer *table) {
    for (size_t i = 0; i < table->column_count; i++) {
        free(table->columns[i].name);
    }
    free(table->columns);
    free(table->name);
    free(table->place);
    free(table->crs);
    *table = (layer){0};
}
