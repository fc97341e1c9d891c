#include "points.h"

#include "exact/cut.h"

int sc_crossing_side(const double *a, const double *b, const sc_line *lines) {
    const double *u = lines[0].u, *v = lines[0].v;
    const int first = sc_orientation(a, b, u), last = sc_orientation(a, b, v);
    if (first * last >= 0) {
        return first ? first : last;
    }
    const sc_segment segment = {{u[0], u[1]}, {v[0], v[1]}, 2, SIMDCLIP_F64};
    const sc_cut own = sc_cut_at(&segment, sc_edge(lines[1].u, lines[1].v));
    const sc_cut other = sc_cut_at(&segment, sc_edge(a, b));
    return last * sc_cut_compare(&segment, &own, &other);
}

bool sc_exceeds_on_tie(double value, size_t axis, const sc_probe *probe) {
    int excess = 0;
    if (probe->lines) {
        /* A line at the value, with the lower side on its left. */
        const sc_line level =
            axis ? (sc_line){{1, value}, {0, value}} : (sc_line){{value, 0}, {value, 1}};
        excess = sc_crossing_side(level.u, level.v, probe->lines);
    }
    return excess ? excess > 0 : probe->nudge[axis] < 0;
}
