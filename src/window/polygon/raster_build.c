/* Builds a polygon's raster, a coarse grid that answers most point and box tests in constant time.
 * Cells that the box of an edge meets are marked as "blocked", in a summed-area table. Each of the
 * other, "clear" cells is labelled with the part of the polygon that contains it, if any. A
 * "locator" does the point-in-polygon tests for that. */
#include "locator.h"
#include "raster.h"

#include <stdlib.h>

enum { CELLS_PER_EDGE = 4, FEWEST_CELLS = 1 << 12, MOST_CELLS = 1 << 22, EDGE_TESTS_PER_EDGE = 32 };

/* Chooses about four cells for each edge, as nearly square as the box allows. */
static void choose_cells(sc_raster *raster, const sc_box *box, size_t edge_count, size_t fewest) {
    const double cells =
        fmin(fmax((double)edge_count * CELLS_PER_EDGE, (double)fewest), MOST_CELLS);
    const double extent[] = {box->high[0] - box->low[0], box->high[1] - box->low[1]};
    const double aspect = fmin(fmax(extent[0] / extent[1], 1.0 / 16), 16);
    for (size_t axis = 0; axis < 2; axis++) {
        raster->size[axis] = (size_t)sqrt(axis ? cells / aspect : cells * aspect);
        const double scale = (double)raster->size[axis] / extent[axis];
        raster->scale[axis] = isfinite(scale * box->low[axis]) ? scale : 0;
        raster->offset[axis] = raster->scale[axis] * box->low[axis];
    }
}

/* Replaces the table by its two-dimensional prefix sums. */
static void sum_corners(const sc_raster *raster) {
    for (size_t row = 0; row <= raster->size[1]; row++) {
        uint32_t sum = 0;
        for (size_t column = 0; column <= raster->size[0]; column++) {
            sum += *corner(raster, column, row);
            *corner(raster, column, row) = sum + (row ? *corner(raster, column, row - 1) : 0);
        }
    }
}

/* Marks only the four corners of each box, so that a long edge costs no more than a short one.
 * Prefix sums then give the number of boxes over each cell. That is reduced to 0 or 1, and summed
 * again to make the summed-area table. */
static void block_cells(const simdclip_polygon *polygon) {
    const sc_raster *raster = &polygon->raster;
    for (size_t i = 0; i < polygon->edge_count; i++) {
        const sc_box box = sc_box_around(polygon->edges[i].u, polygon->edges[i].v);
        const cell_range r = cells_of(raster, &box);
        ++*corner(raster, r.left, r.bottom);
        ++*corner(raster, r.right, r.top);
        --*corner(raster, r.left, r.top);
        --*corner(raster, r.right, r.bottom);
    }
    sum_corners(raster);
    for (size_t row = raster->size[1] + 1; row-- > 0;) {
        for (size_t column = raster->size[0] + 1; column-- > 0;) {
            *corner(raster, column, row) = row && column && *corner(raster, column - 1, row - 1);
        }
    }
    sum_corners(raster);
}

static int32_t find_part(sc_locator *locator, size_t column, size_t row) {
    const sc_raster *raster = &locator->polygon->raster;
    const double centre[] = {centre_of(raster, 0, column), centre_of(raster, 1, row)};
    if (isnan(centre[0]) || isnan(centre[1])) {
        return SC_UNKNOWN_PART;
    }
    sc_locator_find_parts(locator, centre, centre);
    return sc_locator_sole_part(locator);
}

/* A clear cell takes its label from a clear neighbour where it can. The others cast a ray, within a
 * budget that keeps the total time linear. Cells beyond the budget stay unknown. */
static bool label_cells(const simdclip_polygon *polygon) {
    const sc_raster *raster = &polygon->raster;
    const size_t width = raster->size[0],
                 budget = EDGE_TESTS_PER_EDGE * (polygon->edge_count + FEWEST_CELLS);
    sc_locator locator;
    sc_locator_init(&locator, polygon, sc_near_children, NULL);
    for (size_t i = 0; i < width * raster->size[1]; i++) {
        raster->part[i] = SC_UNKNOWN_PART;
    }
    for (size_t row = 0; row < raster->size[1]; row++) {
        int32_t *parts = raster->part + row * width;
        bool in_run = false;
        for (size_t column = width; column-- > 0;) {
            const bool clear = is_clear(raster, (cell_range){column, row, column + 1, row + 1});
            if (clear && in_run) {
                parts[column] = parts[column + 1];
            } else if (clear && row && (parts - width)[column] != SC_UNKNOWN_PART) {
                parts[column] = (parts - width)[column];
            } else if (clear && locator.edge_tests < budget) {
                parts[column] = find_part(&locator, column, row);
            }
            in_run = clear;
        }
    }
    return sc_locator_finish(&locator);
}

bool sc_polygon_build_raster(simdclip_polygon *polygon, size_t cells) {
    sc_raster *raster = &polygon->raster;
    choose_cells(raster, &polygon->box, polygon->edge_count,
                 cells < FEWEST_CELLS ? cells : FEWEST_CELLS);
    raster->part = calloc(raster->size[0] * raster->size[1], sizeof *raster->part);
    raster->blocked =
        calloc((raster->size[0] + 1) * (raster->size[1] + 1), sizeof *raster->blocked);
    if (!raster->part || !raster->blocked) {
        return false;
    }
    block_cells(polygon);
    return label_cells(polygon);
}
