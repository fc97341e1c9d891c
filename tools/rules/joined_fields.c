#include "joined_fields.h"

#include "ascii.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_among(const char *name, const char *const *names, size_t count, bool for_a_file) {
    for (size_t i = 0; i < count; i++) {
        if (for_a_file ? starts_in_any_case(names[i], name) && names[i][strlen(name)] == '\0'
                       : strcmp(names[i], name) == 0) {
            return true;
        }
    }
    return false;
}

char *rules_new_joined_name(const char *const *names, size_t count, size_t index, bool for_a_file) {
    static const char *const reserved[] = {"fid", "ogc_fid", "geom", "geometry", "wkt"};
    const size_t size = strlen(names[index]) + sizeof "_18446744073709551615";
    char *name = malloc(size);
    if (name == NULL) {
        return NULL;
    }
    snprintf(name, size, "%s", names[index]);
    bool is_taken =
        is_among(name, names, index, for_a_file) ||
        (for_a_file && is_among(name, reserved, sizeof reserved / sizeof *reserved, true));
    for (size_t number = 2; is_taken; number++) {
        snprintf(name, size, "%s_%zu", names[index], number);
        is_taken = is_among(name, names, count, for_a_file);
    }
    return name;
}
