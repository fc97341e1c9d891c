/* The rare cases of the exact predicates in points.h. They concern a "probe": a point that is
 * perturbed by an infinitesimal to break ties, and that may be the crossing of two lines. Such a
 * crossing has no exact coordinates in doubles, so these tests work from the lines. */
#include "points.h"

#include "exact/cut.h"

int sc_crossing_side(const double *a, const double *b, const sc_line *lines) {
    const double *u = lines[0].u, *v = lines[0].v;
    const int first = sc_orientation(a, b, u), last = sc_orientation(a, b, v);
    if (first * last >= 0) {
        return first ? first : last;
    }
    /* The line from a to b crosses the segment too. The order of the two crossings along the
     * segment gives the side. */
    const sc_segment segment = {{u[0], u[1]}, {v[0], v[1]}, 2, SIMDCLIP_F64};
    const sc_cut own = sc_cut_at(&segment, sc_edge(lines[1].u, lines[1].v));
    const sc_cut other = sc_cut_at(&segment, sc_edge(a, b));
    return last * sc_cut_compare(&segment, &own, &other);
}

bool sc_exceeds_on_tie(double value, size_t axis, const sc_probe *probe) {
    int excess = 0;
    if (probe->lines) {
        /* The line on which the coordinate equals the value, directed so that smaller coordinates
         * are on its left. */
        const sc_line level =
            axis ? (sc_line){{1, value}, {0, value}} : (sc_line){{value, 0}, {value, 1}};
        excess = sc_crossing_side(level.u, level.v, probe->lines);
    }
    return excess ? excess > 0 : probe->perturbation[axis] < 0;
}
