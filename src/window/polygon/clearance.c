#include "clearance.h"

#include <math.h>
#include <stdlib.h>

enum { CELLS = SC_CLEARANCE_CELLS, ROWS_THAT_REPAY = 16384 };

/* In cells, and for a segment that is found to be clear within the box, whose halved places are so
 * at most 48 from zero. Each is off by u (|offset| + 96), which MOST_OFFSET keeps under 1/250. Its
 * middle and its reach are then off by 1/125 each, the edges' ends by as much, and the roundings of
 * the sums, of the cell's index and of the distances by less than that together. */
#define MOST_OFFSET (1 / (256 * REAL_ROUNDOFF))
#define MARGIN 0.0625

/* False if the reals are too coarse or too narrow to tell the cells apart. */
static bool choose_scale(const sc_box *box, sc_clearance *table) {
    for (size_t axis = 0; axis < 2; axis++) {
        const double scale = CELLS / 2.0 / (box->high[axis] - box->low[axis]);
        if (!(scale >= REAL_MIN && scale <= REAL_MAX &&
              fabs(box->low[axis]) * scale < MOST_OFFSET)) {
            return false;
        }
        table->scale[axis] = (real)scale;
        table->offset[axis] = (real)(-box->low[axis] * table->scale[axis]);
    }
    return true;
}

/* One row of cells, as the edges are added. */
typedef struct cell_row {
    double y;
    double distance[CELLS];      /* from each middle, as the larger of the two axes */
    uint16_t toggles[CELLS + 1]; /* the parts whose parity changes just before each middle */
} cell_row;

static double larger(double a, double b) { return a > b ? a : b; }

/* A square first touches an edge along one of the axes, or along the edge's normal. */
static void add_edge(const double *u, const double *v, unsigned part, cell_row *row) {
    const double dx = v[0] - u[0], dy = v[1] - u[1], y = row->y;
    const double shrink = 1 / larger(fabs(dx) + fabs(dy), 0x1p-100);
    const double beyond_y = fabs(y - (u[1] + dy / 2)) - fabs(dy) / 2;
    for (int i = 0; i < CELLS; i++) {
        const double x = i + 0.5, beyond_x = fabs(x - (u[0] + dx / 2)) - fabs(dx) / 2;
        const double beside = fabs(dx * (y - u[1]) - dy * (x - u[0])) * shrink;
        const double distance = larger(larger(beyond_x, beyond_y), beside);
        row->distance[i] = distance < row->distance[i] ? distance : row->distance[i];
    }
    if ((u[1] < y) != (v[1] < y)) {
        const double place = u[0] + (y - u[1]) / dy * dx + 0.5;
        row->toggles[(int)fmin(larger(place, 0), CELLS)] ^= (uint16_t)(1U << part);
    }
}

static void fill_row(const sc_few_edges *few, size_t number, sc_clearance *table) {
    cell_row row = {.y = (double)number + 0.5};
    for (size_t i = 0; i < CELLS; i++) {
        row.distance[i] = INT8_MAX / (double)SC_CLEARANCE_STEPS;
    }
    for (size_t edge = 0; edge < few->count; edge++) {
        double ends[4];
        for (size_t i = 0; i < 4; i++) {
            const double given = ((const real *)few->ends)[4 * edge + i];
            ends[i] = 2 * (given * table->scale[i % 2] + table->offset[i % 2]);
        }
        add_edge(ends, ends + 2, few->part[edge], &row);
    }
    unsigned odd_parts = 0;
    for (size_t i = 0; i < CELLS; i++) {
        const int steps = (int)(larger(row.distance[i] - 0.5 - MARGIN, 0) * SC_CLEARANCE_STEPS);
        odd_parts ^= row.toggles[i];
        table->steps[number * CELLS + i] = (int8_t)(odd_parts ? steps : -steps);
    }
}

/* Where no scale will do, the table is all zeros and decides nothing. */
const sc_clearance *SC_TYPED(sc_clearance_of)(const simdclip_polygon *given, size_t rows) {
    simdclip_polygon *polygon = (simdclip_polygon *)given;
    void *known = __atomic_load_n(&polygon->clearance, __ATOMIC_ACQUIRE);
    if (known ||
        __atomic_add_fetch(&polygon->rows_tested, rows, __ATOMIC_RELAXED) < ROWS_THAT_REPAY) {
        return known;
    }
    sc_clearance *made = calloc(1, sizeof *made);
    if (made && choose_scale(&polygon->box, made)) {
        for (size_t row = 0; row < CELLS; row++) {
            fill_row(&polygon->few, row, made);
        }
    }
    return sc_polygon_share(&polygon->clearance, made);
}
