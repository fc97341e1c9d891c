/* Computes a list of cuts, one in each SIMD lane. A cut is the point where a given segment crosses
 * a given boundary: a line of constant x or y (a "level"), or a polygon's edge. Each is computed in
 * about twice the precision with an error bound, and a lane whose rounding that does not prove is
 * redone in exact scalar arithmetic. */
#include "dispatch/kernels.h"
#include "edge_crossings.h"
#include "exact/fallback.h"
#include "listed_points.h"

typedef enum boundary_kind { X_LEVELS, Y_LEVELS, EDGES } boundary_kind;

SC_INLINE vreal load_levels(const sc_cuts *cuts, size_t first) {
    uint32_t spare[LANES];
    return first + LANES <= cuts->count
               ? v_load(cuts->level + first)
               : v_load_listed(cuts->level, 1, lanes_of_list(NULL, first, cuts->count, spare));
}

/* Returns the lanes that are proved. */
SC_INLINE vmask cut_vector(const sc_cuts *cuts, boundary_kind kind, size_t dimensions,
                           size_t first) {
    uint32_t spare[3][LANES];
    const uint32_t *at = lanes_of_list(cuts->segment, first, cuts->count, spare[0]);
    vreal p[2], q[2], point[2];
    v_load_listed_pairs(cuts->starts, dimensions, at, p);
    v_load_listed_pairs(cuts->ends, dimensions, at, q);
    const double_word step[] = {exact_difference(q[0], p[0]), exact_difference(q[1], p[1])};
    vcut cut;
    if (kind == EDGES) {
        const uint32_t *edge = lanes_of_list(cuts->edge, first, cuts->count, spare[1]);
        vreal corners[4];
        v_load_listed_quads(cuts->edges, 4, edge, corners);
        const vreal *u = corners, *v = corners + 2;
        if (dimensions == 2) {
            const edge_meeting meeting = meet_edge(u, v, p, step);
            cut = (vcut){.sound = cross_edge(&meeting, point)};
        }
        if (dimensions != 2 || __builtin_expect(m_bits(cut.sound) != ALL_LANES, false)) {
            const edge_ratio ratio = ratio_to_edge(u, v, p, step);
            cut = cut_from_edge_ratio(&ratio, m_all_lanes());
            round_onto_edge(&cut, u, v, p, step, point);
        }
    } else {
        const size_t across = kind == Y_LEVELS, along = 1 - across;
        point[across] = load_levels(cuts, first) + 0;
        cut = cut_at_level(point[across], p[across], step[across], p[along], step[along],
                           m_all_lanes(), &point[along]);
    }
    if (dimensions == 2 && !cuts->slot && first + LANES <= cuts->count) {
        v_store_pairs(cuts->points + 2 * first, point);
        return cut.sound;
    }
    const uint32_t *slot = lanes_of_list(cuts->slot, first, cuts->count, spare[2]);
    v_store_listed_pairs(cuts->points, dimensions, slot, point);
    cut_attributes(&cut, cuts->starts, cuts->ends, at, 2, dimensions, cuts->points, slot);
    return cut.sound;
}

SC_INLINE void cut_list(const sc_cuts *given, boundary_kind kind, size_t dimensions) {
    const sc_cuts cuts = *given;
    for (size_t first = 0; first < cuts.count; first += LANES) {
        unsigned unproved = m_bits(cut_vector(&cuts, kind, dimensions, first)) ^ ALL_LANES;
        for (; __builtin_expect(unproved != 0, false); unproved &= unproved - 1) {
            const size_t k = first + (size_t)__builtin_ctz(unproved);
            if (k < cuts.count) {
                SC_TYPED(sc_cut_exactly)(given, k);
            }
        }
    }
}

SC_INLINE void cut_list_of_kind(const sc_cuts *cuts, size_t dimensions) {
    if (cuts->edges) {
        cut_list(cuts, EDGES, dimensions);
    } else if (cuts->axis == 0) {
        cut_list(cuts, X_LEVELS, dimensions);
    } else {
        cut_list(cuts, Y_LEVELS, dimensions);
    }
}

void SC_KERNEL(exact_cuts)(const sc_cuts *cuts) {
    if (cuts->dimensions == 2) {
        cut_list_of_kind(cuts, 2);
    } else {
        cut_list_of_kind(cuts, cuts->dimensions);
    }
}
