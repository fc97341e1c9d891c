/* Checks that no area would give too many pieces on a grid; see clip/limit.h. Only an area whose
 * box meets too many cells goes to the polygon engine, which counts the cells that it really lies
 * in. */
#include "clip/limit.h"
#include "batch.h"
#include "core/report.h"
#include "overlay/area.h"

simdclip_status SC_TYPED(sc_check_area_limit)(const sc_areas *input, const sc_call *call,
                                              simdclip_result *result) {
    const simdclip_grid *grid = call->window.grid;
    if (!grid || sc_safe_area_vertices(grid) > 0) {
        return SIMDCLIP_OK;
    }
    sc_output unused = {0};
    sc_area_batch batch = {.input = *input, .call = call, .output = &unused};
    simdclip_status status = SIMDCLIP_OK;
    for (size_t area = 0; area < input->count && status == SIMDCLIP_OK; area++) {
        const size_t vertices = sc_first_vertex(input, area + 1) - sc_first_vertex(input, area);
        sc_box box;
        const bool may_exceed =
            !SC_TYPED(sc_area_batch_bound)(&batch, area, &box) || sc_box_exceeds_limit(grid, &box);
        bool exceeds = false;
        if (!sc_task_continues(call->task, 1 + vertices) ||
            (may_exceed && !(SC_TYPED(sc_area_batch_load)(&batch, area, NULL) &&
                             sc_area_check_cell_limit(batch.work, &exceeds)))) {
            sc_task_fail(call->task, SIMDCLIP_OUT_OF_MEMORY);
            status = sc_fail_plainly(result, call->task->status);
        } else if (exceeds) {
            status = sc_fail_for_limit(result, "area", area);
        }
    }
    sc_area_work_destroy(batch.work);
    return status;
}
