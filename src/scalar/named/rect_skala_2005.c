/* Clips segments to a rectangle, after Skala, "A New Approach to Line and Line Segment Clipping in
 * Homogeneous Coordinates" (2005), rebuilt from section 3.2 and Table 1 of Matthes and Drakopoulos,
 * "Line Clipping in 2D: Overview, Techniques and Algorithms".
 *
 * The table needs this numbering: vertices counter-clockwise from the bottom right, and edge i from
 * vertex i to the next. It is indexed by the sides of the line that the four corners are on.
 *
 * This is the scalar reference, which the SIMD kernel of the same name matches bit for bit. `clip`
 * takes one segment, from A to B, and returns whether any of it is visible; clip_each in named.h
 * runs it over a batch. */
#include "outcodes.h"
#include "vertex_signs.h"

static const unsigned char EDGE_BORDER[4] = {RIGHT, TOP, LEFT, BOTTOM};

/* The two edges that the line crosses, and the outcode bit of the first. The names are the paper's.
 * An empty row is a miss, or cannot occur. */
static const struct {
    unsigned char tab1, tab2, mask;
} TABLE[16] = {
    [1] = {0, 3, RIGHT}, [2] = {0, 1, RIGHT}, [3] = {1, 3, TOP},    [4] = {1, 2, TOP},
    [6] = {0, 2, RIGHT}, [7] = {2, 3, LEFT},  [8] = {2, 3, LEFT},   [9] = {0, 2, RIGHT},
    [11] = {1, 2, TOP},  [12] = {1, 3, TOP},  [13] = {0, 1, RIGHT}, [14] = {0, 3, RIGHT},
};

/* In homogeneous coordinates, a border is the line (1, 0, -x) or (0, 1, -y), and two lines meet at
 * their cross product. That is divided by its third term. */
SC_INLINE point meet_border(const region *w, line p, unsigned border) {
    if (border & (LEFT | RIGHT)) {
        const real x = border == LEFT ? w->xmin : w->xmax;
        return (point){x, -(p.a * x + p.c) / p.b, 0};
    }
    const real y = border == BOTTOM ? w->ymin : w->ymax;
    return (point){-(p.b * y + p.c) / p.a, y, 0};
}

static inline bool clip(const region *w, segment *s) {
    const unsigned code_a = outcode(w, s->a), code_b = outcode(w, s->b);
    if (!(code_a | code_b)) {
        return true;
    }
    if (code_a & code_b) {
        return false;
    }
    const segment given = *s;
    const line p = line_through((point){0, 0, 0}, s->a, difference(s->b, s->a));
    const unsigned bits = corner_bits((real[]){
        value_at(p, (point){w->xmax, w->ymin, 0}), value_at(p, (point){w->xmax, w->ymax, 0}),
        value_at(p, (point){w->xmin, w->ymax, 0}), value_at(p, (point){w->xmin, w->ymin, 0})});
    if (bits == ALL_ON_LINE) {
        return true; /* along a window of no area; clip_each then clamps the ends to it */
    }
    const unsigned first = TABLE[bits].mask, second = EDGE_BORDER[TABLE[bits].tab2];
    if (!first) {
        return false;
    }
    /* The table has no direction: the line enters by an edge whose first vertex is to its left. */
    const bool enters_by_first = bits >> TABLE[bits].tab1 & 1;
    const unsigned enter = enters_by_first ? first : second;
    const unsigned leave = enters_by_first ? second : first;
    if (code_a & enter) {
        s->a = confine_to_extent(meet_border(w, p, enter), given);
    }
    if (code_b & leave) {
        s->b = confine_to_extent(meet_border(w, p, leave), given);
    }
    return true;
}

void SC_KERNEL(rect_skala_2005)(const sc_window *window, const sc_block *block, sc_stage *stage) {
    clip_each(window, block, stage, SC_RECT, clip);
}
