#include "answer.h"

#include <stdlib.h>
#include <string.h>

static void *grown(void *items, size_t count, size_t *capacity, size_t item_size) {
    if (count < *capacity) {
        return items;
    }
    *capacity = 2 * count + 16;
    void *larger = realloc(items, *capacity * item_size);
    if (!larger) {
        abort();
    }
    return larger;
}

piece *add_piece(answer *a, size_t source) {
    a->pieces = grown(a->pieces, a->count, &a->capacity, sizeof(piece));
    a->pieces[a->count] = (piece){.source = source, .first = a->vertex_count};
    return &a->pieces[a->count++];
}

void add_vertex(answer *a, const double *vertex) {
    const size_t bytes = a->dimensions * sizeof(double);
    a->coordinates = grown(a->coordinates, a->vertex_count, &a->vertex_capacity, bytes);
    memcpy(a->coordinates + a->vertex_count++ * a->dimensions, vertex, bytes);
    a->pieces[a->count - 1].length++;
}

void add_segment(answer *a, const double *ends) {
    add_piece(a, a->count);
    add_vertex(a, ends);
    add_vertex(a, ends + a->dimensions);
}

const double *vertex_of(const answer *a, size_t piece_index, size_t vertex) {
    return a->coordinates + (a->pieces[piece_index].first + vertex) * a->dimensions;
}

void drop_last_piece(answer *a) { a->vertex_count = a->pieces[--a->count].first; }

void free_answer(answer *a) {
    free(a->pieces);
    free(a->coordinates);
    *a = (answer){.dimensions = a->dimensions};
}

static int by_cell(const void *first, const void *second) {
    const piece *a = first, *b = second;
    return a->source != b->source ? (a->source > b->source ? 1 : -1)
           : a->cell != b->cell   ? (a->cell > b->cell ? 1 : -1)
                                  : (a->first > b->first) - (a->first < b->first);
}

void sort_by_cell(answer *a) {
    if (a->count) {
        qsort(a->pieces, a->count, sizeof(piece), by_cell);
    }
}

static void print_source(const char *label, const answer *a, size_t source) {
    for (size_t i = 0; i < a->count; i++) {
        const piece *p = &a->pieces[i];
        if (p->source == source) {
            print_error("%s: cell %d, flags %d, t %a %a:", label, (int)p->cell, p->flags, p->t[0],
                        p->t[1]);
            for (size_t k = 0; k < p->length * a->dimensions && k < 200; k++) {
                print_error("%s %.17g", k && k % a->dimensions == 0 ? "," : "",
                            vertex_of(a, i, 0)[k]);
            }
            print_error("\n");
        }
    }
}

static bool same_bits(const void *a, const void *b, size_t doubles) {
    return memcmp(a, b, doubles * sizeof(double)) == 0;
}

static bool same_piece(const answer *want, const answer *got, size_t i, bool detailed) {
    const piece *a = &want->pieces[i], *b = &got->pieces[i];
    return a->source == b->source && a->cell == b->cell && a->length == b->length &&
           (!detailed || (a->flags == b->flags && same_bits(a->t, b->t, 2))) &&
           (a->length == 0 ||
            same_bits(vertex_of(want, i, 0), vertex_of(got, i, 0), a->length * want->dimensions));
}

void assert_same_answer(const answer *input, const answer *want, const answer *got, bool detailed) {
    for (size_t i = 0; i < want->count || i < got->count; i++) {
        if (i >= want->count || i >= got->count || !same_piece(want, got, i, detailed)) {
            const size_t wanted = i < want->count ? want->pieces[i].source : SIZE_MAX;
            const size_t given = i < got->count ? got->pieces[i].source : SIZE_MAX;
            const size_t source = wanted < given ? wanted : given;
            print_source("input", input, source);
            print_source("want", want, source);
            print_source("got", got, source);
            fail_msg("the results for input %zu differ", source);
        }
    }
    assert_int_equal(want->invalid, got->invalid);
}
