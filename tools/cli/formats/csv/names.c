#include "names.h"

#include <stdlib.h>

bool csv_is_geometry_name(span name) {
    static const char *const names[] = {"wkt", "geometry", "geom", "the_geom", "wkt_geom"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (span_is(span_trim(name), names[i])) {
            return true;
        }
    }
    return false;
}

static column_name *new_names(const csv_record *header) {
    column_name *names = resize(NULL, header->count + 1, sizeof *names);
    for (size_t i = 0; i < header->count; i++) {
        names[i] = (column_name){header->fields[i].text.begin, header->fields[i].text.end};
    }
    return names;
}

bool csv_find_standard_names(const csv_record *header, coordinate_places *found) {
    column_name *names = new_names(header);
    bool fits = rules_find_standard_names(names, header->count, found);
    free(names);
    return fits;
}

bool csv_find_usual_names(const csv_record *header, coordinate_places *found) {
    column_name *names = new_names(header);
    coordinate_places ways[2];
    coordinate_places point;
    size_t count = rules_find_segments(names, header->count, ways);
    bool has_point = rules_find_point(names, header->count, 3, &point);
    free(names);
    /* A row may be either here. It is a point if those names are the clearer ones. */
    if (has_point && (count == 0 || (ways[0].is_loose && !point.is_loose && !*point.problem))) {
        ways[0] = point;
        count = 1;
    }
    *found = count ? ways[0] : (coordinate_places){0};
    if (count == 2 && ways[0].is_loose == ways[1].is_loose) {
        snprintf(found->problem, sizeof found->problem,
                 "several columns could hold the same coordinate");
    }
    return count > 0 && !*found->problem;
}
