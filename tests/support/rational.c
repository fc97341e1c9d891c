#include "rational.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_RATIONALS = 1 << 16, MOST_SIDES = 6 };
static mpq_t pool[MOST_RATIONALS];
static size_t used, initialised;

static mpq_ptr fresh(void) {
    if (used == MOST_RATIONALS) {
        abort();
    }
    if (used == initialised) {
        mpq_init(pool[initialised++]);
    }
    return pool[used++];
}

mpq_ptr rational(double value) {
    mpq_ptr result = fresh();
    mpq_set_d(result, value);
    return result;
}

size_t mark_rationals(void) { return used; }
void release_rationals(size_t mark) { used = mark; }

static mpq_ptr apply(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), mpq_srcptr a,
                     mpq_srcptr b) {
    mpq_ptr result = fresh();
    operation(result, a, b);
    return result;
}

mpq_ptr plus(mpq_srcptr a, mpq_srcptr b) { return apply(mpq_add, a, b); }
mpq_ptr minus(mpq_srcptr a, mpq_srcptr b) { return apply(mpq_sub, a, b); }
mpq_ptr times(mpq_srcptr a, mpq_srcptr b) { return apply(mpq_mul, a, b); }
mpq_ptr over(mpq_srcptr a, mpq_srcptr b) { return apply(mpq_div, a, b); }

static mpq_ptr scaled(mpq_srcptr value, long power) {
    mpq_ptr result = fresh();
    (power < 0 ? mpq_div_2exp : mpq_mul_2exp)(result, value, (mp_bitcnt_t)labs(power));
    return result;
}

/* floor(value + 1/2), and whether that was a tie. */
static double nearest_whole(mpq_srcptr value, bool *tie) {
    mpq_ptr raised = plus(value, rational(0.5)), whole = rational(0);
    *tie = mpz_cmp_ui(mpq_denref(raised), 1) == 0;
    mpz_fdiv_q(mpq_numref(whole), mpq_numref(raised), mpq_denref(raised));
    return mpq_get_d(whole);
}

double round_rational(simdclip_type type, mpq_srcptr value) {
    bool tie;
    if (type == SIMDCLIP_I32 || mpq_sgn(value) == 0) {
        return nearest_whole(value, &tie);
    }
    mpq_ptr size = fresh();
    mpq_abs(size, value);
    long power =
        (long)mpz_sizeinbase(mpq_numref(size), 2) - (long)mpz_sizeinbase(mpq_denref(size), 2);
    power -= mpq_cmp(size, scaled(rational(1), power)) < 0;
    const long least = type == SIMDCLIP_F32 ? -126 : -1022;
    const long step = (power > least ? power : least) - (type == SIMDCLIP_F32 ? 23 : 52);
    double steps = nearest_whole(scaled(size, -step), &tie);
    steps -= tie ? fmod(steps, 2) : 0;
    return snap(type, mpq_sgn(value) * ldexp(steps, (int)step)) + 0.0;
}

exact_point exact_point_of(const double *point, size_t dimensions) {
    exact_point p = {{NULL}};
    for (size_t axis = 0; axis < dimensions; axis++) {
        p.at[axis] = rational(point[axis]);
    }
    return p;
}

exact_point point_between(exact_point a, exact_point b, mpq_srcptr t, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        a.at[axis] = plus(a.at[axis], times(t, minus(b.at[axis], a.at[axis])));
    }
    return a;
}

static mpq_ptr cross(exact_point a, exact_point b, exact_point p) {
    return minus(times(minus(b.at[0], a.at[0]), minus(p.at[1], a.at[1])),
                 times(minus(b.at[1], a.at[1]), minus(p.at[0], a.at[0])));
}

/* The window is where none of these is negative. */
static size_t find_sides(const scene *s, exact_point p, mpq_ptr *sides) {
    const simdclip_window *w = &s->window;
    const bool fixed = w->shape == SIMDCLIP_RECT || w->shape == SIMDCLIP_BOX;
    const size_t base = scene_dimensions(s) - 1, axes = base + fixed;
    for (size_t axis = 0; axis < axes; axis++) {
        mpq_srcptr high =
            fixed ? rational((double[]){w->xmax, w->ymax, w->zmax}[axis]) : p.at[base];
        mpq_srcptr low = fixed ? rational((double[]){w->xmin, w->ymin, w->zmin}[axis])
                         : axis == 2 && w->shape == SIMDCLIP_FRUSTUM_ZERO_TO_ONE
                             ? rational(0)
                             : minus(rational(0), high);
        sides[2 * axis] = minus(p.at[axis], low);
        sides[2 * axis + 1] = minus(high, p.at[axis]);
    }
    return 2 * axes;
}

static void read_edge(const answer *rings, size_t ring, size_t i, exact_point *u, exact_point *v) {
    *u = exact_point_of(vertex_of(rings, ring, i), 2);
    *v = exact_point_of(vertex_of(rings, ring, (i + 1) % rings->pieces[ring].length), 2);
}

static int order(mpq_srcptr a, mpq_srcptr b) {
    const int difference = mpq_cmp(a, b);
    return (difference > 0) - (difference < 0);
}

static location locate_in_polygon(const answer *rings, exact_point p, bool just_east) {
    location best = EXTERIOR;
    bool odd = false, on_edge = false;
    for (size_t ring = 0; ring < rings->count; ring++) {
        for (size_t i = 0; i < rings->pieces[ring].length; i++) {
            const size_t mark = mark_rationals();
            exact_point u, v;
            read_edge(rings, ring, i, &u, &v);
            const int u_height = order(u.at[1], p.at[1]), v_height = order(v.at[1], p.at[1]);
            if (u_height * v_height <= 0) {
                mpq_srcptr side = cross(u, v, p);
                on_edge |= !just_east && mpq_sgn(side) == 0 &&
                           order(u.at[0], p.at[0]) * order(v.at[0], p.at[0]) <= 0;
                odd ^= (u_height > 0) != (v_height > 0) && mpq_sgn(side) == (v_height > 0 ? 1 : -1);
            }
            release_rationals(mark);
        }
        if (ring + 1 == rings->count ||
            rings->pieces[ring + 1].source != rings->pieces[ring].source) {
            const location here = on_edge ? BOUNDARY : odd ? INTERIOR : EXTERIOR;
            best = here > best ? here : best;
            odd = on_edge = false;
        }
    }
    return best;
}

location locate(const scene *s, exact_point p) {
    if (s->window.shape == SIMDCLIP_POLYGON) {
        return locate_in_polygon(&s->rings, p, false);
    }
    mpq_ptr sides[MOST_SIDES];
    location least = INTERIOR;
    for (size_t i = find_sides(s, p, sides); i-- > 0;) {
        least = mpq_sgn(sides[i]) < (int)least ? (location)mpq_sgn(sides[i]) : least;
    }
    return least;
}

bool covers_just_east(const scene *s, exact_point p) {
    if (s->window.shape == SIMDCLIP_POLYGON) {
        return locate_in_polygon(&s->rings, p, true) == INTERIOR;
    }
    return locate(s, p) != EXTERIOR && order(p.at[0], rational(s->window.xmax)) < 0 &&
           order(p.at[1], rational(s->window.ymax)) < 0;
}

size_t find_crossings(const scene *s, exact_point a, exact_point b, mpq_ptr *found) {
    size_t count = 0;
    mpq_ptr at_a[MOST_SIDES] = {NULL}, at_b[MOST_SIDES] = {NULL};
    if (s->window.shape != SIMDCLIP_POLYGON) {
        find_sides(s, a, at_a);
        for (size_t i = find_sides(s, b, at_b); i-- > 0;) {
            if (!mpq_equal(at_a[i], at_b[i])) {
                found[count++] = over(at_a[i], minus(at_a[i], at_b[i]));
            }
        }
        return count;
    }
    const size_t axis = mpq_equal(a.at[0], b.at[0]) != 0;
    for (size_t ring = 0; !mpq_equal(a.at[axis], b.at[axis]) && ring < s->rings.count; ring++) {
        for (size_t i = 0; i < s->rings.pieces[ring].length; i++) {
            const size_t mark = mark_rationals();
            exact_point u, v;
            read_edge(&s->rings, ring, i, &u, &v);
            mpq_srcptr u_side = cross(a, b, u), v_side = cross(a, b, v);
            if (mpq_sgn(u_side) == 0) {
                found[count++] = over(minus(u.at[axis], a.at[axis]), minus(b.at[axis], a.at[axis]));
            } else if (mpq_sgn(u_side) == -mpq_sgn(v_side)) {
                found[count++] = over(cross(u, v, a), minus(cross(u, v, a), cross(u, v, b)));
            } else {
                release_rationals(mark);
            }
        }
    }
    return count;
}
