/* Decodes each geometry that is large enough to reach the limit on pieces, and has the drivers for
 * polylines and areas check its members. */
#define SC_BITS 64
#include "limit.h"

#include "clip/areas/batch.h"
#include "clip/limit.h"
#include "clip/polylines/builder.h"
#include "core/report.h"
#include "members.h"

static simdclip_status check_members(const sc_wkb_members *members, const sc_call *call,
                                     simdclip_result *result) {
    if (members->given.count.pieces == 0) {
        return SIMDCLIP_OK;
    }
    simdclip_pieces given;
    sc_output_view(&members->given, &given);
    return members->kind == SC_WKB_AREAS
               ? sc_check_area_limit_f64(&given.geometry.areas_f64, call, result)
               : sc_check_line_limit_f64(&given.geometry.polylines_f64, call, result);
}

static simdclip_status check_geometry(sc_wkb_reader *reader, unsigned kinds,
                                      sc_wkb_members *members, const sc_call *call,
                                      simdclip_result *result) {
    for (sc_wkb_path path; sc_wkb_next_path(reader, &path);) {
        if (sc_wkb_wanted(kinds, path.kind) &&
            !sc_wkb_members_add(&members[path.kind], call, &path,
                                sc_wkb_dimensions(&reader->form))) {
            return sc_fail_plainly(result, SIMDCLIP_OUT_OF_MEMORY);
        }
    }
    simdclip_status status = SIMDCLIP_OK;
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS && status == SIMDCLIP_OK; kind++) {
        status = check_members(&members[kind], call, result);
        sc_wkb_members_clear(&members[kind]);
    }
    return status;
}

simdclip_status sc_check_wkb_limit(const simdclip_wkb *input, unsigned kinds, const sc_call *call,
                                   simdclip_result *result) {
    const simdclip_grid *grid = call->window.grid;
    if (!grid) {
        return SIMDCLIP_OK;
    }
    const size_t safe = sc_safe_area_vertices(grid) ? sc_safe_line_vertices(grid) : 0;
    sc_wkb_members members[SC_WKB_KINDS];
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_init(&members[kind], kind, call->task->pool);
    }
    simdclip_status status = SIMDCLIP_OK;
    for (size_t i = 0; i < input->count && status == SIMDCLIP_OK; i++) {
        const size_t size = (size_t)(input->offsets[i + 1] - input->offsets[i]);
        if (size / sizeof(double[2]) > safe) {
            sc_wkb_reader reader;
            sc_wkb_start(&reader, input->bytes + input->offsets[i], size);
            status = check_geometry(&reader, kinds, members, call, result);
        }
        if (status == SIMDCLIP_TOO_MANY_PIECES) {
            sc_fail_for_limit(result, "geometry", i);
        }
    }
    for (sc_wkb_kind kind = 0; kind < SC_WKB_KINDS; kind++) {
        sc_wkb_members_free(&members[kind]);
    }
    return status;
}
