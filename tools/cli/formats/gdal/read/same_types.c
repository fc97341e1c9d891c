#include "same_types.h"

#include "../geometry.h"

bool layers_have_same_types(const layer *first, const layer *other) {
    OGRwkbGeometryType made = OGR_L_GetGeomType(first->native);
    OGRwkbGeometryType given = OGR_L_GetGeomType(other->native);
    OGRwkbGeometryType clipped = geometry_clipped_type(made, false);
    bool same = clipped == wkbUnknown || (clipped == geometry_clipped_type(given, false) &&
                                          OGR_GT_HasZ(made) == OGR_GT_HasZ(given) &&
                                          OGR_GT_HasM(made) == OGR_GT_HasM(given));
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(first->native);
    for (int i = 0; same && i < OGR_FD_GetFieldCount(fields); i++) {
        OGRFieldDefnH a = OGR_FD_GetFieldDefn(fields, i);
        OGRFieldDefnH b = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(other->native), i);
        same = first->columns[i].role != COLUMN_CARRIED ||
               (OGR_Fld_GetType(a) == OGR_Fld_GetType(b) &&
                OGR_Fld_GetSubType(a) == OGR_Fld_GetSubType(b));
    }
    return same;
}
