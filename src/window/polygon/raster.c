/* Queries a polygon's raster. That is a coarse grid over the polygon, which records for each cell
 * that no edge comes near which part of the polygon contains it, if any. It answers most point and
 * box tests in constant time, and shortens the rays that are cast for the rest.
 *
 * A small polygon has no raster, and answers by testing each of its edges. Once that has been done
 * often enough to repay it, a table of clearances, the distances from its edges, is asked first. */
#include "raster.h"

#include "box_test.h"
#include "clearance.h"

/* Testing the edges against a box costs about as much as this many segments do in the kernels. */
enum { ROWS_PER_QUESTION = 8 };

/* The lookup that the kernels make for a segment, here for the diagonal of a box. Doubles round no
 * more than the polygon's type, for which the table's margin was chosen. */
static int32_t part_by_clearance(const sc_clearance *table, const sc_box *box) {
    const double last = SC_CLEARANCE_CELLS - 1;
    double reach[2];
    int cell[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double low = box->low[axis] * table->scale[axis] + table->offset[axis];
        const double high = box->high[axis] * table->scale[axis] + table->offset[axis];
        const double middle = low + high;
        reach[axis] = fabs(high - low);
        cell[axis] = (int)(middle > 0 ? middle < last ? middle : last : 0);
    }
    const double steps = table->steps[cell[1] * SC_CLEARANCE_CELLS + cell[0]];
    const double room = fabs(steps) / SC_CLEARANCE_STEPS;
    return !(reach[0] < room && reach[1] < room) ? SC_UNKNOWN_PART : steps > 0 ? 0 : SC_NO_PART;
}

static int32_t part_of_small_polygon(const simdclip_polygon *polygon, const sc_box *box) {
    const sc_clearance *table = sc_clearance_of(polygon, ROWS_PER_QUESTION);
    const int32_t part = table ? part_by_clearance(table, box) : SC_UNKNOWN_PART;
    if (part != SC_UNKNOWN_PART) {
        return part;
    }
    const bool is_finite = isfinite(box->low[0]) && isfinite(box->low[1]) &&
                           isfinite(box->high[0]) && isfinite(box->high[1]);
    return is_finite || polygon->edge_count == 0
               ? sc_part_by_edges(polygon->edges, sizeof *polygon->edges, polygon->edge_count, box)
               : SC_UNKNOWN_PART;
}

int32_t sc_raster_part(const simdclip_polygon *polygon, const sc_box *box) {
    if (!sc_boxes_meet(box, &polygon->box)) {
        return SC_NO_PART;
    }
    const sc_raster *raster = &polygon->raster;
    if (!raster->part) {
        return part_of_small_polygon(polygon, box);
    }
    const cell_range r = cells_of(raster, box);
    return is_clear(raster, r) ? raster->part[r.bottom * raster->size[0] + r.left]
                               : SC_UNKNOWN_PART;
}

/* The anchor is where a ray from the point towards +x can end, because the containing part is known
 * there. It is the point itself if its own cell is known, and infinity if no cell is. */
double sc_raster_anchor(const simdclip_polygon *polygon, const double *point, int32_t *part) {
    const sc_raster *raster = &polygon->raster;
    if (!raster->part) {
        const sc_box box = sc_box_around(point, point);
        const int32_t known = sc_raster_part(polygon, &box);
        *part = known == SC_UNKNOWN_PART ? SC_NO_PART : known;
        return known == SC_UNKNOWN_PART ? INFINITY : point[0];
    }
    const int32_t *parts = raster->part + cell_of(raster, 1, point[1]) * raster->size[0];
    const size_t own = cell_of(raster, 0, point[0]);
    for (size_t column = own; column < raster->size[0]; column++) {
        if (parts[column] != SC_UNKNOWN_PART) {
            const double x = column == own ? point[0] : centre_of(raster, 0, column);
            if (!isnan(x)) {
                *part = parts[column];
                return x;
            }
        }
    }
    *part = SC_NO_PART;
    return INFINITY;
}
