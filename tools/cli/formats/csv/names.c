#include "names.h"

#include <ctype.h>

static const char AXES[] = "xyzw";
enum { SUFFIX_COUNT = 3, MAX_NAME_LENGTH = 40 };

bool csv_is_geometry_name(span name) {
    static const char *const names[] = {"wkt", "geometry", "geom", "the_geom", "wkt_geom"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (span_is(span_trim(name), names[i])) {
            return true;
        }
    }
    return false;
}

/* Reads names such as x0, "X 1", y_2 and "x0 (m)". */
static bool parse_coordinate_name(span name, size_t *axis, size_t *suffix) {
    name = span_trim(name);
    const char *letter = span_length(name) ? strchr(AXES, tolower((unsigned char)*name.begin)) : 0;
    if (!letter) {
        return false;
    }
    const char *at = name.begin + 1;
    at += at < name.end && (*at == '_' || *at == ' ');
    if (at == name.end || *at < '0' || *at >= '0' + SUFFIX_COUNT) {
        return false;
    }
    *axis = (size_t)(letter - AXES);
    *suffix = (size_t)(*at - '0');
    span unit = span_trim((span){at + 1, name.end});
    return span_length(unit) == 0 || *unit.begin == '(' || *unit.begin == '[';
}

bool csv_find_standard_names(const csv_record *header, coordinate_places *found) {
    size_t counts[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    size_t places[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    for (size_t i = 0; i < header->count; i++) {
        size_t axis = 0;
        size_t suffix = 0;
        if (parse_coordinate_name(header->fields[i].text, &axis, &suffix)) {
            counts[axis][suffix]++;
            places[axis][suffix] = i;
        }
    }
    *found = (coordinate_places){.ends = 2, .dimensions = 2};
    size_t base = counts[0][0] || counts[1][0] || !(counts[0][2] || counts[1][2]) ? 0 : 1;
    if (counts[0][base] + counts[0][base + 1] + counts[1][base] + counts[1][base + 1] < 2) {
        return false;
    }
    for (size_t axis = 2; axis < AXIS_COUNT; axis++) {
        if (counts[axis][base] || counts[axis][base + 1]) {
            found->dimensions = axis + 1;
        }
    }
    for (size_t i = 0; i < 2 * found->dimensions; i++) {
        size_t axis = i / 2;
        size_t suffix = base + i % 2;
        if (counts[axis][suffix] != 1) {
            snprintf(found->problem, sizeof found->problem, "the header has %s column %c%zu",
                     counts[axis][suffix] ? "more than one" : "no", AXES[axis], suffix);
            return false;
        }
        found->fields[i % 2][axis] = places[axis][suffix];
    }
    return true;
}

/* The letters and digits in lower case, up to a unit in brackets. False if there are too many. */
static bool simplify(span name, char simple[MAX_NAME_LENGTH]) {
    size_t length = 0;
    for (const char *c = name.begin; c < name.end && *c != '(' && *c != '['; c++) {
        if (length + 1 == MAX_NAME_LENGTH) {
            return false;
        }
        if (!strchr(" \t_.-", *c)) {
            simple[length++] = (char)tolower((unsigned char)*c);
        }
    }
    simple[length] = '\0';
    return true;
}

static bool joins(const char *name, const char *first, const char *second) {
    return strncmp(name, first, strlen(first)) == 0 && strcmp(name + strlen(first), second) == 0;
}

/* The axis of a name that is a word for an axis before or after `end`; AXIS_COUNT for none. */
static size_t axis_of(span name, const char *end) {
    static const char *const words[3][7] = {{"x", "lon", "long", "lng", "longitude", "easting"},
                                            {"y", "lat", "latitude", "northing"},
                                            {"z"}};
    char simple[MAX_NAME_LENGTH];
    for (size_t axis = 0; axis < COUNT_OF(words) && simplify(name, simple); axis++) {
        for (const char *const *word = words[axis]; *word; word++) {
            if (joins(simple, end, *word) || joins(simple, *word, end)) {
                return axis;
            }
        }
    }
    return AXIS_COUNT;
}

/* Returns in how many ways the header gives a position for each of the ends. */
static size_t find_ends(const csv_record *header, const char *const *ends, size_t end_count,
                        coordinate_places *found) {
    *found = (coordinate_places){.ends = end_count, .dimensions = 3};
    size_t ways = 1;
    for (size_t end = 0; ways && end < end_count; end++) {
        size_t counts[AXIS_COUNT + 1] = {0};
        for (size_t i = 0; i < header->count; i++) {
            size_t axis = axis_of(header->fields[i].text, ends[end]);
            if (counts[axis]++ == 0 && axis < AXIS_COUNT) {
                found->fields[end][axis] = i;
            }
        }
        ways *= counts[0] * counts[1];
        found->dimensions = counts[2] == 1 ? found->dimensions : 2;
    }
    return ways;
}

bool csv_find_usual_names(const csv_record *header, coordinate_places *found) {
    static const char *const pairs[][2] = {{"0", "1"},
                                           {"1", "2"},
                                           {"from", "to"},
                                           {"start", "end"},
                                           {"start", "stop"},
                                           {"begin", "end"},
                                           {"source", "target"},
                                           {"src", "dst"},
                                           {"src", "dest"},
                                           {"origin", "destination"},
                                           {"origin", "dest"},
                                           {"orig", "dest"},
                                           {"o", "d"},
                                           {"a", "b"},
                                           {"pickup", "dropoff"},
                                           {"", "end"},
                                           {"", "2"},
                                           {"", "to"}};
    *found = (coordinate_places){0};
    size_t ways = 0;
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        /* Beside a pair with names of its own, a plain x and y are a third point. */
        coordinate_places places;
        size_t more = ways && !*pairs[i][0] ? 0 : find_ends(header, pairs[i], 2, &places);
        if (more) {
            *found = places;
            ways += more;
        }
    }
    ways = ways ? ways : find_ends(header, (const char *const[]){""}, 1, found);
    if (ways > 1) {
        snprintf(found->problem, sizeof found->problem,
                 "several columns could hold the same coordinate");
    }
    return ways == 1;
}
