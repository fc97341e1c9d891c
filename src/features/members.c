/* Gathers the points, the lines or the rings that the WKB reader finds into arrays with offsets,
 * and clips them with the polyline or the area driver. */
#define SC_BITS 64
#include "members.h"

#include "clip/areas/batch.h"
#include "clip/polylines/builder.h"

void sc_wkb_members_init(sc_wkb_members *members, sc_wkb_kind kind, sc_pool *pool) {
    const sc_format labelled = {.optional = 1U << SC_SOURCE | 1U << SC_FLAG_BITS};
    *members = (sc_wkb_members){.kind = kind,
                                .given.buffer = &members->given_buffer,
                                .pieces.buffer = &members->piece_buffer,
                                .given_buffer = sc_buffer_in(pool, (sc_format){0}),
                                .piece_buffer = sc_buffer_in(pool, labelled)};
}

void sc_wkb_members_clear(sc_wkb_members *members) {
    members->given.count = members->pieces.count = (sc_counts){0};
    members->pieces.invalid = 0;
}

static bool open_for(sc_wkb_members *members, const sc_call *call, size_t dimensions) {
    const simdclip_input_kind kind =
        members->kind == SC_WKB_AREAS ? SIMDCLIP_AREAS_F64 : SIMDCLIP_POLYLINES_F64;
    members->open_dimensions = dimensions;
    return sc_output_open(&members->given, call->task, kind, dimensions, false) &&
           sc_output_open(&members->pieces, call->task, kind, dimensions,
                          sc_shape_has_cells(call->window.shape));
}

bool sc_wkb_members_add(sc_wkb_members *members, const sc_call *call, const sc_wkb_path *path,
                        size_t dimensions) {
    sc_output *given = &members->given;
    const size_t vertices = path->vertex_count + (path->kind == SC_WKB_POINTS);
    if ((dimensions != members->open_dimensions && !open_for(members, call, dimensions)) ||
        !sc_output_reserve(given, (sc_counts){{1, 1, 1, vertices}})) {
        return false;
    }
    sc_counts *count = &given->count;
    double *first = (double *)given->coordinates + count->vertices * dimensions;
    sc_wkb_copy_doubles(first, path->vertices, path->vertex_count * dimensions, path->big_endian);
    if (path->kind == SC_WKB_POINTS) {
        memcpy(first + dimensions, first, dimensions * sizeof(double));
    }
    count->vertices += vertices;
    if (path->kind != SC_WKB_AREAS) {
        given->offsets[++count->pieces] = (int64_t)count->vertices;
        return true;
    }
    /* The ring extends the last part and the last area, either of which may be new. */
    given->ring_offsets[++count->rings] = (int64_t)count->vertices;
    count->parts += path->starts_part;
    given->part_offsets[count->parts] = (int64_t)count->rings;
    count->pieces += path->starts_member;
    given->offsets[count->pieces] = (int64_t)count->parts;
    return true;
}

bool sc_wkb_members_clip(sc_wkb_members *members, const sc_call *call) {
    if (members->given.count.pieces == 0) {
        return true;
    }
    simdclip_pieces given;
    sc_output_view(&members->given, &given);
    const bool done =
        members->kind == SC_WKB_AREAS
            ? sc_clip_area_range_f64(&(sc_area_batch){.input = given.geometry.areas_f64}, call, 0,
                                     given.count, &members->pieces)
            : sc_clip_line_range_f64(&(sc_line_input){.lines = given.geometry.polylines_f64}, call,
                                     0, given.count, &members->pieces);
    return done && sc_task_continues(call->task, 0);
}

void sc_wkb_members_free(sc_wkb_members *members) {
    sc_buffer_free(&members->given_buffer);
    sc_buffer_free(&members->piece_buffer);
}
