/* The slow paths of the orientation predicates in boundary.h, for when a floating-point estimate is
 * too close to zero to trust. They first try plain doubles, which give NaN unless every step was
 * exact, and then multiple precision. A point's side value is zero on a boundary, and its sign
 * tells which side the point is on. */
#include "boundary.h"

double sc_cross_if_exact(const double *p, const double *q, const double *r, const double *s) {
    return sc_sum_if_exact(
        sc_product_if_exact(sc_sum_if_exact(q[0], -p[0]), sc_sum_if_exact(s[1], -r[1])),
        -sc_product_if_exact(sc_sum_if_exact(q[1], -p[1]), sc_sum_if_exact(s[0], -r[0])));
}

void sc_cross_big(sc_big *out, const double *p, const double *q, const double *r, const double *s) {
    SC_BIG(first, 1);
    SC_BIG(second, 1);
    SC_BIG(left, 2);
    SC_BIG(right, 2);
    for (int axis = 0; axis < 2; axis++) {
        sc_big_difference(&first, q[axis], p[axis]);
        sc_big_difference(&second, s[1 - axis], r[1 - axis]);
        sc_big_multiply(axis ? &right : &left, &first, &second);
    }
    sc_big_subtract(out, &left, &right);
}

int sc_cross_sign_slowly(const double *p, const double *q, const double *r, const double *s) {
    const double cross = sc_cross_if_exact(p, q, r, s);
    if (!isnan(cross)) {
        return sc_sign(cross);
    }
    SC_BIG(big, 2);
    sc_cross_big(&big, p, q, r, s);
    return big.sign;
}

double sc_side_if_exact(const sc_boundary *boundary, const double *p) {
    return boundary->kind == SC_EDGE
               ? sc_cross_if_exact(boundary->u, boundary->v, boundary->u, p)
               : sc_sum_if_exact(sc_side_base(boundary, p), boundary->sign * p[boundary->axis]);
}

void sc_side_big(sc_big *out, const sc_boundary *boundary, const double *p) {
    if (boundary->kind == SC_EDGE) {
        sc_cross_big(out, boundary->u, boundary->v, boundary->u, p);
    } else {
        sc_big_difference(out, sc_side_base(boundary, p), -boundary->sign * p[boundary->axis]);
    }
}
