#include "geometry.h"

#include <math.h>

double geometry_measure(double stored) { return stored < -1e38 ? NAN : stored; }

static void add_part(OGRGeometryH geometry, part_kind kind, batch *lines) {
    if (OGR_G_IsEmpty(geometry)) {
        return;
    }
    const feature *item = &lines->features[lines->feature_count - 1];
    int stride = (int)(lines->dimensions * sizeof(double));
    size_t count = (size_t)OGR_G_GetPointCount(geometry);
    double *x = batch_add_vertices(lines, count);
    double *z = item->has_z ? x + 2 : NULL;
    if (item->has_m) {
        OGR_G_GetPointsZM(geometry, x, stride, x + 1, stride, z, stride, x + 2 + item->has_z,
                          stride);
        for (size_t i = 0; i < count; i++) {
            double *measure = x + i * lines->dimensions + 2 + item->has_z;
            *measure = geometry_measure(*measure);
        }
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
    /* The GMT driver gives Z to the members alone. */
    OGRGeometryH member = geometry;
    for (int depth = 0; depth < 2 && OGR_G_GetGeometryCount(member) > 0; depth++) {
        member = OGR_G_GetGeometryRef(member, 0);
        item->has_z |= OGR_G_Is3D(member);
    }
    item->has_m = OGR_G_IsMeasured(geometry);
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    item->single_point = type == wkbPoint;
    item->is_collection = type == wkbGeometryCollection;
    item->is_area = geometry_clipped_type(type, false) == wkbMultiPolygon;
    batch_widen(lines, feature_dimensions(item));
    return add_parts(geometry, lines, 0);
}

static void set_missing_measures(OGRGeometryH piece, vertex_run run, const row *result,
                                 const measure_rule *measures) {
    const feature *item = result->feature;
    for (size_t i = 0; i < run.count; i++) {
        const double *v = run.coordinates + i * result->lines->dimensions;
        if (item->has_m && !isnan(v[2 + item->has_z])) {
            continue;
        }
        if (item->has_z) {
            OGR_G_SetPointZM(piece, (int)i, v[0], v[1], v[2], measures->missing);
        } else {
            OGR_G_SetPointM(piece, (int)i, v[0], v[1], measures->missing);
        }
    }
}

static OGRGeometryH geometry_from_piece(const row *result, size_t index,
                                        const measure_rule *measures) {
    const feature *item = result->feature;
    vertex_run run = row_piece(result, index);
    const double *x = run.coordinates;
    int stride = (int)(result->lines->dimensions * sizeof(double));
    OGRGeometryH piece = OGR_G_CreateGeometry(run.kind == PART_POINT  ? wkbPoint
                                              : run.kind == PART_LINE ? wkbLineString
                                                                      : wkbLinearRing);
    OGR_G_SetPointsZM(piece, (int)run.count, x, stride, x + 1, stride, item->has_z ? x + 2 : NULL,
                      item->has_z ? stride : 0, item->has_m ? x + 2 + item->has_z : NULL,
                      item->has_m ? stride : 0);
    if (item->has_m || measures->required) {
        set_missing_measures(piece, run, result, measures);
    }
    return piece;
}

OGRGeometryH geometry_from_member(const row *result, size_t begin, size_t end,
                                  const measure_rule *measures) {
    if (row_piece(result, begin).kind != PART_SHELL) {
        return geometry_from_piece(result, begin, measures);
    }
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
    for (size_t i = begin; i < end; i++) {
        OGR_G_AddGeometryDirectly(polygon, geometry_from_piece(result, i, measures));
    }
    return polygon;
}

OGRwkbGeometryType geometry_type_of_row(const row *result) {
    static const OGRwkbGeometryType types[] = {[ROW_LINES] = wkbMultiLineString,
                                               [ROW_POINT] = wkbPoint,
                                               [ROW_POINTS] = wkbMultiPoint,
                                               [ROW_AREAS] = wkbMultiPolygon,
                                               [ROW_MIXED] = wkbGeometryCollection};
    return types[result->shape];
}

OGRGeometryH geometry_from_row(const row *result, const measure_rule *measures) {
    if (result->shape == ROW_POINT) {
        return geometry_from_piece(result, 0, measures);
    }
    OGRGeometryH all = OGR_G_CreateGeometry(geometry_type_of_row(result));
    for (size_t begin = 0, end = 0; begin < result->count; begin = end) {
        end = row_member_end(result, begin);
        OGR_G_AddGeometryDirectly(all, geometry_from_member(result, begin, end, measures));
    }
    return all;
}

OGRwkbGeometryType geometry_clipped_type(OGRwkbGeometryType type, bool outlines) {
    OGRwkbGeometryType flat = OGR_GT_Flatten(type);
    if (flat == wkbUnknown || flat == wkbGeometryCollection) {
        return wkbUnknown;
    }
    if (flat == wkbPoint || flat == wkbMultiPoint) {
        return flat;
    }
    bool is_area = OGR_GT_IsSurface(flat) || OGR_GT_IsSubClassOf(flat, wkbMultiSurface);
    return is_area && !outlines ? wkbMultiPolygon : wkbMultiLineString;
}
