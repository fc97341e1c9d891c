/* Checks the region that a clipped area fills, and its vertices, in exact rationals. The plane is
 * cut into vertical slabs within which no edges cross, so that in each slab the input, the window
 * and the result are stacks of trapezoids that can be compared. */
#include "areas.h"
#include "support/rational.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { GIVEN, WINDOW, GOT, LAYERS, MOST_EDGES = 1024, MOST_POINTS = 8192, MOST_PARTS = 256 };

typedef struct edge {
    const double *a, *b; /* from left to right */
    size_t layer, part;
    mpq_ptr slope, intercept, height;
} edge;

typedef struct figure {
    edge edges[MOST_EDGES];
    mpq_ptr points[MOST_POINTS][2]; /* the vertices and the crossings */
    size_t edge_count, point_count;
} figure;

static figure all;

static void add_point(mpq_ptr x, mpq_ptr y) {
    assert_true(all.point_count < MOST_POINTS);
    all.points[all.point_count][0] = x;
    all.points[all.point_count++][1] = y;
}

static void add_edges(const answer *area, size_t layer) {
    for (size_t ring = 0; ring < area->count; ring++) {
        for (size_t i = 0, length = area->pieces[ring].length; i < length; i++) {
            const double *a = vertex_of(area, ring, i),
                         *b = vertex_of(area, ring, (i + 1) % length);
            edge e = {a[0] < b[0] ? a : b,
                      a[0] < b[0] ? b : a,
                      layer,
                      area->pieces[ring].source,
                      NULL,
                      NULL,
                      NULL};
            if (a[0] != b[0]) {
                e.slope = over(minus(rational(b[1]), rational(a[1])),
                               minus(rational(b[0]), rational(a[0])));
                e.intercept = minus(rational(a[1]), times(e.slope, rational(a[0])));
            }
            assert_true(all.edge_count < MOST_EDGES && e.part < MOST_PARTS);
            all.edges[all.edge_count++] = e;
            add_point(rational(a[0]), rational(a[1]));
        }
    }
}

static bool spans(const edge *e, mpq_srcptr x) {
    return mpq_cmp(rational(e->a[0]), x) <= 0 && mpq_cmp(x, rational(e->b[0])) <= 0;
}

/* Where the first is slanted. An upright second counts as a whole line. */
static void add_crossing(const edge *e, const edge *f) {
    if (e->a[0] > f->b[0] || f->a[0] > e->b[0] || fmin(e->a[1], e->b[1]) > fmax(f->a[1], f->b[1]) ||
        fmin(f->a[1], f->b[1]) > fmax(e->a[1], e->b[1]) ||
        (f->slope && mpq_equal(e->slope, f->slope))) {
        return;
    }
    const size_t mark = mark_rationals();
    mpq_ptr x = f->slope ? over(minus(f->intercept, e->intercept), minus(e->slope, f->slope))
                         : rational(f->a[0]);
    if (spans(e, x) && spans(f, x)) {
        add_point(x, plus(e->intercept, times(e->slope, x)));
    } else {
        release_rationals(mark);
    }
}

static void lay_out(const answer *const *layers, size_t count) {
    all.edge_count = all.point_count = 0;
    for (size_t layer = 0; layer < count; layer++) {
        add_edges(layers[layer], layer);
    }
    for (const edge *e = all.edges; e < all.edges + all.edge_count; e++) {
        for (const edge *f = all.edges; e->slope && f < all.edges + all.edge_count; f++) {
            if (f > e || !f->slope) {
                add_crossing(e, f);
            }
        }
    }
}

static int compare_x(const void *a, const void *b) {
    return mpq_cmp(*(mpq_ptr const *)a, *(mpq_ptr const *)b);
}

static int compare_heights(const void *a, const void *b) {
    return mpq_cmp((*(edge *const *)a)->height, (*(edge *const *)b)->height);
}

static void add_wrong_in_slab(mpq_ptr wrong, mpq_srcptr left, mpq_srcptr right, bool inside) {
    static edge *met[MOST_EDGES];
    const size_t mark = mark_rationals();
    mpq_srcptr x = over(plus(left, right), rational(2));
    const double near = mpq_get_d(x);
    size_t count = 0;
    for (edge *e = all.edges; e < all.edges + all.edge_count; e++) {
        if (e->slope && e->a[0] <= near && near <= e->b[0] && spans(e, x)) {
            e->height = plus(e->intercept, times(e->slope, x));
            met[count++] = e;
        }
    }
    qsort(met, count, sizeof(edge *), compare_heights);
    bool odd[LAYERS][MOST_PARTS] = {{false}};
    int containing_parts[LAYERS] = {0};
    for (size_t i = 0; i + 1 < count; i++) {
        containing_parts[met[i]->layer] += (odd[met[i]->layer][met[i]->part] ^= true) ? 1 : -1;
        if ((containing_parts[GOT] > 0) !=
            (containing_parts[GIVEN] > 0 && (containing_parts[WINDOW] > 0) == inside)) {
            mpq_add(wrong, wrong,
                    times(minus(met[i + 1]->height, met[i]->height), minus(right, left)));
        }
    }
    release_rationals(mark);
}

double wrong_region(simdclip_type type, const answer *given, const answer *window, bool inside,
                    const answer *got) {
    const size_t mark = mark_rationals();
    lay_out((const answer *[]){given, window, got}, LAYERS);
    qsort(all.points, all.point_count, sizeof *all.points, compare_x);
    mpq_ptr wrong = rational(0), length = rational(0);
    for (size_t i = 0; i + 1 < all.point_count; i++) {
        if (!mpq_equal(all.points[i][0], all.points[i + 1][0])) {
            add_wrong_in_slab(wrong, all.points[i][0], all.points[i + 1][0], inside);
        }
    }
    double reach = type == SIMDCLIP_F64 ? DBL_MIN : FLT_MIN;
    for (const edge *e = all.edges; e < all.edges + all.edge_count; e++) {
        reach = e->layer == GIVEN ? reach : fmax(reach, fmax(fabs(e->a[0]), fabs(e->a[1])));
        const double half = hypot(e->b[0] / 2 - e->a[0] / 2, e->b[1] / 2 - e->a[1] / 2);
        mpq_add(length, length, rational(e->layer == GOT ? 0 : half));
    }
    /* A band of two ulps along the edges. */
    mpq_srcptr allowed =
        times(times(length, rational(reach)), rational(type == SIMDCLIP_F64 ? 0x1p-50 : 0x1p-21));
    const double share = mpq_sgn(wrong) ? mpq_get_d(over(wrong, allowed)) : 0;
    release_rationals(mark);
    return share;
}

bool has_only_known_vertices(simdclip_type type, const answer *given, const answer *window,
                             const answer *got) {
    static double known[MOST_POINTS][2];
    const size_t mark = mark_rationals();
    lay_out((const answer *[]){given, window}, GOT);
    for (size_t i = 0; i < 2 * all.point_count; i++) {
        known[i / 2][i % 2] = round_rational(type, all.points[i / 2][i % 2]);
    }
    release_rationals(mark);
    bool found = true;
    for (size_t k = 0; found && k < got->vertex_count; k++) {
        const double *vertex = got->coordinates + k * got->dimensions;
        found = false;
        for (size_t i = 0; i < all.point_count; i++) {
            found |= known[i][0] == vertex[0] && known[i][1] == vertex[1];
        }
    }
    return found;
}

int winding_of(const answer *area, size_t ring) {
    const size_t mark = mark_rationals(), length = area->pieces[ring].length;
    mpq_ptr sum = rational(0);
    for (size_t i = 0; i < length; i++) {
        const double *a = vertex_of(area, ring, i), *b = vertex_of(area, ring, (i + 1) % length);
        mpq_add(
            sum, sum,
            minus(times(rational(a[0]), rational(b[1])), times(rational(a[1]), rational(b[0]))));
    }
    const int sign = mpq_sgn(sum);
    release_rationals(mark);
    return sign;
}
