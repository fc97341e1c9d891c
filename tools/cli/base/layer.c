#include "layer.h"

#include "buffer.h"

#include <stdlib.h>
#include <strings.h>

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
