/* Fills the distance field of a small polygon window. For each of 64 by 64 cells over its box, the
 * table holds the clearance: a lower bound on the distance to the nearest edge, positive inside the
 * polygon and negative outside. The kernels use it to accept or reject short segments without
 * testing any edge. It is filled only once enough segments ("rows") have been clipped to repay
 * that. */
#include "clearance.h"

#include <math.h>

enum { CELLS = SC_CLEARANCE_CELLS, BREAK_EVEN_ROWS = 16384 };

/* A safety margin for rounding, in cells. Here u is the unit roundoff, and a "halved position" is a
 * coordinate times `scale` plus `offset`. A segment that the table decides has halved positions of
 * at most 64, unless it is so far beyond the box that no error matters. Each is off by u (|offset|
 * + 128), which choose_scale keeps under 1/250. Its midpoint and its half-length are then off by
 * 1/125 each, the edges' ends by as much, and the roundings of the sums, the cell's index and the
 * distances by less than all that.
 *
 * A point beyond the box is further from every edge than the outermost cell that stands for it, and
 * such a cell, if it has any clearance, is outside the polygon. */
#define MARGIN 0.0625

/* False if the type is too coarse or too narrow to tell the cells apart. */
static bool choose_scale(simdclip_type type, const sc_box *box, double *scale, double *offset) {
    const bool narrow = type == SIMDCLIP_F32;
    for (size_t axis = 0; axis < 2; axis++) {
        scale[axis] = sc_round_to(type, CELLS / 2.0 / (box->high[axis] - box->low[axis]));
        offset[axis] = sc_round_to(type, -box->low[axis] * scale[axis]);
        if (!(scale[axis] >= (narrow ? FLT_MIN : DBL_MIN) &&
              fabs(offset[axis]) < (narrow ? 0x1p16 : 0x1p45))) {
            return false;
        }
    }
    return true;
}

void sc_polygon_begin_clearance(simdclip_polygon *polygon, sc_clearance *table) {
    if (polygon->few.count > 0 &&
        choose_scale(polygon->type, &polygon->box, table->scale, table->offset)) {
        atomic_init(&table->rows_tested, 0);
        atomic_init(&table->is_filled, false);
        polygon->clearance = table;
    }
}

/* One row of cells, as the edges are added. */
typedef struct cell_row {
    double y;
    double distance[CELLS]; /* from each cell's centre, in the maximum norm */
    /* a bit for each part whose parity flips just before that centre */
    uint16_t toggles[CELLS + 1];
} cell_row;

static double larger(double a, double b) { return a > b ? a : b; }

/* Lowers the row's distances for one edge. A square that grows around a centre first touches the
 * edge along one of the axes or along the edge's normal, so the distance is the largest of those
 * three gaps. */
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

static void fill_row(const simdclip_polygon *polygon, size_t number, sc_clearance *table) {
    const sc_few_edges *few = &polygon->few;
    cell_row row = {.y = (double)number + 0.5};
    for (size_t i = 0; i < CELLS; i++) {
        row.distance[i] = INT8_MAX / (double)SC_CLEARANCE_STEPS;
    }
    for (size_t edge = 0; edge < few->count; edge++) {
        double ends[4];
        for (size_t i = 0; i < 4; i++) {
            const double given = polygon->type == SIMDCLIP_F32
                                     ? ((const float *)few->ends)[4 * edge + i]
                                     : ((const double *)few->ends)[4 * edge + i];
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

/* The call that reaches the break-even count fills the table, while other threads go on without
 * it. */
const sc_clearance *sc_clearance_of(const simdclip_polygon *polygon, size_t rows) {
    sc_clearance *table = polygon->clearance;
    if (!table || table->is_filled) {
        return table;
    }
    const size_t before = atomic_fetch_add(&table->rows_tested, rows);
    if (before >= BREAK_EVEN_ROWS || before + rows < BREAK_EVEN_ROWS) {
        return NULL;
    }
    for (size_t row = 0; row < CELLS; row++) {
        fill_row(polygon, row, table);
    }
    table->is_filled = true;
    return table;
}
