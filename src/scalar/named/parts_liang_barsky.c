/* Liang and Barsky's algorithm against any polygon, which has been divided into trapezoids (its
 * convex parts). A segment is clipped to each, and the visible ranges of its parameter t (spans)
 * are joined where they meet. This is the scalar reference, which the SIMD kernel of the same name
 * matches bit for bit. */
#include "geometry/spans.h"
#include "outcodes.h"
#include "parametric.h"

SC_INLINE bool misses(sc_part_box box, segment s) {
    return both_beyond(s.a.y, s.b.y, box.ymin, box.ymax) ||
           both_beyond(s.a.x, s.b.x, box.xmin, box.xmax);
}

SC_INLINE bool satisfy_side(interval *t, segment s, struct sc_part_side side) {
    return satisfy_edge(t, s, (point){side.x, side.y, 0}, (point){side.inward_x, side.inward_y, 0});
}

SC_INLINE void clip_to_part(const sc_convex_part *part, segment s, uint32_t row, sc_list *spans) {
    const real dy = s.b.y - s.a.y;
    interval t = {0, 1};
    if (!misses(part->box, s) && satisfy(&t, -dy, s.a.y - part->box.ymin) &&
        satisfy(&t, dy, part->box.ymax - s.a.y) && satisfy_side(&t, s, part->sides[0]) &&
        satisfy_side(&t, s, part->sides[1])) {
        sc_add_span(spans, t.enter, t.leave, row);
    }
}

void SC_KERNEL(parts_liang_barsky)(const sc_window *window, const sc_convex_parts *parts,
                                   const sc_block *block, sc_stage *stage, sc_list *spans) {
    const sc_part_box bounds = {(real)window->box.low[0], (real)window->box.low[1],
                                (real)window->box.high[0], (real)window->box.high[1]};
    const real *const *in = block->column;
    stage->invalid = 0;
    for (uint32_t row = 0; row < block->count; row++) {
        const segment s = {{in[SC_X0][row], in[SC_Y0][row], 0},
                           {in[SC_X1][row], in[SC_Y1][row], 0}};
        if (!is_finite(s, SC_CONVEX)) {
            stage->invalid++;
        } else if (!misses(bounds, s)) {
            const size_t first = spans->count;
            for (size_t i = 0; i < parts->count; i++) {
                if (i % SC_GROUP_PARTS == 0 && misses(parts->groups[i / SC_GROUP_PARTS], s)) {
                    i += SC_GROUP_PARTS - 1;
                } else {
                    clip_to_part(&parts->parts[i], s, row, spans);
                }
            }
            sc_join_spans(spans, first);
        }
    }
}
