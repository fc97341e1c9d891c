/* Inputs and results of every type and kind in one form, so that they can be compared. */
#ifndef TEST_ANSWER_H
#define TEST_ANSWER_H

#include <setjmp.h>
#include <simdclip/simdclip.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct piece {
    size_t source, first, length; /* its vertices are [first, first + length) */
    uint64_t cell;
    uint8_t flags;
    double t[2]; /* of a segment result */
} piece;

/* A segment is a piece of two vertices. Start from a zeroed struct with `dimensions` set. */
typedef struct answer {
    size_t dimensions, count, vertex_count, invalid;
    piece *pieces;
    double *coordinates;
    size_t capacity, vertex_capacity;
} answer;

piece *add_piece(answer *a, size_t source);
/* To the last piece. */
void add_vertex(answer *a, const double *vertex);
/* `ends` holds the start, then the end. */
void add_segment(answer *a, const double *ends);
const double *vertex_of(const answer *a, size_t piece_index, size_t vertex);
void drop_last_piece(answer *a);
void free_answer(answer *a);

/* Keeps the order of the pieces that share a source and a cell. */
void sort_by_cell(answer *a);

/* Compares bit for bit, and t and the flags only if `detailed`. Prints the input at fault. */
void assert_same_answer(const answer *input, const answer *want, const answer *got, bool detailed);

#endif
