#include "layer_crs.h"

#include "../crs.h"
#include "../session.h"

#include <cpl_conv.h>
#include <string.h>

/* A .prj file seldom has the code of its CRS, which is all that some formats store. */
static OGRSpatialReferenceH with_code(OGRSpatialReferenceH crs) {
    enum { SAME_BUT_FOR_NAMES = 90 };
    int count = 0;
    int *confidence = NULL;
    OGRSpatialReferenceH *matches = OSRFindMatches(crs, NULL, &count, &confidence);
    if (count > 0 && confidence[0] >= SAME_BUT_FOR_NAMES &&
        (count == 1 || confidence[1] < confidence[0])) {
        OSRRelease(crs);
        crs = OSRClone(matches[0]);
        OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    }
    OSRFreeSRSArray(matches);
    CPLFree(confidence);
    session_forget_error();
    return crs;
}

/* The input's own object where there is one, since WKT does not give its order of axes. */
OGRSpatialReferenceH layer_crs_new(const layer *table) {
    if (table->native && !table->crs_is_declared && OGR_L_GetSpatialRef(table->native)) {
        return OSRClone(OGR_L_GetSpatialRef(table->native));
    }
    OGRSpatialReferenceH crs = crs_from_text(table->crs);
    return crs && table->has_prj && !OSRGetAuthorityCode(crs, NULL) ? with_code(crs) : crs;
}

bool crs_are_alike(OGRSpatialReferenceH one, OGRSpatialReferenceH other) {
    const char *const options[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    if (OSRIsSameEx(one, other, options)) {
        return true;
    }
    char *texts[2] = {0};
    bool alike = OSRExportToProj4(one, &texts[0]) == OGRERR_NONE &&
                 OSRExportToProj4(other, &texts[1]) == OGRERR_NONE &&
                 strcmp(texts[0], texts[1]) == 0;
    CPLFree(texts[0]);
    CPLFree(texts[1]);
    session_forget_error();
    return alike;
}

bool crs_is_wgs84(OGRSpatialReferenceH crs) {
    const char *name = OSRGetName(crs);
    return OSRIsGeographic(crs) && name &&
           (strcmp(name, "WGS 84") == 0 || strcmp(name, "WGS 84 (CRS84)") == 0);
}
