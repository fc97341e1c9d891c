#include "curves.h"

#include "../geometry.h"

static bool add_linear(OGRGeometryH geometry, batch *lines) {
    OGRGeometryH linear = OGR_G_GetLinearGeometry(geometry, 0, NULL);
    bool ok = linear && geometry_to_parts(linear, lines);
    OGR_G_DestroyGeometry(linear);
    return ok;
}

static void copy_measures_to_z(OGRGeometryH geometry) {
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        copy_measures_to_z(OGR_G_GetGeometryRef(geometry, i));
    }
    OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    bool has_vertices = type == wkbPoint || type == wkbLineString || type == wkbCircularString;
    for (int i = 0; has_vertices && i < OGR_G_GetPointCount(geometry); i++) {
        double measure = geometry_measure(OGR_G_GetM(geometry, i));
        OGR_G_SetPoint(geometry, i, OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i), measure);
    }
}

/* GDAL interpolates Z along an arc, but leaves M unset. So a copy with M in the place of Z is
 * straightened too, which gives the same vertices. */
static bool restore_measures(OGRGeometryH geometry, batch *lines, size_t first_vertex) {
    OGRGeometryH copy = OGR_G_Clone(geometry);
    OGR_G_Set3D(copy, true);
    copy_measures_to_z(copy);
    OGR_G_SetMeasured(copy, false);
    batch measured = {0};
    batch_clear(&measured);
    batch_add_feature(&measured, 0);
    bool ok =
        add_linear(copy, &measured) && measured.vertex_count == lines->vertex_count - first_vertex;
    size_t axis = 2 + (size_t)lines->features[lines->feature_count - 1].has_z;
    for (size_t i = 0; ok && i < measured.vertex_count; i++) {
        lines->coordinates[(first_vertex + i) * lines->dimensions + axis] =
            measured.coordinates[3 * i + 2];
    }
    batch_free(&measured);
    OGR_G_DestroyGeometry(copy);
    return ok;
}

bool curves_to_parts(OGRGeometryH geometry, batch *lines) {
    size_t first_vertex = lines->vertex_count;
    bool measured = OGR_G_IsMeasured(geometry);
    if (!add_linear(geometry, lines)) {
        return false;
    }
    feature *item = &lines->features[lines->feature_count - 1];
    item->has_m = measured;
    batch_widen(lines, feature_dimensions(item));
    return !measured || restore_measures(geometry, lines, first_vertex);
}
