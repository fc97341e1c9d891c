/* What the SIMD versions of the named algorithms share: their types, and the loops over a batch.
 * Named algorithms are the published ones, such as Cohen-Sutherland, that a caller can choose
 * instead of the exact default. A block is a few hundred input segments, one to a row, and the
 * stage is the buffer where their results wait to be written out.
 *
 * A kernel gives the same bits as its reference in src/scalar/named, even where an intermediate
 * overflows. Most take two passes. A cheap rejection test of their own (a "screen") packs the
 * segments that may be visible into the stage, so that the rest of the algorithm runs on full
 * vectors of those alone. */
#ifndef SC_KERNELS_NAMED_H
#define SC_KERNELS_NAMED_H

#include "kernels/lanes.h"

/* z is 0 in the plane. */
typedef struct vpoint {
    vreal x, y, z;
} vpoint;

typedef struct vends {
    vpoint a, b;
} vends;

/* The window: a rectangle's bounds, or a convex polygon's vertices. */
typedef struct vregion {
    vreal xmin, ymin, xmax, ymax;
    const real *x, *y;
    size_t count;
} vregion;

/* Returns those of the `live` lanes that may be visible. It may drop none that the reference keeps.
 * The other lanes hold anything. */
typedef vmask screen(const vregion *w, const vends *s, vmask live);

/* Clips in place, and returns those of the `live` lanes that are visible. */
typedef vmask clipper(const vregion *w, vends *s, vmask live);

SC_INLINE vpoint flat(vreal x, vreal y) { return (vpoint){x, y, v_zero()}; }
SC_INLINE vpoint difference(vpoint p, vpoint q) {
    return (vpoint){p.x - q.x, p.y - q.y, p.z - q.z};
}
SC_INLINE vpoint vertex(const vregion *w, size_t i) {
    return flat(v_splat(w->x[i]), v_splat(w->y[i]));
}

SC_INLINE vpoint advance(vpoint from, vreal t, vpoint step) {
    return (vpoint){from.x + t * step.x, from.y + t * step.y, from.z + t * step.z};
}

SC_INLINE vpoint choose(vmask m, vpoint yes, vpoint no) {
    return (vpoint){v_select(m, yes.x, no.x), v_select(m, yes.y, no.y), v_select(m, yes.z, no.z)};
}

SC_INLINE vends choose_ends(vmask m, vends yes, vends no) {
    return (vends){choose(m, yes.a, no.a), choose(m, yes.b, no.b)};
}

SC_INLINE vpoint transposed_where(vmask m, vpoint p) { return choose(m, flat(p.y, p.x), p); }

SC_INLINE vmask is_positive(vreal value) { return v_gt(value, v_zero()); }
SC_INLINE vmask is_negative(vreal value) { return v_lt(value, v_zero()); }
SC_INLINE vmask is_zero(vreal value) { return v_eq(value, v_zero()); }
SC_INLINE vmask same_place(vpoint p, vpoint q) { return m_and(v_eq(p.x, q.x), v_eq(p.y, q.y)); }

/* Unlike v_clamp, keeps a NaN, and the sign of a zero that is in range. */
SC_INLINE vreal confine(vreal value, vreal low, vreal high) {
    return v_min(high, v_max(low, value));
}

SC_INLINE vpoint confine_to_window(const vregion *w, vpoint p) {
    return flat(confine(p.x, w->xmin, w->xmax), confine(p.y, w->ymin, w->ymax));
}

SC_INLINE vpoint confine_to_extent(vpoint p, vends s) {
    return flat(confine(p.x, v_min(s.a.x, s.b.x), v_max(s.a.x, s.b.x)),
                confine(p.y, v_min(s.a.y, s.b.y), v_max(s.a.y, s.b.y)));
}

SC_INLINE vmask is_finite(vends s, sc_job job) {
    vreal zero = v_zero() * s.a.x * s.a.y * s.b.x * s.b.y;
    if (job == SC_PYRAMID) {
        zero = zero * s.a.z * s.b.z;
    }
    return is_zero(zero);
}

/* If rounding has reversed a result's direction on one axis, collapses it there by moving a cut end
 * onto the other end. */
SC_INLINE void keep_order(vreal given_a, vreal given_b, vreal *a, vreal *b) {
    const vmask turned = m_or(m_and(v_lt(given_a, given_b), v_lt(*b, *a)),
                              m_and(v_lt(given_b, given_a), v_lt(*a, *b)));
    *a = v_select(m_and(turned, v_eq(*b, given_b)), *b, *a);
    *b = v_select(turned, *a, *b);
}

/* Enforces what the library guarantees and the papers do not: a result is finite, runs in the
 * input's direction, and lies within the window if that is a rectangle. A result that advances on
 * every axis, as nearly all do, has no NaN and needs no repair. */
SC_INLINE vmask enforce_guarantees(const vregion *w, sc_job job, vends given, vends *s,
                                   vmask visible) {
    if (job == SC_RECT || job == SC_INFINITE) {
        *s = (vends){confine_to_window(w, s->a), confine_to_window(w, s->b)};
    } else {
        visible = m_and(visible, is_finite(*s, job));
    }
    const vpoint kept = difference(s->b, s->a), d = difference(given.b, given.a);
    vmask advances = m_and(is_positive(kept.x * d.x), is_positive(kept.y * d.y));
    if (job == SC_PYRAMID) {
        advances = m_and(advances, is_positive(kept.z * d.z));
    }
    if (__builtin_expect(m_any(m_and_not(visible, advances)), 0)) {
        keep_order(given.a.x, given.b.x, &s->a.x, &s->b.x);
        keep_order(given.a.y, given.b.y, &s->a.y, &s->b.y);
        keep_order(given.a.z, given.b.z, &s->a.z, &s->b.z);
        return m_and(visible, is_finite(*s, job));
    }
    return visible;
}

/* ---- Passes ---------------------------------------------------------------------------------- */

SC_INLINE size_t dimensions_of(sc_job job) { return job == SC_PYRAMID ? 3 : 2; }

SC_INLINE vregion region_of(const sc_window *window) {
    const sc_box box = window->box;
    return (vregion){v_splat((real)box.low[0]),  v_splat((real)box.low[1]),
                     v_splat((real)box.high[0]), v_splat((real)box.high[1]),
                     window->convex.x,           window->convex.y,
                     window->convex.count};
}

SC_INLINE vends load_ends(const sc_stage *stage, size_t row, sc_job job) {
    const bool solid = job == SC_PYRAMID;
    return (vends){{v_load(stage->column[SC_X0] + row), v_load(stage->column[SC_Y0] + row),
                    solid ? v_load(stage->column[SC_Z0] + row) : v_zero()},
                   {v_load(stage->column[SC_X1] + row), v_load(stage->column[SC_Y1] + row),
                    solid ? v_load(stage->column[SC_Z1] + row) : v_zero()}};
}

SC_INLINE size_t pack_ends(sc_stage *stage, size_t count, vends s, sc_job job, vreal rows,
                           vmask keep) {
    const vsegment by_axis = {{s.a.x, s.a.y, s.a.z}, {s.b.x, s.b.y, s.b.z}};
    return pack_into_stage(stage, count, &by_axis, dimensions_of(job), rows, keep);
}

/* Zeroes what the next pass reads past the last row: stale bits may be slow subnormals. */
SC_INLINE void close_stage(sc_stage *stage, size_t count, sc_job job) {
    const vpoint zero = flat(v_zero(), v_zero());
    pack_ends(stage, count, (vends){zero, zero}, job, v_zero(), m_all_lanes());
    stage->count = count;
}

/* The work of one pass on one vector: `test` if there is one, else `clip`. */
SC_INLINE vmask apply(const vregion *w, sc_job job, screen *test, clipper *clip, vends *s,
                      vmask live) {
    if (test) {
        return test(w, s, live);
    }
    const vends given = *s;
    const vmask visible = clip(w, s, live);
    return enforce_guarantees(w, job, given, s, visible);
}

SC_INLINE void pass_over_block(const sc_window *window, const sc_block *block, sc_stage *stage,
                               sc_job job, screen *test, clipper *clip) {
    const vregion w = region_of(window);
    const sc_block in = *block;
    const vreal end = v_splat((real)(int)in.count);
    const bool solid = job == SC_PYRAMID;
    vreal rows = v_lane_numbers();
    size_t count = 0, valid_count = 0;
    for (size_t row = 0; row < in.count; row += LANES, rows += (real)LANES) {
        const vsegment given = load_from_block(&in, row, dimensions_of(job));
        vends s = {{given.start[0], given.start[1], solid ? given.start[2] : v_zero()},
                   {given.end[0], given.end[1], solid ? given.end[2] : v_zero()}};
        vmask valid = m_and(v_lt(rows, end), is_finite(s, job));
        if (job == SC_INFINITE) {
            valid = m_and_not(valid, same_place(s.a, s.b));
        }
        prefetch_destination(block, count, dimensions_of(job));
        valid_count += m_count(valid);
        const vmask keep = apply(&w, job, test, clip, &s, valid);
        count = pack_ends(stage, count, s, job, rows, keep);
    }
    close_stage(stage, count, job);
    stage->invalid = in.count - valid_count;
}

SC_INLINE void pass_over_stage(const sc_window *window, sc_stage *stage, sc_job job, screen *test,
                               clipper *clip) {
    const vregion w = region_of(window);
    const size_t given = stage->count;
    size_t count = 0;
    for (size_t row = 0; row < given; row += LANES) {
        vends s = load_ends(stage, row, job);
        const vmask keep = apply(&w, job, test, clip, &s, lanes_within(row, given));
        count = pack_ends(stage, count, s, job, v_load(stage->column[SC_ROW] + row), keep);
    }
    close_stage(stage, count, job);
}

/* A screen that rejects nothing, for a kernel that only wants the valid rows copied to the
 * stage. */
static inline vmask every_lane(const vregion *w, const vends *s, vmask live) {
    (void)w;
    (void)s;
    return live;
}

SC_INLINE void clip_in_one_pass(const sc_window *window, const sc_block *block, sc_stage *stage,
                                sc_job job, clipper *clip) {
    pass_over_block(window, block, stage, job, NULL, clip);
}

SC_INLINE void screen_then_clip(const sc_window *window, const sc_block *block, sc_stage *stage,
                                sc_job job, screen *test, clipper *clip) {
    pass_over_block(window, block, stage, job, test, NULL);
    pass_over_stage(window, stage, job, NULL, clip);
}

#endif
