#include "oracle.h"

#include "rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_STOPS = 4096 };

/* One window; a grid is taken cell by cell. */
typedef struct task {
    scene window;
    simdclip_options options;
    uint64_t cell;
    bool is_cell, open_right, open_top;
    const answer *input;
    answer *output;
} task;

typedef struct span {
    mpq_srcptr from, to;
    bool inside;
} span;

double oracle_multiply_add(simdclip_type type, double a, double b, double c) {
    const size_t mark = mark_rationals();
    const double sum = round_rational(type, plus(times(rational(a), rational(b)), rational(c)));
    release_rationals(mark);
    return sum;
}

static bool inside_at(const task *job, exact_point a, exact_point b, mpq_srcptr t) {
    const size_t mark = mark_rationals();
    const exact_point p = point_between(a, b, t, scene_dimensions(&job->window));
    const bool inside =
        (job->options.edges == SIMDCLIP_EDGES_HALF_OPEN
             ? covers_just_east(&job->window, p)
             : locate(&job->window, p) >=
                   (job->options.edges == SIMDCLIP_EDGES_OPEN ? INTERIOR : BOUNDARY)) &&
        !(job->open_right && mpq_equal(p.at[0], rational(job->window.window.xmax))) &&
        !(job->open_top && mpq_equal(p.at[1], rational(job->window.window.ymax)));
    release_rationals(mark);
    return inside;
}

static int by_value(const void *a, const void *b) {
    return mpq_cmp(*(mpq_ptr const *)a, *(mpq_ptr const *)b);
}

static size_t find_stops(const task *job, exact_point a, exact_point b, mpq_ptr *stops) {
    size_t total = find_crossings(&job->window, a, b, stops), count = 0;
    mpq_ptr zero = rational(0), one = rational(1);
    stops[total++] = zero;
    stops[total++] = one;
    qsort(stops, total, sizeof(mpq_ptr), by_value);
    for (size_t i = 0; i < total; i++) {
        const bool in_range =
            job->options.infinite || (mpq_sgn(stops[i]) >= 0 && mpq_cmp(stops[i], one) <= 0);
        if (in_range && (count == 0 || !mpq_equal(stops[count - 1], stops[i]))) {
            stops[count++] = stops[i];
        }
    }
    return count;
}

/* The maximal stretches, inside and out, each outside one followed by its touches. */
static size_t find_spans(const task *job, const double *start, const double *end, bool touches,
                         span *spans) {
    const size_t dimensions = scene_dimensions(&job->window);
    const exact_point a = exact_point_of(start, dimensions), b = exact_point_of(end, dimensions);
    static mpq_ptr stops[MOST_STOPS];
    static bool inside[MOST_STOPS];
    const size_t gaps = find_stops(job, a, b, stops) - 1;
    for (size_t i = 0; i < gaps; i++) {
        inside[i] = inside_at(job, a, b, times(plus(stops[i], stops[i + 1]), rational(0.5)));
    }
    size_t count = 0;
    for (size_t first = 0, past = 1; first < gaps; first = past++) {
        while (past < gaps && inside[past] == inside[first]) {
            past++;
        }
        spans[count++] = (span){stops[first], stops[past], inside[first]};
        for (size_t i = first + (first > 0); touches && !inside[first] && i + (past < gaps) <= past;
             i++) {
            if (inside_at(job, a, b, stops[i])) {
                spans[count++] = (span){stops[i], stops[i], true};
            }
        }
    }
    return count;
}

static bool is_whole_number(mpq_srcptr t, unsigned value) { return mpq_cmp_ui(t, value, 1) == 0; }

static void add_point(const task *job, const double *start, const double *end, mpq_srcptr t) {
    double point[SIMDCLIP_MAX_DIMENSIONS];
    for (size_t axis = 0; axis < job->input->dimensions; axis++) {
        const double a = start[axis], b = end[axis];
        if (isfinite(a) && isfinite(b)) {
            point[axis] = round_rational(
                job->window.type, plus(rational(a), times(t, minus(rational(b), rational(a)))));
        } else {
            const double spread = is_whole_number(t, 0) ? a : is_whole_number(t, 1) ? b : a + b;
            point[axis] = isnan(spread) ? NAN : spread + 0.0;
        }
    }
    add_vertex(job->output, point);
}

static bool is_kept(const task *job, bool inside) {
    return job->options.keep == SIMDCLIP_KEEP_BOTH ||
           inside == (job->options.keep == SIMDCLIP_KEEP_INSIDE);
}

static bool is_valid(const scene *s, const double *start, const double *end, bool infinite) {
    for (size_t axis = 0; axis < scene_dimensions(s); axis++) {
        if (!isfinite(start[axis]) || !isfinite(end[axis])) {
            return false;
        }
    }
    return !infinite || start[0] != end[0] || start[1] != end[1];
}

static piece *begin_piece(const task *job, size_t source, bool inside) {
    piece *p = add_piece(job->output, source);
    p->cell = job->cell;
    p->flags = inside ? 0 : SIMDCLIP_FLAG_OUTSIDE;
    return p;
}

static span spans[2 * MOST_STOPS];

static void clip_segment(const task *job, size_t source) {
    const double *start = vertex_of(job->input, source, 0), *end = vertex_of(job->input, source, 1);
    if (!is_valid(&job->window, start, end, job->options.infinite)) {
        return;
    }
    const size_t mark = mark_rationals(),
                 count = find_spans(job, start, end,
                                    !job->is_cell && job->options.edges == SIMDCLIP_EDGES_CLOSED,
                                    spans);
    for (const span *s = spans; s < spans + count; s++) {
        if (!is_kept(job, s->inside)) {
            continue;
        }
        piece *p = begin_piece(job, source, s->inside);
        for (unsigned i = 0; i < 2; i++) {
            mpq_srcptr t = i ? s->to : s->from;
            p->t[i] =
                round_rational(job->window.type == SIMDCLIP_F32 ? SIMDCLIP_F32 : SIMDCLIP_F64, t);
            if (is_whole_number(t, i) && !job->options.infinite) {
                add_vertex(job->output, i ? end : start);
            } else {
                p->flags |= i ? SIMDCLIP_FLAG_CUT_END : SIMDCLIP_FLAG_CUT_START;
                add_point(job, start, end, t);
            }
        }
    }
    release_rationals(mark);
}

static void end_piece(const task *job, bool cut) {
    answer *output = job->output;
    piece *p = &output->pieces[output->count - 1];
    p->flags |= cut ? SIMDCLIP_FLAG_CUT_END : 0;
    const double *start = vertex_of(output, output->count - 1, 0);
    bool moves = false;
    for (size_t i = 0; i < p->length; i++) {
        const double *vertex = vertex_of(output, output->count - 1, i);
        for (size_t axis = 0; axis < scene_dimensions(&job->window); axis++) {
            moves |= vertex[axis] != start[axis];
        }
    }
    if (!moves && p->flags & (SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END)) {
        drop_last_piece(output);
    }
}

static void clip_polyline(const task *job, size_t source) {
    bool open = false, open_inside = false;
    for (size_t i = 0; i + 1 < job->input->pieces[source].length; i++) {
        const double *start = vertex_of(job->input, source, i),
                     *end = vertex_of(job->input, source, i + 1);
        const size_t mark = mark_rationals();
        const size_t count = is_valid(&job->window, start, end, false)
                                 ? find_spans(job, start, end, false, spans)
                                 : 0;
        if (open && (count == 0 || spans[0].inside != open_inside)) {
            end_piece(job, true);
            open = false;
        }
        for (const span *s = spans; s < spans + count; s++) {
            if (!is_kept(job, s->inside)) {
                continue;
            }
            if (!open) {
                begin_piece(job, source, s->inside)->flags |=
                    i > 0 || s > spans ? SIMDCLIP_FLAG_CUT_START : 0;
                s == spans ? add_vertex(job->output, start) : add_point(job, start, end, s->from);
            }
            open = s + 1 == spans + count;
            open_inside = s->inside;
            if (open) {
                add_vertex(job->output, end);
            } else {
                add_point(job, start, end, s->to);
                end_piece(job, true);
            }
        }
        release_rationals(mark);
    }
    if (open) {
        end_piece(job, false);
    }
}

static task cell_task(task job, const scene *grid, size_t column, size_t row) {
    const double *x = grid->lines[0] + column, *y = grid->lines[1] + row, buffer = grid->buffer;
    const simdclip_type type = grid->type;
    job.window = rect_scene(type, oracle_multiply_add(type, -1, buffer, x[0]),
                            oracle_multiply_add(type, -1, buffer, y[0]),
                            oracle_multiply_add(type, 1, buffer, x[1]),
                            oracle_multiply_add(type, 1, buffer, y[1]));
    job.is_cell = true;
    job.cell = row * grid->cells[0] + column;
    job.open_right = buffer == 0 && column + 1 < grid->cells[0];
    job.open_top = buffer == 0 && row + 1 < grid->cells[1];
    return job;
}

static answer clip_all(const scene *s, const answer *input, const simdclip_options *options,
                       void (*clip)(const task *, size_t)) {
    answer output = {.dimensions = input->dimensions};
    const task job = {.window = *s, .options = *options, .input = input, .output = &output};
    for (size_t source = 0; source < input->count; source++) {
        for (size_t i = 0; i + 1 < input->pieces[source].length; i++) {
            output.invalid += !is_valid(s, vertex_of(input, source, i),
                                        vertex_of(input, source, i + 1), options->infinite);
        }
        if (s->window.shape != SIMDCLIP_GRID) {
            clip(&job, source);
        }
        for (size_t row = 0; row < s->cells[1]; row++) {
            for (size_t column = 0; column < s->cells[0]; column++) {
                const task part = cell_task(job, s, column, row);
                clip(&part, source);
            }
        }
    }
    return output;
}

answer oracle_segments(const scene *s, const answer *input, const simdclip_options *options) {
    return clip_all(s, input, options, clip_segment);
}

answer oracle_polylines(const scene *s, const answer *input, const simdclip_options *options) {
    return clip_all(s, input, options, clip_polyline);
}
