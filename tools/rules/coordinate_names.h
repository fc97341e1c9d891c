/* Tells from the names of a table's columns which of them hold coordinates.
 *
 * A name is a word for an axis, such as x or lon, with a mark for a segment's end before or after
 * it, as in x0 and start_lon. Letter case, a unit in brackets, spaces and "_.-" do not count.
 * Where no column has such a name, a loose one will do: it has other punctuation too, or further
 * words between the mark and the axis, as start_station_lon has. */
#ifndef RULES_COORDINATE_NAMES_H
#define RULES_COORDINATE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

enum { AXIS_COUNT = 4 };

/* UTF-8, which need not end in a NUL. */
typedef struct column_name {
    const char *begin, *end;
} column_name;

typedef struct coordinate_places {
    size_t ends; /* 2 for segments, 1 for points */
    size_t dimensions;
    size_t fields[2][AXIS_COUNT]; /* the column of each end's x, y, z and w */
    bool is_loose;                /* an x or y has a loose name */
    char problem[96];             /* why the names fit only in part, or in several ways */
} coordinate_places;

/* x0,y0,x1,y1 or x1,y1,x2,y2, perhaps with z and w. If it fails with no problem, the names do not
 * fit at all. */
bool rules_find_standard_names(const column_name *names, size_t count, coordinate_places *found);

/* Gives the best two ways to read a row as a segment, and returns how many it gave. The standard
 * names come first, and loose names last. A way that has a problem must not be used. */
size_t rules_find_segments(const column_name *names, size_t count, coordinate_places ways[2]);

/* Such as lon and lat. If they are found with a problem, they must not be used. */
bool rules_find_point(const column_name *names, size_t count, size_t most_dimensions,
                      coordinate_places *found);

#endif
