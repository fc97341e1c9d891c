/* Queries a polygon's raster. That is a coarse grid over the polygon, which records for each cell
 * that no edge comes near which part of the polygon contains it, if any. It answers most point and
 * box tests in constant time, and shortens the rays that are cast for the rest. */
#include "raster.h"

int32_t sc_raster_part(const simdclip_polygon *polygon, const sc_box *box) {
    if (!sc_boxes_meet(box, &polygon->box)) {
        return SC_NO_PART;
    }
    const sc_raster *raster = &polygon->raster;
    const cell_range r = cells_of(raster, box);
    return is_clear(raster, r) ? raster->part[r.bottom * raster->size[0] + r.left]
                               : SC_UNKNOWN_PART;
}

/* The anchor is where a ray from the point towards +x can end, because the containing part is known
 * there. It is the point itself if its own cell is known, and infinity if no cell is. */
double sc_raster_anchor(const simdclip_polygon *polygon, const double *point, int32_t *part) {
    const sc_raster *raster = &polygon->raster;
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
