#include "coordinate_names.h"

#include "ascii.h"

#include <stdio.h>
#include <string.h>

static const char AXES[] = "xyzw";
static const char *const AXIS_WORDS[AXIS_COUNT][7] = {
    {"x", "lon", "long", "lng", "longitude", "easting"},
    {"y", "lat", "latitude", "northing"},
    {"z"},
    {"w"}};

/* The marks of a segment's start and end, in order of preference. */
static const char *const MARKS[][2] = {{"0", "1"},
                                       {"1", "2"},
                                       {"from", "to"},
                                       {"start", "end"},
                                       {"begin", "end"},
                                       {"start", "stop"},
                                       {"src", "dst"},
                                       {"source", "target"},
                                       {"a", "b"},
                                       {"o", "d"},
                                       {"origin", "destination"},
                                       {"origin", "dest"},
                                       {"orig", "dest"},
                                       {"pickup", "dropoff"},
                                       {"src", "dest"},
                                       {"", "end"},
                                       {"", "2"},
                                       {"", "to"}};

enum { SUFFIX_COUNT = 3, MAX_NAME_LENGTH = 40 };

/* The ways to read a name, from the strictest. */
typedef enum reading { STRICT_NAME, ANY_PUNCTUATION, OUTER_WORDS, READING_COUNT } reading;

static bool is_letter(char c) { return ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z'; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_among(char c, const char *set) { return c != '\0' && strchr(set, c) != NULL; }

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_among(*at, " \t\r\n")) {
        at++;
    }
    return at;
}

/* Reads names such as x0, "X 1", y_2 and "x0 (m)". */
static bool parse_standard_name(column_name name, size_t *axis, size_t *suffix) {
    const char *at = skip_blanks(name.begin, name.end);
    if (at == name.end || !is_among(ascii_lower(*at), AXES)) {
        return false;
    }
    *axis = (size_t)(strchr(AXES, ascii_lower(*at++)) - AXES);
    at += at < name.end && is_among(*at, "_ ");
    if (at == name.end || *at < '0' || *at >= '0' + SUFFIX_COUNT) {
        return false;
    }
    *suffix = (size_t)(*at - '0');
    at = skip_blanks(at + 1, name.end);
    return at == name.end || is_among(*at, "([");
}

bool rules_find_standard_names(const column_name *names, size_t count, coordinate_places *found) {
    size_t counts[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    size_t places[AXIS_COUNT][SUFFIX_COUNT] = {{0}};
    for (size_t i = 0; i < count; i++) {
        size_t axis = 0;
        size_t suffix = 0;
        if (parse_standard_name(names[i], &axis, &suffix)) {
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

/* The name in lower case, without what does not count. False if it is too long to be known. */
static bool simplify(column_name name, reading how, char simple[MAX_NAME_LENGTH]) {
    /* These bytes start the UTF-8 of symbols, such as a degree sign or a byte order mark. */
    static const char symbols[] = "\xC2\xE2\xE3\xEF\xF0";
    size_t length = 0;
    bool counts = true;
    for (const char *c = name.begin; c < name.end && !is_among(*c, "(["); c++) {
        const unsigned char byte = (unsigned char)*c;
        if (how == STRICT_NAME) {
            counts = byte != 0 && !is_among(*c, " \t_.-");
        } else if (byte < 0x80) {
            counts = is_letter(*c) || is_digit(*c);
        } else if (byte >= 0xC0) {
            counts = !is_among(*c, symbols);
        }
        if (counts) {
            if (length + 1 == MAX_NAME_LENGTH) {
                return false;
            }
            simple[length++] = ascii_lower(*c);
        }
    }
    simple[length] = '\0';
    return true;
}

/* Copies the first or last word in lower case. A word is a run of letters, or one of digits. A
 * longer word than any known one is cut short. */
static void outer_word(column_name name, bool is_last, char word[MAX_NAME_LENGTH]) {
    size_t length = 0;
    for (const char *c = name.begin; c < name.end; c++) {
        const bool goes_on = c > name.begin && (is_digit(*c) ? is_digit(c[-1]) : is_letter(c[-1]));
        if (is_letter(*c) || is_digit(*c)) {
            if (!goes_on && length > 0 && !is_last) {
                break;
            }
            length = goes_on ? length : 0;
            word[length] = ascii_lower(*c);
            length += length + 1 < MAX_NAME_LENGTH;
        }
    }
    word[length] = '\0';
}

static bool joins(const char *name, const char *first, const char *second) {
    return strncmp(name, first, strlen(first)) == 0 && strcmp(name + strlen(first), second) == 0;
}

static bool names_axis(column_name name, reading how, const char *mark, size_t axis) {
    char text[MAX_NAME_LENGTH];
    if (how == OUTER_WORDS) {
        outer_word(name, false, text);
        if (!*mark || strcmp(text, mark) != 0) {
            return false;
        }
        outer_word(name, true, text);
        mark = "";
    } else if (!simplify(name, how, text)) {
        return false;
    }
    for (const char *const *word = AXIS_WORDS[axis]; *word; word++) {
        if (joins(text, mark, *word) || joins(text, *word, mark)) {
            return true;
        }
    }
    return false;
}

/* Finds the columns of one end, and lowers the dimensions to those that it has. */
static void find_end(const column_name *names, size_t count, const char *mark, size_t end,
                     coordinate_places *found) {
    for (size_t axis = 0; axis < found->dimensions; axis++) {
        size_t matches = 0;
        for (reading how = STRICT_NAME; how < READING_COUNT && matches == 0; how++) {
            found->is_loose |= how != STRICT_NAME && axis < 2;
            for (size_t i = 0; i < count; i++) {
                if (names_axis(names[i], how, mark, axis) && matches++ == 0) {
                    found->fields[end][axis] = i;
                }
            }
        }
        if (matches > 1 && axis < 2) {
            snprintf(found->problem, sizeof found->problem,
                     "several columns could hold the same coordinate");
        } else if (matches != 1) {
            found->dimensions = axis;
        }
    }
}

size_t rules_find_segments(const column_name *names, size_t count, coordinate_places ways[2]) {
    const bool is_standard = rules_find_standard_names(names, count, &ways[0]);
    size_t found = is_standard;
    for (int loose = 0; loose < 2; loose++) {
        /* Beside a pair with marks of its own, a plain x and y are a third point. */
        for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS && found < (*MARKS[i][0] ? 2U : 1U);
             i++) {
            coordinate_places way = {.ends = 2, .dimensions = AXIS_COUNT};
            find_end(names, count, MARKS[i][0], 0, &way);
            find_end(names, count, MARKS[i][1], 1, &way);
            const bool is_repeat = is_standard && way.fields[0][0] == ways[0].fields[0][0];
            if (way.dimensions >= 2 && way.is_loose == loose && !is_repeat) {
                ways[found++] = way;
            }
        }
    }
    return found;
}

bool rules_find_point(const column_name *names, size_t count, size_t most_dimensions,
                      coordinate_places *found) {
    *found = (coordinate_places){.ends = 1, .dimensions = most_dimensions};
    find_end(names, count, "", 0, found);
    return found->dimensions >= 2;
}
