#include "geometry.h"

static void add_part(OGRGeometryH geometry, part_kind kind, batch *lines) {
    if (OGR_G_IsEmpty(geometry)) {
        return;
    }
    const feature *item = &lines->features[lines->feature_count - 1];
    int stride = (int)(lines->dimensions * sizeof(double));
    double *x = batch_add_vertices(lines, (size_t)OGR_G_GetPointCount(geometry));
    double *z = item->has_z ? x + 2 : NULL;
    if (item->has_m) {
        OGR_G_GetPointsZM(geometry, x, stride, x + 1, stride, z, stride, x + 2 + item->has_z,
                          stride);
    } else {
        OGR_G_GetPoints(geometry, x, stride, x + 1, stride, z, z ? stride : 0);
    }
    batch_end_part(lines, kind);
}

static bool add_parts(OGRGeometryH geometry, batch *lines, int depth) {
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint || type == wkbLineString) {
        add_part(geometry, type == wkbPoint ? PART_POINT : PART_LINE, lines);
        return true;
    }
    size_t first_part = lines->part_count;
    bool ok = depth <= MAX_NESTING;
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH member = OGR_G_GetGeometryRef(geometry, i);
        if (type == wkbPolygon || type == wkbTriangle) {
            add_part(member, lines->part_count == first_part ? PART_SHELL : PART_HOLE, lines);
        } else {
            ok = add_parts(member, lines, depth + 1);
        }
    }
    return ok;
}

bool geometry_to_parts(OGRGeometryH geometry, batch *lines) {
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_z = OGR_G_Is3D(geometry);
    item->has_m = OGR_G_IsMeasured(geometry);
    item->single_point = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry)) == wkbPoint;
    batch_widen(lines, feature_dimensions(item));
    return add_parts(geometry, lines, 0);
}

static OGRGeometryH geometry_from_piece(const row *result, size_t index) {
    const feature *item = result->feature;
    vertex_run run = row_piece(result, index);
    const double *x = run.coordinates;
    int stride = (int)(result->lines->dimensions * sizeof(double));
    OGRGeometryH piece = OGR_G_CreateGeometry(run.is_point ? wkbPoint : wkbLineString);
    OGR_G_SetPointsZM(piece, (int)run.count, x, stride, x + 1, stride, item->has_z ? x + 2 : NULL,
                      item->has_z ? stride : 0, item->has_m ? x + 2 + item->has_z : NULL,
                      item->has_m ? stride : 0);
    return piece;
}

OGRGeometryH geometry_from_row(const row *result) {
    row_shape shape = row_shape_of(result);
    if (shape == ROW_POINT) {
        return geometry_from_piece(result, 0);
    }
    OGRGeometryH all = OGR_G_CreateGeometry(shape == ROW_LINES    ? wkbMultiLineString
                                            : shape == ROW_POINTS ? wkbMultiPoint
                                                                  : wkbGeometryCollection);
    for (size_t i = 0; i < result->count; i++) {
        OGR_G_AddGeometryDirectly(all, geometry_from_piece(result, i));
    }
    return all;
}

OGRwkbGeometryType geometry_clipped_type(OGRwkbGeometryType type) {
    OGRwkbGeometryType flat = OGR_GT_Flatten(type);
    if (flat == wkbUnknown || flat == wkbGeometryCollection) {
        return wkbUnknown;
    }
    return flat == wkbPoint || flat == wkbMultiPoint ? flat : wkbMultiLineString;
}
