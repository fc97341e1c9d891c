/* An exact plane sweep that finds the boundary of a filled region, after Bentley and Ottmann,
 * "Algorithms for Reporting and Counting Geometric Intersections". It takes n log n time in the
 * sections that it is given and their crossings, however their boxes overlap.
 *
 * A "section" is the part of a window's edge between two "sites", which are vertices or exact
 * crossings (sites.h). Its weight is how much the winding number rises from below it to above it. A
 * region is given as the ends of its sections, in the order of their sites. The boundary comes out
 * in the same form, so two results can be merged and swept again without sorting. */
#ifndef SC_OVERLAY_WINDOWS_FILL_SWEEP_H
#define SC_OVERLAY_WINDOWS_FILL_SWEEP_H

#include "sites.h"
#include "sweep_line.h"

/* The end at which a section closes has the negatives of the two numbers at which it opened. */
typedef struct sc_section_end {
    sc_site site;
    uint32_t edge;
    int16_t open; /* 1 at the lesser end */
    int16_t weight;
} sc_section_end;

/* A section of the finished boundary. Sections meet only at their ends. */
typedef struct sc_traced_section {
    sc_site end[2]; /* the lesser first */
    uint32_t edge;
    /* Each joint, counted from 1, is shared by two ends that have a filled corner between them. */
    uint32_t joint[2];
    uint32_t column[2]; /* the rank of each end's x among the distinct x of all ends */
    uint32_t level;     /* of two sections that overlap in x, the lower has the lesser level */
    bool touches;       /* whether more than two sections meet at one of its ends */
} sc_traced_section;

typedef struct sc_traced_boundary {
    sc_list sections; /* of sc_traced_section */
    size_t column_count, level_count;
} sc_traced_boundary;

/* Starts zeroed, but for the first two members. The rest is memory that sweeps reuse. */
typedef struct sc_fill_sweep {
    const sc_line *edges;
    sc_task *task;
    sc_sweep_line line;
    sc_list crossings, fan, next_levels;
} sc_fill_sweep;

/* Which winding numbers are filled. */
typedef enum sc_fill_rule { SC_RULE_ODD, SC_RULE_POSITIVE } sc_fill_rule;

/* Appends the ends of the boundary's sections to a list that does not hold `ends`. Their weights
 * make the winding number 1 in the region and 0 outside it. False if memory ran out or the call was
 * stopped. */
bool sc_fill_sweep_reduce(sc_fill_sweep *sweep, const sc_section_end *ends, size_t count,
                          sc_fill_rule rule, sc_list *boundary);

/* The same, but it describes the boundary in full. `traced` starts zeroed. */
bool sc_fill_sweep_trace(sc_fill_sweep *sweep, const sc_section_end *ends, size_t count,
                         sc_fill_rule rule, sc_traced_boundary *traced);

void sc_fill_sweep_free(sc_fill_sweep *sweep);

#endif
