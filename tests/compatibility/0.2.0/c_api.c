#include <simdclip/simdclip.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    const simdclip_axis axis = {.cell_count = 2, .origin = 0, .size = 10};
    simdclip_grid *grid;
    simdclip_result result;
    if (simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, &result) != SIMDCLIP_OK) {
        fprintf(stderr, "%s\n", result.message);
        return 1;
    }
    const simdclip_window window = {.shape = SIMDCLIP_GRID, .grid = grid};
    const double xy[] = {15, 5, 5, 5, 5, 15};
    const int64_t offsets[] = {0, 3};
    const simdclip_polylines_f64 lines = {
        .coordinates = xy, .vertex_count = 3, .offsets = offsets, .count = 1};

    simdclip_polyline_output_f64 pieces = {0};
    simdclip_status status = simdclip_clip_polylines_f64(&window, &lines, &pieces, NULL, &result);
    if (status == SIMDCLIP_OUTPUT_TOO_SMALL) {
        pieces.capacity = result.count;
        pieces.vertex_capacity = result.vertex_count;
        pieces.coordinates = calloc(result.vertex_count, 2 * sizeof(double));
        pieces.offsets = calloc(result.count + 1, sizeof(int64_t));
        pieces.cell = calloc(result.count, sizeof(uint64_t));
        status = simdclip_clip_polylines_f64(&window, &lines, &pieces, NULL, &result);
    }
    size_t *order = calloc(pieces.capacity + 1, sizeof(size_t));
    if (status == SIMDCLIP_OK) {
        status = simdclip_order_by_cell(pieces.cell, pieces.capacity, order, &result);
    }
    for (size_t i = 0; status == SIMDCLIP_OK && i < pieces.capacity; i++) {
        const size_t piece = order[i];
        const int vertices = (int)(pieces.offsets[piece + 1] - pieces.offsets[piece]);
        printf("cell %d: %d vertices\n", (int)pieces.cell[piece], vertices);
    }
    fputs(result.message, stderr);
    free(order);
    free(pieces.cell);
    free(pieces.offsets);
    free(pieces.coordinates);
    simdclip_grid_destroy(grid);
    return status != SIMDCLIP_OK;
}
