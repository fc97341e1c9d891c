#include "checks.h"

#include "support/inputs.h"
#include "support/oracle.h"
#include "support/run.h"

#include <math.h>

static bool is_convex(const scene *s) {
    return !s->window.polygon || simdclip_polygon_is_convex(s->window.polygon);
}

bool next_algorithm(const scene *s, simdclip_options *options) {
    while (simdclip_algorithm_name(++options->algorithm)) {
        if (simdclip_algorithm_offered(options->algorithm, s->window.shape, s->type,
                                       options->infinite) &&
            (is_convex(s) || options->algorithm == SIMDCLIP_LIANG_BARSKY)) {
            return true;
        }
    }
    return false;
}

scene regular_polygon(simdclip_type type, size_t corners, double radius, const double *centre) {
    answer ring = regular_ring(corners, radius);
    for (size_t i = 0; i < 2 * ring.vertex_count; i++) {
        ring.coordinates[i] += centre[i % 2];
    }
    return polygon_scene(type, ring);
}

scene star_polygon(simdclip_type type, size_t points, const double *centre) {
    answer ring = regular_ring(2 * points, 150);
    for (size_t i = 0; i < 2 * ring.vertex_count; i++) {
        ring.coordinates[i] = ring.coordinates[i] * (i / 2 % 2 ? 0.5 : 1) + centre[i % 2];
    }
    return polygon_scene(type, ring);
}

answer segments_in_box(const scene *s, const double *centre, const double *reach, size_t count) {
    answer input = {.dimensions = scene_dimensions(s)};
    for (size_t row = 0; row < count; row++) {
        double ends[8];
        for (size_t end = 0; end < 2; end++) {
            for (size_t axis = 0; axis < input.dimensions; axis++) {
                ends[end * input.dimensions + axis] =
                    snap(s->type, centre[axis] + uniform(-reach[axis], reach[axis]));
            }
        }
        add_segment(&input, ends);
    }
    return input;
}

void add_reversed(answer *input) {
    const size_t count = input->count, dimensions = input->dimensions;
    for (size_t row = 0; row < count; row++) {
        double ends[8];
        for (size_t axis = 0; axis < dimensions; axis++) {
            ends[axis] = vertex_of(input, row, 1)[axis];
            ends[dimensions + axis] = vertex_of(input, row, 0)[axis];
        }
        add_segment(input, ends);
    }
}

static double distance(const double *p, const double *q, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const double gap = fabs(p[i] - q[i]);
        largest = isnan(gap) ? INFINITY : fmax(largest, gap);
    }
    return largest;
}

static double extent(const answer *a, size_t index) {
    return distance(vertex_of(a, index, 0), vertex_of(a, index, 1), a->dimensions);
}

static size_t source_at(const answer *a, size_t index) {
    return index < a->count ? a->pieces[index].source : SIZE_MAX;
}

/* Infinite unless both results come from one input. */
static double gap_between(const answer *a, size_t i, const answer *b, size_t j) {
    return source_at(a, i) == source_at(b, j)
               ? distance(vertex_of(a, i, 0), vertex_of(b, j, 0), 2 * a->dimensions)
               : INFINITY;
}

/* Whether result i of `a` has no partner: `b` has gone past its input, or suits the next better. */
static bool is_unmatched(const answer *a, size_t i, const answer *b, size_t j) {
    return source_at(a, i) < source_at(b, j) ||
           (source_at(a, i) == source_at(b, j) &&
            gap_between(a, i + 1, b, j) < gap_between(a, i, b, j));
}

double disagreement(const answer *got, const answer *want, size_t *source) {
    double worst = 0;
    *source = 0;
    for (size_t i = 0, j = 0; i < got->count || j < want->count;) {
        const bool only_ours = is_unmatched(got, i, want, j);
        const bool only_theirs = !only_ours && is_unmatched(want, j, got, i);
        const double gap = only_ours     ? extent(got, i)
                           : only_theirs ? extent(want, j)
                                         : gap_between(got, i, want, j);
        if (gap > worst) {
            worst = gap;
            *source = only_theirs ? source_at(want, j) : source_at(got, i);
        }
        i += !only_theirs;
        j += !only_ours;
    }
    return worst;
}

/* One algorithm on one window and input. */
typedef struct trial {
    const scene *s;
    const answer *input;
    simdclip_options options;
} trial;

static void expect(bool holds, const char *promise, const trial *t, size_t source) {
    if (holds) {
        return;
    }
    const simdclip_window *w = &t->s->window;
    print_error("%s%s in %s, shape %d (%g %g %g %g), input", t->options.infinite ? "infinite " : "",
                simdclip_algorithm_name(t->options.algorithm),
                t->s->type == SIMDCLIP_F32 ? "f32" : "f64", w->shape, w->xmin, w->ymin, w->xmax,
                w->ymax);
    for (size_t i = 0; i < 2 * t->input->dimensions; i++) {
        print_error(" %.17g", vertex_of(t->input, source, 0)[i]);
    }
    fail_msg("broken: %s", promise);
}

static bool is_finite(const answer *a, size_t index) {
    return distance(vertex_of(a, index, 0), vertex_of(a, index, 0), 2 * a->dimensions) == 0;
}

static bool is_valid(const trial *t, size_t source) {
    return is_finite(t->input, source) && !(t->options.infinite && extent(t->input, source) == 0);
}

static void check_result(const trial *t, const answer *got, size_t index) {
    const size_t source = got->pieces[index].source;
    expect(is_valid(t, source), "invalid input is dropped", t, source);
    expect(is_finite(got, index), "results are finite", t, source);
    const simdclip_window *w = &t->s->window;
    for (size_t axis = 0; axis < got->dimensions; axis++) {
        const double a = vertex_of(got, index, 0)[axis], b = vertex_of(got, index, 1)[axis];
        const double from = vertex_of(t->input, source, 0)[axis],
                     to = vertex_of(t->input, source, 1)[axis];
        expect(!(from < to && a > b) && !(from > to && a < b), "direction is kept", t, source);
        const bool within =
            fmin(a, b) >= (axis ? w->ymin : w->xmin) && fmax(a, b) <= (axis ? w->ymax : w->xmax);
        expect(w->shape != SIMDCLIP_RECT || within, "results are in the rectangle", t, source);
    }
}

/* Returns the scalar reference's answer. */
static answer check_algorithm(trial t) {
    t.options.isa = SIMDCLIP_ISA_SCALAR;
    const answer reference = run_segments(t.s, t.input, &t.options, (call_style){0});
    for (size_t index = 0; index < reference.count; index++) {
        check_result(&t, &reference, index);
    }
    size_t invalid = 0;
    for (size_t source = 0; source < t.input->count; source++) {
        invalid += !is_valid(&t, source);
    }
    assert_int_equal(reference.invalid, invalid);
    while ((t.options.isa = next_isa(t.options.isa))) {
        answer got =
            run_segments(t.s, t.input, &t.options, (call_style){.in_place = is_convex(t.s)});
        assert_same_answer(t.input, &reference, &got, false);
        free_answer(&got);
    }
    return reference;
}

/* `want` may be NULL. */
static void check_algorithms(trial t, const answer *want, double tolerance) {
    size_t checked = 0;
    for (; next_algorithm(t.s, &t.options); checked++) {
        answer got = check_algorithm(t);
        if (want) {
            size_t source;
            const double error = disagreement(&got, want, &source);
            expect(error <= tolerance, "results are near the oracle's", &t, source);
        }
        free_answer(&got);
    }
    assert_true(checked > 0 && t.input->count > 0);
}

void check_promises(const scene *s, bool infinite, const answer *input) {
    check_algorithms((trial){s, input, {.infinite = infinite}}, NULL, 0);
}

void check_accuracy(const scene *s, bool infinite, const answer *input, double tolerance) {
    const trial t = {s, input, {.infinite = infinite}};
    answer want = oracle_segments(s, input, &t.options);
    check_algorithms(t, &want, tolerance);
    free_answer(&want);
}
