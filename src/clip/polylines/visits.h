/* Which segments of a line lie in, or come near, which cells of a grid whose cells overlap. */
#ifndef SC_CLIP_POLYLINES_VISITS_H
#define SC_CLIP_POLYLINES_VISITS_H

#include "builder.h"
#include "core/list.h"
#include "window/grid/grid.h"

/* Where a segment steps over one side of a cell, from its interior or into it. */
typedef struct sc_doorway {
    bool exists;
    uint8_t axis;
    real level;
} sc_doorway;

/* The segments between two vertices, which lie wholly in the cell unless `cut`. The segment before
 * them may enter by a doorway, and the one after them leave by one. */
typedef struct sc_stay {
    uint64_t cell;
    size_t first, last;
    sc_doorway entry, exit;
    bool cut;
} sc_stay;

/* An open box in which the same cells hold every point. */
typedef struct sc_region {
    sc_box box;
    sc_cell_range cells;
} sc_region;

/* Goes along the builder's lines, in their order. */
typedef struct sc_follower {
    sc_builder *builder;
    const simdclip_grid *grid;
    size_t past; /* the vertex where the lines end */
    sc_region region;
    size_t run_past; /* the vertices from the last one looked at up to this are in the region */
    sc_list stays;
} sc_follower;

/* For the builder's line, which must have a segment. If so, it is the follower's region. */
bool SC_TYPED(sc_line_has_one_region)(sc_follower *follower);

/* If not, this replaces the list of sc_stay with the line's, in no order. */
void SC_TYPED(sc_list_stays)(sc_follower *follower);

#endif
