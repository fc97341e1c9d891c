/* Liang-Barsky clipping of segments to any polygon, which has been divided into trapezoids (its
 * convex parts). Each part gives a visible range of the parameter t, called a span. A lane holds
 * one range, and joins to it the next that meets it. Only a lane that finds a range apart from its
 * own sets one aside, to be sorted and joined at the end.
 *
 * Each SIMD lane holds one segment, from A to B, and `live` masks the lanes that may still be
 * visible. The results match, bit for bit, those of src/scalar/named/parts_liang_barsky.c, which
 * explains the method and gives its source. named.h has the loops over a batch. */
#include "geometry/spans.h"
#include "outcodes.h"
#include "parametric.h"

/* `extent` has the least coordinates of each segment, then the greatest. */
SC_INLINE vmask meets(sc_part_box box, vends extent, vmask live) {
    live = m_and(live,
                 m_and(v_ge(extent.b.y, v_splat(box.ymin)), v_le(extent.a.y, v_splat(box.ymax))));
    return m_and(live,
                 m_and(v_ge(extent.b.x, v_splat(box.xmin)), v_le(extent.a.x, v_splat(box.xmax))));
}

SC_INLINE vmask clip_to_part(const sc_convex_part *part, vends s, vinterval *t, vmask live) {
    *t = whole_segment();
    satisfy_axis(t, s.a.y, s.b.y - s.a.y, v_splat(part->box.ymin), v_splat(part->box.ymax));
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        const struct sc_part_side *side = &part->sides[i];
        live = satisfy_edge(t, s, flat(v_splat(side->x), v_splat(side->y)),
                            flat(v_splat(side->inward_x), v_splat(side->inward_y)), live);
    }
    return not_empty(*t, live);
}

SC_INLINE void add_spans(sc_list *spans, vinterval t, const real *rows, vmask chosen) {
    const vpacking packing = m_packing(chosen);
    real enter[LANES], leave[LANES];
    int32_t row[LANES];
    v_store(enter, v_pack(packing, t.enter));
    v_store(leave, v_pack(packing, t.leave));
    v_store_integers(row, v_pack(packing, v_load(rows)));
    if (spans->capacity - spans->count < LANES) {
        for (size_t i = 0; i < m_count(chosen); i++) {
            sc_add_span(spans, enter[i], leave[i], (uint32_t)row[i]);
        }
        return;
    }
    /* Writing every lane costs less than a loop whose length cannot be predicted. */
    sc_span *added = (sc_span *)spans->items + spans->count;
    for (size_t i = 0; i < LANES; i++) {
        added[i] = (sc_span){enter[i], leave[i], (uint32_t)row[i]};
    }
    spans->count += m_count(chosen);
}

/* The range that each lane holds. */
typedef struct held_ranges {
    vinterval t;
    vmask holding;
} held_ranges;

SC_INLINE void take_in(held_ranges *held, vinterval t, vmask hit, const real *rows,
                       sc_list *spans) {
    const vinterval old = held->t;
    const vmask joins = m_and(held->holding, m_and(v_le(t.enter, old.leave * SC_SPAN_REACH),
                                                   v_le(old.enter, t.leave * SC_SPAN_REACH)));
    const vmask apart = m_and_not(m_and(hit, held->holding), joins);
    if (m_any(apart)) {
        add_spans(spans, old, rows, apart);
    }
    held->t.enter = v_select(hit, v_select(joins, v_min(t.enter, old.enter), t.enter), old.enter);
    held->t.leave = v_select(hit, v_select(joins, v_max(t.leave, old.leave), t.leave), old.leave);
    held->holding = m_or(held->holding, hit);
}

/* Each step is a loop of its own with no branch, so that the parts' divisions overlap. */
SC_INLINE void clip_to_group(const sc_convex_part *parts, size_t count, vends s, vends extent,
                             const real *rows, vmask live, held_ranges *held, sc_list *spans) {
    const sc_convex_part *near[SC_GROUP_PARTS];
    vmask hit[SC_GROUP_PARTS];
    vinterval t[SC_GROUP_PARTS];
    size_t near_count = 0;
    for (size_t i = 0; i < count; i++) {
        near[near_count] = &parts[i];
        hit[near_count] = meets(parts[i].box, extent, live);
        near_count += m_any(hit[near_count]);
    }
    for (size_t i = 0; i < near_count; i++) {
        hit[i] = clip_to_part(near[i], s, &t[i], hit[i]);
    }
    for (size_t i = 0; i < near_count; i++) {
        take_in(held, t[i], hit[i], rows, spans);
    }
}

SC_INLINE void clip_to_parts(const sc_convex_parts *parts, vends s, const real *rows, vmask live,
                             sc_list *spans) {
    const vends extent = {flat(v_min(s.a.x, s.b.x), v_min(s.a.y, s.b.y)),
                          flat(v_max(s.a.x, s.b.x), v_max(s.a.y, s.b.y))};
    const size_t first = spans->count;
    held_ranges held = {whole_segment(), m_no_lanes()};
    for (size_t i = 0; i < parts->count; i += SC_GROUP_PARTS) {
        if (m_any(meets(parts->groups[i / SC_GROUP_PARTS], extent, live))) {
            const size_t left = parts->count - i;
            clip_to_group(parts->parts + i, left < SC_GROUP_PARTS ? left : SC_GROUP_PARTS, s,
                          extent, rows, live, &held, spans);
        }
    }
    const bool set_aside = spans->count > first;
    add_spans(spans, held.t, rows, held.holding);
    if (set_aside) {
        sc_join_spans(spans, first);
    }
}

void SC_KERNEL(parts_liang_barsky)(const sc_window *window, const sc_convex_parts *parts,
                                   const sc_block *block, sc_stage *stage, sc_list *spans) {
    pass_over_block(window, block, stage, SC_CONVEX, not_beyond_one_border, NULL);
    for (size_t row = 0; row < stage->count; row += LANES) {
        clip_to_parts(parts, load_ends(stage, row, SC_CONVEX), stage->column[SC_ROW] + row,
                      lanes_within(row, stage->count), spans);
    }
}
