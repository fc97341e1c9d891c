/* Describes the pieces in an output by the structs of the public API. */
#include "output.h"

/* The members of the public structs, which are the same for each type. */
#define SEGMENTS_OF(o)                                                                             \
    {                                                                                              \
        (o)->columns.at[0], (o)->columns.at[1], (o)->columns.at[2], (o)->columns.at[3],            \
            (o)->columns.at[4], (o)->columns.at[5], (o)->columns.at[6], (o)->columns.at[7],        \
            (o)->columns.stride, (o)->count.pieces                                                 \
    }
#define POLYLINES_OF(o)                                                                            \
    { (o)->coordinates, (o)->count.vertices, (o)->dimensions, (o)->offsets, (o)->count.pieces }
#define AREAS_OF(o)                                                                                \
    {                                                                                              \
        (o)->coordinates, (o)->count.vertices, (o)->dimensions, (o)->ring_offsets,                 \
            (o)->count.rings, (o)->part_offsets, (o)->count.parts, (o)->offsets, (o)->count.pieces \
    }

static simdclip_input geometry_of(const sc_output *o) {
    void *const *at = o->columns.at;
    switch (o->kind) {
    case SIMDCLIP_SEGMENTS_F32:
        return (simdclip_input){o->kind, .segments_f32 = SEGMENTS_OF(o)};
    case SIMDCLIP_SEGMENTS_F64:
        return (simdclip_input){o->kind, .segments_f64 = SEGMENTS_OF(o)};
    case SIMDCLIP_SEGMENTS_I32:
        return (simdclip_input){o->kind, .segments_i32 = {at[0], at[1], at[2], at[3],
                                                          o->columns.stride, o->count.pieces}};
    case SIMDCLIP_POLYLINES_F32:
        return (simdclip_input){o->kind, .polylines_f32 = POLYLINES_OF(o)};
    case SIMDCLIP_POLYLINES_F64:
        return (simdclip_input){o->kind, .polylines_f64 = POLYLINES_OF(o)};
    case SIMDCLIP_AREAS_F32:
        return (simdclip_input){o->kind, .areas_f32 = AREAS_OF(o)};
    case SIMDCLIP_AREAS_F64:
        return (simdclip_input){o->kind, .areas_f64 = AREAS_OF(o)};
    default:
        return (simdclip_input){
            o->kind, .wkb = {o->coordinates, o->count.vertices, o->offsets, o->count.pieces}};
    }
}

void sc_output_view(const sc_output *output, simdclip_pieces *pieces) {
    *pieces =
        (simdclip_pieces){geometry_of(output), output->count.pieces, output->source, output->flags,
                          output->cell,        output->t0,           output->t1};
}
