#include "inputs.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static unsigned long setting(const char *name, unsigned long otherwise) {
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : otherwise;
}

double uniform(double low, double high) {
    static uint64_t state;
    state = (state ? state : setting("SIMDCLIP_TEST_SEED", 1)) * 6364136223846793005U +
            1442695040888963407U;
    const uint64_t mixed = (state ^ state >> 32) * 0xd6e8feb86659fd93U;
    return low + (high - low) * (double)(mixed >> 11) * 0x1p-53;
}

size_t scaled_count(size_t count) {
    return count * setting("SIMDCLIP_TEST_PERCENT", 100) / 100 + 1;
}

bool sampled(void) { return uniform(0, 100) < (double)scaled_count(100); }

static int whole(int low, int high) { return (int)floor(uniform(low, high + 1)); }

static int top_power(simdclip_type type) {
    return type == SIMDCLIP_F64 ? 1023 : type == SIMDCLIP_F32 ? 127 : 31;
}

placement placement_number(simdclip_type type, size_t number) {
    const int top = top_power(type);
    const int powers[PLACEMENTS] = {0,       4,        top - 3,  top / 2,   top / 2 - 3,
                                    top / 3, -top / 3, -top / 2, -top + 25, -top - 12};
    return (placement){
        ldexp(1, type == SIMDCLIP_I32 && powers[number] < 0 ? (int)number : powers[number]),
        number == 1 ? 5e6 : 0};
}

static double draw(simdclip_type type, input_kind kind) {
    const int top = top_power(type);
    switch (kind) {
    case LATTICE:
        return whole(0, 30) ? whole(-5, 5) : -0.0;
    case GRAZING:
        return whole(-4, 4) *
               (1 + whole(-2, 2) * (type == SIMDCLIP_F32 ? FLT_EPSILON : DBL_EPSILON));
    case EXTREME:
        return ldexp(uniform(-2, 2), (int[]){0, 2, whole(-top - 25, top), top}[whole(0, 3)]);
    case SHORT:
        return uniform(-1.5, 2.2);
    case NOT_FINITE:
        return whole(0, 5) || type == SIMDCLIP_I32
                   ? whole(-5, 5)
                   : (double[]){NAN, INFINITY, -INFINITY}[whole(0, 2)];
    default:
        return uniform(-6, 6);
    }
}

static double corner_coordinate(const scene *s, size_t corner, size_t axis, double otherwise) {
    const simdclip_window *w = &s->window;
    if (w->shape == SIMDCLIP_POLYGON && axis < 2) {
        return s->rings.coordinates[2 * (corner % s->rings.vertex_count) + axis];
    }
    if ((w->shape == SIMDCLIP_RECT || w->shape == SIMDCLIP_BOX) && axis < scene_dimensions(s)) {
        return (double[]){
            w->xmin, w->xmax, w->ymin, w->ymax, w->zmin, w->zmax}[2 * axis + (corner >> axis & 1)];
    }
    return otherwise;
}

/* `previous` is the vertex before, or NULL. */
static void add_random_vertex(answer *input, const scene *s, input_kind kind, placement place,
                              const double *previous) {
    double vertex[SIMDCLIP_MAX_DIMENSIONS];
    const size_t corner = (size_t)whole(0, 1 << 20);
    const double beyond = uniform(0, 2), afar = ldexp(1, whole(0, top_power(s->type) / 4));
    const double most = s->type == SIMDCLIP_F32 ? FLT_MAX : DBL_MAX;
    for (size_t axis = 0; axis < input->dimensions; axis++) {
        const double drawn = draw(s->type, kind);
        double value = place.offset ? place.offset + place.scale * drawn : place.scale * drawn;
        if (kind == FAR) {
            value = previous ? value - (previous[axis] - value) * beyond
                             : place.offset + (value - place.offset) * afar;
        } else if (kind == SHORT && previous) {
            value = previous[axis] + place.scale * uniform(-0.2, 0.2);
        } else if (kind == CORNERED && previous) {
            const double aim =
                corner_coordinate(s, corner, axis, place.offset + place.scale * whole(-1, 1));
            value = aim + (aim - previous[axis]) * beyond;
        }
        vertex[axis] = snap(
            s->type, isfinite(drawn) && !(fabs(value) <= most) ? copysign(most, value) : value);
    }
    add_vertex(input, vertex);
}

static void add_random_line(answer *input, const scene *s, input_kind kind, placement place,
                            size_t length) {
    add_piece(input, input->count);
    for (size_t i = 0; i < length; i++) {
        add_random_vertex(input, s, kind, place,
                          i ? vertex_of(input, input->count - 1, i - 1) : NULL);
    }
}

void add_random_segments(answer *input, const scene *s, input_kind kind, placement place,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_random_line(input, s, kind, place, 2);
    }
}

void add_random_lines(answer *input, const scene *s, input_kind kind, placement place,
                      size_t count) {
    static const size_t lengths[] = {0, 1, 2, 2, 3, 4, 5, 9, 17};
    for (size_t i = 0; i < count; i++) {
        add_random_line(input, s, kind, place,
                        kind == SHORT ? (size_t)whole(0, 150) : lengths[whole(0, 8)]);
    }
}

answer mixed_segments(const scene *s, size_t dimensions, placement place, size_t count) {
    answer input = {.dimensions = dimensions};
    for (input_kind kind = 0; kind < INPUT_KINDS; kind++) {
        add_random_segments(&input, s, kind, place, scaled_count(count));
    }
    return input;
}

answer mixed_lines(const scene *s, size_t dimensions, placement place, size_t count) {
    answer input = {.dimensions = dimensions};
    for (input_kind kind = 0; kind < INPUT_KINDS; kind++) {
        add_random_lines(&input, s, kind, place, scaled_count(kind == SHORT ? count / 4 : count));
    }
    return input;
}

answer lattice_segments(size_t dimensions, int reach) {
    answer input = {.dimensions = dimensions};
    const int side = 2 * reach + 1, total = (int)pow(side, 2 * (double)dimensions);
    for (int number = 0; number < total; number++) {
        double ends[8];
        for (int i = 0, rest = number; i < 2 * (int)dimensions; i++, rest /= side) {
            ends[i] = rest % side - reach;
        }
        if (sampled()) {
            add_segment(&input, ends);
        }
    }
    return input;
}
