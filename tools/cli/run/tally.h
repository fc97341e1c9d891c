/* The progress bar, the closing count and --stats. */
#ifndef CLI_RUN_TALLY_H
#define CLI_RUN_TALLY_H

#include "options/settings.h"

typedef struct tally {
    uint64_t whole, cut, dropped; /* features */
    uint64_t pieces, segments;
    uint64_t invalid, invalid_polygons; /* segments and polygons with a NaN or infinite position */
    uint64_t lone_vertices;             /* lines of one vertex, which keep nothing */
    uint64_t timed_segments;
    double seconds;  /* in the library, for `timed_segments` */
    double next_bar; /* when the bar is next due */
} tally;

/* `share` is negative if unknown. */
void tally_show_progress(tally *counts, const settings *given, double share);
void tally_report(const tally *counts, const settings *given);

#endif
